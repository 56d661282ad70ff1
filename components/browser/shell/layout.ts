// Builds a view from the layout that Python gives it.

import { againstM } from "../charts/against_m"
import { blobChart } from "../charts/blobs"
import { complexityChart } from "../charts/complexity"
import { factorGraph } from "../charts/factor_graph"
import { phaseDiagram, phaseStrip } from "../charts/phases"
import { phaseSentence } from "../charts/sentence"
import { stabilityChart } from "../charts/stability"
import { storyPlayer } from "../charts/story"
import { send } from "../core/python"
import type { Part, Value, Values } from "../core/records"
import { isPage, root } from "../core/root"
import { bound, feed, offline, schema, settings, state, watch } from "../core/store"
import { chart } from "../widgets/chart"
import { actionButton, button, control, slider } from "../widgets/controls"
import { capitalised, h, put } from "../widgets/dom"
import { homeOf } from "../widgets/panes"
import type { Shown } from "../widgets/picture"
import { listFirst } from "../widgets/plots"
import { rich } from "../widgets/text"
import { ensembleSwitch, pinButton, sliderL, sliderM } from "./ensemble"
import { sections } from "./header"
import { intro } from "./reference"
import { constraintPlayer, sliderOfConstraints, smallParts } from "./small"

/** A card whose content Python sends. It is hidden while there is none. */
function card({ name, tall, kind }: Part) {
  const content = () => feed<Shown>(`card ${name}`).value
  const element = chart({
    name,
    inputs: () => {
      const { at, cursor = "" } = content() ?? {}
      return [content(), settings[cursor], ...(at ? [settings.K, settings.L, settings.ensemble] : [])]
    },
    picture: () => content() ?? {},
    tall,
    body: kind === "card" ? undefined : homeOf(name),
    classes: kind === "table" ? "table" : "chart",
  })
  return bound(element, () => ({ hidden: !content() }))
}

const KINDS: Record<string, (part: Part) => HTMLElement> = {
  ...smallParts,
  group: (part) => h("div", {}, part.parts.map(built)),
  folded: ({ label, parts }) => h("details", {}, h("summary", {}, label), h("div", {}, parts.map(built))),
  fieldset: ({ label, parts }) => h("fieldset", {}, h("legend", {}, label), parts.map(built)),
  text: ({ name, label = "" }) => h("p", {}, name && h("b", {}, `${name} `), rich(label)),
  rule: () => h("hr"),
  button: actionButton,
  setting: control,
  slider: ({ name, label, range, step }) => slider(name, { range: () => range, step, label }),
  card,
  plot: card,
  table: card,
  pane: ({ name }) => h("div.pane", { "data-name": name }, homeOf(name)),
  intro,
  phase: phaseSentence,
  L: sliderL,
  m: sliderM,
  M: sliderOfConstraints,
  ensemble: ensembleSwitch,
  play: storyPlayer,
  "play M": constraintPlayer,
  pin: pinButton,
  Complexity: complexityChart,
  "Solution space": blobChart,
  "Phase diagram": phaseDiagram,
  "Phases of one K": phaseStrip,
  "Factor graph": factorGraph,
  "Stability against m": stabilityChart,
  "against m": againstM,
}

/** Each key of `when` names a setting, or a fact that Python reports, with the values at which the part shows. */
function holds([key, allowed]: [string, Value[]]) {
  const value = key in settings ? settings[key] : (feed<Values>("facts").value?.[key] ?? false)
  return [value].flat().some((each) => allowed.includes(each))
}

function built(part: Part): HTMLElement {
  const { classes, share, when } = part
  const inner = KINDS[part.kind](part)
  if (classes) inner.classList.add(...classes.split(" "))
  if (share) inner.style.flexGrow = `${share}`
  if (when) {
    const shows = () => Object.entries(when).every(holds)
    watch(
      () => [shows()],
      () => inner.classList.toggle("off", !shows()),
    )
  }
  return inner
}

function work() {
  const [text, bar] = [h("div.status", { role: "status" }), h("div.bar")]
  const action = button("", () => send({ kind: state.status.action }), "plain")
  watch(
    () => [state.status],
    () => {
      const { progress, action: name } = state.status
      text.textContent = state.status.text
      Object.assign(action, { textContent: capitalised(name), hidden: !name })
      bar.style.setProperty("--share", `${name === "stop" ? 100 * Math.max(progress ?? 0.5, 0.04) : 0}%`)
    },
  )
  return h("div.work", {}, bar, text, action)
}

/** While presenting, a step of the tour has a slide of its own. */
export function layoutName() {
  const slide = `${settings.view} ${settings.step}`
  return settings.present && slide in schema.layouts ? slide : settings.view
}

export function showView(sidebar: HTMLElement, view: HTMLElement, more: HTMLElement) {
  const layout = schema.layouts[layoutName()] ?? schema.layouts.explore
  const focused = root.querySelector(":focus")?.id // a control that rebuilds the view keeps the focus
  const setOpen = (open: boolean) => {
    sidebar.classList.toggle("open", open)
    Object.assign(unfold, { textContent: open ? "Less" : "More", ariaExpanded: `${open}` })
    if (open) view.querySelector(".card")?.scrollIntoView() // into the room above the controls
  }
  const unfold = button("More", () => setOpen(!sidebar.classList.contains("open")), "unfold")
  // The status line goes above the folded controls, where it stays in view.
  const controls = (folded: boolean) => layout.controls.filter(({ kind }) => (kind === "folded") === folded)
  put(sidebar, sections(), controls(false).map(built), !offline && work(), controls(true).map(built), unfold)
  setOpen(false)
  listFirst(settings.view === "algorithms")
  put(view, layout.screen.map(built)).dataset.view = settings.view
  put(more, layout.more.map(built))
  if (focused) root.querySelector<HTMLElement>(`#${CSS.escape(focused)}`)?.focus()
  ;(isPage ? window : root).scrollTo(0, 0)
}

// The controls of the small instances: steps of messages, and constraints added one by one.

import { shownScene, stepOf, takesPins, touch } from "../charts/factor_graph"
import { set } from "../core/settings"
import { bound, feed, notify, settings, watch } from "../core/store"
import { button, menu, options, slider } from "../widgets/controls"
import { h, put } from "../widgets/dom"
import { player } from "../widgets/player"
import { rich } from "../widgets/text"

const FRAMES = 100 // Play adds several constraints at a time where it would need twice as many
const [PACE, LOOK_AGAIN, STEP] = [350, 60, 1100] // milliseconds
const lastStep = () => (shownScene()?.steps.length ?? 1) - 1

function stepping() {
  const next = () => set({ small_step: Math.min(settings.small_step + 1, lastStep()) })
  const reset = () => set({ small_step: 0 })
  let dynamics = ""
  const play = player({
    begin() {
      dynamics = settings.dynamics
      if (settings.small_step < lastStep()) return 0
      reset()
      return STEP
    },
    advance() {
      next()
      return settings.small_step < lastStep() ? STEP : 0
    },
    interrupted: () => dynamics !== settings.dynamics,
  })
  const pausing = (label: string, act: () => void) =>
    button(label, () => {
      play.pause()
      act()
    })
  return h("div.buttons", {}, pausing("Step", next), play, pausing("Reset", reset))
}

/** The keyboard's way to a click on a variable, and the nearest solution. */
function variables() {
  const variable = h("select") as HTMLSelectElement
  const size = () => shownScene()?.graph.N ?? 1
  watch(
    () => [size()],
    () => put(variable, options(Array.from({ length: size() }, (_, i) => `x${i + 1}`))),
  )
  const act = button("", () => touch(Number(variable.value)))
  const solve = button("Find a solution", () => {
    const colours = shownScene()?.nearest_solution
    if (colours === null) notify("This hypergraph has no solution. Lower its L, or change the seed.")
    else if (colours !== undefined) set({ colours, small_step: 0 })
  })
  bound(act, () => ({ textContent: takesPins() ? "Pin or free it" : "Flip it" }))
  return h("fieldset", {}, menu("Variable", variable), act, solve)
}

function sentence() {
  const element = h("div.sentence.step-sentence")
  watch(
    () => [feed("scene"), settings.small_step],
    () => {
      const scene = shownScene()
      if (!scene) return put(element)
      const count = lastStep() > 0 && h("b", {}, `Step ${stepOf(scene)} of ${lastStep()}. `)
      return put(
        element,
        count,
        rich(scene.steps[stepOf(scene)].sentence),
        h("p.aside", {}, rich(scene.reading)),
      )
    },
  )
  return element
}

export const smallParts = { stepping, variables, "step sentence": sentence }

/** `span` runs from the first M that can be enumerated to the first with no solution; `counted` is on show. */
const growth = () => feed<{ span?: [number, number]; counted?: number }>("facts").value ?? {}

export const sliderOfConstraints = () =>
  slider("exact_M", { range: () => growth().span ?? [0, 2 * settings.exact_M + 1] })

export const constraintPlayer = () =>
  player({
    begin() {
      const { span } = growth()
      if (span && settings.exact_M >= span[1]) set({ exact_M: span[0] })
      return 0
    },
    advance() {
      const { span, counted } = growth()
      if (!span || counted !== settings.exact_M) return LOOK_AGAIN
      const [first, last] = span
      const next = settings.exact_M + Math.max(1, Math.floor((last - first) / FRAMES))
      set({ exact_M: Math.min(Math.max(next, first), last) })
      return settings.exact_M < last ? PACE : 0
    },
  })

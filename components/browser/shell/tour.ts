// The guided tour: its banner and its keys.

import { send } from "../core/python"
import type { Lesson } from "../core/records"
import { listen, root, under } from "../core/root"
import { load, set } from "../core/settings"
import { constants, defaults, notify, offline, settings, update, watch } from "../core/store"
import { button } from "../widgets/controls"
import { h, iconButton, put } from "../widgets/dom"
import { rich } from "../widgets/text"

const STEPS = constants.tour.filter((lesson) => !(offline && (lesson.settings.view || !lesson.text)))
const KEYS: Record<string, number> = {
  PageDown: 1,
  ArrowRight: 1,
  ArrowDown: 1,
  PageUp: -1,
  ArrowLeft: -1,
  ArrowUp: -1,
}
const place = () => STEPS.findIndex((lesson) => lesson.number === settings.step)

export function showLesson(lesson: Lesson, full = false) {
  const kept = { present: settings.present, theme: settings.theme, step: lesson.number }
  notify(load({ ...kept, ...lesson.settings, ...(full ? lesson.full : {}) }, defaults).join(" "))
  update({ story: null })
  send({ kind: "begin" })
}

export const startTour = () => showLesson(STEPS[0])
const move = (by: number) => STEPS[place() + by] && showLesson(STEPS[place() + by])

/** A presenter's remote sends PageDown and PageUp. The arrows stay with a control that uses them. */
function followKeys(event: KeyboardEvent) {
  if (!(event.key in KEYS && (settings.step || settings.present))) return
  if (event.altKey || event.ctrlKey || event.metaKey || root.querySelector("dialog")) return
  if (event.key.startsWith("Arrow") && under(event, "input, select, textarea")) return
  event.preventDefault()
  event.stopPropagation()
  move(KEYS[event.key])
  if (!root.matches(":focus-within")) root.focus({ preventScroll: true })
}

export function tourBanner() {
  const text = h("p.tour", { "aria-live": "polite" })
  const [back, next] = [button("Back", () => move(-1)), button("Next", () => move(1), "strong")]
  const close = iconButton("close", "Close the tour", () => set({ step: 0 }))
  const banner = h("div", { id: "tour" }, text, back, next, close)
  listen("keydown", followKeys)
  watch(
    () => [settings.step],
    () => {
      const lesson = STEPS[place()]
      banner.hidden = !lesson
      if (!lesson) return
      const title = h("b", {}, rich(`${place() + 1} of ${STEPS.length}. ${lesson.title}. `, { quiet: true }))
      put(text, title, rich(`${lesson.text} ${offline ? "" : lesson.about_runs}`))
      back.disabled = place() === 0
      next.disabled = place() === STEPS.length - 1
    },
  )
  return banner
}

// The guided tour: its banner and its keys.

import { load, set } from "../browser/settings.js"
import { constants, notify, offline, settings, update, watch } from "../browser/store.js"
import { send } from "../browser/wire.js"
import { button } from "../widgets/controls.js"
import { h, iconButton, put } from "../widgets/dom.js"
import { rich } from "../widgets/text.js"

const needsServer = (lesson) => lesson.settings.view || !lesson.text
const STEPS = constants.tour.filter((lesson) => !(offline && needsServer(lesson)))
const KEYS = { PageDown: 1, ArrowRight: 1, ArrowDown: 1, PageUp: -1, ArrowLeft: -1, ArrowUp: -1 }
const place = () => STEPS.findIndex((lesson) => lesson.number === settings.step)

/** Run what a link or a lesson shows, unless the page has it already. */
export function beginRuns(lesson = STEPS[place()]) {
  if (settings.view === "frontier") return // the server plans these runs
  const solvable = settings.view === "explore" && settings.L < constants.extents[settings.K].L_s
  const algorithms = settings.compared
    ? settings.compare
    : (lesson?.runs ?? (solvable ? [settings.algorithm] : []))
  if (algorithms.length) send("find", { algorithms, repeated: settings.compared, fresh: false })
}

export function showLesson(lesson, full = false) {
  const kept = { present: settings.present, theme: settings.theme, step: lesson.number }
  notify(load({ ...kept, ...lesson.settings, ...(full ? lesson.full : {}) }, true).join(" "))
  update({ selected: 0, story: null })
  beginRuns(lesson)
}

export const startTour = () => showLesson(STEPS[0])

function move(by) {
  if (STEPS[place() + by]) showLesson(STEPS[place() + by])
}

/** A presenter's remote sends PageDown and PageUp. The arrows stay with a control that uses them. */
function followKeys(event) {
  if (
    !(event.key in KEYS) ||
    event.altKey ||
    event.ctrlKey ||
    event.metaKey ||
    document.querySelector("dialog")
  )
    return
  if (!(settings.step || settings.present)) return
  if (event.key.startsWith("Arrow") && event.target.matches?.("input, select")) return
  event.preventDefault()
  move(KEYS[event.key])
}

export function showTour() {
  const banner = document.getElementById("tour")
  const text = h("p.tour", { "aria-live": "polite" })
  const [back, next] = [button("Back", () => move(-1)), button("Next", () => move(1), "strong")]
  put(
    banner,
    text,
    back,
    next,
    iconButton("close", "Close the tour", () => set({ step: 0 })),
  )
  addEventListener("keydown", followKeys, true)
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
}

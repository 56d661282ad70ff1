// The address bar of a whole page. One gesture, such as a drag or a whole Play, is one entry of the history.

import type { Values } from "./records"
import { listen, onRemoval } from "./root"
import { load, onSettings, query } from "./settings"
import { constants, defaults, notify, settings, state } from "./store"

const WRITE_EVERY = 350 // milliseconds; Safari refuses more than 100 writes in 30 s
const PAUSE = 1200 // milliseconds of rest, which end a gesture
let [reading, held, pushed] = [false, false, false] // `pushed` by the gesture in hand
let [lastChange, lastWrite, timer] = [-Infinity, 0, 0]
let pending = "" // the address that the timer will write

function flush() {
  clearTimeout(timer)
  if (pending) history.replaceState(null, "", pending)
  ;[pending, lastWrite] = ["", performance.now()]
}

function read(base: Values) {
  const given = Object.fromEntries(new URLSearchParams(location.search))
  delete given["bokeh-session-id"]
  // A bare step of the tour brings its settings along.
  const step = constants.tour.find((lesson) => `${lesson.number}` === given.step && !("view" in given))
  reading = true
  const problems = load({ ...step?.settings, ...given }, base).slice(0, 5)
  ;[reading, lastChange, pending] = [false, -Infinity, query()]
  notify(problems.length ? `Part of the link was ignored, and its default used. ${problems.join(" ")}` : "")
  flush()
}

function write(changed: string[]) {
  if (reading) return
  const now = performance.now()
  const continues = held || state.playing ? pushed : now - lastChange < PAUSE
  const jumps = changed.includes("view") || changed.includes("step")
  ;[lastChange, pushed] = [jumps ? -Infinity : now, true]
  if (jumps || !continues) {
    flush()
    return history.pushState(null, "", query())
  }
  clearTimeout(timer)
  pending = query()
  timer = setTimeout(flush, lastWrite + WRITE_EVERY - now)
}

/** `moved` is called after Back and Forward. */
export function followAddress(moved: () => void) {
  read(location.search.includes("view=") ? defaults : { ...settings })
  onSettings(write)
  onRemoval(flush)
  listen("popstate", () => {
    read(defaults)
    moved()
  })
  listen("pointerdown", () => {
    held = true
    pushed &&= state.playing
  })
  for (const name of ["pointerup", "pointercancel"] as const) listen(name, () => (held = false))
}

/** The changes that follow belong to a new entry. */
export function beginGesture() {
  ;[pushed, lastChange] = [false, -Infinity]
}

// The address bar holds the settings. One gesture, such as a drag or a whole Play, is one entry of the history.

import { link, load, onSettings } from "./settings.js"
import { constants, notify, state } from "./store.js"

const WRITE_EVERY = 350 // milliseconds; Safari refuses more than 100 writes in 30 s
const PAUSE = 1200 // milliseconds of rest, which end a gesture
let reading = false
let lastChange = -Infinity
let lastWrite = 0
let pending = "" // the address that the timer will write
let timer = null
let held = false
let pushed = false // by the gesture in hand

function read() {
  const given = Object.fromEntries(new URLSearchParams(location.search))
  delete given["bokeh-session-id"]
  // A bare step of the tour brings its settings along.
  const step = constants.tour.find((lesson) => `${lesson.number}` === given.step && !("view" in given))
  clearTimeout(timer)
  timer = null
  reading = true
  const problems = load({ ...step?.settings, ...given }, true)
  reading = false
  lastChange = -Infinity
  notify(
    problems.length
      ? `Part of the link was ignored, and its default used. ${problems.slice(0, 5).join(" ")}`
      : "",
  )
  history.replaceState(null, "", link())
}

function write(changed) {
  if (reading) return
  const now = performance.now()
  const continues = held || state.playing ? pushed : now - lastChange < PAUSE
  const jumps = changed.includes("view") || changed.includes("step")
  lastChange = jumps ? -Infinity : now
  pushed = true
  clearTimeout(timer)
  if (jumps || !continues) {
    if (timer) history.replaceState(null, "", pending)
    timer = null
    history.pushState(null, "", link())
    return
  }
  pending = link()
  const flush = () => {
    timer = null
    lastWrite = performance.now()
    history.replaceState(null, "", pending)
  }
  timer = setTimeout(flush, lastWrite + WRITE_EVERY - now)
}

/** `moved` is called after Back and Forward. */
export function followAddress(moved) {
  read()
  onSettings(write)
  addEventListener("popstate", () => {
    read()
    moved()
  })
  const hold = (down) => () => {
    held = down
    if (down && !state.playing) pushed = false
  }
  addEventListener("pointerdown", hold(true), true)
  for (const name of ["pointerup", "pointercancel"]) addEventListener(name, hold(false), true)
}

/** The changes that follow belong to a new entry. */
export function beginGesture() {
  pushed = false
  lastChange = -Infinity
}

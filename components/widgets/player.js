// A Play button, which repeats an action until it is paused, the action ends, or its view closes.

import { beginGesture } from "../browser/address.js"
import { onClose, state, update, watch } from "../browser/store.js"
import { tellSettings } from "../browser/wire.js"
import { button } from "./controls.js"

/** `advance` returns the milliseconds until its next call, or nothing to end. `interrupted()` may end it too. */
export function player({ label = "Play", begin, advance, interrupted }) {
  let timer = null
  const pause = () => {
    clearTimeout(timer)
    if (!state.playing) return
    update({ playing: false })
    tellSettings()
  }
  const step = () => {
    const wait = advance()
    if (wait) timer = setTimeout(step, wait)
    else pause()
  }
  const play = () => {
    beginGesture()
    update({ playing: true })
    timer = setTimeout(step, begin() ?? 0)
  }
  const element = button(label, () => (state.playing ? pause() : play()), "strong")
  watch(
    () => [state.playing, state.playing && interrupted?.()],
    () => {
      if (state.playing && interrupted?.()) pause()
      element.textContent = state.playing ? "Pause" : label
    },
  )
  onClose(pause)
  return Object.assign(element, { pause })
}

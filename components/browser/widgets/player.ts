// A Play button, which repeats an action until it is paused, the action ends, or its view closes.

import { beginGesture } from "../core/address"
import { tellSoon } from "../core/python"
import { onClose, state, update, watch } from "../core/store"
import { button } from "./controls"

type Player = { label?: string; begin(): number; advance(): number; interrupted?(): boolean }

/** `begin` and `advance` return the milliseconds until the next step. 0 from `advance` ends it. */
export function player({ label = "Play", begin, advance, interrupted }: Player) {
  let timer = 0
  const pause = () => {
    clearTimeout(timer)
    if (!state.playing) return
    update({ playing: false })
    tellSoon()
  }
  const step = () => {
    const wait = advance()
    if (wait) timer = setTimeout(step, wait)
    else pause()
  }
  const play = () => {
    beginGesture()
    update({ playing: true })
    timer = setTimeout(step, begin())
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

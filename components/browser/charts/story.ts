// Play: L runs from below L_d to past L_s, on fixed axes, and lingers at each transition.

import { computed, degreesOf, usable } from "../core/curves"
import { load, onSettings } from "../core/settings"
import { type Story, settings, state, update } from "../core/store"
import { player } from "../widgets/player"
import { axesFor } from "./complexity"
import { extentOf, thresholdsOf } from "./thresholds"

const [WHOLE, LINGER, LOOK_AGAIN] = [7000, 1400, 100] // milliseconds
let moving = false
let interruptions = 0

// A move by hand ends the story, and frees the axes.
onSettings((changed) => {
  if (moving || !["K", "L", "view", "step", "ensemble"].some((key) => changed.includes(key))) return
  interruptions += 1
  if (state.story) update({ story: null })
})

/** Null until the thresholds and the family's far ends have arrived. */
function storyOf(K: number): Story | null {
  const [roots, known, { low, high, L_s }] = [thresholdsOf(K), degreesOf(K), extentOf(K)]
  if (!(roots.length && known.includes(low) && known.includes(high))) return null
  const onset = Math.min(...roots.map(([, L]) => L))
  const first = known.findLast((L) => L < onset - 0.08 * (L_s - onset)) ?? low
  const degrees = known.filter((L) => first <= L && L <= (known.find((past) => past > L_s) ?? high))
  const frames = degrees.map((L, place) => ({
    L,
    crossed: roots
      .filter(([, root]) => place && degrees[place - 1] < root && root <= L)
      .map(([name]) => name),
  }))
  const curves = degrees.map((L) => computed(K, L))
  const { x, y } = axesFor(curves, [], { giant: false })
  const last = Math.max(...(curves.at(-1)?.points.filter(usable) ?? []).map(({ sigma }) => sigma), y[0])
  // Of what lies below zero, only the top of the last curve matters.
  return { K, frames, axes: { x, y: [Math.max(y[0], Math.min(-0.2 * y[1], 1.8 * last)), y[1]] } }
}

export function storyPlayer() {
  let started = 0
  return player({
    label: "Play L",
    begin() {
      started = interruptions
      if (state.story?.frames.every(({ L }) => L <= settings.L)) update({ story: null })
      return 0
    },
    advance() {
      const story = state.story ?? storyOf(settings.K)
      if (!story) return LOOK_AGAIN
      const frame = state.story ? story.frames.find(({ L }) => L > settings.L) : story.frames[0]
      if (!frame) return 0
      moving = true
      load({ L: frame.L, compared: false })
      moving = false
      update({ story })
      if (frame === story.frames.at(-1)) return 0
      return frame.crossed.length || frame === story.frames[0]
        ? LINGER
        : Math.min(WHOLE / story.frames.length, 900)
    },
    interrupted: () => interruptions !== started,
  })
}

// Ranges, ticks, and the frame that they leave for the data.

import { fixed } from "./dom"
import type { Picture, Range, Room } from "./picture"
import { widthOf } from "./text"

/** The range of the values, widened by shares of its length. */
export function padded(values: number[], below = 0.05, above = 0.05): Range {
  const known = values.filter(Number.isFinite)
  const [low, high] = known.length ? [Math.min(...known), Math.max(...known)] : [0, 1]
  const span = high - low > 1e-9 ? high - low : Math.abs(high) * 0.2 || 0.02
  return [low - below * span, high + above * span]
}

type Tick = [value: number, text: string]
export type Frame = ReturnType<typeof frameOf>

/** [value, text] at round values, no more than `most` of them. */
export function roundTicks([start, end]: Range, most: number, integer = false) {
  const [low, high] = [Math.min(start, end), Math.max(start, end)]
  const rough = Math.max((high - low) / Math.max(most, 3.3), integer ? 1 : 0)
  const power = 10 ** Math.floor(Math.log10(rough))
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough * 0.999) ?? 10)
  const digits = Math.max(0, -Math.floor(Math.log10(step) + 1e-9))
  const ticks: Tick[] = []
  for (let count = Math.ceil(low / step - 1e-9); count * step <= high + step * 1e-9; count += 1) {
    ticks.push([count * step, fixed(count * step, count ? digits : 0)])
  }
  return ticks
}

/** Drop the ticks that are outside, or whose text would touch an earlier one's. */
function spaced(
  ticks: Tick[],
  scale: (value: number) => number,
  length: number,
  room: (text: string) => number,
) {
  const kept: Tick[] = []
  for (const [value, text] of ticks) {
    const offset = scale(value)
    const clear = kept.every(
      ([other, label]) => Math.abs(scale(other) - offset) >= (room(text) + room(label)) / 2,
    )
    if (offset >= -0.5 && offset <= length + 0.5 && clear) kept.push([value, text])
  }
  return kept
}

const linear =
  ([start, end]: Range, length: number) =>
  (value: number) =>
    ((value - start) / (end - start)) * length

/** Pixels for a picture of this size and type size: its margins, ticks, and scales in both directions. */
export function frameOf({ x, y, bare, top: names }: Picture, { width, height, em }: Room) {
  const top = bare ? 0 : names ? 1.9 * em : 0.7 * em
  const bottom = bare ? 0 : (x.label ? 3.1 : 1.8) * em
  const tall = height - top - bottom
  const yAll = bare ? [] : (y.ticks ?? roundTicks(y.range, tall / (2.6 * em), y.integer))
  const yTicks = spaced(yAll, linear(y.range, tall), tall, () => 0.95 * em)
  const widest = Math.max(0, ...yTicks.map(([, text]) => widthOf(text, em)))
  const left = bare ? 0 : Math.ceil(widest + 10 + (y.label ? 1.6 * em : 0.3 * em))
  const right = bare ? 0 : 1.3 * em
  const wide = width - left - right
  const xAll = bare ? [] : (x.ticks ?? roundTicks(x.range, wide / (5 * em), x.integer))
  const xTicks = spaced(xAll, linear(x.range, wide), wide, (text) => widthOf(text, em) + 0.5 * em).filter(
    ([value, text]) => linear(x.range, wide)(value) + widthOf(text, em) / 2 <= wide + right,
  )
  const box = {
    left,
    top: Math.round(top),
    right: Math.round(width - right),
    bottom: Math.round(height - bottom),
  }
  const [across, up] = [linear(x.range, box.right - box.left), linear(y.range, box.bottom - box.top)]
  return {
    ...box,
    width,
    height,
    em,
    xTicks,
    yTicks,
    x: (value: number) => box.left + across(value),
    y: (value: number) => box.bottom - up(value),
    data: (px: number, py: number) => ({
      x: x.range[0] + ((px - box.left) / (box.right - box.left)) * (x.range[1] - x.range[0]),
      y: y.range[0] + ((box.bottom - py) / (box.bottom - box.top)) * (y.range[1] - y.range[0]),
    }),
  }
}

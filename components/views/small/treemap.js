// Tiles whose areas follow given sizes.

import { runningSums } from "../../widgets/axes.js"

/** Cut the box across its longer side into two shares as equal as the order allows, and so on. */
export function tiles(sizes, box) {
  if (sizes.length <= 1) return sizes.map(() => box)
  const sums = runningSums(sizes)
  const total = sums.pop()
  const gaps = sums.map((sum) => Math.abs(2 * sum - total))
  const cut = gaps.indexOf(Math.min(...gaps))
  const { left, right, bottom, top } = box
  const [x, y] = [left + (sums[cut] / total) * (right - left), top - (sums[cut] / total) * (top - bottom)]
  const [first, second] =
    right - left >= top - bottom ? [{ right: x }, { left: x }] : [{ bottom: y }, { top: y }]
  return [
    ...tiles(sizes.slice(0, cut + 1), { ...box, ...first }),
    ...tiles(sizes.slice(cut + 1), { ...box, ...second }),
  ]
}

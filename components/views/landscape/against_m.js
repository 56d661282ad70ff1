// One quantity against m.

import { branches } from "../../browser/curves.js"
import { set } from "../../browser/settings.js"
import { settings } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { curveInputs, isCurrent, mark, sampledPoints, shownCurve } from "./marks.js"

export const QUANTITIES = {
  s: { title: "Cluster entropy", label: "s" },
  sigma: { title: "Complexity", label: "Σ", column: "Sigma" },
  F: { title: "Free entropy", label: "F" },
  frozen: { title: "Frozen fields", name: "Frozen fraction", label: "1 − π", column: "1-pi" },
}

export function againstM(quantity) {
  const { title, name = title, label, column } = QUANTITIES[quantity]
  const place = (point) => ({ x: point.m, y: point[quantity] })
  const picture = () => {
    const curve = shownCurve()
    if (!curve) return { title, message: "Computing Σ(s)…" }
    // The frozen fraction jumps at m_f, so no line joins its two sides.
    const sides = (branch) =>
      quantity === "frozen"
        ? [true, false].map((side) => branch.filter((point) => point.frozen > 0 === side))
        : [branch]
    const lines = branches(curve)
      .flatMap(sides)
      .filter((run) => run.length)
      .map((run) => run.map(place))
    const trivial = curve.points.filter((point) => point.status === "trivial")
    const sampled = isCurrent(curve) ? sampledPoints().filter((point) => point.status === "ok") : []
    const y = padded(
      quantity === "frozen" ? [0, 1] : [...lines.flat(), ...trivial.map(place)].map((each) => each.y),
      0.1,
      0.1,
    )
    const bar = (point) =>
      [-1, 1].map((sign) => ({ x: point.m, y: point[quantity] + sign * point[`${quantity}_error`] }))
    const marks = (points) => points.map((point) => mark(point, place(point)))
    return {
      title,
      dim: !isCurrent(curve),
      x: { range: padded(curve.points.map(({ m }) => m)), label: "m" },
      y: { range: y, label, column },
      layers: [
        { lines: [y.map((end) => ({ x: settings.m, y: end }))], colour: "red", width: 1.2 },
        {
          name: "quadrature",
          lines: settings.method === "population" ? [] : lines,
          colour: "curve",
          dash: curve.quality === "coarse" && "dashed",
        },
        {
          name: "trivial",
          legend: "trivial",
          marks: marks(trivial),
          marker: "hex",
          colour: "curve",
          fill: "wash",
          size: 0.7,
        },
        { lines: sampled.map(bar), colour: "orange", width: 1 },
        { name: "population", marks: marks(sampled), marker: "square", fill: "orange", size: 0.5 },
      ],
      click: (m) => set({ m: Math.round(m * 20) / 20 }),
      facts: { K: curve.K, L: curve.L },
    }
  }
  return chart({ name: `${name} against m`, inputs: curveInputs, picture, tall: 14 })
}

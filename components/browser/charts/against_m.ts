// One quantity against m.

import { branches, type Point, type Quantity } from "../core/curves"
import type { Part } from "../core/records"
import { set } from "../core/settings"
import { isCurrent, settings } from "../core/store"
import { padded } from "../widgets/axes"
import { chart } from "../widgets/chart"
import { type Shown, upright } from "../widgets/picture"
import { GIANT } from "./curve_layers"
import { curveInputs, isFrozen, mark, sampledPoints, shownCurve } from "./marks"

const QUANTITIES: Record<Quantity, { title: string; label: string; name?: string; column?: string }> = {
  s: { title: "Cluster entropy", label: "s" },
  sigma: { title: "Complexity", label: "Σ", column: "Sigma" },
  F: { title: "Free entropy", label: "F" },
  frozen: { title: "Frozen fields", name: "Frozen fraction", label: "1 − π", column: "1-pi" },
}

export const chooseM = (m: number) => set({ m: Math.round(m * 20) / 20 })

export function againstM(part: Part) {
  const quantity = part.name as Quantity
  const { title, name = title, label, column } = QUANTITIES[quantity]
  const place = (point: Point) => ({ x: point.m, y: point[quantity] })
  const marks = (points: Point[]) => points.map((point) => mark(point, place(point)))
  const bar = (point: Point) =>
    [-1, 1].map((sign) => ({ x: point.m, y: point[quantity] + sign * point[`${quantity}_error`] }))
  // The frozen fraction jumps at m_f, so no line joins its two sides.
  const sides = (branch: Point[]) =>
    quantity === "frozen" ? [branch.filter(isFrozen), branch.filter((point) => !isFrozen(point))] : [branch]
  const picture = (): Shown => {
    const curve = shownCurve()
    if (!curve) return { title, message: "Computing Σ(s)…" }
    const lines = branches(curve)
      .flatMap(sides)
      .flatMap((run) => (run.length ? [run.map(place)] : []))
    const trivial = curve.points.filter((point) => point.status === "trivial")
    const sampled = isCurrent(curve) ? sampledPoints().filter((point) => point.status === "ok") : []
    const heights =
      quantity === "frozen" ? [0, 1] : [...lines.flat(), ...trivial.map(place)].map(({ y }) => y)
    const [y, dash] = [padded(heights, 0.1, 0.1), curve.quality === "coarse" ? "dashed" : null]
    return {
      title,
      dim: !isCurrent(curve),
      x: { range: padded(curve.points.map(({ m }) => m)), label: "m" },
      y: { range: y, label, column },
      layers: [
        { lines: [upright(settings.m, y)], colour: "red", width: 1.2 },
        { name: "quadrature", lines: settings.method === "population" ? [] : lines, colour: "curve", dash },
        { name: "trivial", legend: "trivial", marks: marks(trivial), ...GIANT, size: 0.7 },
        { lines: sampled.map(bar), colour: "orange", width: 1 },
        { name: "population", marks: marks(sampled), marker: "square", fill: "orange", size: 0.5 },
      ],
      click: chooseM,
      facts: { K: curve.K, L: curve.L },
    }
  }
  return chart({ name: `${name} against m`, inputs: curveInputs, picture, tall: 14 })
}

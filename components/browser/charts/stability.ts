// The factors by which small disturbances grow, against m. Above 1 the 1RSB solution is unstable.

import { branches, type Curve, type Factor } from "../core/curves"
import { isCurrent, isRegular, settings } from "../core/store"
import { padded } from "../widgets/axes"
import { chart } from "../widgets/chart"
import { type Look, type Range, type Shown, upright, type XY } from "../widgets/picture"
import { chooseM } from "./against_m"
import { curveInputs, isFrozen, shownCurve } from "./marks"

const FACTORS: Record<Factor, Look> = {
  aggregation: { colour: "curve" },
  splitting: { colour: "orange", dash: "dashed" },
  thawing: { colour: "green", dash: "dotted" },
}

/** A line breaks where the factor is unresolved, and at m_f, where it jumps. */
function linesOf(curve: Curve | null, name: Factor) {
  return branches(curve).flatMap((branch) => {
    const runs: XY[][] = [[]]
    for (const [place, point] of branch.entries()) {
      const y = point[name] ?? Number.NaN
      if (Number.isNaN(y) || (place && isFrozen(point) !== isFrozen(branch[place - 1]))) runs.push([])
      if (!Number.isNaN(y)) runs.at(-1)?.push({ x: point.m, y })
    }
    return runs.filter((run) => run.length)
  })
}

function picture(): Shown {
  const curve = shownCurve()
  const title = "Stability"
  if (!isRegular())
    return { title, message: "Stability is not computed for Poisson degrees, so no curve glows." }
  const layers = Object.entries(FACTORS).map(([name, look]) => ({
    name,
    legend: name,
    lines: linesOf(curve, name as Factor),
    ...look,
  }))
  const values = layers.flatMap((layer) => layer.lines.flat().map(({ y }) => y))
  if (!(curve && values.length))
    return {
      title,
      message: curve?.complete
        ? "No point here has a resolved factor."
        : "This waits for the finished curve.",
    }
  const [x, y]: Range[] = [padded(curve.points.map(({ m }) => m)), [0, 1.1 * Math.max(1.2, ...values)]]
  return {
    title,
    detail: "unstable above 1",
    dim: !isCurrent(curve),
    x: { range: x, label: "m" },
    y: { range: y, label: "growth factor", brief: "factor" },
    layers: [
      { boxes: [{ left: x[0], right: x[1], bottom: 1, top: y[1] }], fill: "orange", alpha: 0.16 },
      { lines: [upright(settings.m, y)], colour: "red", width: 1.2 },
      ...layers,
    ],
    click: chooseM,
    facts: { K: curve.K, L: curve.L, method: "quadrature" },
  }
}

export const stabilityChart = () =>
  chart({ name: "Stability against m", inputs: curveInputs, picture, tall: 16 })

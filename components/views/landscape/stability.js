// The factors by which small disturbances grow, against m. Above 1 the 1RSB solution is unstable.

import { branches } from "../../browser/curves.js"
import { set } from "../../browser/settings.js"
import { settings } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { curveInputs, isCurrent, shownCurve } from "./marks.js"

const FACTORS = {
  aggregation: { colour: "curve" },
  splitting: { colour: "orange", dash: "dashed" },
  thawing: { colour: "green", dash: "dotted" },
}

/** A line breaks where the factor is unresolved, and at m_f, where it jumps. */
function linesOf(curve, name) {
  return branches(curve).flatMap((branch) => {
    const runs = [[]]
    for (const [place, point] of branch.entries()) {
      const y = point.stability?.[name] ?? null
      if (y === null || (place && point.frozen > 0 !== branch[place - 1].frozen > 0)) runs.push([])
      if (y !== null) runs.at(-1).push({ x: point.m, y })
    }
    return runs.filter((run) => run.length)
  })
}

function picture() {
  const curve = shownCurve()
  const title = "Stability"
  const layers = Object.entries(FACTORS).map(([name, look]) => ({
    name,
    legend: name,
    lines: linesOf(curve, name),
    ...look,
  }))
  const values = layers.flatMap((layer) => layer.lines.flat().map(({ y }) => y))
  if (!values.length)
    return {
      title,
      message: curve?.equilibrium
        ? "No point here has a resolved factor."
        : "This waits for the finished curve.",
    }
  const [x, y] = [padded(curve.points.map(({ m }) => m)), [0, 1.1 * Math.max(1.2, ...values)]]
  return {
    title,
    detail: "unstable above 1",
    dim: !isCurrent(curve),
    x: { range: x, label: "m" },
    y: { range: y, label: "growth factor", brief: "factor" },
    layers: [
      { boxes: [{ left: x[0], right: x[1], bottom: 1, top: y[1] }], fill: "orange", alpha: 0.16 },
      { lines: [y.map((end) => ({ x: settings.m, y: end }))], colour: "red", width: 1.2 },
      ...layers,
    ],
    click: (m) => set({ m: Math.round(m * 20) / 20 }),
    facts: { K: curve.K, L: curve.L, method: "quadrature" },
  }
}

export const stabilityChart = () =>
  chart({ name: "Stability against m", inputs: curveInputs, picture, tall: 16 })

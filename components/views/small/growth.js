// How the solutions and their clusters change as constraints are added.

import { set } from "../../browser/settings.js"
import { feed, lastValue, settings } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { whole } from "../../widgets/dom.js"
import { exactFacts } from "./census.js"

const NAME = "Clusters as constraints are added"
const LINES = {
  solutions: { legend: "solutions", colour: "curve" },
  largest: { legend: "in the largest cluster", colour: "red", dash: "dashed" },
  clusters: { legend: "clusters", colour: "green", dash: "dotted" },
}

/** From the first M that can be enumerated to the first with no solution, once that is known. */
export function constraintRange() {
  const tallies = lastValue("growth")
  return tallies?.length ? [tallies[0].M, tallies.at(-1).M] : null
}

function picture() {
  const tallies = lastValue("growth")
  if (!tallies?.length || feed("growth").error)
    return { title: NAME, message: feed("growth").error || "Adding constraints…" }
  const [[first, last], M] = [constraintRange(), settings.exact_M]
  const line = (name) =>
    tallies
      .filter((tally) => tally[name])
      .map((tally) => ({ x: tally.M, y: Math.log10(tally[name]), count: tally[name] }))
  return {
    title: tallies.at(-1).solutions ? NAME : `The last solution vanishes at M = ${last}`,
    dim: !feed("growth").value,
    x: { range: padded([first, last, M], 0.02, 0.02), label: "constraints M", integer: true },
    y: {
      range: [-0.3, 6.4],
      label: "count",
      column: "count (position on its uneven axis)",
      ticks: [0, 2, 4, 6].map((power) => [power, whole(10 ** power)]),
    },
    layers: [
      { lines: [[-0.3, 6.4].map((y) => ({ x: M, y }))], colour: "ink", width: 1.2 },
      ...Object.entries(LINES).map(([name, look]) => ({
        name,
        ...look,
        lines: line(name).length ? [line(name)] : [],
      })),
    ],
    click: (x) => set({ exact_M: Math.min(Math.max(Math.round(x), first), last) }),
    facts: exactFacts(),
  }
}

export const growthChart = () =>
  chart({ name: NAME, inputs: () => [feed("growth"), settings.exact_M], picture, zooms: false, tall: 16 })

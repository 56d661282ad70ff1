// The map of Σ over (L, s) for the chosen K.

import { set } from "../../browser/settings.js"
import { feed, lastValue, settings, state } from "../../browser/store.js"
import { chart } from "../../widgets/chart.js"
import { short } from "../../widgets/dom.js"
import { thresholdsOf } from "./looks.js"

const SHADES = 6
const LINES = {
  typical: { legend: "most numerous", colour: "green" },
  dominant: { legend: "dominant", colour: "red" },
  "last frozen": { legend: "last frozen", colour: "pink", dash: "dashed" },
  largest: { legend: "largest: Σ = 0", colour: "ink", dash: "dotted" },
}

/** For each level, the outline of where Σ exceeds it. The outlines lie on one another, and so darken. */
function contours({ degrees, columns, top }, levels) {
  const height = top / columns[0].length
  return levels.map((level) => {
    const spans = columns.map((column) => {
      const above = (value) => value !== null && value >= level
      return [column.findIndex(above) * height, (column.findLastIndex(above) + 1) * height]
    })
    const runs = [[]]
    for (const [place, [from, to]] of spans.entries()) {
      if (to > 0) runs.at(-1).push({ L: degrees[place], from, to })
      else runs.push([])
    }
    return runs
      .filter((run) => run.length > 1)
      .map((run) => {
        const back = run.toReversed()
        return {
          xs: [...run, ...back].map(({ L }) => L),
          ys: [...run.map(({ from }) => from), ...back.map(({ to }) => to)],
        }
      })
  })
}

/** Boxes for the runs of marked cells in each column. */
function boxesOf(marked, { degrees, columns, top }) {
  const [half, height] = [(degrees[1] - degrees[0]) / 2, top / columns[0].length]
  return marked.flatMap((spans, place) =>
    spans.map(([from, to]) => ({
      left: degrees[place] - half,
      right: degrees[place] + half,
      bottom: from * height,
      top: to * height,
    })),
  )
}

function stretches(xs, ys) {
  const runs = [[]]
  for (const [place, y] of ys.entries()) {
    if (y === null) runs.push([])
    else runs.at(-1).push({ x: xs[place], y })
  }
  return runs.filter((run) => run.length)
}

function picture() {
  const map = lastValue("map")
  const title = `Where the clusters are, at K = ${map?.K ?? settings.K}`
  if (!map || feed("map").error) return { title, message: feed("map").error || "Computing the map…" }
  const most = Math.max(...map.columns.map((column) => Math.max(...column)), 1e-6)
  const step = Number((most / SHADES).toPrecision(1))
  const levels = Array.from({ length: Math.ceil(most / step) }, (_, place) => place * step)
  const roots = thresholdsOf(map.K)
  const upright = (x) => [
    { x, y: 0 },
    { x, y: map.top },
  ]
  const lines = Object.entries(LINES).map(([name, look]) => ({
    name,
    ...look,
    width: 2.4,
    lines: stretches(map.computed, map.lines[name]),
  }))
  const cells = () =>
    map.columns.flatMap((column, place) =>
      column
        .map((value, row) => [map.degrees[place], ((row + 0.5) * map.top) / column.length, value])
        .filter((cell) => cell[2] !== null),
    )
  const record = (layer, x, y) => ({ layer, "x: L": x, "y: cluster entropy s": y })
  return {
    title,
    detail:
      map.progress < 1
        ? `coarse: ${Math.round(100 * map.progress)} % computed`
        : map.judged
          ? ""
          : "its stability is still being computed",
    dim: map.K !== settings.K,
    footnote: `Shaded where clusters exist. Each step darker adds ${short(step)} to Σ.`,
    x: { range: [map.degrees[0], map.degrees.at(-1)], label: "L" },
    y: { range: [0, map.top], label: "cluster entropy s" },
    top: roots.map(([text, x]) => ({ text, x })),
    layers: [
      { shapes: contours(map, levels).flat(), fill: "curve", alpha: 0.14 },
      { legend: "unstable", boxes: boxesOf(map.unstable, map), fill: "orange", alpha: 0.4 },
      { legend: "stability unresolved", boxes: boxesOf(map.unresolved, map), fill: "grey", alpha: 0.5 },
      { lines: roots.map(([, L]) => upright(L)), colour: "grey", width: 1 },
      ...lines,
      {
        legend: `L = ${settings.L}`,
        lines: settings.L >= map.degrees[0] && settings.L <= map.degrees.at(-1) ? [upright(settings.L)] : [],
        colour: "ink",
        width: 1.6,
      },
    ],
    click: (x) => set({ L: Math.round(x) }),
    records: () => [
      ...cells().map(([x, y, value]) => ({ ...record("complexity", x, y), value })),
      ...roots.map(([, L]) => ({ layer: "thresholds", x0: L, y0: 0, x1: L, y1: map.top })),
      ...lines.flatMap((layer) => layer.lines.flat().map(({ x, y }) => record(layer.name, x, y))),
    ],
    facts: { K: map.K, method: "quadrature" },
  }
}

export const complexityMap = () =>
  chart({
    name: "Map of the complexity",
    inputs: () => [feed("map"), state.phases, settings.K, settings.L],
    picture,
    tall: 24,
  })

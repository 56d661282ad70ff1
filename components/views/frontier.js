// Where each algorithm stops: its chance of success against L, beside the thresholds.

import { set } from "../browser/settings.js"
import { feed, phaseRows, settings } from "../browser/store.js"
import { padded } from "../widgets/axes.js"
import { chart } from "../widgets/chart.js"
import { button, checks, number, ranked, when } from "../widgets/controls.js"
import { fixed, h, whole } from "../widgets/dom.js"
import { row, share } from "../widgets/layout.js"
import { table } from "../widgets/table.js"
import { rich } from "../widgets/text.js"
import { ensembleSwitch, sliderK } from "./landscape/controls.js"
import { bandLayers } from "./phases/diagram.js"
import { thresholdsOf } from "./phases/looks.js"
import { lookOf, titleOf } from "./solutions/searches.js"

const inputs = () => [feed("frontier"), phaseRows(), settings.K, settings.compared]
const start = () => set({ compared: true })

/** The algorithms that have a run behind them, for the present K and ensemble. */
function tried() {
  const { question, algorithms = [] } = feed("frontier").value ?? {}
  return question?.K === settings.K && question.family === settings.ensemble
    ? algorithms.filter(({ runs }) => runs)
    : []
}

function facts() {
  const { K, N, time_limit, runs, seed } = feed("frontier").value?.question ?? {}
  return {
    K,
    L: null,
    method: "frontier",
    N_p: null,
    seed,
    N,
    "seconds per run": time_limit,
    "runs allowed": runs,
  }
}

/** One axis for both charts. It holds the thresholds, and closes in on each frontier once that is known. */
function degreeAxis() {
  const ends = ({ L_half, L_half_error, points }) =>
    L_half === null ? points.map(({ L }) => L) : [L_half - 2 * L_half_error, L_half + L_half_error]
  const roots = thresholdsOf(settings.K)
  const range = padded([...roots.map(([, L]) => L), ...tried().flatMap(ends)], 0.12, 0.06)
  return {
    x: { range, label: "L: more constraints →", brief: "L", column: "L" },
    top: roots.map(([text, x]) => ({ text, x })),
  }
}

function success() {
  const [title, { error }, axis] = ["Chance of finding a solution", feed("frontier"), degreeAxis()]
  if (error) return { title, message: error }
  if (!tried().length) {
    const invitation = {
      message: "Run each algorithm at several L, and find where half of its runs succeed.",
      action: ["Find the frontier", start],
    }
    return { title, ...(settings.compared ? { message: "The first runs are under way…" } : invitation) }
  }
  const { N, time_limit } = feed("frontier").value.question
  const layers = tried().flatMap(({ algorithm, points, curve }) => {
    const look = lookOf(algorithm)
    const marks = points.map(({ L, solved, runs }) => ({
      x: L,
      y: solved / runs,
      solved,
      runs,
      size: Math.min(0.55 + 0.25 * Math.sqrt(runs), 1.7),
      tip: `${titleOf(algorithm)} at L = ${L}: ${solved} of ${runs} solved`,
    }))
    return [
      {
        name: `fit ${algorithm}`,
        lines: curve.length ? [curve.map(([x, y]) => ({ x, y }))] : [],
        colour: look.fill,
      },
      { name: algorithm, legend: titleOf(algorithm), marks, ...look },
    ]
  })
  return {
    title,
    detail: `K = ${settings.K}, N ≈ ${whole(N)}, ${time_limit} sec a run. Larger marks stand for more runs.`,
    ...axis,
    y: { range: [-0.07, 1.07], label: "share of runs solved", brief: "solved" },
    layers: [
      { lines: axis.top.map(({ x }) => [-1, 2].map((y) => ({ x, y }))), colour: "grey", width: 1 },
      ...layers,
    ],
    facts: facts(),
  }
}

function strip() {
  const [title, row, axis] = ["Where each stops, among the phases", phaseRows()[settings.K], degreeAxis()]
  if (!row) return { title, message: "Computing the thresholds…" }
  const placed = tried().filter(({ L_half }) => L_half !== null)
  const [low, high] = axis.x.range
  const marks = placed.flatMap(({ algorithm, L_half: x, L_half_error: error }, place) => {
    const y = 1 - (place + 1) / (placed.length + 1)
    const tip = `${titleOf(algorithm)}: L = ${fixed(x, 1)} ± ${fixed(error, 1)}`
    return [
      { lines: [[x - error, x + error].map((end) => ({ x: end, y }))], colour: "ink", width: 1.5 },
      {
        name: algorithm,
        legend: titleOf(algorithm),
        marks: [{ x, y, error, tip }],
        ...lookOf(algorithm),
        size: 1.2,
      },
    ]
  })
  const bands = bandLayers([row], (from, to) => ({
    left: Math.max(from, low),
    right: Math.min(to, high),
    bottom: 0,
    top: 1,
  }))
  return {
    title,
    ...axis,
    y: { range: [0, 1], ticks: [] },
    grid: false,
    printHeight: 150,
    layers: [...bands, ...marks],
    facts: facts(),
  }
}

const summary = () => ({
  title: "Frontiers",
  header: ["algorithm", "half succeed at L", "solved", "frozen"],
  rows: tried().map((each) => ({
    cells: [
      titleOf(each.algorithm),
      each.L_half === null
        ? h("span.muted.small", {}, each.message)
        : `${fixed(each.L_half, 1)} ± ${fixed(each.L_half_error, 1)}`,
      `${each.solved} of ${each.runs}`,
      each.frozen,
    ],
  })),
  records: () => tried().map(({ points, curve, ...figures }) => figures),
  facts: facts(),
})

export const build = () => ({
  controls: [
    [ranked("first", sliderK()), ensembleSwitch(), checks("contenders", "Algorithms")],
    [
      number("frontier_N", "N: variables"),
      number("budget", "Seconds per run"),
      number("frontier_runs", "Runs of each"),
      number("seed", "Seed"),
    ],
    when(() => !settings.compared, ranked("second", button("Find the frontier", start, "strong"))),
  ],
  screen: [
    h(
      "p.sentence",
      {},
      h("b", {}, "Every algorithm stops somewhere. "),
      rich(
        "Each gets the same N and the same time. The paper finds that annealing stops at L_r, and that reinforcement passes it. Small N and short runs move every frontier.",
      ),
    ),
    share(
      1.7,
      row(
        share(1.7, chart({ name: "Success against L", inputs, picture: success, tall: 22 })),
        when(() => tried().length, table({ name: "Frontiers", inputs, content: summary, prose: [0, 1] })),
      ),
    ),
    row(chart({ name: "Frontiers among the phases", inputs, picture: strip, zooms: false, tall: 16 })),
  ],
})

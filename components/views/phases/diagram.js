// The phases of every K, and a strip in L for the chosen one. A click moves there.

import { set } from "../../browser/settings.js"
import { constants, isRegular, offline, phaseRows, settings } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { fixed } from "../../widgets/dom.js"
import { bandRecords, colourOf, degreeRange, method, methodTitle, PHASES, thresholdsOf } from "./looks.js"

const [POWER, LOW, HIGH] = [0.42, 0.5, 1.1]
const WAITING = "Computing the thresholds…"

/** The axis: L/L_s, magnified near 1, where the thresholds crowd. */
function stretched(ratio) {
  const near = Math.min(Math.max(ratio, LOW), HIGH)
  return near > 1 ? (near - 1) ** POWER / 2.5 : -((1 - near) ** POWER)
}
const unstretched = (x) => (x > 0 ? 1 + (2.5 * x) ** (1 / POWER) : 1 - (-x) ** (1 / POWER))

const inputs = () => [phaseRows(), settings.K, settings.L, settings.thresholds, settings.large_K]
const here = (x, y) => ({ marks: [{ x, y }], size: 0.95, fill: "card", colour: "ink", width: 2.4 })

const endOf = (K) => phaseRows()[K]?.thresholds.full.L_s ?? constants.extents[K].L_s
const at = (K, L) => stretched(L / endOf(K))

function detailOf(rows, usual) {
  if (isRegular()) return usual
  return rows.every(({ complete }) => complete)
    ? "Poisson degrees"
    : "Poisson degrees; L_f is still being sampled"
}

/** A bar through each row, over the range of L in which the solution at m = 0 is stable. */
function stableLayers(rows, bar) {
  const shown =
    settings.view === "phases" ? rows.filter(({ stable }) => stable && stable.low < stable.high) : []
  const lines = shown.map(({ K, stable }) => bar(K, stable.low, stable.high))
  return [
    { lines, colour: "card", width: 6.5 },
    { legend: "stable at m = 0", lines, colour: "green", width: 3.5 },
  ]
}

/** A layer for each phase. `box(from, to, K)` places one band. */
export function bandLayers(rows, box) {
  const tip = (K, from, to, phase) =>
    `K = ${K}: ${phase}, ${from ? `from L = ${fixed(from, 2)} ` : ""}${to ? `up to ${fixed(to, 2)}` : "on"}`
  return PHASES.map((phase) => ({
    legend: phase,
    fill: colourOf(phase),
    boxes: rows.flatMap(({ K, bands }) =>
      bands[method()]
        .filter((band) => band[2] === phase)
        .map(([from, to]) => ({ ...box(from, to ?? Infinity, K), tip: tip(K, from, to, phase) }))
        .filter(({ left, right }) => left < right),
    ),
  }))
}

export function phaseDiagram() {
  const picture = () => {
    const rows = Object.values(phaseRows())
    const title = "Phase diagram"
    if (!rows.length) return { title, message: WAITING }
    const sizes = (offline ? rows.map((row) => row.K) : Object.keys(constants.extents)).map(Number)
    const marks = (by, on) =>
      rows.flatMap(({ K }) =>
        (on ? thresholdsOf(K, by) : []).map(([name, L]) => ({
          x: at(K, L),
          y: K,
          tip: `${name} = ${fixed(L, 2)}`,
        })),
      )
    const topmost = rows.at(-1).K
    return {
      title,
      detail: detailOf(
        rows,
        settings.view === "phases" || method() === "paper" ? `by ${methodTitle()}` : "click to move",
      ),
      grid: false,
      x: {
        range: [stretched(LOW), stretched(HIGH)],
        label: "L / L_s, magnified near 1",
        brief: "L / L_s",
        ticks: [1, 0.5, 0.9, 0.7, 0.99, 0.8, 0.95, 1.05].map((ratio) => [stretched(ratio), `${ratio}`]),
      },
      y: {
        range: [sizes[0] - 0.5, sizes.at(-1) + 0.5],
        label: "K",
        ticks: [settings.K, ...sizes].map((K) => [K, `${K}`]),
      },
      top:
        topmost === sizes.at(-1)
          ? thresholdsOf(topmost, method()).map(([text, L]) => ({ text, x: at(topmost, L) }))
          : [],
      layers: [
        ...bandLayers(rows, (from, to, K) => ({
          left: at(K, from),
          right: at(K, to),
          bottom: K - 0.44,
          top: K + 0.44,
        })),
        ...stableLayers(rows, (K, ...ends) => ends.map((L) => ({ x: at(K, L), y: K - 0.36 }))),
        {
          legend: "paper's method",
          marks: marks("paper", settings.thresholds === "both"),
          marker: "triangle",
          size: 0.7,
          fill: "card",
          colour: "ink",
          width: 1,
        },
        {
          legend: "large-K form",
          marks: marks("large", settings.large_K),
          marker: "diamond",
          size: 0.9,
          fill: "orange",
          colour: "ink",
          width: 1,
        },
        here(at(settings.K, settings.L), settings.K),
      ],
      click(x, y) {
        const K = sizes.reduce((best, size) => (Math.abs(size - y) < Math.abs(best - y) ? size : best))
        set({ K, L: Math.round(unstretched(x) * endOf(K)) })
      },
      records: () => bandRecords(rows),
      facts: { method: method() },
    }
  }
  return chart({ name: "Phase diagram", inputs, picture, zooms: false })
}

export function phaseStrip() {
  const picture = () => {
    const { K, L } = settings
    const [title, row] = [`Phases at K = ${K}`, phaseRows()[K]]
    if (!row) return { title, message: WAITING }
    const [low, high] = padded(degreeRange(), 0.015, 0.015)
    return {
      title,
      detail: detailOf([row], `by ${methodTitle()}`),
      grid: false,
      printHeight: 130,
      x: { range: [low, high], label: "L", integer: true },
      y: { range: [0, 1], ticks: [] },
      top: thresholdsOf(K, method()).map(([text, x]) => ({ text, x })),
      layers: [
        ...bandLayers([row], (from, to) => ({
          left: Math.max(from, low),
          right: Math.min(to, high),
          bottom: 0,
          top: 1,
        })),
        ...stableLayers([row], (_, ...ends) => ends.map((x) => ({ x, y: 0.12 }))),
        here(L, 0.5),
      ],
      click: (x) => set({ L: Math.max(Math.round(x), 1) }),
      records: () => bandRecords(Object.values(phaseRows())),
      facts: { method: method() },
    }
  }
  return chart({ name: "Phases of one K", inputs, picture, zooms: false, tall: 12.5 })
}

// The phases of every K, and a strip in L for the chosen one. A click moves there.

import type { Band, PhaseRow } from "../core/records"
import { set } from "../core/settings"
import { constants, isRegular, offline, phaseRows, settings } from "../core/store"
import { padded } from "../widgets/axes"
import { chart } from "../widgets/chart"
import { fixed } from "../widgets/dom"
import type { Edges, Layer, Shown, XY } from "../widgets/picture"
import { colourOf, degreeRange, extentOf, method, thresholdsOf } from "./thresholds"

const [POWER, LOW, HIGH] = [0.42, 0.5, 1.1]
const WAITING = "Computing the thresholds…"

/** The axis: L/L_s, magnified near 1, where the thresholds crowd. */
function stretched(ratio: number) {
  const near = Math.min(Math.max(ratio, LOW), HIGH)
  return near > 1 ? (near - 1) ** POWER / 2.5 : -((1 - near) ** POWER)
}
const unstretched = (x: number) => (x > 0 ? 1 + (2.5 * x) ** (1 / POWER) : 1 - (-x) ** (1 / POWER))

const inputs = () => [phaseRows(), settings.K, settings.L, settings.thresholds, settings.large_K]
const here = (x: number, y: number) => ({
  marks: [{ x, y }],
  size: 0.95,
  fill: "card",
  colour: "ink",
  width: 2.4,
})

const endOf = (K: number) => phaseRows()[K]?.named.full.L_s ?? extentOf(K).L_s
const at = (K: number, L: number) => stretched(L / endOf(K))

const byMethod = () => (method() === "paper" ? "by the paper's method" : "by the full equation")
const detailOf = (usual: string) => (isRegular() ? usual : "Poisson degrees")

const bandRecords = () =>
  Object.values(phaseRows()).flatMap(({ K, family, spans }) =>
    Object.entries(spans).flatMap(([by, all]) =>
      all.map(({ from, to, phase }) => ({
        K,
        method: by,
        phase,
        "from L": from,
        "to L": to ?? "inf",
        ensemble: family,
      })),
    ),
  )

/** A bar through each row, over the range of L in which the solution at m = 0 is stable. */
function stableLayers(rows: PhaseRow[], place: (K: number, L: number) => XY): Layer[] {
  const lines = (settings.view === "phases" ? rows : []).flatMap(({ K, stable }) =>
    stable && stable.low < stable.high ? [[place(K, stable.low), place(K, stable.high)]] : [],
  )
  return [
    { lines, colour: "card", width: 6.5 },
    { legend: "stable at m = 0", lines, colour: "green", width: 3.5 },
  ]
}

/** A layer for each phase. `box(from, to, K)` places one band. */
function bandLayers(rows: PhaseRow[], box: (from: number, to: number, K: number) => Edges): Layer[] {
  const tip = (K: number, { from, to, phase }: Band) =>
    `K = ${K}: ${phase}, ${from ? `from L = ${fixed(from, 2)} ` : ""}${to ? `up to ${fixed(to, 2)}` : "on"}`
  return Object.keys(constants.phases).map((phase) => ({
    legend: phase,
    fill: colourOf(phase),
    boxes: rows.flatMap(({ K, spans }) =>
      spans[method()]
        .filter((band) => band.phase === phase)
        .map((band) => ({ ...box(band.from, band.to ?? Infinity, K), tip: tip(K, band) }))
        .filter(({ left, right }) => left < right),
    ),
  }))
}

export function phaseDiagram() {
  const picture = (): Shown => {
    const rows = Object.values(phaseRows())
    const title = "Phase diagram"
    if (!rows.length) return { title, message: WAITING }
    const sizes = (offline ? rows.map((row) => row.K) : Object.keys(constants.extents.regular)).map(Number)
    const marks = (by: string, on: boolean) => ({
      marks: rows.flatMap(({ K }) =>
        (on ? thresholdsOf(K, by) : []).map(([name, L]) => ({
          x: at(K, L),
          y: K,
          tip: `${name} = ${fixed(L, 2)}`,
        })),
      ),
      colour: "ink",
      width: 1,
    })
    const topmost = Math.max(...sizes)
    return {
      title,
      detail: detailOf(settings.view === "phases" || method() === "paper" ? byMethod() : "click to move"),
      grid: false,
      x: {
        range: [stretched(LOW), stretched(HIGH)],
        label: "L / L_s, magnified near 1",
        brief: "L / L_s",
        ticks: [1, 0.5, 0.9, 0.7, 0.99, 0.8, 0.95, 1.05].map((ratio) => [stretched(ratio), `${ratio}`]),
      },
      y: {
        range: [sizes[0] - 0.5, topmost + 0.5],
        label: "K",
        ticks: [settings.K, ...sizes].map((K) => [K, `${K}`]),
      },
      top: thresholdsOf(topmost, method()).map(([text, L]) => ({ text, x: at(topmost, L) })),
      layers: [
        ...bandLayers(rows, (from, to, K) => ({
          left: at(K, from),
          right: at(K, to),
          bottom: K - 0.44,
          top: K + 0.44,
        })),
        ...stableLayers(rows, (K, L) => ({ x: at(K, L), y: K - 0.36 })),
        {
          legend: "paper's method",
          ...marks("paper", settings.thresholds === "both"),
          marker: "triangle",
          size: 0.7,
          fill: "card",
        },
        {
          legend: "large-K form",
          ...marks("large", settings.large_K),
          marker: "diamond",
          size: 0.9,
          fill: "orange",
        },
        here(at(settings.K, settings.L), settings.K),
      ],
      click(x, y) {
        const K = sizes.reduce((best, size) => (Math.abs(size - y) < Math.abs(best - y) ? size : best))
        set({ K, L: Math.round(unstretched(x) * endOf(K)) })
      },
      records: bandRecords,
      facts: { method: method() },
    }
  }
  return chart({ name: "Phase diagram", inputs, picture, zooms: false })
}

export function phaseStrip() {
  const picture = (): Shown => {
    const { K, L } = settings
    const [title, row] = [`Phases at K = ${K}`, phaseRows()[K]]
    if (!row) return { title, message: WAITING }
    const [low, high] = padded(degreeRange(), 0.015, 0.015)
    return {
      title,
      detail: detailOf(byMethod()),
      grid: false,
      print_height: 130,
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
        ...stableLayers([row], (_, x) => ({ x, y: 0.12 })),
        here(L, 0.5),
      ],
      click: (x) => set({ L: Math.max(Math.round(x), 1) }),
      records: bandRecords,
      facts: { method: method() },
    }
  }
  return chart({ name: "Phases of one K", inputs, picture, zooms: false, tall: 12.5 })
}

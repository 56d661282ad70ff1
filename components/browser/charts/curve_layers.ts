// The parts of the picture of Σ(s), each as layers or labels.

import { branches, type Curve, computed, type Point, usable } from "../core/curves"
import { schema, settings, state } from "../core/store"
import { fixed } from "../widgets/dom"
import type { Label, Layer, Look, Range, XY } from "../widgets/picture"
import { currentCurve, isFrozen, marksOf, ofM, xy } from "./marks"

const OVERLAYS: Record<string, Look> = {
  pi0: { colour: "green", dash: "dashed" },
  pi1: { colour: "pink", dash: "dotted" },
  interpolation: { colour: "red", dash: "dashdot" },
}
const LANDMARKS: Record<string, [string, string[]]> = {
  dominant: ["dominant", ["sw", "s", "ne"]],
  typical: ["most numerous", ["n", "ne"]],
  last_frozen: ["last frozen", ["ne", "e"]],
}
const NEARLY_RESOLVED = 0.002 // an error in s beyond which a mark would say nothing

export const linesOf = (curve?: Curve | null) => branches(curve).map((branch) => branch.map(xy))
export const giantOf = (points: Point[]) => points.filter(({ m, status }) => m === 1 && status === "trivial")
export const exactTop = (points: Point[]) =>
  points.filter(({ m, status, sigma }) => m === 0 && status === "unresolved" && !Number.isNaN(sigma))

/** A glow under each unstable point, out to the middle of the way to its neighbours. */
function glow(branch: Point[]) {
  const halfway = (p: Point, q: Point) => ({ x: (p.s + q.s) / 2, y: (p.sigma + q.sigma) / 2 })
  const runs: XY[][] = []
  for (const [place, point] of branch.entries()) {
    if (point.stable !== false) continue
    const [before = point, after = point] = [branch[place - 1], branch[place + 1]]
    if (before === point || before.stable !== false) runs.push([halfway(before, point)])
    runs.at(-1)?.push(xy(point), halfway(point, after))
  }
  return runs
}

/** A curve by quadrature, across the range `x` of s. */
export function quadratureLayers(curve: Curve, x: Range): Layer[] {
  const { points, soft } = curve
  const doubtful = points.filter(
    (p) => ["unresolved", "unconverged"].includes(p.status) && p.s_error < NEARLY_RESOLVED,
  )
  const coarse = curve.quality === "coarse" && { name: "coarse", legend: "coarse", dash: "dashed" }
  const top = exactTop(points).map(({ sigma }) => x.map((s) => ({ x: s, y: sigma })))
  const second = marksOf(soft?.points.filter((point) => point.status === "ok" && point.distinct) ?? [])
  const dots = (name: string, frozen: boolean, fill: string) => {
    const marks = marksOf(points.filter((point) => usable(point) && isFrozen(point) === frozen))
    return { name, legend: name, marks, colour: "curve", size: 0.55, fill }
  }
  return [
    {
      legend: "unstable",
      lines: [curve, soft].flatMap(branches).flatMap(glow),
      colour: "orange",
      alpha: 0.35,
      width: 12,
    },
    {
      name: "exact top",
      legend: "Σ at m = 0; its s is unresolved",
      lines: top,
      colour: "curve",
      width: 1.2,
      dash: "dashdot",
    },
    { lines: linesOf(curve), colour: "curve", width: 2.2, ...coarse },
    dots("frozen", true, "curve"),
    dots("unfrozen", false, "card"),
    {
      name: "uncertain",
      legend: "unresolved",
      marks: marksOf(doubtful),
      marker: "x",
      colour: "grey",
      size: 0.6,
    },
    {
      name: "soft branch",
      legend: "second branch",
      marks: second,
      marker: "diamond",
      colour: "pink",
      fill: "card",
      size: 0.85,
    },
  ]
}

export const overlayLayers = (): Layer[] =>
  settings.overlays.map((name) => {
    const line = (currentCurve(name)?.points ?? []).filter(usable).map(xy)
    return {
      name,
      legend: schema.settings.overlays.options[name],
      lines: line.length ? [line] : [],
      ...OVERLAYS[name],
    }
  })

/** A ring on the point, and the tangent of slope −m there. */
export function chosenLayers(point: Point | null | undefined, reach: number): Layer[] {
  const ring = usable(point) ? [point] : []
  const tangent = ({ s, sigma, m }: Point) => [-reach, reach].map((ds) => ({ x: s + ds, y: sigma - m * ds }))
  return [
    { lines: ring.map(tangent), colour: "ink", alpha: 0.6, width: 1.1, dash: "dashed" },
    { legend: "chosen m", marks: ring.map(xy), colour: "red", size: 1.35, width: 2.2 },
  ]
}

export const GIANT = { marker: "hex", colour: "curve", fill: "wash" }

/** Play's fixed axes leave the giant cluster beyond their edge. */
export const giantLabel = (point: Point, edge: number): Label =>
  point.s > edge
    ? { x: edge, y: 0, text: `one giant cluster, at s = ${fixed(point.s, 2)} →`, sides: ["nw"], only: true }
    : { ...xy(point), text: "one giant cluster", sides: ["n", "nw"] }

export const landmarks = (curve: Curve): Label[] =>
  Object.entries(LANDMARKS).flatMap(([name, [text, sides]]) => {
    const point = curve.landmarks?.[name]
    const branch = point?.distinct ? " (2nd branch)" : ""
    return point ? [{ ...xy(point), text: `${text}${branch}, ${ofM(point.m)}`, sides }] : []
  })

/** Play's earlier curves, with the names of the transitions beside those that first lay past them. */
export function trails(curve: Curve): { layers: Layer[]; labels: Label[] } {
  const passed = (state.story?.K === curve.K ? state.story.frames : [])
    .filter(({ L }) => L < curve.L)
    .map((frame) => ({ ...frame, lines: linesOf(computed(curve.K, frame.L)) }))
  const named = passed.filter(({ crossed, lines }) => crossed.length && lines.length)
  const all = (some: typeof passed) => some.flatMap(({ lines }) => lines)
  return {
    layers: [
      { legend: "smaller L", lines: all(passed), colour: "grey", alpha: 0.3, width: 1, faint: true },
      { lines: all(named), colour: "grey", alpha: 0.8, width: 1.3 },
    ],
    labels: named.map(({ crossed, lines: [line] }) => ({
      ...line[Math.floor(line.length / 3)],
      text: crossed.join(", "),
      ink: "muted",
      sides: ["ne", "e"],
    })),
  }
}

// The parts of the picture of Σ(s), each as layers or labels.

import { branches, computed, pointAt, usable } from "../../browser/curves.js"
import { constants, settings, state } from "../../browser/store.js"
import { fixed } from "../../widgets/dom.js"
import { currentCurve, mark, ofM, xy } from "./marks.js"

const OVERLAYS = {
  pi0: { colour: "green", dash: "dashed" },
  pi1: { colour: "pink", dash: "dotted" },
  interpolation: { colour: "red", dash: "dashdot" },
}
const DOT = { colour: "curve", size: 0.55 }
const NEARLY_RESOLVED = 0.002 // an error in s beyond which a mark would say nothing

export const linesOf = (curve) => branches(curve).map((branch) => branch.map(xy))
export const giantOf = (points) => points.filter((point) => point.m === 1 && point.status === "trivial")
export const exactTop = (points) =>
  points.filter((point) => point.m === 0 && point.status === "unresolved" && point.sigma !== null)
const marksOf = (points) => points.map((point) => mark(point))

/** A glow under each unstable point, out to the middle of the way to its neighbours. */
function unstableLayer(curves) {
  const halfway = (p, q) => ({ x: (p.s + q.s) / 2, y: (p.sigma + q.sigma) / 2 })
  const lines = curves.flatMap(branches).flatMap((branch) => {
    const runs = []
    for (const [place, point] of branch.entries()) {
      if (point.stability?.stable !== false) continue
      const [before = point, after = point] = [branch[place - 1], branch[place + 1]]
      if (before === point || before.stability?.stable !== false) runs.push([halfway(before, point)])
      runs.at(-1).push(xy(point), halfway(point, after))
    }
    return runs
  })
  return { legend: "unstable", lines, colour: "orange", alpha: 0.35, width: 12 }
}

/** A curve by quadrature, across the range `x` of s. */
export function quadratureLayers(curve, x) {
  const { points, soft } = curve
  const good = points.filter(usable)
  const doubtful = points.filter(
    ({ status, s_error }) =>
      ["unresolved", "unconverged"].includes(status) && s_error !== null && s_error < NEARLY_RESOLVED,
  )
  const coarse = curve.quality === "coarse" && "coarse"
  const top = exactTop(points).map(({ sigma }) => x.map((s) => ({ x: s, y: sigma })))
  const second = soft?.points.filter((point) => point.status === "ok" && point.distinct) ?? []
  return [
    unstableLayer([curve, soft]),
    {
      name: "exact top",
      legend: "Σ at m = 0; its s is unresolved",
      lines: top,
      colour: "curve",
      width: 1.2,
      dash: "dashdot",
    },
    {
      name: coarse,
      legend: coarse,
      lines: linesOf(curve),
      colour: "curve",
      width: 2.2,
      dash: coarse && "dashed",
    },
    {
      name: "frozen",
      legend: "frozen",
      marks: marksOf(good.filter(({ frozen }) => frozen > 0)),
      ...DOT,
      fill: "curve",
    },
    {
      name: "unfrozen",
      legend: "unfrozen",
      marks: marksOf(good.filter(({ frozen }) => !frozen)),
      ...DOT,
      fill: "card",
    },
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
      marks: marksOf(second),
      marker: "diamond",
      colour: "pink",
      fill: "card",
      size: 0.85,
    },
  ]
}

export const overlayLayers = () =>
  settings.overlays.map((name) => {
    const line = (currentCurve(name)?.points ?? []).filter(usable).map(xy)
    return {
      name,
      legend: constants.schema.lists.overlays[name],
      lines: line.length ? [line] : [],
      ...OVERLAYS[name],
    }
  })

/** A ring on the point, and the tangent of slope −m there. */
export function chosenLayers(point, reach) {
  const ring = usable(point) ? [point] : []
  const tangent = ({ s, sigma, m }) => [-reach, reach].map((ds) => ({ x: s + ds, y: sigma - m * ds }))
  return [
    { lines: ring.map(tangent), colour: "ink", alpha: 0.6, width: 1.1, dash: "dashed" },
    { legend: "chosen m", marks: ring.map(xy), colour: "red", size: 1.35, width: 2.2 },
  ]
}

export const giantLayer = (giant) => ({
  name: "one cluster",
  marks: marksOf(giant),
  marker: "hex",
  colour: "curve",
  fill: "wash",
  size: 1.4,
  width: 2,
})

/** Play's fixed axes leave the giant cluster beyond their edge. */
export const giantLabel = (point, edge) =>
  point.s > edge
    ? { x: edge, y: 0, text: `one giant cluster, at s = ${fixed(point.s, 2)} →`, sides: ["nw"], only: true }
    : { ...xy(point), text: "one giant cluster", sides: ["n", "nw"] }

export function dominantPoint(curve) {
  const { equilibrium } = curve
  if (equilibrium) return pointAt(equilibrium.branch === "soft" ? curve.soft : curve, equilibrium.m)
  return pointAt(curve, pointAt(curve, 1)?.sigma >= 0 ? 1 : curve.m_s)
}

export function landmarks(curve) {
  const wanted = [
    [dominantPoint(curve), "dominant", ["sw", "s", "ne"]],
    [!exactTop(curve.points).length && pointAt(curve, 0), "most numerous", ["n", "ne"]],
    [pointAt(curve, curve.m_f), "last frozen", ["ne", "e"]],
  ]
  return wanted
    .filter(([point]) => usable(point) && point.sigma > -1e-4 - 2 * point.sigma_error)
    .map(([point, text, sides]) => ({ ...xy(point), text: `${text}, ${ofM(point.m)}`, sides }))
}

/** Play's earlier curves, with the names of the transitions beside those that first lay past them. */
export function trails(curve) {
  const frames = state.story?.K === curve.K ? state.story.frames : []
  const passed = frames
    .filter(({ L }) => L < curve.L)
    .map((frame) => ({ ...frame, lines: linesOf(computed(curve.K, frame.L)) }))
  const named = passed.filter(({ crossed, lines }) => crossed.length && lines.length)
  const all = (some) => some.flatMap(({ lines }) => lines)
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

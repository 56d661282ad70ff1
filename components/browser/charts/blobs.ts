// The solution space as lecturers sketch it, drawn from the computed curve.
//
// A few sizes of cluster are read off the curve. Each gets blobs in number by its Σ, and in width by its s.
// Both are logarithms, so the true numbers and sizes differ far more. Every blob has a fixed place, and a drag
// only shrinks, fills or removes it.

import { atEntropy, type Curve, type Point, phaseAt, pointAt } from "../core/curves"
import { set } from "../core/settings"
import { feed, isCurrent, settings } from "../core/store"
import { chart } from "../widgets/chart"
import { figure, fixed } from "../widgets/dom"
import type { Room, Shown, XY } from "../widgets/picture"
import { solutionsHere } from "./complexity"
import { giantOf } from "./curve_layers"
import { chosenPoint, curveInputs, isFrozen, shownCurve } from "./marks"
import { extentOf } from "./thresholds"

const [SIZES, PLACES, CORNERS] = [6, 72, 18]
const GOLDEN = Math.PI * (3 - Math.sqrt(5))

type Blob = XY & { point: Point; radius: number; id: number; stretch?: number; lit: boolean }

/** Points spread evenly over the frame, roughly from its centre outwards, and the radius that each may fill. */
function layout(width: number, height: number) {
  const gap = Math.sqrt((width * height) / PLACES / 0.866) * 0.93
  const [columns, rows] = [
    Math.max(Math.floor(width / gap - 0.5), 1),
    Math.max(Math.floor((height / gap - 0.13) / 0.866), 1),
  ]
  const [dx, dy] = [width / (columns + 0.5), height / (rows + 0.15)]
  const places = Array.from({ length: columns * rows }, (_, id) => {
    const [column, row] = [id % columns, Math.floor(id / columns)]
    const [x, y] = [(column + 0.5 + (row % 2) / 2) * dx, (row + 0.575) * dy]
    return { id, x, y, out: Math.hypot(x / width - 0.5, y / height - 0.5) + 0.2 * Math.sin(id * id * GOLDEN) }
  })
  return { places: places.sort((a, b) => a.out - b.out), room: Math.min(dx, dy / 0.866) / 2 }
}

function outline({ x, y, radius, id, stretch = 1 }: Blob) {
  const corners = CORNERS * (radius > 40 ? 4 : 1)
  const angles = Array.from({ length: corners }, (_, corner) => (2 * Math.PI * corner) / corners)
  const reach = (angle: number) =>
    radius * (0.89 + 0.07 * Math.sin(2 * angle + id * 2.1) + 0.04 * Math.sin(3 * angle + id * 1.3))
  return {
    xs: angles.map((angle) => x + stretch * reach(angle) * Math.cos(angle)),
    ys: angles.map((angle) => y + reach(angle) * Math.sin(angle)),
  }
}

/** Sizes of cluster that exist, from the largest down, at even steps in s. One of them is the chosen m's. */
function sizesOn(curve: Curve, chosen?: Point | null) {
  const existing = [...curve.points, ...(curve.soft?.points ?? [])].filter(
    ({ m, exists }) => exists && m >= 0,
  )
  if (!existing.length) {
    // Where only Σ at m = 0 can be trusted, the most numerous clusters still show.
    const top = pointAt(curve, 0)
    return top?.status === "unresolved" && top.sigma > 0 && top.s > 0 ? [top] : []
  }
  const [low, high] = [Math.min(...existing.map(({ s }) => s)), Math.max(...existing.map(({ s }) => s))]
  const nearest = (points: Point[], s: number) =>
    points.reduce((best, point) => (Math.abs(point.s - s) < Math.abs(best.s - s) ? point : best))
  const sizes = Array.from({ length: SIZES }, (_, place) => high - ((high - low) * place) / (SIZES - 1)).map(
    (s) => atEntropy(curve, s) ?? nearest(existing, s),
  )
  if (chosen?.exists) sizes[sizes.indexOf(nearest(sizes, chosen.s))] = chosen
  return sizes
}

function picture({ width, height, em }: Room): Shown {
  const curve = shownCurve()
  const title = "The solution space"
  if (!curve) return { title, message: "Each cluster of solutions will be a blob here." }
  const scale = extentOf(curve.K)
  const phase = phaseAt(curve.K, curve.L)
  const chosen = chosenPoint(curve)
  const sizes = phase === "no solution" ? [] : sizesOn(curve, chosen)
  const { places, room } = layout(width, height)
  const giant = phase !== "no solution" && giantOf(curve.points)[0]
  const blobs: Blob[] = []
  if (giant) {
    const radius =
      Math.min(height * 0.5, width * 0.36) * Math.min(0.45 + (0.55 * giant.s) / scale.sigma / 1.2, 1)
    const lit = chosen?.status === "trivial"
    blobs.push({ point: giant, x: width / 2, y: height / 2, radius, id: 1, stretch: 1.35, lit })
  }
  const clear = ({ x, y }: XY) =>
    !giant || Math.hypot((x - width / 2) / 1.35, y - height / 2) > blobs[0].radius + room
  const share = Math.floor(places.length / SIZES)
  for (const [rank, point] of sizes.entries()) {
    const count = 1 + Math.round(share * ((2 * Math.max(point.sigma, 0)) / scale.sigma) ** 0.8)
    const radius = room * Math.min(0.1 + 1.15 * (point.s / scale.s) ** 0.7, 0.9)
    const own = places
      .filter((_, place) => place % SIZES === rank)
      .filter(clear)
      .slice(0, count)
    for (const { x, y, id } of own) {
      const free = 0.8 * (room - radius) // which it wanders in, so that the grid does not show
      const [dx, dy] = [free * Math.cos(id * GOLDEN * 3), free * Math.sin(id * GOLDEN * 3)]
      blobs.push({ point, x: x + dx, y: y + dy, radius, id, lit: point === chosen })
    }
  }
  const shapes = (keep: (blob: Blob) => boolean, grow = 0) =>
    blobs.filter(keep).map((blob) => outline({ ...blob, radius: blob.radius + grow }))
  const found = isCurrent(curve) ? solutionsHere()?.featured : null
  const misfit = ({ point }: Blob) =>
    Math.abs(point.s - (found?.s ?? 0)) + +(isFrozen(point) !== found?.frozen)
  const homes = found ? (giant ? blobs : blobs.toSorted((a, b) => misfit(a) - misfit(b))).slice(0, 1) : []
  const absence = curve.quality === "final" ? "These clusters are unresolved." : "Computing…"
  const text = phase === "no solution" ? "No solution is left." : absence
  const tip = ({ point }: Blob) =>
    `e^{N·${figure(Math.max(point.sigma, 0))}} clusters of e^{N·${fixed(point.s)}} solutions each, ${point.frozen ? "frozen" : "unfrozen"}`
  return {
    title,
    detail: "schematic, log scale",
    dim: !isCurrent(curve),
    bare: true,
    x: { range: [0, width] },
    y: { range: [0, height] },
    footnote: "Blobs are clusters: more for a larger Σ, wider for a larger s.",
    layers: [
      { legend: "chosen m", shapes: shapes((blob) => blob.lit, 0.3 * em), colour: "red", width: 1.8 },
      { legend: "frozen", shapes: shapes(({ point }) => point.frozen > 0), fill: "curve", colour: "curve" },
      {
        legend: "unfrozen",
        shapes: shapes(({ point }) => !point.frozen),
        fill: "wash",
        colour: "curve",
        width: 1.5,
      },
      {
        marks: blobs.map((blob) => ({
          x: blob.x,
          y: blob.y,
          size: (2 * blob.radius) / em,
          tip: tip(blob),
          click: () => set({ m: Number(blob.point.m.toFixed(2)) }),
        })),
      },
      { ...found, marks: homes.map(({ x, y }) => ({ x, y })), size: 1.3 },
    ],
    labels: blobs.length ? [] : [{ x: width / 2, y: height / 2, centred: true, ink: "muted", text }],
    records: () =>
      [...new Set(blobs.map(({ point }) => point))].map((point) => ({
        m: point.m,
        s: point.s,
        sigma: point.sigma,
        frozen: point.frozen,
        status: point.status,
        blobs: blobs.filter((blob) => blob.point === point).length,
      })),
    facts: { K: curve.K, L: curve.L, method: curve.method },
  }
}

export const blobChart = () =>
  chart({
    name: "Solution space",
    inputs: () => [...curveInputs(), feed("card solutions"), phaseAt(settings.K, settings.L)],
    picture,
    zooms: false,
  })

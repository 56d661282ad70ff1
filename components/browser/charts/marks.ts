// What the charts of points share.

import {
  type Curve,
  type CurveRecord,
  curveAt,
  interpolate,
  type Point,
  pointAt,
  unpack,
  usable,
} from "../core/curves"
import { feed, isCurrent, settings, state } from "../core/store"
import { fixed, short } from "../widgets/dom"
import type { Layer, XY } from "../widgets/picture"

export const xy = (point: { s: number; sigma: number }) => ({ x: point.s, y: point.sigma })
export const ofM = (m: number) => `m = ${short(m)}`
export const isFrozen = (point: Point) => point.frozen > 0
const measured = (value: number, error: number) =>
  fixed(value, 6) + (error >= 0 ? ` ± ${fixed(error, 6)}` : "")

function stabilityOf({ stable, unstable }: Point) {
  if (stable === undefined) return ""
  return stable === null
    ? "stability unresolved"
    : stable
      ? "stable"
      : `unstable to ${unstable?.join(" and ")}`
}

/** A point with its tip, and with the columns that it has in a CSV. */
export function mark(point: Point, place: XY = xy(point)) {
  const { m, s, s_error, sigma, sigma_error, frozen, status, aggregation, splitting, thawing } = point
  const stability = stabilityOf(point)
  const tip = () =>
    `m = ${fixed(m, 3)}\ns = ${measured(s, s_error)}\nΣ = ${measured(sigma, sigma_error)}\n` +
    [`frozen fields: ${fixed(100 * frozen, 2)} %`, status !== "ok" && status, stability]
      .filter(Boolean)
      .join("\n")
  const factors = stability && { aggregation, splitting, thawing, stability }
  return { ...place, m, s, s_error, sigma, sigma_error, frozen, status, ...factors, tip }
}

export const marksOf = (points: Point[]) => points.map((point) => mark(point))

let lastCurve: Curve | null = null

/** The curve of the present K and L. Until there is one, the last that was shown. */
export function shownCurve() {
  lastCurve = curveAt(settings.K, settings.L) ?? lastCurve
  return lastCurve
}

/** A run's curve, unless the hand has moved on since it was asked for. */
export function currentCurve(name: string) {
  const { value } = feed<CurveRecord>(name)
  return isCurrent(value) ? unpack(value) : null
}

export function sampledPoints() {
  if (settings.method === "quadrature") return []
  const [all, own] = ["sampled", "sampled point"].map((name) => currentCurve(name)?.points ?? [])
  return [...all.filter(({ m }) => !own.some((point) => point.m === m)), ...own]
}

/** The point at the chosen m: computed if that has arrived, and else interpolated. */
export function chosenPoint(curve: Curve) {
  if (settings.method === "population") return sampledPoints().find(({ m }) => m === settings.m)
  return (
    pointAt(isCurrent(curve) ? currentCurve("point") : null, settings.m) ?? interpolate(curve, settings.m)
  )
}

export const curveInputs = () => [
  state.curves,
  ...["K", "L", "m", "method"].map((key) => settings[key]),
  ...["curve", "point", "sampled", "sampled point"].map(feed),
]

export function sampledLayers(points: Point[], legend: string): Layer[] {
  const [frozen, unfrozen] = [true, false].map((side) =>
    points.filter((p) => usable(p) && isFrozen(p) === side),
  )
  const settling = points.filter((point) => point.status === "unconverged" && point.s >= 0)
  const square = { marker: "square", colour: "orange", size: 0.62 }
  const bar = ({ s, sigma }: Point, ds: number, dsigma: number) =>
    [-1, 1].map((sign) => ({ x: s + sign * ds, y: sigma + sign * dsigma }))
  const bars = [...frozen, ...unfrozen, ...settling].flatMap((p) => [
    bar(p, p.s_error, 0),
    bar(p, 0, p.sigma_error),
  ])
  return [
    { lines: bars, colour: "orange", width: 1.3 },
    { name: "sampled frozen", legend, marks: marksOf(frozen), ...square, fill: "orange" },
    { name: "sampled unfrozen", legend: frozen.length ? "" : legend, marks: marksOf(unfrozen), ...square },
    {
      name: "settling",
      legend: "unconverged",
      marks: marksOf(settling),
      marker: "x",
      colour: "orange",
      size: 0.7,
    },
  ]
}

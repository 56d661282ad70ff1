// What the charts of points share.

import { curveAt, interpolate, pointAt, unpack, usable } from "../../browser/curves.js"
import { feed, settings, state } from "../../browser/store.js"
import { fixed, short } from "../../widgets/dom.js"

export const S_AXIS = {
  label: "cluster entropy s: larger clusters →",
  brief: "cluster entropy s",
  column: "cluster entropy s",
}
export const SIGMA_AXIS = {
  label: "complexity Σ: more clusters →",
  brief: "complexity Σ",
  column: "complexity Sigma",
}
export const xy = (point) => ({ x: point.s, y: point.sigma })

const measured = (value, error) => fixed(value, 6) + (error === null ? "" : ` ± ${fixed(error, 6)}`)

/** A point with its tip, and with the columns that it has in a CSV. */
export function mark(point, place = xy(point)) {
  const { m, s, s_error, sigma, sigma_error, frozen, status } = point
  const tip = () =>
    [
      `m = ${fixed(m, 3)}`,
      `s = ${measured(s, s_error)}`,
      `Σ = ${measured(sigma, sigma_error)}`,
      `frozen fields: ${fixed(100 * frozen, 2)} %`,
      status !== "ok" && status,
    ]
      .filter(Boolean)
      .join("\n")
  return { ...place, m, s, s_error, sigma, sigma_error, frozen, status, tip }
}

let lastCurve = null

/** The curve of the present K and L. Until there is one, the last that was shown. */
export function shownCurve() {
  lastCurve = curveAt(settings.K, settings.L) ?? lastCurve
  return lastCurve
}

export const isCurrent = (result) => result?.K === settings.K && result.L === settings.L

/** A run's curve, unless the hand has moved on since it was asked for. */
export const currentCurve = (name) => (isCurrent(feed(name).value) ? unpack(feed(name).value) : null)

export function sampledPoints() {
  if (settings.method === "quadrature") return []
  const own = currentCurve("sampled point")?.points ?? []
  return [
    ...(currentCurve("sampled")?.points ?? []).filter(({ m }) => !own.some((point) => point.m === m)),
    ...own,
  ]
}

/** The point at the chosen m: computed if that has arrived, and else interpolated. */
export function chosenPoint(curve) {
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

/** The layers of sampled points. `prefix` and `names` are those of the CSV. */
export function sampledLayers(points, source, [frozen, unfrozen, unconverged]) {
  const good = points.filter(usable)
  const square = { marker: "square", colour: "orange", size: 0.62 }
  const shown = points.filter((point) => ["ok", "unconverged"].includes(point.status) && point.s !== null)
  const bar = ({ s, sigma }, ds, dsigma) =>
    [-1, 1].map((sign) => ({ x: s + sign * ds, y: sigma + sign * dsigma }))
  const isFrozen = (point) => point.frozen > 0
  return [
    {
      lines: shown.flatMap((point) => [bar(point, point.s_error, 0), bar(point, 0, point.sigma_error)]),
      colour: "orange",
      width: 1.3,
    },
    {
      name: frozen,
      legend: source,
      marks: good.filter(isFrozen).map((point) => mark(point)),
      ...square,
      fill: "orange",
    },
    {
      name: unfrozen,
      legend: !good.some(isFrozen) && source,
      marks: good.filter((point) => !isFrozen(point)).map((point) => mark(point)),
      ...square,
    },
    {
      name: unconverged,
      legend: "unconverged",
      marks: shown.filter((point) => !usable(point)).map((point) => mark(point)),
      marker: "x",
      colour: "orange",
      size: 0.7,
    },
  ]
}

export const ofM = (m) => `m = ${short(m)}`

// The curves that the server has computed. The page looks up and interpolates them, and holds no formula.

import { constants, isRegular, phaseRows, state } from "./store.js"

const FIELDS = [
  "m",
  "s",
  "sigma",
  "frozen",
  "s_error",
  "sigma_error",
  "F_error",
  "frozen_error",
  "status",
  "joined",
]
const families = new Map()
const unpacked = new WeakMap()
let blended = null

/** A curve as sent, with its rows as objects. `quality` is "final", "coarse", or "growing" in between. */
export function unpack(record) {
  if (!record) return null
  if (!unpacked.has(record)) {
    const points = record.points.map((row) =>
      Object.fromEntries(FIELDS.map((name, place) => [name, row[place]])),
    )
    const rough = (point) => point.status === "unconverged" && point.s_error === null && point.s !== null
    const coarse = record.method === "quadrature" && !record.final && points.some(rough)
    for (const [place, point] of points.entries()) {
      point.F = point.sigma + point.m * point.s
      const verdicts = record.stability === "computed" ? Object.entries(record.columns) : null
      point.stability = verdicts && Object.fromEntries(verdicts.map(([name, column]) => [name, column[place]]))
      point.distinct = record.distinct?.[place]
      if (coarse && rough(point)) {
        point.status = "coarse"
        point.joined = points[place - 1]?.status === "coarse"
      }
    }
    unpacked.set(record, {
      ...record,
      soft: unpack(record.soft),
      points,
      quality: record.final ? "final" : coarse ? "coarse" : "growing",
    })
  }
  return unpacked.get(record)
}

export function keepCurve(record) {
  if (!families.has(record.K)) families.set(record.K, new Map())
  const family = families.get(record.K)
  const known = family.get(record.L)
  if (known && !record.final && (known.final || known.points.length > record.points.length)) return
  family.set(record.L, record)
  state.curves += 1
}

export const computed = (K, L) => unpack(families.get(K)?.get(L))
export const degreesOf = (K) => [...(families.get(K)?.keys() ?? [])].sort((a, b) => a - b)
export const usable = (point) => point?.status === "ok" || point?.status === "coarse"
export const pointAt = (curve, m) => curve?.points.find((point) => point.m === m)

/** The computed curve; else a coarse one between its neighbours in the family; else null. */
export function curveAt(K, L) {
  const found = computed(K, L)
  if (found) return found
  const degrees = degreesOf(K)
  const [below, above] = [degrees.findLast((known) => known < L), degrees.find((known) => known > L)]
  const { low, high } = constants.extents[K]
  if (!(above - below <= (high - low) / 5)) return null
  const [a, b] = [computed(K, below), computed(K, above)]
  if (!(blended?.a === a && blended.b === b && blended.curve.L === L)) {
    blended = { a, b, curve: blend(a, b, (L - below) / (above - below), L) }
  }
  return blended.curve
}

function between(p, q, share) {
  const mix = (name) => p[name] + share * (q[name] - p[name])
  const near = share < 0.5 ? p : q
  const frozen = p.frozen && q.frozen ? mix("frozen") : near.frozen
  const status = near.status === "trivial" ? "trivial" : "coarse"
  const errors = { s_error: null, sigma_error: null, F_error: null, frozen_error: null }
  return { m: mix("m"), s: mix("s"), sigma: mix("sigma"), F: mix("F"), frozen, status, ...errors }
}

function blend(a, b, share, L) {
  const near = share < 0.5 ? a : b
  const far = near === a ? b : a
  const points = near.points.flatMap((point) => {
    const other = interpolate(far, point.m)
    const alike = usable(point) ? usable(other) : point.status === "trivial" && other?.status === "trivial"
    if (!alike) return []
    return [{ ...between(point, other, Math.min(share, 1 - share)), m: point.m, joined: point.joined }]
  })
  return {
    K: a.K,
    L,
    family: a.family,
    method: "quadrature",
    m_f: null,
    m_s: null,
    phase: null,
    points,
    quality: "coarse",
  }
}

/** The point at m: a computed one, or a coarse one between two that a line joins. */
export function interpolate(curve, m) {
  const next = curve.points.findIndex((point) => point.m >= m)
  const [p, q] = [curve.points[next - 1], curve.points[next]]
  if (q?.m === m) return q
  const alike = p && q && (q.joined || (p.status === "trivial" && q.status === "trivial"))
  return alike ? { ...between(p, q, (m - p.m) / (q.m - p.m)), m } : null
}

/** The stretches of good points that a line may join. */
export function branches(curve) {
  const found = []
  for (const point of curve?.points.filter(usable) ?? []) {
    if (!point.joined || !found.length) found.push([])
    found.at(-1).push(point)
  }
  return found
}

/** The point at an entropy, or null off the branches. */
export function atEntropy(curve, s) {
  for (const branch of branches(curve)) {
    const next = branch.findIndex(
      (q, place) => place && branch[place - 1].s <= s && s <= q.s && branch[place - 1].s < q.s,
    )
    if (next > 0)
      return between(
        branch[next - 1],
        branch[next],
        (s - branch[next - 1].s) / (branch[next].s - branch[next - 1].s),
      )
  }
  return null
}

export const phaseIn = (bands, L) => bands?.find(([from, to]) => from <= L && (to === null || L < to))?.[2]

/** Read from the curve; until that can tell, from the same equation's thresholds. */
export const phaseAt = (K, L) =>
  (isRegular() && computed(K, L)?.phase) || phaseIn(phaseRows()[K]?.bands.full, L)

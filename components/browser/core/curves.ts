// The curves that Python has computed. The scripts look up and interpolate them, and hold no formula.

import type { Band, Place } from "./records"
import { constants, phaseRows, settings, state } from "./store"

export type Quantity = "s" | "sigma" | "F" | "frozen"
export type Factor = "aggregation" | "splitting" | "thawing"

/** A number that is not known is NaN. */
export type Point = Record<"m" | Quantity | `${Quantity}_error`, number> &
  Partial<Record<Factor, number>> & {
    status: string
    joined?: boolean // by a line to the point before
    exists?: boolean // such clusters do
    distinct?: boolean // on the second branch, and off the first
    stable?: boolean | null
    unstable?: string[]
  }

export type Landmark = Record<"m" | "s" | "sigma", number> & { distinct: boolean }

type Head = Place & {
  method: string
  quality: "coarse" | "growing" | "final"
  complete?: boolean
  phase?: string | null
  landmarks?: Record<string, Landmark>
  words?: Record<"name" | "sentence" | "notes" | "sparse", string>
}

export type CurveRecord = Head & { columns: Record<string, unknown[]>; soft?: CurveRecord | null }
export type Curve = Head & { points: Point[]; soft?: Curve | null }

const families = new Map<string, Map<number, CurveRecord>>()
const unpacked = new WeakMap<CurveRecord, Curve>()
let blended: { a: Curve; b: Curve; curve: Curve } | null = null

/** A curve as sent, with its columns as points. */
export function unpack(record?: CurveRecord | null): Curve | null {
  if (!record) return null
  if (!unpacked.has(record)) {
    const cell = (name: string, value: unknown) => [name, value ?? (name === "stable" ? null : Number.NaN)]
    const points = record.columns.m.map((_, place) =>
      Object.fromEntries(Object.entries(record.columns).map(([name, column]) => cell(name, column[place]))),
    )
    unpacked.set(record, { ...record, soft: unpack(record.soft), points })
  }
  return unpacked.get(record) as Curve
}

function familyOf(K: number, ensemble = settings.ensemble) {
  const key = `${ensemble} ${K}`
  if (!families.has(key)) families.set(key, new Map())
  return families.get(key) as Map<number, CurveRecord>
}

/** A curve never gives way to an earlier stage of itself. */
export function keepCurve(record: CurveRecord) {
  const stage = ({ quality, complete }: Head) =>
    ["coarse", "growing", "final"].indexOf(quality) + +Boolean(complete)
  const family = familyOf(record.K, record.family)
  const known = family.get(record.L)
  if (known && stage(known) > stage(record)) return
  family.set(record.L, record)
  state.curves += 1
}

export const computed = (K: number, L: number) => unpack(familyOf(K).get(L))
export const degreesOf = (K: number) => [...familyOf(K).keys()].sort((a, b) => a - b)
export const usable = (point?: Point | null): point is Point & { status: "ok" | "coarse" } =>
  point?.status === "ok" || point?.status === "coarse"
export const pointAt = (curve: Curve | null | undefined, m: number) =>
  curve?.points.find((point) => point.m === m)

/** The computed curve; else a coarse one between its neighbours in the family; else null. */
export function curveAt(K: number, L: number) {
  const found = computed(K, L)
  if (found) return found
  const degrees = degreesOf(K)
  const [a, b] = [degrees.findLast((known) => known < L), degrees.find((known) => known > L)].map((known) =>
    computed(K, known ?? Number.NaN),
  )
  const { low, high } = constants.extents[settings.ensemble][K]
  if (!(a && b && b.L - a.L <= (high - low) / 5)) return null
  if (!(blended?.a === a && blended.b === b && blended.curve.L === L))
    blended = { a, b, curve: blend(a, b, L) }
  return blended.curve
}

function between(p: Point, q: Point, share: number): Point {
  const mix = (name: "m" | Quantity) => p[name] + share * (q[name] - p[name])
  const near = share < 0.5 ? p : q
  const frozen = p.frozen && q.frozen ? mix("frozen") : near.frozen
  const status = near.status === "trivial" ? "trivial" : "coarse"
  const errors = {
    s_error: Number.NaN,
    sigma_error: Number.NaN,
    F_error: Number.NaN,
    frozen_error: Number.NaN,
  }
  return {
    m: mix("m"),
    s: mix("s"),
    sigma: mix("sigma"),
    F: mix("F"),
    frozen,
    status,
    exists: near.exists,
    ...errors,
  }
}

function blend(a: Curve, b: Curve, L: number): Curve {
  const share = (L - a.L) / (b.L - a.L)
  const [near, far] = share < 0.5 ? [a, b] : [b, a]
  const points: Point[] = []
  for (const [place, point] of near.points.entries()) {
    const other = interpolate(far, point.m)
    const alike = usable(point) ? usable(other) : point.status === "trivial" && other?.status === "trivial"
    const joined = point.joined && points.at(-1)?.m === near.points[place - 1].m
    if (other && alike)
      points.push({ ...between(point, other, Math.min(share, 1 - share)), m: point.m, joined })
  }
  return { K: a.K, L, family: a.family, method: a.method, points, quality: "coarse" }
}

/** The point at m: a computed one, or a coarse one between two that a line joins. */
export function interpolate(curve: Curve, m: number): Point | null {
  const next = curve.points.findIndex((point) => point.m >= m)
  const [p, q] = [curve.points[next - 1], curve.points[next]]
  if (q?.m === m) return q
  const alike = p && q && (q.joined || (p.status === "trivial" && q.status === "trivial"))
  return alike ? { ...between(p, q, (m - p.m) / (q.m - p.m)), m } : null
}

/** The stretches of good points that a line may join. */
export function branches(curve?: Curve | null) {
  const found: Point[][] = []
  for (const point of curve?.points.filter(usable) ?? []) {
    if (!point.joined || !found.length) found.push([])
    found.at(-1)?.push(point)
  }
  return found
}

/** The point at an entropy, or null off the branches. */
export function atEntropy(curve: Curve, s: number) {
  for (const branch of branches(curve)) {
    for (const [place, q] of branch.slice(1).entries()) {
      const p = branch[place]
      if (p.s <= s && s <= q.s && p.s < q.s) return between(p, q, (s - p.s) / (q.s - p.s))
    }
  }
  return null
}

export const phaseIn = (bands: Band[] | undefined, L: number) =>
  bands?.find(({ from, to }) => from <= L && (to === null || L < to))?.phase

/** Read from the curve; until that can tell, from the same equation's thresholds. */
export const phaseAt = (K: number, L: number) =>
  computed(K, L)?.phase || phaseIn(phaseRows()[K]?.spans.full, L)

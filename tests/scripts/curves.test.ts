import assert from "node:assert/strict"
import { test } from "node:test"
import {
  atEntropy,
  branches,
  computed,
  curveAt,
  interpolate,
  keepCurve,
  phaseIn,
} from "../../components/browser/core/curves"

/** Three joined points, one that is unresolved, and one on another branch. */
function record(L, height, more = {}) {
  const sigma = [0.04, 0.03, 0.01, null, -0.02].map((value) => value && value + height)
  const status = ["ok", "ok", "ok", "unresolved", "ok"]
  const columns = { m: [0, 1, 2, 3, 4], s: [0.01, 0.02, 0.04, null, 0.08], sigma, status }
  const flags = { frozen: [0.9, 0.8, 0, null, 0], joined: [false, true, true, false, false] }
  return { K: 6, L, family: "regular", quality: "final", columns: { ...columns, ...flags }, ...more }
}
const near = (a, b) => assert.ok(Math.abs(a - b) < 1e-12, `${a} is not ${b}`)

keepCurve(record(110, 0))
keepCurve(record(114, -0.004))

test("nothing is interpolated across a gap between branches", () => {
  const curve = computed(6, 110)
  assert.deepEqual(
    branches(curve).map((branch) => branch.length),
    [3, 1],
  )
  near(interpolate(curve, 1.5).sigma, 0.02)
  near(atEntropy(curve, 0.03).m, 1.5)
  assert.equal(interpolate(curve, 1.5).status, "coarse")
  assert.deepEqual(
    [interpolate(curve, 2.5), interpolate(curve, 5), atEntropy(curve, 0.06)],
    [null, null, null],
  )
})

test("a curve between two is marked coarse, and none is made beyond them", () => {
  const curve = curveAt(6, 111)
  near(curve.points[0].sigma, 0.039)
  assert.deepEqual(
    new Set([curve.quality, ...curve.points.map((point) => point.status)]),
    new Set(["coarse"]),
  )
  assert.equal(branches(curve).length, 2)
  assert.equal(curveAt(6, 115), null)
})

test("a finished curve gives way neither to a first pass nor to another ensemble", () => {
  keepCurve(record(110, 1, { quality: "coarse" }))
  keepCurve(record(110, 1, { family: "poisson" }))
  near(computed(6, 110).points[0].sigma, 0.04)
})

test("a threshold belongs to the phase above it", () => {
  const bands = [
    { from: 0, to: 5, phase: "below" },
    { from: 5, to: null, phase: "above" },
  ]
  assert.deepEqual(
    [4.9, 5, 1e6].map((L) => phaseIn(bands, L)),
    ["below", "above", "above"],
  )
})

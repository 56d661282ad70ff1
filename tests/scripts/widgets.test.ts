import assert from "node:assert/strict"
import { test } from "node:test"
import { csvOf, recordsOf } from "../../components/browser/files/csv"
import { fileName } from "../../components/browser/files/provenance"
import { frameOf, roundTicks } from "../../components/browser/widgets/axes"
import { figure, fixed, nodesOf } from "../../components/browser/widgets/dom"
import { spread } from "../../components/browser/widgets/labels"
import { runs } from "../../components/browser/widgets/text"

test("children open to any depth, and what is false is left out", () => {
  assert.deepEqual(nodesOf([[[[[[[false, "a", null]]]], 0]], undefined]), ["a", "0"])
})

test("numbers have a real minus sign, no negative zero, and digits enough to show", () => {
  assert.deepEqual(
    [fixed(-1e-9), fixed(-0.5, 1), fixed(Number.NaN), figure(-0.00033)],
    ["0.0000", "−0.5", "–", "−0.00033"],
  )
})

test("ticks are round, and whole where they count", () => {
  const texts = (...given) => roundTicks(...given).map(([, text]) => text)
  assert.deepEqual(texts([-0.025, 0.07], 5), ["−0.02", "0", "0.02", "0.04", "0.06"])
  assert.deepEqual(texts([0, 2], 20, true), ["0", "1", "2"])
})

test("a frame's scales undo each other, also on a reversed axis", () => {
  const frame = frameOf({ x: { range: [2, 4] }, y: { range: [9, 1] } }, { width: 400, height: 300, em: 12 })
  assert.deepEqual(frame.data(frame.x(2.5), frame.y(3)), { x: 2.5, y: 3 })
  assert.equal(frame.y(9), frame.bottom)
})

test("crowded names move apart, and stay inside", () => {
  const centres = spread([98, 99, 100], [20, 20, 20], 0, 100)
  assert.deepEqual(centres.map(Math.round), [50, 70, 90])
})

test("symbols get their subscripts, and seconds stay seconds", () => {
  const shape = (text) => runs(text).map((run) => [run.text, run.level, Boolean(run.italic)])
  assert.deepEqual(shape("L_d"), [
    ["L", 0, true],
    ["d", -1, false],
  ])
  assert.deepEqual(shape("30 s"), [["30 s", 0, false]])
})

test("a chart's CSV has its named layers, with their origin and without their looks", () => {
  const layers = [
    { name: "a,b", marks: [{ x: 1, y: Number.NaN, fill: "red", K: 5 }] },
    { marks: [{ x: 2, y: 2 }] },
  ]
  const records = recordsOf({ x: { label: "s" }, y: { column: "Sigma" }, layers })
  assert.equal(csvOf(records, { K: 4, seed: 1 }), 'layer,x: s,y: Sigma,K,seed\r\n"a,b",1,,5,1\r\n')
})

test("a file's name holds what is known, and nothing of a path", () => {
  const facts = { file: "../=my file", K: null, L: 19, N_p: 300, version: "1" }
  assert.equal(fileName("Runs", facts, "csv"), "runs_..-my-file_L19_Np300_v1.csv")
})

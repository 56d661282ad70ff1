import assert from "node:assert/strict"
import { beforeEach, test } from "node:test"
import { load, query, set } from "../../components/browser/core/settings"
import { defaults, settings, state } from "../../components/browser/core/store"

beforeEach(() => load({}, defaults))

test("a link comes back from its own query", () => {
  const link = {
    K: "4",
    L: "18.5",
    ensemble: "poisson",
    pin: "4,18",
    overlays: "pi0,pi1",
    "bpr.gamma": "0.02",
  }
  assert.deepEqual(load(link), [])
  const [before, text] = [{ ...settings }, query()]
  load({}, defaults)
  assert.deepEqual(load(Object.fromEntries(new URLSearchParams(text)), defaults), [])
  assert.deepEqual(settings, before)
  assert.match(text, /^\?view=explore&K=4&L=18.5&m=1&.*pin=4,18/)
})

test("each bad value is named, and the good ones beside it are kept", () => {
  const bad = {
    K: "11",
    L: "18.5",
    m: "0x1",
    view: "toString",
    compare: "sa,x",
    pin: "4",
    present: "2",
    constructor: "1",
  }
  const problems = load({ ...bad, seed: "7" })
  assert.deepEqual(
    problems.map((text) => Object.keys(bad).find((key) => text.match(`^${key} |called ${key}`))),
    Object.keys(bad),
  )
  assert.deepEqual(settings, { ...defaults, seed: 7 })
})

test("links of earlier releases, a real minus sign and an empty box are understood", () => {
  assert.deepEqual(load({ view: "touch", theme: "default", m: "−0.5", N: " " }), [])
  assert.deepEqual([settings.view, settings.theme, settings.m, settings.N], ["small", "light", -0.5, null])
})

test("a new K keeps L/L_s, and equal degrees round L", () => {
  set({ K: 4 })
  assert.equal(settings.L, 19)
  set({ ensemble: "poisson", L: 17.6 })
  set({ ensemble: "regular" })
  assert.deepEqual([settings.L, state.notice], [18, ""])
})

// A small instance to touch, and the messages that pass on it.

import { set } from "../browser/settings.js"
import { feed, notify, settings, watch } from "../browser/store.js"
import { button, buttons, menu, number, options, ranked, select, slider, when } from "../widgets/controls.js"
import { h, put, row } from "../widgets/dom.js"
import { player } from "../widgets/player.js"
import { rich } from "../widgets/text.js"
import { factorGraph, shownScene, stepOf } from "./small/factor_graph.js"

const CYCLE = "A click pins a variable to 0, then to 1, then frees it."
const READING = {
  flip: "Circles are variables, of colour 0 or 1. A square is a constraint, and needs both colours. Click a circle to flip it.",
  wp: `On a link, +1 says “colour 1”, −1 says “colour 0”, and 0 leaves the choice open. ${CYCLE}`,
  bp: `Each number is a chance of colour 1: a message on a link, a belief in a circle. ${CYCLE}`,
  whitening:
    "An arrow marks a constraint that holds a variable alone in its colour. A variable that nothing holds comes free (∗), which releases all its constraints.",
  population:
    "Each bead is a cavity field r from a variable to a constraint: blue for r = 1, orange for r = 0, pale between. m weighs the new fields.",
}
const takesPins = () => ["wp", "bp"].includes(settings.dynamics)
const lastStep = () => (shownScene()?.steps.length ?? 1) - 1

/** Flip it; or, where pins count, go round free, pinned to 0, pinned to 1. */
function touch(vertex) {
  const bit = 1 << vertex
  let { colours, pins } = settings
  if (!takesPins()) colours ^= bit
  else if (!(pins & bit)) [colours, pins] = [colours & ~bit, pins | bit]
  else if (!(colours & bit)) colours |= bit
  else pins ^= bit
  set({ colours, pins, small_step: 0 })
}

function solve() {
  const scene = shownScene()
  if (scene?.nearest_solution === null)
    notify("This hypergraph has no solution. Lower its L, or change the seed.")
  else if (scene) set({ colours: scene.nearest_solution, small_step: 0 })
}

function stepping() {
  const next = () => set({ small_step: Math.min(settings.small_step + 1, lastStep()) })
  let dynamics = null
  const play = player({
    begin() {
      dynamics = settings.dynamics
      if (settings.small_step < lastStep()) return 0
      set({ small_step: 0 })
      return 1100
    },
    advance() {
      next()
      return settings.small_step < lastStep() && 1100
    },
    interrupted: () => dynamics !== settings.dynamics,
  })
  const pausing = (act) => () => {
    play.pause()
    act()
  }
  return buttons(
    button("Step", pausing(next)),
    play,
    button(
      "Reset",
      pausing(() => set({ small_step: 0 })),
    ),
  )
}

/** The keyboard's way to a click on a variable. */
function byName() {
  const variable = h("select")
  const act = button("", () => touch(Number(variable.value)))
  watch(
    () => [shownScene()?.graph.N, takesPins()],
    () => {
      put(variable, options(Array.from({ length: shownScene()?.graph.N ?? 1 }, (_, i) => `x${i + 1}`)))
      act.textContent = takesPins() ? "Pin or free it" : "Flip it"
    },
  )
  return h("fieldset", {}, menu("Variable", variable), act)
}

function sentence() {
  const element = h("div.sentence.step-sentence")
  watch(
    () => [feed("scene"), settings.small_step],
    () => {
      const scene = shownScene()
      if (!scene) return put(element)
      const count =
        scene.steps.length > 1 && h("b", {}, `Step ${stepOf(scene)} of ${scene.steps.length - 1}. `)
      put(
        element,
        count,
        rich(scene.steps[stepOf(scene)].sentence),
        h("p.aside", {}, rich(READING[scene.dynamics])),
      )
    },
  )
  return element
}

export function build() {
  const touchable = () => settings.dynamics !== "population"
  return {
    controls: [
      select("dynamics", "Show", { small_step: 0 }),
      when(() => settings.dynamics !== "flip", ranked("second", stepping())),
      slider("small_K", "K", "variables per constraint"),
      ranked("first", slider("small_L", "L", "constraints per variable")),
      slider("small_N", "N", "variables"),
      when(() => !touchable(), slider("m", "m", "weighs new fields", { range: () => [0, 3], step: 0.05 })),
      when(touchable, byName()),
      when(touchable, button("Find a solution", solve)),
      number("seed", "Seed"),
    ],
    screen: [sentence(), row(1, [[1, factorGraph(touch)]])],
  }
}

// The controls of the ensemble and of its curve.

import { set } from "../../browser/settings.js"
import { constants, isRegular, offline, phaseRows, settings, watch } from "../../browser/store.js"
import { button, buttons, number, ranked, select, slider, when } from "../../widgets/controls.js"
import { h, put, short } from "../../widgets/dom.js"
import { rich } from "../../widgets/text.js"
import { colourOf, degreeRange } from "../phases/looks.js"
import { storyPlayer } from "./story.js"

/** The phases, under the thumb that moves through them. */
function phaseTrack([low, high]) {
  const place = (L) =>
    `calc(0.6rem + (100% - 1.2rem) * ${Math.min(Math.max((L - low) / (high - low), -1), 2).toFixed(4)})`
  const stops = phaseRows()[settings.K]?.bands.full.map(
    ([from, to, phase]) => `var(--${colourOf(phase)}) ${place(from)} ${place(to ?? 9e9)}`,
  )
  return stops ? `linear-gradient(90deg, ${stops})` : "var(--rule)"
}

export const sliderK = () => slider("K", "K", "variables per constraint")

/** The switch between the ensembles. `withDensity` puts α beside it. */
export function ensembleSwitch(withDensity = false) {
  const change = () => set({ ensemble: input.checked ? "poisson" : "regular" })
  const input = h("input", { type: "checkbox", id: "poisson", checked: !isRegular(), onchange: change })
  const density = h("span.muted")
  watch(
    () => [settings.K, settings.L],
    () => put(density, rich(`α = ${short(settings.L / settings.K, 4)}`)),
  )
  const label = h("label.check", {}, input, h("span", {}, rich("Poisson degrees", { quiet: true })))
  return h("div.line.small", {}, offline ? h("span") : label, withDensity && density)
}

export function ensembleControls() {
  const step = isRegular() ? 1 : 0.1
  const L = slider("L", "L", isRegular() ? "constraints per variable" : "constraints, on average", {
    range: degreeRange,
    track: phaseTrack,
    step,
  })
  return [sliderK(), ranked("first", L), ensembleSwitch(true)]
}

export const regularOnly = (what) => h("p.small.muted", {}, `${what} exist only for regular hypergraphs.`)

export const sliderM = () =>
  ranked(
    "second",
    slider("m", "m", "picks a cluster size", {
      range: () => [constants.lowest_m, Math.max(3, settings.K - 3)],
      step: 0.05,
    }),
  )

export function playAndPin({ pins = true } = {}) {
  if (!isRegular()) return null // these need a family of curves, and a Poisson curve takes many seconds
  const pin = button("", () => set({ pin: settings.pin.length ? [] : [settings.K, settings.L] }), "extra")
  watch(
    () => [settings.pin],
    () => {
      pin.textContent = settings.pin.length ? "Unpin" : "Pin curve"
    },
  )
  return ranked("second", buttons(storyPlayer(), pins && pin))
}

const samples = () => ["both", "population"].includes(settings.method)
export const populationSize = () =>
  isRegular() ? when(samples, number("Np", "N_p: population size")) : number("laws", "N_p: population size")
export const methodControls = () =>
  isRegular() && [
    select("method", "Σ(s) by"),
    when(samples, select("sampler", "Population sampler")),
    when(() => settings.method === "single-graph", number("link_Np", "N_p per link")),
  ]

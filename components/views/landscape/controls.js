// The controls of the ensemble and of its curve.

import { set } from "../../browser/settings.js"
import { constants, settings, state, watch } from "../../browser/store.js"
import { button, buttons, number, ranked, select, slider, when } from "../../widgets/controls.js"
import { colourOf, degreeRange } from "../phases/looks.js"
import { storyPlayer } from "./story.js"

/** The phases, under the thumb that moves through them. */
function phaseTrack([low, high]) {
  const place = (L) =>
    `calc(0.6rem + (100% - 1.2rem) * ${Math.min(Math.max((L - low) / (high - low), -1), 2).toFixed(4)})`
  const stops = state.phases[settings.K]?.bands.full.map(
    ([from, to, phase]) => `var(--${colourOf(phase)}) ${place(from)} ${place(to ?? 9e9)}`,
  )
  return stops ? `linear-gradient(90deg, ${stops})` : "var(--rule)"
}

export const sliderK = () => slider("K", "K", "variables per constraint")
export const sliderL = () =>
  ranked("first", slider("L", "L", "constraints per variable", { range: degreeRange, track: phaseTrack }))
export const sliderM = () =>
  ranked(
    "second",
    slider("m", "m", "picks a cluster size", {
      range: () => [constants.lowest_m, Math.max(3, settings.K - 3)],
      step: 0.05,
    }),
  )

export function playAndPin({ pins = true } = {}) {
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
export const populationSize = () => when(samples, number("Np", "N_p: population size"))
export const methodControls = () => [
  select("method", "Σ(s) by"),
  when(samples, select("sampler", "Population sampler")),
  when(() => settings.method === "single-graph", number("link_Np", "N_p per link")),
]

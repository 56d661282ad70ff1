// The controls of the ensemble and of its curve.

import { colourOf, degreeRange } from "../charts/thresholds"
import type { Part } from "../core/records"
import { set } from "../core/settings"
import { bound, isRegular, offline, phaseRows, settings, state, watch } from "../core/store"
import { button, slider, tick } from "../widgets/controls"
import { h, put, short } from "../widgets/dom"
import { rich } from "../widgets/text"

/** The phases, under the thumb that moves through them. */
function phaseTrack([low, high]: number[]) {
  const place = (L: number) =>
    `calc(0.6em + (100% - 1.2em) * ${Math.min(Math.max((L - low) / (high - low), -1), 2).toFixed(4)})`
  const stops = phaseRows()[settings.K]?.spans.full.map(
    ({ from, to, phase }) => `var(--${colourOf(phase)}) ${place(from)} ${place(to ?? 9e9)}`,
  )
  return stops ? `linear-gradient(90deg, ${stops})` : "var(--rule)"
}

export const sliderL = () =>
  slider("L", { range: degreeRange, track: phaseTrack, step: isRegular() ? 1 : 0.1 })

export const sliderM = ({ range: [low] = [0, 0] }: Part) =>
  slider("m", { range: () => [low, Math.max(3, settings.K - 3)], step: 0.05 })

/** The switch between the ensembles. With a name, α stands beside it. */
export function ensembleSwitch({ name }: Part) {
  const change = (on: boolean) => set({ ensemble: on ? "poisson" : "regular" })
  const density = h("span.muted")
  watch(
    () => [settings.K, settings.L],
    () => put(density, rich(`${name} = ${short(settings.L / settings.K, 4)}`)),
  )
  const offered = !offline || Object.keys(state.phases.poisson).length
  const label = offered ? tick("Poisson degrees", () => !isRegular(), change, "poisson") : h("span")
  return h("div.line.small", {}, label, name && density)
}

export const pinButton = () =>
  bound(
    button("", () => set({ pin: settings.pin.length ? [] : [settings.K, settings.L] })),
    () => ({ textContent: settings.pin.length ? "Unpin" : "Pin curve" }),
  )

// The curve in detail: its law of fields, its dependence on m, and the paper's approximations.

import { settings } from "../browser/store.js"
import { checks, folded, number, when } from "../widgets/controls.js"
import { row } from "../widgets/dom.js"
import { againstM, QUANTITIES } from "./landscape/against_m.js"
import { complexityChart } from "./landscape/complexity.js"
import {
  methodControls,
  playAndPin,
  populationSize,
  sliderK,
  sliderL,
  sliderM,
} from "./landscape/controls.js"
import { fieldLawChart } from "./landscape/field_law.js"
import { phaseSentence } from "./landscape/sentence.js"

export const build = () => ({
  controls: [
    [sliderK(), sliderL(), sliderM(), playAndPin(), populationSize()],
    checks("overlays", "Overlay the paper's approximations"),
    when(() => settings.overlays.includes("interpolation"), number("Nm", "N_m: values of m")),
    folded(
      "Advanced",
      methodControls(),
      when(() => settings.method === "single-graph", number("N", "N: variables", "auto")),
      when(() => settings.method !== "quadrature", number("seed", "Seed")),
    ),
  ],
  screen: [
    phaseSentence(),
    row(2, [
      [5, complexityChart()],
      [3, fieldLawChart()],
    ]),
    row(
      1,
      Object.keys(QUANTITIES).map((quantity) => [1, againstM(quantity)]),
      "row.lower",
    ),
  ],
})

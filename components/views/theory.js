// The curve in detail: its law of fields, its stability, its dependence on m, and the paper's approximations.

import { isRegular, settings } from "../browser/store.js"
import { checks, folded, number, when } from "../widgets/controls.js"
import { lowerRow, row, share, stack } from "../widgets/layout.js"
import { againstM, QUANTITIES } from "./landscape/against_m.js"
import { complexityChart } from "./landscape/complexity.js"
import {
  ensembleControls,
  methodControls,
  playAndPin,
  populationSize,
  regularOnly,
  sliderM,
} from "./landscape/controls.js"
import { fieldLawChart } from "./landscape/field_law.js"
import { phaseSentence } from "./landscape/sentence.js"
import { stabilityChart } from "./landscape/stability.js"

const approximations = () => [
  checks("overlays", "Overlay the paper's approximations"),
  when(() => settings.overlays.includes("interpolation"), number("Nm", "N_m: values of m")),
  folded(
    "Advanced",
    methodControls(),
    when(() => settings.method === "single-graph", number("N", "N: variables", "auto")),
    when(() => settings.method !== "quadrature", number("seed", "Seed")),
  ),
]

export function build() {
  const complexity = share(1.67, complexityChart())
  const beside = isRegular() && stack(stabilityChart(), fieldLawChart())
  return {
    controls: [
      [...ensembleControls(), sliderM(), playAndPin(), populationSize()],
      isRegular()
        ? approximations()
        : [
            number("seed", "Seed"),
            regularOnly("Stability, the law of the field and the paper's approximations"),
          ],
    ],
    screen: [
      phaseSentence(),
      share(2.4, row(complexity, beside)),
      lowerRow(...Object.keys(QUANTITIES).map(againstM)),
    ],
  }
}

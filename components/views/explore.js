// The first screen.

import { offline, settings } from "../browser/store.js"
import { intro } from "../teaching/paper.js"
import { folded } from "../widgets/controls.js"
import { h, row } from "../widgets/dom.js"
import { blobChart } from "./landscape/blobs.js"
import { complexityChart } from "./landscape/complexity.js"
import {
  methodControls,
  playAndPin,
  populationSize,
  sliderK,
  sliderL,
  sliderM,
} from "./landscape/controls.js"
import { phaseSentence } from "./landscape/sentence.js"
import { phaseDiagram } from "./phases/diagram.js"
import { finder, searchSettings } from "./solutions/controls.js"
import { runCards } from "./solutions/run.js"
import { runTable } from "./solutions/tables.js"

export function build() {
  const curve = [sliderK(), sliderL(), sliderM(), playAndPin()]
  const [complexity, blobs, phases] = [complexityChart(), blobChart(), phaseDiagram()]
  if (offline) {
    const beside = row(
      1,
      [
        [1, blobs],
        [1, phases],
      ],
      "stack",
    )
    return {
      controls: curve,
      screen: [
        intro(),
        phaseSentence(),
        row(1, [
          [3, complexity],
          [2, beside],
        ]),
      ],
    }
  }
  return {
    controls: [
      curve,
      populationSize(),
      h("hr"),
      finder(),
      folded(
        "Advanced",
        methodControls(),
        searchSettings(() => [settings.algorithm]),
      ),
    ],
    screen: [
      intro(),
      phaseSentence(),
      row(3, [
        [5, complexity],
        [3, blobs],
      ]),
      row(
        2.1,
        [
          [1.4, phases],
          [2, row(1, runCards({ brief: true }))],
        ],
        "row.lower",
      ),
    ],
    more: [runTable()],
  }
}

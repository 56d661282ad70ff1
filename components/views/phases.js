// The phase diagram, and the map of one K.

import { select, toggle } from "../widgets/controls.js"
import { row } from "../widgets/dom.js"
import { playAndPin, sliderK, sliderL } from "./landscape/controls.js"
import { phaseSentence } from "./landscape/sentence.js"
import { phaseDiagram, phaseStrip } from "./phases/diagram.js"
import { complexityMap } from "./phases/map.js"

export const build = () => ({
  controls: [
    sliderK(),
    sliderL(),
    playAndPin({ pins: false }),
    select("thresholds", "Thresholds by"),
    toggle("large_K", "Show the large-K forms"),
  ],
  screen: [
    phaseSentence(),
    row(1, [
      [
        1,
        row(
          1,
          [
            [2.4, phaseDiagram()],
            [1, phaseStrip()],
          ],
          "stack",
        ),
      ],
      [1, complexityMap()],
    ]),
  ],
})

// The phase diagram, and the map of one K.

import { isRegular } from "../browser/store.js"
import { select, toggle } from "../widgets/controls.js"
import { row, share, stack } from "../widgets/layout.js"
import { ensembleControls, playAndPin, regularOnly } from "./landscape/controls.js"
import { phaseSentence } from "./landscape/sentence.js"
import { phaseDiagram, phaseStrip } from "./phases/diagram.js"
import { complexityMap } from "./phases/map.js"

export const build = () => ({
  controls: [
    ensembleControls(),
    isRegular()
      ? [
          playAndPin({ pins: false }),
          select("thresholds", "Thresholds by"),
          toggle("large_K", "Show the large-K forms"),
        ]
      : regularOnly("The map, stability and the paper's thresholds"),
  ],
  screen: [
    phaseSentence(),
    row(stack(share(2.4, phaseDiagram()), phaseStrip()), isRegular() && complexityMap()),
  ],
})

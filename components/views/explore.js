// The first screen.

import { offline, settings } from "../browser/store.js"
import { intro } from "../teaching/paper.js"
import { folded } from "../widgets/controls.js"
import { h } from "../widgets/dom.js"
import { lowerRow, row, share, stack } from "../widgets/layout.js"
import { blobChart } from "./landscape/blobs.js"
import { complexityChart } from "./landscape/complexity.js"
import {
  ensembleControls,
  methodControls,
  playAndPin,
  populationSize,
  sliderM,
} from "./landscape/controls.js"
import { phaseSentence } from "./landscape/sentence.js"
import { phaseDiagram } from "./phases/diagram.js"
import { finder, searchSettings } from "./solutions/controls.js"
import { runCards } from "./solutions/run.js"
import { runTable } from "./solutions/tables.js"

export function build() {
  const curve = [...ensembleControls(), sliderM(), playAndPin()]
  const [complexity, blobs, phases] = [complexityChart(), blobChart(), phaseDiagram()]
  const words = [intro(), phaseSentence()]
  if (offline) return { controls: curve, screen: [words, row(share(1.5, complexity), stack(blobs, phases))] }
  const advanced = [methodControls(), searchSettings(() => [settings.algorithm])]
  const run = row(...runCards({ brief: true }))
  return {
    controls: [curve, populationSize(), h("hr"), finder(), folded("Advanced", advanced)],
    screen: [words, share(1.43, row(share(1.67, complexity), blobs)), lowerRow(share(0.7, phases), run)],
    more: [runTable()],
  }
}

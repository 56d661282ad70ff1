// One plain sentence on the phase, read from the curve beside it.

import { phaseAt, phaseIn } from "../../browser/curves.js"
import { constants, settings, state, watch } from "../../browser/store.js"
import { capitalised, h, put } from "../../widgets/dom.js"
import { rich } from "../../widgets/text.js"
import { colourOf } from "../phases/looks.js"

const SENTENCES = {
  "one cluster": "Almost all solutions lie in one giant cluster.",
  clustered:
    "The solutions have shattered into exponentially many clusters, and the dominant ones are unfrozen.",
  rigid:
    "Most solutions lie in frozen clusters, but rarer, larger, unfrozen clusters are still there to find.",
  frozen: "Every cluster has frozen variables, and no fast algorithm is known to find one.",
  condensed: "A few large clusters hold almost all the solutions: Σ is negative at m = 1.",
  "no solution": "Σ is negative for every size of cluster, so a large hypergraph has no colouring.",
}

function notesOn(phase) {
  const { K, L, thresholds } = settings
  const estimate = thresholds !== "full" && phaseIn(state.phases[K]?.bands.paper, L)
  return [
    phase === "one cluster" && constants.extents[K].L_d0 < L && "Past L_d0, small clusters exist beside it.",
    K <= 4 &&
      phase !== "one cluster" &&
      "Later work finds 1RSB unstable at K = 3 and 4, so take the curve as approximate.",
    estimate && estimate !== phase && `The paper's estimate says “${estimate}” here; the curve decides.`,
  ].filter(Boolean)
}

export function phaseSentence() {
  const element = h("p.sentence.phase")
  const said = () => {
    const phase = phaseAt(settings.K, settings.L)
    const crossed = state.story?.frames.find(({ L }) => L === settings.L)?.crossed ?? []
    return [phase, phase && notesOn(phase).join(" "), crossed.join(" and ")]
  }
  watch(said, () => {
    const [phase, notes, crossed] = said()
    if (!phase) return put(element, "Finding the phase…")
    element.style.setProperty("--edge", `var(--${colourOf(phase)})`)
    const chip = crossed && h("span.crossing", {}, rich(`Crossing ${crossed}`))
    put(
      element,
      chip,
      h("b", {}, `${capitalised(phase)}. `),
      rich(SENTENCES[phase]),
      " ",
      h("span.aside", {}, rich(notes)),
    )
  })
  return element
}

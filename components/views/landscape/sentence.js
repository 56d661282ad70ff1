// One plain sentence on the phase, read from the curve beside it.

import { computed, phaseAt, phaseIn, pointAt } from "../../browser/curves.js"
import { constants, isRegular, phaseRows, settings, state, watch } from "../../browser/store.js"
import { capitalised, figure, h, put } from "../../widgets/dom.js"
import { rich } from "../../widgets/text.js"
import { colourOf } from "../phases/looks.js"
import { dominantPoint } from "./curve_layers.js"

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

function stabilityNote(curve) {
  const unstable = (point) => point?.status === "ok" && point.stability?.stable === false
  const dominant = curve && dominantPoint(curve)
  if (unstable(dominant))
    return `The dominant clusters are unstable to ${dominant.stability.unstable.join(" and ")}: take them as approximate.`
  return (
    curve?.phase === "no solution" &&
    pointAt(curve, 0)?.stability?.stable === false &&
    "1RSB is unstable at m = 0 here, so L_s is approximate."
  )
}

/** The phase's name, its sentence, and notes on it. */
function wordsOn(phase) {
  const { K, L, thresholds } = settings
  if (!isRegular()) {
    const undecided = phase === "rigid" && !phaseRows()[K].complete
    return undecided
      ? ["rigid or frozen", "Most solutions lie in frozen clusters.", "L_f is still being sampled."]
      : [phase, SENTENCES[phase], ""]
  }
  const curve = computed(K, L)
  const { weakly, sigma_at_1, branch } = curve?.equilibrium ?? {}
  const estimate = thresholds !== "full" && phaseIn(phaseRows()[K]?.bands.paper, L)
  const notes = [
    phase === "one cluster" && constants.extents[K].L_d0 < L && "Past L_d0, small clusters exist beside it.",
    stabilityNote(curve),
    estimate && estimate !== phase && `The paper's estimate says “${estimate}” here; the curve decides.`,
  ]
  const sentence = weakly
    ? `A few large clusters hold almost all the solutions, but only just: Σ is ${figure(sigma_at_1)} at m = 1${branch === "soft" && curve.soft.points.find(({ m }) => m === 1)?.distinct ? " on the second branch" : ""}.`
    : SENTENCES[phase]
  return [weakly ? "weakly condensed" : phase, sentence, notes.filter(Boolean).join(" ")]
}

export function phaseSentence() {
  const element = h("p.sentence.phase")
  const said = () => {
    const phase = phaseAt(settings.K, settings.L)
    const crossed = state.story?.frames.find(({ L }) => L === settings.L)?.crossed ?? []
    return phase ? [phase, crossed.join(" and "), ...wordsOn(phase)] : []
  }
  watch(said, () => {
    const [phase, crossed, name, sentence, notes] = said()
    if (!phase) return put(element, "Finding the phase…")
    element.style.setProperty("--edge", `var(--${colourOf(phase)})`)
    const chip = crossed && h("span.crossing", {}, rich(`Crossing ${crossed}`))
    put(
      element,
      chip,
      h("b", {}, `${capitalised(name)}. `),
      rich(`${sentence} `),
      h("span.aside", {}, rich(notes)),
    )
  })
  return element
}

// One plain sentence on the phase. Python words it for each curve; until then it is the phase's usual one.

import { computed, phaseAt, phaseIn } from "../core/curves"
import { constants, phaseRows, settings, state, watch } from "../core/store"
import { capitalised, h, put } from "../widgets/dom"
import { rich } from "../widgets/text"
import { colourOf } from "./thresholds"

export function phaseSentence() {
  const element = h("p.sentence.phase")
  const said = () => {
    const { K, L, thresholds } = settings
    const phase = phaseAt(K, L) ?? ""
    const { name, sentence, notes } = computed(K, L)?.words ?? {}
    const estimate = (thresholds !== "full" && phaseIn(phaseRows()[K]?.spans.paper, L)) || phase
    const differs =
      estimate === phase ? "" : `The paper's estimate says “${estimate}” here; the curve decides.`
    const crossed = state.story?.frames.find((frame) => frame.L === L)?.crossed.join(" and ") ?? ""
    return [phase, crossed, name || phase, sentence || constants.phases[phase], `${notes ?? ""} ${differs}`]
  }
  watch(said, () => {
    const [phase, crossed, name, sentence, notes] = said()
    if (!phase) return put(element, "Finding the phase…")
    element.style.setProperty("--edge", `var(--${colourOf(phase)})`)
    const chip = crossed && h("span.crossing", {}, rich(`Crossing ${crossed}`))
    return put(
      element,
      chip,
      h("b", {}, `${capitalised(name)}. `),
      h("span.extra", {}, rich(`${sentence} `), h("span.aside", {}, rich(notes))),
    )
  })
  return element
}

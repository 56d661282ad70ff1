// Every solution of a small instance, grouped into its clusters.

import { set } from "../browser/settings.js"
import { feed, settings } from "../browser/store.js"
import { buttons, number, ranked, slider } from "../widgets/controls.js"
import { h, row } from "../widgets/dom.js"
import { player } from "../widgets/player.js"
import { rich } from "../widgets/text.js"
import { clusterMap, exactProfile, frozenChart } from "./small/census.js"
import { constraintRange, growthChart } from "./small/growth.js"

const FRAMES = 100 // Play adds several constraints at a time where it would need twice as many
const [PACE, LOOK_AGAIN] = [350, 60] // milliseconds

function addConstraints() {
  const [span, { value, error }] = [constraintRange(), feed("census")]
  if (!span) return !feed("growth").done && LOOK_AGAIN
  if (value?.tally.M !== settings.exact_M && !error) return LOOK_AGAIN // for the picture of the present M
  const [first, last] = span
  set({
    exact_M: Math.min(
      Math.max(settings.exact_M + Math.max(1, Math.floor((last - first) / FRAMES)), first),
      last,
    ),
  })
  return settings.exact_M < last && PACE
}

function rewind() {
  const span = constraintRange()
  if (span && settings.exact_M >= span[1]) set({ exact_M: span[0] })
}

export const build = () => ({
  controls: [
    ranked(
      "first",
      slider("exact_M", "M", "constraints", {
        range: () => constraintRange() ?? [0, 2 * settings.exact_M + 1],
      }),
    ),
    ranked("second", buttons(player({ begin: rewind, advance: addConstraints }))),
    slider("exact_K", "K", "variables per constraint"),
    slider("exact_N", "N", "variables"),
    number("cluster", "Cluster, by size"),
    number("seed", "Seed"),
  ],
  screen: [
    h(
      "p.sentence.caveat",
      {},
      h("b", {}, "Real clusters. "),
      rich(
        "Every solution is counted, and single flips join them. So small an instance only hints at the large-N picture: no transition is sharp.",
      ),
    ),
    row(1.25, [
      [1, clusterMap()],
      [1, frozenChart()],
    ]),
    row(
      1,
      [
        [1, growthChart()],
        [1, exactProfile()],
      ],
      "row.lower",
    ),
  ],
})

// The user's own files.

import { settings, state } from "../browser/store.js"
import { uploadButton } from "../files/uploads.js"
import { folded, number, ranked, when } from "../widgets/controls.js"
import { h, row } from "../widgets/dom.js"
import { ownComplexity } from "./own/complexity.js"
import { ownSummary } from "./own/summary.js"
import { sweepTable } from "./own/sweep.js"
import { finder, searchSettings } from "./solutions/controls.js"
import { runCards } from "./solutions/run.js"
import { runTable } from "./solutions/tables.js"

export function build() {
  const withGraph = (element) => when(() => state.own?.graph, element)
  return {
    controls: [
      ranked("first", uploadButton("Open a hypergraph", "hypergraph", "strong")),
      withGraph(uploadButton("Open its solution", "solution")),
      uploadButton("Open a workspace", "workspace"),
      uploadButton("Open a sweep's table", "sweep"),
      [h("hr"), ...finder()].map(withGraph),
      withGraph(
        folded(
          "Advanced",
          number("link_Np", "N_p per link"),
          searchSettings(() => [settings.algorithm], { drawn: false }),
        ),
      ),
    ],
    screen: [
      when(() => state.sweep, row(3, [[1, sweepTable()]])),
      row(3, [
        [1, ownSummary()],
        [1.2, ownComplexity()],
      ]),
      withGraph(row(2, runCards(), "row.lower")),
    ],
    more: [runTable()],
  }
}

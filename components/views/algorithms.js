// Several algorithms on the same ensemble, each solution at the size of its own cluster.

import { set } from "../browser/settings.js"
import { notify, settings } from "../browser/store.js"
import { button, checks, folded, number, ranked, when } from "../widgets/controls.js"
import { lowerRow, row, share } from "../widgets/layout.js"
import { complexityChart } from "./landscape/complexity.js"
import { ensembleControls } from "./landscape/controls.js"
import { phaseSentence } from "./landscape/sentence.js"
import { searchSettings } from "./solutions/controls.js"
import { runCards } from "./solutions/run.js"
import { find, shownSearch } from "./solutions/searches.js"
import { runTable, summaryTable } from "./solutions/tables.js"

function compare() {
  if (!settings.compare.length) return notify("Choose at least one algorithm to compare.")
  set({ compared: true })
  find(settings.compare, { repeated: true })
}

export const build = () => ({
  controls: [
    [...ensembleControls(), checks("compare", "Algorithms"), number("runs", "Runs of each")],
    ranked("second", button("Compare", compare, "strong")),
    folded(
      "Advanced",
      searchSettings(() => settings.compare),
    ),
  ],
  screen: [
    phaseSentence(),
    share(1.6, row(share(1.25, complexityChart({ chooses: false })), summaryTable())),
    when(shownSearch, lowerRow(...runCards())),
  ],
  more: [runTable()],
})

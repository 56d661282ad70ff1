// The table of runs, and its summary by algorithm.

import { settings, state } from "../../browser/store.js"
import { when } from "../../widgets/controls.js"
import { fixed, whole } from "../../widgets/dom.js"
import { table } from "../../widgets/table.js"
import {
  bounded,
  choose,
  entropyOf,
  featured,
  isLowerEstimate,
  searchesHere,
  searchInputs,
  titleOf,
} from "./searches.js"

const finished = (searches) => searches.filter(({ running }) => !running)
const whiteningOf = ({ whitening }) =>
  !whitening
    ? "–"
    : whitening.frozen
      ? `frozen (${whole(whitening.frozen)} variables)`
      : `unfrozen (${whitening.fractions.length} rounds)`
const resultOf = (search) =>
  search.solved ? "solved and verified" : `${whole(search.violated)} violated: ${search.failure}`

export function runTable() {
  const content = () => {
    const searches = finished(state.searches).toReversed()
    return {
      title: "Runs",
      detail: "click one to show it",
      header: [
        "hypergraph",
        "N",
        "algorithm",
        "seed",
        "seconds",
        "s*",
        "s summed over d",
        "whitening",
        "result",
      ],
      rows: searches.map((search) => ({
        cells: [
          search.file || `K = ${search.K}, L = ${search.L}`,
          whole(search.N),
          titleOf(search.algorithm),
          search.seed,
          fixed(search.seconds, 2),
          ...[entropyOf(search), search.profile?.s_summed ?? null].map((value) =>
            bounded(value, isLowerEstimate(search)),
          ),
          whiteningOf(search),
          resultOf(search),
        ],
        chosen: search === featured(),
        click: () => choose(search),
      })),
      records: () =>
        searches.map((search) => ({
          file: search.file,
          K: search.K || null,
          L: search.L || null,
          N: search.N,
          algorithm: search.algorithm,
          seed: search.seed,
          seconds: search.seconds,
          bound: isLowerEstimate(search) ? "≥" : "",
          "s*": entropyOf(search),
          "summed s": search.profile?.s_summed,
          "frozen variables": search.whitening?.frozen,
          result: resultOf(search),
        })),
    }
  }
  const inputs = () => [
    finished(state.searches)
      .map(({ number }) => number)
      .join(),
    featured()?.number,
  ]
  return when(() => finished(state.searches).length, table({ name: "Runs", inputs, content, prose: [8] }))
}

function summaryOf(searches) {
  const entropies = searches.map(entropyOf).filter((s) => s !== null)
  const mean = entropies.length ? entropies.reduce((sum, s) => sum + s) / entropies.length : null
  const squares = entropies.reduce((sum, s) => sum + (s - mean) ** 2, 0)
  const times = searches.map(({ seconds }) => seconds).sort((a, b) => a - b)
  return {
    algorithm: searches[0].algorithm,
    runs: searches.length,
    solved: searches.filter(({ solved }) => solved).length,
    bound: searches.some(isLowerEstimate) ? "≥" : "",
    "mean s*": mean,
    spread: entropies.length > 1 ? Math.sqrt(squares / (entropies.length - 1)) : null,
    frozen: searches.filter(({ whitening }) => whitening?.frozen).length,
    "median seconds": (times[(times.length - 1) >> 1] + times[times.length >> 1]) / 2,
  }
}

export function summaryTable() {
  const content = () => {
    const searches = finished(searchesHere())
    const algorithms = [...new Set(searches.map(({ algorithm }) => algorithm))]
    const summaries = algorithms.map((name) =>
      summaryOf(searches.filter(({ algorithm }) => algorithm === name)),
    )
    return {
      title: `Algorithms at K = ${settings.K}, L = ${settings.L}`,
      message: searchesHere().length ? "Searching…" : "Tick some algorithms, and press “Compare”.",
      header: ["algorithm", "solved", "mean s*", "spread", "frozen", "seconds"],
      rows: summaries.map((each) => ({
        cells: [
          titleOf(each.algorithm),
          `${each.solved} of ${each.runs}`,
          bounded(each["mean s*"], each.bound),
          fixed(each.spread),
          each.frozen,
          fixed(each["median seconds"], 2),
        ],
      })),
      detail: summaries.length ? "times are medians" : "",
      records: () => summaries,
      facts: { method: "comparison", N_p: null },
    }
  }
  return table({ name: "Summary", inputs: searchInputs, content, prose: [0] })
}

// Σ(s) of the user's hypergraph, beside the ensemble's if it is regular.

import { atEntropy, branches, computed, unpack } from "../../browser/curves.js"
import { feed, settings, state } from "../../browser/store.js"
import { chart } from "../../widgets/chart.js"
import { when } from "../../widgets/controls.js"
import { axesFor } from "../landscape/complexity.js"
import { mark, S_AXIS, SIGMA_AXIS, sampledLayers, xy } from "../landscape/marks.js"
import { searchInputs, solutionLayers } from "../solutions/searches.js"

function picture() {
  const title = "Σ(s) of your hypergraph"
  const [own, ensemble] = [
    unpack(feed("own curve").value),
    state.own?.ensemble && computed(...state.own.ensemble),
  ]
  const { error } = feed("own curve")
  const points = own?.points.filter((point) => point.status !== "unresolved" && point.s !== null) ?? []
  if (!(points.length || ensemble)) return { title, message: error || "Sampling…" }
  const solutions = solutionLayers((s) => (atEntropy(own, s) ?? atEntropy(ensemble, s))?.sigma ?? 0)
  const { x, y } = axesFor([own, ensemble], [...points.map(xy), ...solutions.flatMap((layer) => layer.marks)])
  const giant = [...points, ...(own ? [] : ensemble.points.filter(({ m }) => m === 1))].filter(
    (point) => point.status === "trivial",
  )
  return {
    title: own ? title : "Σ(s) of its ensemble",
    footnote: error,
    x: { ...S_AXIS, range: x },
    y: { ...SIGMA_AXIS, range: y },
    layers: [
      {
        name: "ensemble",
        legend: "regular ensemble",
        lines: branches(ensemble).map((branch) => branch.map(xy)),
        colour: "curve",
      },
      ...sampledLayers(points, "your hypergraph", ["frozen", "unfrozen", "unconverged"]),
      {
        name: "trivial",
        legend: "one giant cluster",
        marks: giant.map((point) => mark(point)),
        marker: "hex",
        colour: "curve",
        fill: "wash",
        size: 1.2,
      },
      ...solutions.map((layer) => ({ ...layer, name: "solutions" })),
    ],
    facts: {
      file: state.own.name,
      K: ensemble?.K,
      L: ensemble?.L,
      method: own ? "single-graph" : "quadrature",
      N_p: own && settings.link_Np,
    },
  }
}

export const ownComplexity = () =>
  when(
    () => state.own?.wants_curve || state.own?.ensemble,
    chart({
      name: "Complexity of your hypergraph",
      inputs: () => [state.own, state.curves, feed("own curve"), ...searchInputs()],
      picture,
    }),
  )

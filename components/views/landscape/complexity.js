// Σ(s): the curve, its landmarks, the sampled check, overlays, trails, and the solutions found.

import { atEntropy, computed, usable } from "../../browser/curves.js"
import { constants, feed, isRegular, offline, settings, state } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { figure, fixed } from "../../widgets/dom.js"
import { searchInputs, solutionLayers } from "../solutions/searches.js"
import {
  chosenLayers,
  exactTop,
  giantLabel,
  giantLayer,
  giantOf,
  landmarks,
  linesOf,
  overlayLayers,
  quadratureLayers,
  trails,
} from "./curve_layers.js"
import {
  chosenPoint,
  curveInputs,
  isCurrent,
  S_AXIS,
  SIGMA_AXIS,
  sampledLayers,
  sampledPoints,
  shownCurve,
  xy,
} from "./marks.js"

const SAMPLED_NAMES = ["sampled frozen", "sampled unfrozen", "settling"]

/** The ranges that hold these curves and further places. */
export function axesFor(curves, more = [], { giant = true } = {}) {
  const points = curves.flatMap((curve) => curve?.points ?? [])
  const places = [...[...points.filter(usable), ...(giant ? giantOf(points) : [])].map(xy), ...more]
  const heights = [0, ...places.map(({ y }) => y), ...exactTop(points).map(({ sigma }) => sigma)]
  const flat = Math.max(...heights) - Math.min(...heights) < 1e-6
  return {
    x: padded([0, ...places.map(({ x }) => x)], 0, 0.12),
    y: flat ? [-0.02, 0.1] : padded(heights, 0.1, 0.2),
  }
}

/** The axes stay while the picture fits them and fills them well enough, so that the eye sees the curve move. */
function steadyAxes() {
  let kept = null
  return (K, needed) => {
    const suits = (axis) => {
      const [[low, high], [start, end]] = [needed[axis], kept[axis]]
      const slack = 0.06 * (high - low)
      return low >= start - slack && high <= end + slack && high - low > 0.55 * (end - start)
    }
    if (!(kept?.K === K && suits("x") && suits("y"))) kept = { K, ...needed }
    return kept
  }
}

function describe(point, curve) {
  const notes = curve.quality === "coarse" ? ["coarse"] : isRegular() || curve.final ? [] : ["still sampling"]
  if (usable(point)) {
    const is = point.status === "ok" ? "=" : "≈"
    notes.push(
      `m = ${settings.m}: s ${is} ${fixed(point.s)}, Σ ${is} ${figure(point.sigma)}`.replace("-", "−"),
    )
  } else if (point) notes.push(`m = ${settings.m}: ${point.status}`.replace("-", "−"))
  return notes.join("; ")
}

function waiting() {
  if (offline) return "This lesson has no curve at this L. Use the slider."
  return state.status.text.startsWith("Compiling") ? state.status.text : "Computing Σ(s)…"
}

/** The curve's own layers, and the points that stand for it. A curve with varying degrees is always sampled. */
function mainLayers(curve, chooses, x) {
  if (!isRegular()) {
    const line = { lines: linesOf(curve), colour: "curve", width: 2.2 }
    return [curve.points, [line, ...sampledLayers(curve.points, "population", SAMPLED_NAMES)]]
  }
  const sampled = chooses && isCurrent(curve) ? sampledPoints() : []
  const check = sampledLayers(
    sampled,
    settings.method === "single-graph" ? "one graph" : "population",
    SAMPLED_NAMES,
  )
  const overlays = chooses ? overlayLayers() : []
  if (chooses && settings.method === "population" && !offline) return [sampled, [...overlays, ...check]]
  return [curve.points, [...quadratureLayers(curve, x), ...overlays, ...check]]
}

/** With `chooses` false, m and sampling play no part, as where algorithms are compared. */
export function complexityChart({ chooses = true } = {}) {
  const steady = steadyAxes()
  const picture = () => {
    const curve = shownCurve()
    const { error } = feed("curve")
    if (!curve || error) return { title: "Σ(s)", message: error || feed("sampled").error || waiting() }
    const pinned = settings.pin.length && isRegular() ? computed(...settings.pin) : null
    const solutions = isCurrent(curve) ? solutionLayers((s) => atEntropy(curve, s)?.sigma ?? 0) : []
    const settling = isRegular()
      ? []
      : curve.points.filter(({ status, s }) => status === "unconverged" && s !== null)
    const places = [...solutions.flatMap((layer) => layer.marks), ...settling.map(xy)]
    const { x, y } =
      state.story?.K === curve.K ? state.story.axes : steady(curve.K, axesFor([curve, pinned], places))
    const [points, layers] = mainLayers(curve, chooses, x)
    const [giant, earlier, chosen] = [giantOf(points), trails(curve), chooses ? chosenPoint(curve) : null]
    const isBare = giant.length && !pinned && !curve.points.some(usable) && (isRegular() || curve.final)
    const note = (place, text, side) => ({ ...place, text, ink: "muted", sides: [side], only: true })
    return {
      title: `Σ(s) at K = ${curve.K}, ${isRegular() ? "" : "Poisson "}L = ${curve.L}`,
      detail: describe(chosen, curve),
      dim: !isCurrent(curve),
      footnote: ["sampled", ...settings.overlays].map((name) => feed(name).error).find(Boolean),
      x: { ...S_AXIS, range: x },
      y: { ...SIGMA_AXIS, range: y },
      layers: [
        { boxes: [{ left: x[0], right: x[1], bottom: y[0], top: 0 }], fill: "grey", alpha: 0.13 },
        ...earlier.layers,
        {
          name: "pinned",
          legend: pinned && `K = ${pinned.K}, L = ${pinned.L}`,
          lines: linesOf(pinned),
          colour: "grey",
          width: 3,
        },
        ...layers,
        giantLayer(giant),
        ...chosenLayers(chosen, (x[1] - x[0]) / 6),
        ...solutions,
      ],
      labels: [
        ...giant.map((point) => giantLabel(point, x[1])),
        ...(points === curve.points ? landmarks(curve) : []),
        ...(isBare
          ? [note({ x: (x[0] + x[1]) / 2, y: y[1] / 2 }, "No curve yet. Raise L, and one grows here.", "n")]
          : []),
        ...earlier.labels,
        note({ x: x[0], y: y[0] }, "Σ < 0: no such clusters", "ne"),
      ],
      facts: { K: curve.K, L: curve.L, ...(chooses || !isRegular() ? {} : { method: "quadrature" }) },
    }
  }
  const inputs = () => [
    ...curveInputs(),
    ...searchInputs(),
    settings.pin,
    settings.overlays,
    state.story,
    !shownCurve() && state.status,
    ...Object.keys(constants.schema.lists.overlays).map(feed),
  ]
  return chart({ name: "Complexity", inputs, picture, tall: 24 })
}

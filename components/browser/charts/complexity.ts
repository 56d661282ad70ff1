// Σ(s): the curve, its landmarks, the sampled check, overlays, trails, and the solutions found.

import { atEntropy, type Curve, computed, type Point, pointAt, usable } from "../core/curves"
import type { Place } from "../core/records"
import { feed, isCurrent, isRegular, offline, settings, state } from "../core/store"
import { padded } from "../widgets/axes"
import { chart } from "../widgets/chart"
import { figure, fixed } from "../widgets/dom"
import type { Label, Layer, Range, Shown, XY } from "../widgets/picture"
import * as parts from "./curve_layers"
import { chosenPoint, curveInputs, marksOf, sampledLayers, sampledPoints, shownCurve, xy } from "./marks"

type Axes = Record<"x" | "y", Range>

/** The solutions found at one place, and what the schematic needs of the one on show. */
export type Solutions = Place & { layers: Layer[]; featured: (Layer & { s: number; frozen: boolean }) | null }

export function solutionsHere() {
  const { value } = feed<Solutions>("card solutions")
  return isCurrent(value) ? value : null
}

/** The ranges that hold these curves and further places. */
export function axesFor(curves: (Curve | null)[], more: XY[] = [], { giant = true } = {}): Axes {
  const points = curves.flatMap((curve) => curve?.points ?? [])
  const places = [...[...points.filter(usable), ...(giant ? parts.giantOf(points) : [])].map(xy), ...more]
  const heights = [0, ...places.map(({ y }) => y), ...parts.exactTop(points).map(({ sigma }) => sigma)]
  const flat = Math.max(...heights) - Math.min(...heights) < 1e-6
  return {
    x: padded([0, ...places.map(({ x }) => x)], 0, 0.12),
    y: flat ? [-0.02, 0.1] : padded(heights, 0.1, 0.2),
  }
}

/** The axes stay while the picture fits them and fills them well enough, so that the eye sees the curve move. */
function steadyAxes() {
  let kept = { K: 0, x: [0, 1], y: [0, 1] } as Axes & { K: number }
  return (K: number, needed: Axes) => {
    const suits = (axis: "x" | "y") => {
      const [[low, high], [start, end]] = [needed[axis], kept[axis]]
      const slack = 0.06 * (high - low)
      return low >= start - slack && high <= end + slack && high - low > 0.55 * (end - start)
    }
    if (!(kept.K === K && suits("x") && suits("y"))) kept = { K, ...needed }
    return kept
  }
}

function describe(point: Point | null | undefined, curve: Curve) {
  const values = ({ status, s, sigma }: Point) => {
    const is = status === "ok" ? "=" : "≈"
    return `s ${is} ${fixed(s)}, Σ ${is} ${figure(sigma)}`
  }
  const second = pointAt(curve.soft, settings.m)
  const both = usable(second) && second.distinct && `second branch ${values(second)}`
  const first = point && (both ? "first branch " : "") + (usable(point) ? values(point) : point.status)
  const notes = [
    curve.quality === "coarse" && "coarse",
    first && `m = ${settings.m}: ${first}`.replace("-", "−"),
    both,
  ]
  return notes.filter(Boolean).join("; ")
}

function waiting() {
  if (offline) return "This lesson has no curve at this L. Use the slider."
  return state.status.compiling ? state.status.text : "Computing Σ(s)…"
}

export function complexityChart() {
  const steady = steadyAxes()
  const picture = (): Shown => {
    const curve = shownCurve()
    const { error } = feed("curve")
    if (!curve || error) return { title: "Σ(s)", message: error || waiting() }
    const current = isCurrent(curve)
    const pinned = computed(settings.pin[0], settings.pin[1])
    const solutions = ((current && solutionsHere()?.layers) || []).map((layer) => ({
      ...layer,
      marks: layer.marks?.map((mark) => ({ ...mark, y: atEntropy(curve, mark.x)?.sigma ?? 0 })),
    }))
    const found = solutions.flatMap((layer) => layer.marks ?? [])
    const { x, y } =
      state.story?.K === curve.K ? state.story.axes : steady(curve.K, axesFor([curve, pinned], found))
    const sampled = current ? sampledPoints() : []
    const alone = settings.method === "population" && !offline
    const [giant, earlier, chosen] = [
      parts.giantOf(alone ? sampled : curve.points),
      parts.trails(curve),
      chosenPoint(curve),
    ]
    const note = (place: XY, text: string, side: string): Label => ({
      ...place,
      text,
      ink: "muted",
      sides: [side],
      only: true,
    })
    const errors = ["sampled", ...settings.overlays].map((name) => feed(name).error)
    return {
      title: `Σ(s) at K = ${curve.K}, ${curve.family === "poisson" ? "Poisson " : ""}L = ${curve.L}`,
      detail: describe(chosen, curve),
      dim: !current,
      footnote: errors.find(Boolean),
      note: state.story || pinned ? "" : curve.words?.sparse,
      x: {
        range: x,
        label: "cluster entropy s: larger clusters →",
        brief: "cluster entropy s",
        column: "cluster entropy s",
      },
      y: {
        range: y,
        label: "complexity Σ: more clusters →",
        brief: "complexity Σ",
        column: "complexity Sigma",
      },
      layers: [
        { boxes: [{ left: x[0], right: x[1], bottom: y[0], top: 0 }], fill: "grey", alpha: 0.13 },
        ...earlier.layers,
        {
          name: "pinned",
          legend: `K = ${pinned?.K}, L = ${pinned?.L}`,
          lines: parts.linesOf(pinned),
          colour: "grey",
          width: 3,
        },
        ...(alone ? [] : parts.quadratureLayers(curve, x)),
        ...(isRegular() ? parts.overlayLayers() : []),
        ...sampledLayers(
          sampled,
          settings.method === "single-graph" && isRegular() ? "one graph" : "population",
        ),
        { name: "one cluster", marks: marksOf(giant), ...parts.GIANT, size: 1.4, width: 2 },
        ...parts.chosenLayers(chosen, (x[1] - x[0]) / 6),
        ...solutions,
      ],
      labels: [
        ...giant.map((point) => parts.giantLabel(point, x[1])),
        ...(alone ? [] : parts.landmarks(curve)),
        ...earlier.labels,
        note({ x: x[0], y: y[0] }, "Σ < 0: no such clusters", "ne"),
      ],
      facts: { K: curve.K, L: curve.L },
    }
  }
  const inputs = () => [
    ...curveInputs(),
    ...[settings.pin, settings.overlays, state.story, !shownCurve() && state.status],
    ...["card solutions", ...settings.overlays].map(feed),
  ]
  return chart({ name: "Complexity", inputs, picture, tall: 24 })
}

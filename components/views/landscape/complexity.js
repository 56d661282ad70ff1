// Σ(s): the curve, its landmarks, the sampled check, overlays, trails, and the solutions found.

import { atEntropy, branches, computed, pointAt, usable } from "../../browser/curves.js"
import { constants, feed, offline, settings, state } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { figure, fixed } from "../../widgets/dom.js"
import { searchInputs, solutionLayers } from "../solutions/searches.js"
import {
  chosenPoint,
  currentCurve,
  curveInputs,
  isCurrent,
  mark,
  ofM,
  S_AXIS,
  SIGMA_AXIS,
  sampledLayers,
  sampledPoints,
  shownCurve,
  xy,
} from "./marks.js"

const OVERLAYS = {
  pi0: { colour: "green", dash: "dashed" },
  pi1: { colour: "pink", dash: "dotted" },
  interpolation: { colour: "red", dash: "dashdot" },
}
const linesOf = (curve) => branches(curve).map((branch) => branch.map(xy))
const giantOf = (points) => points.filter((point) => point.m === 1 && point.status === "trivial")
const exactTop = (points) =>
  points.filter((point) => point.m === 0 && point.status === "unresolved" && point.sigma !== null)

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

/** Play's fixed axes leave the giant cluster beyond their edge. */
const giantLabel = (point, edge) =>
  point.s > edge
    ? { x: edge, y: 0, text: `one giant cluster, at s = ${fixed(point.s, 2)} →`, sides: ["nw"], only: true }
    : { ...xy(point), text: "one giant cluster", sides: ["n", "nw"] }

function landmarks(curve) {
  const one = pointAt(curve, 1)
  const wanted = [
    [one?.sigma >= 0 ? 1 : curve.m_s, "dominant", ["sw", "s", "ne"]],
    [0, "most numerous", ["n", "ne"]],
    [curve.m_f, "last frozen", ["ne", "e"]],
  ]
  const found = wanted
    .map(([m, text, sides]) => [pointAt(curve, m), text, sides])
    .filter(([point]) => usable(point))
  return found
    .filter(([point]) => point.sigma > -1e-4)
    .map(([point, text, sides]) => ({ ...xy(point), text: `${text}, ${ofM(point.m)}`, sides }))
}

function describe(point, curve) {
  const notes = curve.quality === "coarse" ? ["coarse"] : []
  if (usable(point)) {
    const is = point.status === "ok" ? "=" : "≈"
    notes.push(
      `m = ${settings.m}: s ${is} ${fixed(point.s)}, Σ ${is} ${figure(point.sigma)}`.replace("-", "−"),
    )
  } else if (point) notes.push(`m = ${settings.m}: ${point.status}`.replace("-", "−"))
  return notes.join("; ")
}

/** Play's earlier curves, with the names of the transitions beside those that first lay past them. */
function trails(curve) {
  const story = state.story?.K === curve.K ? state.story : null
  const passed = (story?.frames ?? [])
    .filter(({ L }) => L < curve.L)
    .map((frame) => ({ ...frame, lines: linesOf(computed(curve.K, frame.L)) }))
  const named = passed.filter(({ crossed, lines }) => crossed.length && lines.length)
  return {
    layers: [
      {
        legend: "smaller L",
        lines: passed.flatMap(({ lines }) => lines),
        colour: "grey",
        alpha: 0.3,
        width: 1,
        faint: true,
      },
      { lines: named.flatMap(({ lines }) => lines), colour: "grey", alpha: 0.8, width: 1.3 },
    ],
    labels: named.map(({ crossed, lines }) => ({
      ...lines[0][Math.floor(lines[0].length / 3)],
      text: crossed.join(", "),
      ink: "muted",
      sides: ["ne", "e"],
    })),
  }
}

/** With `chooses` false, m and sampling play no part, as where algorithms are compared. */
export function complexityChart({ chooses = true } = {}) {
  const axes = steadyAxes()
  const picture = () => {
    const curve = shownCurve()
    const { error } = feed("curve")
    if (!curve || error) {
      const waiting = offline
        ? "This lesson has no curve at this L. Use the slider."
        : state.status.text.startsWith("Compiling")
          ? state.status.text
          : "Computing Σ(s)…"
      return { title: "Σ(s)", message: error || waiting }
    }
    const current = isCurrent(curve)
    const sampled = chooses && current ? sampledPoints() : []
    const alone = chooses && settings.method === "population" && !offline
    const points = alone ? [] : curve.points
    const good = points.filter((point) => point.status === "ok")
    const giant = giantOf(alone ? sampled : points)
    const doubtful = points.filter(
      (point) =>
        ["unresolved", "unconverged"].includes(point.status) &&
        point.s !== null &&
        point.s_error !== null &&
        point.s_error < 0.002,
    )
    const pinned = settings.pin.length ? computed(...settings.pin) : null
    const solutions = current ? solutionLayers((s) => atEntropy(curve, s)?.sigma ?? 0) : []
    const { x, y } =
      state.story?.K === curve.K
        ? state.story.axes
        : axes(
            curve.K,
            axesFor(
              [curve, pinned],
              solutions.flatMap((layer) => layer.marks),
            ),
          )
    const chosen = chooses ? chosenPoint(curve) : null
    const ring = usable(chosen) ? [chosen] : []
    const reach = (x[1] - x[0]) / 6
    const earlier = trails(curve)
    const overlays = (chooses ? settings.overlays : []).map((name) => {
      const line = (currentCurve(name)?.points ?? []).filter(usable).map(xy)
      return {
        name,
        legend: constants.schema.lists.overlays[name],
        lines: line.length ? [line] : [],
        ...OVERLAYS[name],
      }
    })
    const dot = { colour: "curve", size: 0.55 }
    const coarse = curve.quality === "coarse"
    const hint = {
      x: (x[0] + x[1]) / 2,
      y: y[1] / 2,
      text: "No curve yet. Raise L, and one grows here.",
      ink: "muted",
      sides: ["n"],
      only: true,
    }
    return {
      title: `Σ(s) at K = ${curve.K}, L = ${curve.L}`,
      detail: describe(chosen, curve),
      dim: !current,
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
        {
          lines: ring.map(({ s, sigma, m }) =>
            [-reach, reach].map((ds) => ({ x: s + ds, y: sigma - m * ds })),
          ),
          colour: "ink",
          alpha: 0.6,
          width: 1.1,
          dash: "dashed",
        },
        {
          name: "exact top",
          legend: "Σ at m = 0; its s is unresolved",
          lines: exactTop(points).map(({ sigma }) => x.map((s) => ({ x: s, y: sigma }))),
          colour: "curve",
          width: 1.2,
          dash: "dashdot",
        },
        {
          name: coarse && "coarse",
          legend: coarse && "coarse",
          lines: alone ? [] : linesOf(curve),
          colour: "curve",
          width: 2.2,
          dash: coarse && "dashed",
        },
        ...overlays,
        {
          name: "frozen",
          legend: "frozen",
          marks: good.filter((point) => point.frozen > 0).map((point) => mark(point)),
          ...dot,
          fill: "curve",
        },
        {
          name: "unfrozen",
          legend: "unfrozen",
          marks: good.filter((point) => !point.frozen).map((point) => mark(point)),
          ...dot,
          fill: "card",
        },
        {
          name: "uncertain",
          legend: "unresolved",
          marks: doubtful.map((point) => mark(point)),
          marker: "x",
          colour: "grey",
          size: 0.6,
        },
        ...sampledLayers(sampled, settings.method === "single-graph" ? "one graph" : "population", [
          "sampled frozen",
          "sampled unfrozen",
          "settling",
        ]),
        {
          name: "one cluster",
          marks: giant.map((point) => mark(point)),
          marker: "hex",
          colour: "curve",
          fill: "wash",
          size: 1.4,
          width: 2,
        },
        { legend: "chosen m", marks: ring.map(xy), colour: "red", size: 1.35, width: 2.2 },
        ...solutions,
      ],
      labels: [
        ...giant.map((point) => giantLabel(point, x[1])),
        ...(alone ? [] : landmarks(curve)),
        ...(giant.length && !curve.points.some(usable) && !pinned ? [hint] : []),
        ...earlier.labels,
        { x: x[0], y: y[0], text: "Σ < 0: no such clusters", ink: "muted", sides: ["ne"], only: true },
      ],
      facts: { K: curve.K, L: curve.L, ...(chooses ? {} : { method: "quadrature" }) },
    }
  }
  const inputs = () => [
    ...curveInputs(),
    ...searchInputs(),
    settings.pin,
    settings.overlays,
    state.story,
    !shownCurve() && state.status,
    ...Object.keys(OVERLAYS).map(feed),
  ]
  return chart({ name: "Complexity", inputs, picture, tall: 24 })
}

// The factor graph of a small instance, with its colours and messages.

import { set } from "../core/settings"
import { feed, lastValue, settings } from "../core/store"
import { chart } from "../widgets/chart"
import type { Label, Layer, Look, Room, Shown, XY } from "../widgets/picture"

type Step = Record<"leans" | "violated" | "sources" | "updated" | "conflicts", number[]> & {
  sentence: string
  labels: string[]
  to_variables: boolean
  messages: [link: number, lean: number, label: string][]
  populations: number[][]
}

type Scene = Record<"dynamics" | "reading", string> & {
  graph: { N: number; edges: number[][]; regular: number[] }
  points: number[][]
  steps: Step[]
  pinned: number[]
  solutions: number
  nearest_solution: number | null
}

const [COLOUR_0, UNDECIDED, COLOUR_1] = [
  [86, 180, 233],
  [238, 238, 238],
  [230, 159, 0],
] // light, on either page
const ROOMY_LINKS = 32 // a drawing with more, or a narrow one, has smaller marks

/** Blue for colour 0 and orange for colour 1, paler as the lean nears ½. */
function shade(lean: number) {
  const [sure, share] = [lean > 0.5 ? COLOUR_1 : COLOUR_0, Math.abs(2 * lean - 1)]
  return `rgb(${sure.map((part, place) => Math.round(share * part + (1 - share) * UNDECIDED[place]))})`
}

export const shownScene = () => (feed("scene").error ? null : lastValue<Scene>("scene"))
export const stepOf = (scene: Scene) => Math.min(settings.small_step, scene.steps.length - 1)

/** The point `along` a link from the middle of its visible stretch, towards the square, and `aside` from it. */
function onLink([circle, square]: XY[], along = 0, aside = 0) {
  const length = Math.hypot(square.x - circle.x, square.y - circle.y)
  const [dx, dy] = [(square.x - circle.x) / length, (square.y - circle.y) / length]
  const reach = length / 2 + 5 + along
  return { x: circle.x + reach * dx - aside * dy, y: circle.y + reach * dy + aside * dx }
}

function beads(link: XY[], leans: number[]) {
  const length = Math.hypot(link[1].x - link[0].x, link[1].y - link[0].y)
  const stretch = Math.min(Math.max(length - 36, 20), 90)
  return leans.map((lean, place) => ({
    ...onLink(link, stretch * ((place + 0.5) / leans.length - 0.5)),
    fill: shade(lean),
    lean,
  }))
}

export const takesPins = () => ["wp", "bp"].includes(settings.dynamics)

/** Flip a variable; or, where pins count, go round free, pinned to 0, pinned to 1. */
export function touch(vertex: number) {
  const bit = 1 << vertex
  let { colours, pins } = settings
  if (!takesPins()) colours ^= bit
  else if (!(pins & bit)) [colours, pins] = [colours & ~bit, pins | bit]
  else if (!(colours & bit)) colours |= bit
  else pins ^= bit
  set({ colours, pins, small_step: 0 })
}

function picture({ width, height, em }: Room): Shown {
  const scene = shownScene()
  if (!scene) return { title: "Factor graph", message: feed("scene").error || "Drawing the hypergraph…" }
  const { N, edges, regular } = scene.graph
  const step = scene.steps[stepOf(scene)]
  // One unit is one pixel, so that arrows keep their shape. The layout is twice as wide as high, or turned.
  const size = edges.flat().length <= ROOMY_LINKS && width > 600 ? 3.1 : 2.6
  const margin = (size / 2 + 0.9) * em
  const points = scene.points
    .map(([x, y]) => (width > height ? [x / 2, y] : [y, x / 2]))
    .map(([x, y]) => ({ x: margin + x * (width - 2 * margin), y: margin + y * (height - 2 * margin) }))
  const [circles, squares] = [points.slice(0, N), points.slice(N)]
  const owners = edges.flatMap((edge, a) => edge.map((i) => [i, a]))
  const links = owners.map(([i, a]) => [circles[i], squares[a]])
  const sign = step.to_variables ? -1 : 1
  const tags = step.messages
    .filter(([, , label]) => label)
    .map(([link, lean, label]) => ({ ...onLink(links[link]), fill: shade(lean), label }))
  const fields = step.populations.flatMap((leans, link) => beads(links[link], leans))
  const isFrozen = ({ lean }: { lean: number }) => lean === 0 || lean === 1
  const variables = circles.map((circle, i) => ({
    ...circle,
    variable: i + 1,
    lean: step.leans[i],
    fill: shade(step.leans[i]),
    click: settings.dynamics === "population" ? undefined : () => touch(i),
  }))
  const valued = step.labels.some(Boolean)
  const word = ({ x, y }: XY, text: string, look: Partial<Label>, rise = 0): Label => ({
    x,
    y: y + rise * em,
    text,
    centred: true,
    ink: "on-fill",
    ...look,
  })
  const arrow = [
    [0.95, 0.4],
    [1.5, 0],
    [0.95, -0.4],
  ]
  const arrows = step.messages.map(([link]) =>
    arrow.map(([along, aside]) => onLink(links[link], sign * along * em, aside * em)),
  )
  const marked = (name: string, legend: string, marks: XY[], scale: number, look: Look = {}): Layer => ({
    name,
    legend,
    marks,
    size: scale * size,
    colour: "ink",
    width: 1,
    ...look,
  })
  const isViolated = (a: number) => step.violated.includes(a)
  const square = (fill: string) => ({ marker: "square", fill })
  const [pinned, torn] = [scene.pinned, step.conflicts].map((vertices) => vertices.map((i) => circles[i]))
  return {
    title: `K = ${regular[0]}, L = ${regular[1]}, N = ${N}`,
    detail: `${edges.length} constraints, ${scene.solutions.toLocaleString("en")} solutions`,
    bare: true,
    x: { range: [0, width] },
    y: { range: [0, height] },
    layers: [
      { name: "links", lines: links, colour: "grey", width: 1.4 },
      { lines: links.filter((_, link) => isViolated(owners[link][1])), colour: "red", width: 3.4 },
      {
        legend: "drawn from",
        lines: step.sources.map((link) => links[link]),
        colour: "green",
        width: 4,
        dash: "dashed",
      },
      { legend: "updated", lines: step.updated.map((link) => links[link]), colour: "pink", width: 7 },
      { lines: arrows, colour: "ink", width: 1.5 },
      { name: "tags", marks: tags, size: 0.58 * size },
      marked("frozen fields", "frozen field", fields.filter(isFrozen), 0.39, { marker: "diamond" }),
      marked(
        "soft fields",
        "unfrozen field",
        fields.filter((field) => !isFrozen(field)),
        0.26,
      ),
      marked(
        "constraints",
        "constraint",
        squares.filter((_, a) => !isViolated(a)),
        0.5,
        square("grey"),
      ),
      marked(
        "violated",
        "violated constraint",
        squares.filter((_, a) => isViolated(a)),
        0.72,
        square("red"),
      ),
      marked("pins", "pinned", pinned, 1.2, { width: 3 }),
      marked("conflicts", "forced both ways", torn, 1.6, { marker: "hex", colour: "red", width: 3.5 }),
      marked("variables", "", variables, 1),
    ],
    labels: [
      ...tags.map((tag) => word(tag, tag.label, { size: 0.85 })),
      ...step.violated.map((a) => word(squares[a], "!", { size: 1.4, bold: true, ink: "card" })),
      ...circles.map((circle, i) => word(circle, `x_{${i + 1}}`, { size: 0.85 }, valued ? 0.6 : 0)),
      ...circles.flatMap((circle, i) =>
        step.labels[i] ? [word(circle, step.labels[i], { bold: true }, -0.55)] : [],
      ),
    ],
    facts: { K: regular[0], L: regular[1], N, method: scene.dynamics, N_p: null },
  }
}

export const factorGraph = () =>
  chart({
    name: "Factor graph",
    inputs: () => [feed("scene"), settings.small_step],
    picture,
    zooms: false,
    tall: 36,
  })

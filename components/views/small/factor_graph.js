// The factor graph of a small instance, with its colours and messages.

import { feed, lastValue, settings } from "../../browser/store.js"
import { chart } from "../../widgets/chart.js"
import { counted, whole } from "../../widgets/dom.js"

const [COLOUR_0, UNDECIDED, COLOUR_1] = [
  [86, 180, 233],
  [238, 238, 238],
  [230, 159, 0],
] // light, on either page
const ROOMY_LINKS = 32 // a drawing with more, or a narrow one, has smaller marks

/** Blue for colour 0 and orange for colour 1, paler as the lean nears ½. */
function shade(lean) {
  const [sure, share] = [lean > 0.5 ? COLOUR_1 : COLOUR_0, Math.abs(2 * lean - 1)]
  return `#${sure
    .map((part, place) =>
      Math.round(share * part + (1 - share) * UNDECIDED[place])
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`
}

export const shownScene = () => (feed("scene").error ? null : lastValue("scene"))
export const stepOf = (scene) => Math.min(settings.small_step, scene.steps.length - 1)

/** The point `along` a link from the middle of its visible stretch, towards the square, and `aside` from it. */
function onLink([circle, square], along = 0, aside = 0) {
  const length = Math.hypot(square.x - circle.x, square.y - circle.y)
  const [dx, dy] = [(square.x - circle.x) / length, (square.y - circle.y) / length]
  const reach = length / 2 + 5 + along
  return { x: circle.x + reach * dx - aside * dy, y: circle.y + reach * dy + aside * dx }
}

function beads(link, leans) {
  const length = Math.hypot(link[1].x - link[0].x, link[1].y - link[0].y)
  const stretch = Math.min(Math.max(length - 36, 20), 90)
  return leans.map((lean, place) => ({
    ...onLink(link, stretch * ((place + 0.5) / leans.length - 0.5)),
    fill: shade(lean),
    lean,
  }))
}

/** `touch(vertex)` answers a click on a variable. */
export function factorGraph(touch) {
  const picture = ({ width, height, em }) => {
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
    const isFrozen = ({ lean }) => lean === 0 || lean === 1
    const variables = circles.map((circle, i) => ({
      ...circle,
      variable: i + 1,
      lean: step.leans[i],
      fill: shade(step.leans[i]),
      click: settings.dynamics !== "population" && (() => touch(i)),
    }))
    const valued = step.labels.some(Boolean)
    const word = (place, text, look) => ({
      x: place.x,
      y: place.y,
      text,
      centred: true,
      ink: "on-fill",
      ...look,
    })
    const edge = { colour: "ink", width: 1 }
    return {
      title: `K = ${regular[0]}, L = ${regular[1]}, N = ${N}`,
      detail: `${counted(edges.length, "constraint")}, ${whole(scene.solutions)} solutions`,
      bare: true,
      x: { range: [0, width] },
      y: { range: [0, height] },
      layers: [
        { name: "links", lines: links, colour: "grey", width: 1.4 },
        {
          lines: links.filter((_, link) => step.violated.includes(owners[link][1])),
          colour: "red",
          width: 3.4,
        },
        {
          legend: "drawn from",
          lines: step.sources.map((link) => links[link]),
          colour: "green",
          width: 4,
          dash: "dashed",
        },
        { legend: "updated", lines: step.updated.map((link) => links[link]), colour: "pink", width: 7 },
        {
          lines: step.messages.map(([link]) =>
            [
              [0.95, 0.4],
              [1.5, 0],
              [0.95, -0.4],
            ].map(([along, aside]) => onLink(links[link], sign * along * em, aside * em)),
          ),
          colour: "ink",
          width: 1.5,
        },
        { name: "tags", marks: tags, size: 0.58 * size },
        {
          name: "frozen fields",
          legend: "frozen field",
          marks: fields.filter(isFrozen),
          marker: "diamond",
          size: 0.39 * size,
          ...edge,
        },
        {
          name: "soft fields",
          legend: "unfrozen field",
          marks: fields.filter((field) => !isFrozen(field)),
          size: 0.26 * size,
          ...edge,
        },
        {
          name: "constraints",
          legend: "constraint",
          marks: squares.filter((_, a) => !step.violated.includes(a)),
          marker: "square",
          fill: "grey",
          size: 0.5 * size,
          ...edge,
        },
        {
          name: "violated",
          legend: "violated constraint",
          marks: step.violated.map((a) => squares[a]),
          marker: "square",
          fill: "red",
          size: 0.72 * size,
          ...edge,
        },
        {
          name: "pins",
          legend: "pinned",
          marks: scene.pinned.map((i) => circles[i]),
          colour: "ink",
          width: 3,
          size: size + 0.6,
        },
        {
          name: "conflicts",
          legend: "forced both ways",
          marks: step.conflicts.map((i) => circles[i]),
          marker: "hex",
          colour: "red",
          width: 3.5,
          size: size + 1.7,
        },
        { name: "variables", marks: variables, size, ...edge },
      ],
      labels: [
        ...tags.map((tag) => word(tag, tag.label, { size: 0.85 })),
        ...step.violated.map((a) => word(squares[a], "!", { size: 1.4, bold: true, ink: "card" })),
        ...circles.map((circle, i) =>
          word({ x: circle.x, y: circle.y + (valued ? 0.6 * em : 0) }, `x_{${i + 1}}`, { size: 0.85 }),
        ),
        ...circles.flatMap((circle, i) =>
          step.labels[i]
            ? [word({ x: circle.x, y: circle.y - 0.55 * em }, step.labels[i], { bold: true })]
            : [],
        ),
      ],
      facts: { K: regular[0], L: regular[1], N, method: scene.dynamics, N_p: null },
    }
  }
  return chart({
    name: "Factor graph",
    inputs: () => [feed("scene"), settings.small_step],
    picture,
    zooms: false,
    tall: 36,
  })
}

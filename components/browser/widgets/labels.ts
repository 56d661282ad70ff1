// The words on a picture. Each label takes the nearest place where it covers no mark, line, edge or other label.

import type { Frame } from "./axes"
import { svg } from "./dom"
import type { Axis, Edges, Label, Layer, Picture } from "./picture"
import { svgText, widthOf } from "./text"

const COMPASS: Record<string, number[]> = {
  n: [0, -1],
  ne: [1, -1],
  e: [1, 0],
  se: [1, 1],
  s: [0, 1],
  sw: [-1, 1],
  w: [-1, 0],
  nw: [-1, -1],
}
const REACHES = [0.7, 1.5, 2.6, 4, 6] // in units of the type size
const touches = (a: Edges, b: Edges) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom
const square = (x: number, y: number, half: number) => ({
  left: x - half,
  right: x + half,
  top: y - half,
  bottom: y + half,
})

/** Small squares that cover the marks and lines. */
function obstacles(layers: Layer[], frame: Frame) {
  const found = []
  for (const layer of layers.filter((each) => !each.faint)) {
    for (const mark of layer.marks ?? []) {
      found.push(
        square(frame.x(mark.x), frame.y(mark.y), ((mark.size ?? layer.size ?? 1) * frame.em) / 2 + 1),
      )
    }
    for (const line of layer.lines ?? []) {
      for (let place = 1; place < line.length; place += 1) {
        const [x, y] = [frame.x(line[place - 1].x), frame.y(line[place - 1].y)]
        const [dx, dy] = [frame.x(line[place].x) - x, frame.y(line[place].y) - y]
        const steps = Math.min(Math.ceil(Math.hypot(dx, dy) / 6) || 1, 400)
        for (let step = 0; step <= steps; step += 1)
          found.push(square(x + (dx * step) / steps, y + (dy * step) / steps, 2))
      }
    }
  }
  return found
}

function* places(label: Label, x: number, y: number, frame: Frame, size: number) {
  const [width, height] = [widthOf(label.text, size, label.bold) + 4, 1.4 * size]
  const preferred = label.sides ?? ["ne"]
  const rounds = label.only ? [preferred] : [preferred, Object.keys(COMPASS)]
  for (const [round, sides] of rounds.entries()) {
    for (const reach of label.only ? [0.3] : round ? REACHES : REACHES.slice(0, 3)) {
      for (const side of sides) {
        const [dx, dy] = COMPASS[side]
        const gap = (reach * frame.em) / Math.hypot(dx, dy)
        const [footX, footY] = [x + dx * gap, y + dy * gap]
        const [left, top] = [footX + ((dx - 1) * width) / 2, footY + ((dy - 1) * height) / 2]
        yield { left, top, right: left + width, bottom: top + height, foot: label.only ? [] : [footX, footY] }
      }
    }
  }
}

/** Centres for texts of these widths, as near to their marks as they can be without touching. */
export function spread(marks: number[], widths: number[], low: number, high: number) {
  const centres = [...marks]
  const gap = (place: number) => (widths[place - 1] + widths[place]) / 2
  for (let pass = 0; pass < 60; pass += 1) {
    for (let place = 1; place < centres.length; place += 1) {
      const push = Math.max(0, gap(place) - (centres[place] - centres[place - 1])) / 2
      centres[place - 1] -= push
      centres[place] += push
    }
    for (const [place, width] of widths.entries()) {
      centres[place] = Math.min(Math.max(centres[place], low + width / 2), high - width / 2)
    }
  }
  return centres
}

/** SVG elements for a picture's axis titles, the names above its frame, and its labels. */
export function lettering(picture: Picture, frame: Frame, colour: (name: string) => string) {
  const { em } = frame
  const nodes: SVGElement[] = []
  const write = (
    text: string,
    x: number,
    y: number,
    { size = em, ink = "ink", bold }: Partial<Label>,
    more = {},
  ) => {
    const look = { fill: colour(ink), "text-anchor": "middle", "font-weight": bold ? 600 : null }
    nodes.push(svgText(text, x, y, size, { ...look, ...more }))
  }
  const lead = (x1: number, y1: number, x2: number, y2: number) =>
    nodes.push(svg("line", { x1, y1, x2, y2, stroke: colour("grey") }))
  const fitting = ({ label = "", brief }: Axis, room: number) => (widthOf(label, em) > room && brief) || label
  if (picture.x.label) {
    const text = fitting(picture.x, frame.right - frame.left)
    write(text, (frame.left + frame.right) / 2, frame.height - 0.8 * em, { ink: "muted" })
  }
  if (picture.y.label) {
    const [x, y] = [0.75 * em, (frame.top + frame.bottom) / 2]
    write(
      fitting(picture.y, frame.bottom - frame.top),
      x,
      y,
      { ink: "muted" },
      { transform: `rotate(-90 ${x} ${y})` },
    )
  }

  const inside = (x: number) => x >= frame.left && x <= frame.right
  const names = (picture.top ?? []).filter((name) => inside(frame.x(name.x))).sort((a, b) => a.x - b.x)
  const marks = names.map((name) => frame.x(name.x))
  const centres = spread(
    marks,
    names.map((name) => widthOf(name.text, em) + 0.5 * em),
    0,
    frame.width,
  )
  for (const [place, name] of names.entries()) {
    write(name.text, centres[place], 0.7 * em, {}, { "data-at": name.x })
    lead(centres[place], 1.45 * em, marks[place], frame.top)
  }

  const labels = picture.labels ?? []
  const taken = labels.some((label) => !label.centred) ? obstacles(picture.layers, frame) : []
  const written: Edges[] = []
  for (const label of labels) {
    const [x, y, size] = [frame.x(label.x), frame.y(label.y), em * (label.size ?? 1)]
    if (!inside(x) || y < frame.top - 1 || y > frame.bottom + 1) continue
    const look = { size, ink: label.ink, bold: label.bold }
    if (label.centred) {
      const [wide, tall] = label.room ?? [Infinity, Infinity]
      const fits =
        widthOf(label.text, size) + 6 < Math.abs(frame.x(wide) - frame.x(0)) &&
        1.4 * size < Math.abs(frame.y(tall) - frame.y(0))
      if (fits) write(label.text, x, y, look, { "data-on-mark": true })
      continue
    }
    const within = (box: Edges) =>
      box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom
    const leader = ({ foot }: { foot: number[] }) =>
      (foot.length ? [0.3, 0.45, 0.6, 0.75, 0.9] : []).map((share) =>
        square(x + share * (foot[0] - x), y + share * (foot[1] - y), 1),
      )
    const clears = (parts: Edges[], others: Edges[]) =>
      !parts.some((part) => others.some((other) => touches(part, other)))
    const box = [...places(label, x, y, frame, size)].find(
      (each) => within(each) && clears([each], taken) && clears(leader(each), written),
    )
    if (!box) continue // no label is better than one that hides something
    taken.push(box, ...leader(box))
    written.push(box)
    if (box.foot.length) {
      const [dx, dy] = [box.foot[0] - x, box.foot[1] - y]
      const start = (0.45 * em) / Math.hypot(dx, dy)
      lead(x + start * dx, y + start * dy, box.foot[0], box.foot[1])
    }
    write(label.text, (box.left + box.right) / 2, (box.top + box.bottom) / 2, look)
  }
  return nodes
}

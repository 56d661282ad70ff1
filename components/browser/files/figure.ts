// A chart as a figure for a paper: on white, with its heading, its legend and a line on where it came from.

import { backstage } from "../core/root"
import { Canvas, palette } from "../widgets/canvas"
import { h, svg } from "../widgets/dom"
import { listed, swatch } from "../widgets/legend"
import type { Facts, Picture } from "../widgets/picture"
import { FAMILY, svgText, widthOf } from "../widgets/text"
import { isKnown } from "./provenance"

const [WIDTH, MARGIN, EM] = [760, 14, 14]
const PNG_HEADER = 33 // bytes
const PIXELS = 3 // to each unit in a PNG: 300 to the inch at a page's width

/** Items in lines, each with its left edge. */
function wrapped<T>(items: T[], widthOfItem: (item: T) => number, gap: number) {
  const lines: [T, number][][] = []
  let x = Infinity
  for (const item of items) {
    if (x + widthOfItem(item) > WIDTH - MARGIN) {
      lines.push([])
      x = MARGIN
    }
    lines.at(-1)?.push([item, x])
    x += widthOfItem(item) + gap
  }
  return lines
}

export const ROOM = { width: WIDTH - 2 * MARGIN, height: 420, em: EM }

export async function figureOf(picture: Picture, facts: Facts) {
  const colour = palette("light")
  const room = { ...ROOM, height: picture.print_height ?? ROOM.height }
  const canvas = new Canvas("figure", "svg")
  const holder = backstage.appendChild(h("div", {}, canvas.elements))
  canvas.draw(picture, room, colour)
  const drawing = ((await canvas.painted) as BokehView).export("svg", false).ctx.get_serialized_svg()
  await canvas.remove()
  holder.remove()

  const parts: SVGElement[] = []
  let y = MARGIN
  const paragraph = (text = "", size = EM, ink = "muted", weight?: number) => {
    const words = text.split(/\s+/).filter(Boolean)
    for (const line of wrapped(words, (word) => widthOf(word, size, Boolean(weight)), 0.28 * size)) {
      const look = { fill: colour(ink), "font-weight": weight }
      parts.push(svgText(line.map(([word]) => word).join(" "), MARGIN, y + 0.7 * size, size, look))
      y += 1.4 * size
    }
  }
  paragraph(picture.title, 1.15 * EM, "ink", 600)
  paragraph(picture.detail)
  const plot = new DOMParser().parseFromString(drawing, "image/svg+xml").documentElement
  parts.push(svg("g", { transform: `translate(${MARGIN} ${y + 4})` }, plot, [...canvas.overlay.childNodes]))
  y += room.height + 10
  for (const line of wrapped(listed(picture), (layer) => widthOf(layer.legend, EM) + 24, 16)) {
    for (const [layer, x] of line) {
      parts.push(svg("g", { transform: `translate(${x + 9} ${y + 10})` }, swatch(layer, colour)))
      parts.push(svgText(layer.legend, x + 24, y + 10, EM, { fill: colour("ink") }))
    }
    y += 1.5 * EM
  }
  paragraph(`${picture.note ?? ""} ${picture.footnote ?? ""}`, 0.9 * EM)
  const { link, version, ...rest } = facts
  const known = Object.entries(rest).filter(([, value]) => isKnown(value))
  const source = `bicolor ${version}: ${known.map(([key, value]) => `${key} = ${value}`).join(", ")}`
  y += 4
  for (const line of [source, `${link}`].flatMap((text) => text.match(/.{1,135}/g) ?? [])) {
    y += 12
    parts.push(svg("text", { x: MARGIN, y, "font-size": 9, fill: colour("muted") }, line))
  }
  const height = Math.ceil(y + MARGIN)
  const figure = svg(
    "svg",
    { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}`, "font-family": FAMILY },
    svg("desc", {}, `${source}, ${link}`),
    svg("rect", { width: WIDTH, height, fill: colour("card") }),
    parts,
  )
  for (const explained of figure.querySelectorAll("[data-tip]")) explained.removeAttribute("data-tip")
  return new Blob([new XMLSerializer().serializeToString(figure)], { type: "image/svg+xml" })
}

/** A PNG chunk of text, which viewers list among the file's properties. */
function textChunk(keyword: string, text: string) {
  const body = new TextEncoder().encode(`iTXt${keyword}\0\0\0\0\0${text}`)
  let check = ~0 // CRC-32
  for (const byte of body) {
    check ^= byte
    for (let bit = 0; bit < 8; bit += 1) check = (check >>> 1) ^ (check & 1 ? 0xedb88320 : 0)
  }
  const word = (value: number) => new Uint8Array([24, 16, 8, 0].map((shift) => value >>> shift))
  return [word(body.length - 4), body, word(~check)]
}

export async function rasterised(figure: Blob, facts: Facts) {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(figure) })
  await image.decode()
  const canvas = h("canvas", {
    width: PIXELS * image.width,
    height: PIXELS * image.height,
  }) as HTMLCanvasElement
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height)
  URL.revokeObjectURL(image.src)
  const png = (await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"))) as Blob
  const parts = [
    png.slice(0, PNG_HEADER),
    ...textChunk("Source", JSON.stringify(facts)),
    png.slice(PNG_HEADER),
  ]
  return new Blob(parts, { type: "image/png" })
}

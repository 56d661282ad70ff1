// A legend lists the layers that have a name for it, and something inside the frame.

import { DASHES, type Palette } from "./canvas"
import { svg } from "./dom"
import { itemsOf, type Layer, type Picture, type Range } from "./picture"

const polygon = (corners: number, turn = 0, inner = 1) =>
  `M${Array.from({ length: corners }, (_, place) => {
    const [angle, radius] = [turn + (2 * Math.PI * place) / corners, place % 2 ? 5.5 * inner : 5.5]
    return `${(radius * Math.sin(angle)).toFixed(1)},${(-radius * Math.cos(angle)).toFixed(1)}`
  }).join("L")}Z`

const OUTLINES: Record<string, string> = {
  circle: "M-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0",
  square: polygon(4, Math.PI / 4),
  diamond: polygon(4, 0, 0.7),
  triangle: polygon(3),
  inverted_triangle: polygon(3, Math.PI),
  hex: polygon(6, Math.PI / 6),
  star: polygon(10, 0, 0.45),
  square_pin: polygon(8, Math.PI / 4, 0.5),
  triangle_pin: polygon(6, 0, 0.35),
  plus: "M-2,-5h4v3h3v4h-3v3h-4v-3h-3v-4h3Z",
  x: "M-3.5,-3.5l7,7m0,-7l-7,7",
}

export function listed({ layers, x, y }: Picture) {
  const within = (value: number, [start, end]: Range) => (value - start) * (end - value) >= 0
  const shows = (layer: Layer) =>
    layer.marks?.some((mark) => within(mark.x, x.range) && within(mark.y, y.range)) ?? itemsOf(layer).length
  return layers.filter((layer): layer is Layer & { legend: string } => Boolean(layer.legend && shows(layer)))
}

/** A sample of the layer, 16 wide and 12 high, around the origin. */
export function swatch(layer: Layer, colour: Palette) {
  const d = layer.lines ? "M-8,0h16" : layer.boxes ? "M-7,-5h14v10h-14Z" : OUTLINES[layer.marker ?? "circle"]
  return svg("path", {
    d,
    fill: layer.fill ? colour(layer.fill) : "none",
    stroke: colour(layer.colour ?? "rule"),
    "stroke-width": layer.lines ? Math.min(layer.width ?? 2, 9) : Math.min(layer.width ?? 1.3, 2),
    "stroke-dasharray": DASHES[layer.dash ?? ""]?.join(" "),
    opacity: layer.alpha,
  })
}

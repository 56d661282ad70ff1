// Draws a picture with BokehJS. Whatever its layers, that takes three renderers, with the styles in columns.
//
// A picture is { x, y, layers, labels, top, bare }. An axis is { range, label, ticks }.
// A layer has a look (colour, fill, alpha, width, dash, marker, size) and one of:
//   boxes: [{ left, right, bottom, top }], shapes: [{ xs, ys }], lines: [[{ x, y }]], marks: [{ x, y }].
// An item may override its layer's look. Colours are names from theme.css, and sizes are in units of the type size.

import { frameOf } from "./axes.js"
import { h, put, svg } from "./dom.js"
import { lettering } from "./labels.js"
import { addPlot, removePlot } from "./plots.js"
import { FAMILY } from "./text.js"

const { Models } = Bokeh
const backstage = document.getElementById("backstage")
export const DASHES = { dashed: [6, 4], dotted: [2, 3], dashdot: [7, 3, 2, 3] }

const palettes = {}

/** The function from a colour's name to its value in a theme. */
export function palette(theme) {
  if (!palettes[theme]) {
    const probe = backstage.appendChild(h("div", { "data-theme": theme }))
    const known = new Map()
    palettes[theme] = (name) => {
      if (!known.has(name))
        known.set(name, getComputedStyle(probe).getPropertyValue(`--${name}`).trim() || name)
      return known.get(name)
    }
  }
  return palettes[theme]
}

const FIELDS = {
  areas: ["Patches", "xs", "ys", "fill_color", "fill_alpha", "line_color", "line_width"],
  lines: ["MultiLine", "xs", "ys", "line_color", "line_alpha", "line_width", "line_dash"],
  marks: ["Scatter", "x", "y", "size", "marker", "fill_color", "line_color", "line_width"],
}

function columnsOf(layers, colour, em) {
  const rows = { areas: [], lines: [], marks: [] }
  const paint = (name) => (name ? colour(name) : "transparent")
  const thickness = (look, usual) => ((look.width ?? usual) * em) / 12
  for (const layer of layers) {
    for (const item of layer.boxes ?? layer.shapes ?? []) {
      const look = { ...layer, ...item }
      const {
        left,
        right,
        bottom,
        top,
        xs = [left, right, right, left],
        ys = [bottom, bottom, top, top],
      } = item
      rows.areas.push([xs, ys, paint(look.fill), look.alpha ?? 1, paint(look.colour), thickness(look, 1)])
    }
    for (const line of layer.lines ?? []) {
      const [xs, ys] = [line.map((point) => point.x), line.map((point) => point.y)]
      rows.lines.push([
        xs,
        ys,
        paint(layer.colour),
        layer.alpha ?? 1,
        thickness(layer, 2),
        DASHES[layer.dash] ?? [],
      ])
    }
    for (const item of layer.marks ?? []) {
      const look = { marker: "circle", ...layer, ...item }
      rows.marks.push([
        item.x,
        item.y,
        look.size * em,
        look.marker,
        paint(look.fill),
        paint(look.colour),
        thickness(look, 1.4),
      ])
    }
  }
  return rows
}

export class Canvas {
  #sources = {}
  #drawn = {}
  #home = h("div")

  constructor(name, backend = "canvas") {
    this.overlay = svg("svg", { "font-family": FAMILY })
    this.elements = [this.#home, this.overlay]
    const renderers = Object.entries(FIELDS).map(([kind, [glyph, ...fields]]) => {
      const data = Object.fromEntries(fields.map((field) => [field, []]))
      this.#sources[kind] = new Models.ColumnDataSource({ data })
      const columns = Object.fromEntries(fields.map((field) => [field, { field }]))
      return new Models.GlyphRenderer({
        name: kind,
        data_source: this.#sources[kind],
        glyph: new Models[glyph](columns),
      })
    })
    const axis = () =>
      new Models.LinearAxis({
        ticker: new Models.FixedTicker(),
        major_tick_in: 0,
        major_tick_out: 4,
        major_label_standoff: 3,
      })
    this.axes = [axis(), axis()]
    this.grids = this.axes.map(({ ticker }, dimension) => new Models.Grid({ dimension, ticker }))
    this.plot = new Models.Plot({
      name,
      renderers,
      below: [this.axes[0]],
      left: [this.axes[1]],
      center: this.grids,
      x_range: new Models.Range1d(),
      y_range: new Models.Range1d(),
      title: new Models.Title(),
      title_location: null,
      toolbar_location: null,
      outline_line_color: null,
      background_fill_color: null,
      border_fill_color: null,
      output_backend: backend,
    })
  }

  /** Apply a change only if it differs from the last one of its kind: a new layout costs more than a paint. */
  #once(kind, value, apply) {
    const key = JSON.stringify(value)
    if (key !== this.#drawn[kind]) apply()
    this.#drawn[kind] = key
  }

  draw(picture, { width, height, em, colour }) {
    const { plot } = this
    const frame = frameOf(picture, width, height, em)
    const ticks = [frame.xTicks, frame.yTicks]
    this.#once("frame", [frame, picture.bare, picture.grid, colour("ink")], () => {
      for (const [side, axis] of this.axes.entries()) {
        axis.ticker.ticks = ticks[side].map(([value]) => value)
        axis.setv({
          visible: !picture.bare,
          major_label_overrides: new Map(ticks[side]),
          major_label_text_font: FAMILY,
          major_label_text_font_size: `${em}px`,
          major_label_text_color: colour("muted"),
          major_tick_line_color: colour("grey"),
          axis_line_color: colour("grey"),
        })
        this.grids[side].setv({
          visible: !picture.bare && picture.grid !== false,
          grid_line_color: colour("grid"),
        })
      }
      const margins = { min_border_left: frame.left, min_border_top: frame.top }
      plot.setv({
        width,
        height,
        ...margins,
        min_border_right: width - frame.right,
        min_border_bottom: height - frame.bottom,
      })
      for (const [name, value] of Object.entries({ width, height })) this.overlay.setAttribute(name, value)
    })
    plot.x_range.setv({ start: picture.x.range[0], end: picture.x.range[1] })
    plot.y_range.setv({ start: picture.y.range[0], end: picture.y.range[1] })
    for (const [kind, rows] of Object.entries(columnsOf(picture.layers, colour, em))) {
      this.#once(kind, rows, () => {
        const fields = FIELDS[kind].slice(1)
        this.#sources[kind].data = Object.fromEntries(
          fields.map((field, place) => [field, rows.map((row) => row[place])]),
        )
      })
    }
    put(this.overlay, lettering(picture, frame, colour))
    this.painted ??= addPlot(this.plot, this.#home)
    return frame
  }

  async remove() {
    await this.painted
    removePlot(this.plot, this.#home)
  }
}

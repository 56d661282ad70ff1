// Draws a picture with BokehJS. Whatever its layers, that takes three renderers, with the styles in columns.

import { constants } from "../core/store"
import { type Frame, frameOf } from "./axes"
import { h, put, svg } from "./dom"
import { lettering } from "./labels"
import type { Layer, Look, Picture, Room } from "./picture"
import { addPlot, removePlot } from "./plots"
import { FAMILY } from "./text"

const { Models } = Bokeh
export const DASHES: Record<string, number[]> = { dashed: [6, 4], dotted: [2, 3], dashdot: [7, 3, 2, 3] }

/** From a colour's name to its value. */
export type Palette = (name: string) => string
export const palette =
  (theme: string): Palette =>
  (name) =>
    constants.palettes[theme][name] ?? name

const FIELDS: Record<string, string[]> = {
  areas: ["Patches", "xs", "ys", "fill_color", "fill_alpha", "line_color", "line_width"],
  lines: ["MultiLine", "xs", "ys", "line_color", "line_alpha", "line_width", "line_dash"],
  marks: ["Scatter", "x", "y", "size", "marker", "fill_color", "line_color", "line_width"],
}

function rowsOf(layers: Layer[], colour: Palette, em: number) {
  const rows: Record<string, unknown[][]> = { areas: [], lines: [], marks: [] }
  const paint = (name?: string | null) => (name ? colour(name) : "transparent")
  const thickness = (look: Look, usual: number) => ((look.width ?? usual) * em) / 12
  for (const layer of layers) {
    const boxes = layer.boxes?.map(({ left, right, bottom, top, ...look }) => ({
      ...look,
      xs: [left, right, right, left],
      ys: [bottom, bottom, top, top],
    }))
    for (const item of boxes ?? layer.shapes ?? []) {
      const look = { ...layer, ...item }
      rows.areas.push([
        item.xs,
        item.ys,
        paint(look.fill),
        look.alpha ?? 1,
        paint(look.colour),
        thickness(look, 1),
      ])
    }
    for (const line of layer.lines ?? []) {
      const [xs, ys] = [line.map((point) => point.x), line.map((point) => point.y)]
      rows.lines.push([
        xs,
        ys,
        paint(layer.colour),
        layer.alpha ?? 1,
        thickness(layer, 2),
        DASHES[layer.dash ?? ""] ?? [],
      ])
    }
    for (const item of layer.marks ?? []) {
      const look = { ...layer, ...item }
      const size = (look.size ?? 1) * em
      rows.marks.push([
        item.x,
        item.y,
        size,
        look.marker ?? "circle",
        paint(look.fill),
        paint(look.colour),
        thickness(look, 1.4),
      ])
    }
  }
  return rows
}

export class Canvas {
  #sources: Record<string, BokehModel> = {}
  #drawn: Record<string, string> = {}
  #home = h("div")
  #tickers = [new Models.FixedTicker(), new Models.FixedTicker()]
  #axes = this.#tickers.map(
    (ticker) =>
      new Models.LinearAxis({ ticker, major_tick_in: 0, major_tick_out: 4, major_label_standoff: 3 }),
  )
  #grids = this.#tickers.map((ticker, dimension) => new Models.Grid({ dimension, ticker }))
  #ranges = [new Models.Range1d(), new Models.Range1d()]
  #plot: BokehModel
  title = new Models.Title()
  overlay = svg("svg", { "font-family": FAMILY })
  elements = [this.#home, this.overlay]
  frame?: Frame
  painted?: Promise<BokehView>

  constructor(name: string, backend = "canvas") {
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
    this.#plot = new Models.Plot({
      name,
      renderers,
      below: [this.#axes[0]],
      left: [this.#axes[1]],
      center: this.#grids,
      x_range: this.#ranges[0],
      y_range: this.#ranges[1],
      title: this.title,
      title_location: null,
      toolbar_location: null,
      outline_line_color: null,
      background_fill_color: null,
      border_fill_color: null,
      output_backend: backend,
    })
  }

  /** Apply a change only if it differs from the last one of its kind: a new layout costs more than a paint. */
  #once(kind: string, value: unknown, apply: () => void) {
    const key = JSON.stringify(value)
    if (key !== this.#drawn[kind]) apply()
    this.#drawn[kind] = key
  }

  draw(picture: Picture, room: Room, colour: Palette) {
    const [{ width, height, em }, frame] = [room, frameOf(picture, room)]
    const ticks = [frame.xTicks, frame.yTicks]
    this.#once("frame", [frame, picture.bare, picture.grid, colour("ink")], () => {
      for (const [side, axis] of this.#axes.entries()) {
        this.#tickers[side].setv({ ticks: ticks[side].map(([value]) => value) })
        axis.setv({
          visible: !picture.bare,
          major_label_overrides: new Map(ticks[side]),
          major_label_text_font: FAMILY,
          major_label_text_font_size: `${em}px`,
          major_label_text_color: colour("muted"),
          major_tick_line_color: colour("grey"),
          axis_line_color: colour("grey"),
        })
        this.#grids[side].setv({
          visible: !picture.bare && picture.grid !== false,
          grid_line_color: colour("grid"),
        })
      }
      const margins = { min_border_left: frame.left, min_border_top: frame.top }
      this.#plot.setv({
        width,
        height,
        ...margins,
        min_border_right: width - frame.right,
        min_border_bottom: height - frame.bottom,
      })
      for (const [name, value] of Object.entries({ width, height }))
        this.overlay.setAttribute(name, `${value}`)
    })
    for (const [side, { range }] of [picture.x, picture.y].entries())
      this.#ranges[side].setv({ start: range[0], end: range[1] })
    for (const [kind, rows] of Object.entries(rowsOf(picture.layers, colour, em))) {
      this.#once(kind, rows, () => {
        const columns = FIELDS[kind].slice(1).map((field, place) => [field, rows.map((row) => row[place])])
        this.#sources[kind].setv({ data: Object.fromEntries(columns) })
      })
    }
    put(this.overlay, lettering(picture, frame, colour))
    this.painted ??= addPlot(this.#plot, this.#home)
    this.frame = frame
  }

  async remove() {
    await this.painted
    removePlot(this.#plot, this.#home)
  }
}

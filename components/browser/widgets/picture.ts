// The parts of a picture, as `bicolor/pictures/picture.py` describes them. A script's picture may hold functions too.

import type { Command, Place, Values } from "../core/records"

export type Range = [number, number]
export type XY = { x: number; y: number }
export type Edges = Record<"left" | "right" | "bottom" | "top", number>

export type Look = Partial<
  Record<"colour" | "fill" | "dash" | "marker", string | null> & Record<"alpha" | "width" | "size", number>
>

export type Item = Look & {
  tip?: string | (() => string)
  click?: () => unknown
  set?: Values
  run?: number
  [column: string]: unknown
}

export type Layer = Look & {
  name?: string
  legend?: string
  faint?: boolean // labels may cover it
  boxes?: (Item & Edges)[]
  shapes?: (Item & { xs: number[]; ys: number[] })[]
  lines?: (Item & XY)[][]
  marks?: (Item & XY)[]
}

export type Axis = { range: Range; ticks?: [number, string][]; integer?: boolean } & Partial<
  Record<"label" | "brief" | "column", string>
>

export type Label = XY & {
  text: string
  sides?: string[]
  room?: Range
  ink?: string
  size?: number
} & Partial<Record<"only" | "centred" | "bold", boolean>>

export type Facts = Record<string, unknown>

export type Picture = {
  x: Axis
  y: Axis
  layers: Layer[]
  labels?: Label[]
  top?: { x: number; text: string }[]
  bare?: boolean
  grid?: boolean
  print_height?: number
  click?: (x: number, y: number) => unknown
  records?: () => Facts[]
  facts?: Facts
} & Partial<Record<"title" | "detail" | "file" | "footnote" | "cursor" | "note", string>>

/** What a card shows. With no layers, and no table, its message shows. */
export type Shown = Partial<Picture> & {
  message?: string
  action?: { label: string; set?: Values; send?: Command }
  dim?: boolean // it is not of the present settings
  at?: Place // it is dimmed at any other
  csv?: boolean // Python writes its CSV
}

export type Room = { width: number; height: number; em: number }

export const itemsOf = (layer: Layer): (Item | Item[])[] =>
  layer.boxes ?? layer.shapes ?? layer.lines ?? layer.marks ?? []

/** An upright line across a range of y. */
export const upright = (x: number, [bottom, top]: Range) => [bottom, top].map((y) => ({ x, y }))

export const isDrawn = (shown: Shown): shown is Shown & Picture => Boolean(shown.layers)

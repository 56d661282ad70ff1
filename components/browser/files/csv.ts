// A chart that the browser draws by itself, as tidy CSV. Python writes every table, and all that holds a user's text.

import { type Facts, type Item, itemsOf, type Layer, type Picture } from "../widgets/picture"
import { plain } from "../widgets/text"

const LOOKS = new Set("tip click set run fill colour size marker width alpha joined xs ys".split(" "))

function cell(value: unknown) {
  const text = typeof value === "number" && !Number.isFinite(value) ? "" : `${value ?? ""}`
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** One record for each point of each layer that has a name. The others only guide the eye. */
export function recordsOf(picture: Picture): Facts[] {
  const title = (key: string) =>
    key === "x" || key === "y"
      ? `${key}: ${picture[key].column ?? plain(picture[key].label ?? "")}`.replace(/: $/, "")
      : key
  const record = (layer: Layer, item: Item) => {
    const columns = Object.entries(item).filter(([key]) => !LOOKS.has(key))
    return { layer: layer.name, ...Object.fromEntries(columns.map(([key, value]) => [title(key), value])) }
  }
  const ofLayer = (layer: Layer) =>
    itemsOf(layer).flatMap((item, place) =>
      Array.isArray(item)
        ? item.map((point) => record(layer, { ...point, part: place + 1 }))
        : [record(layer, item)],
    )
  return picture.records?.() ?? picture.layers.filter((layer) => layer.name).flatMap(ofLayer)
}

/** The facts follow as further columns, and fill in where a record has none of its own. */
export function csvOf(records: Facts[], facts: Facts) {
  const columns = [...new Set([...records.flatMap(Object.keys), ...Object.keys(facts)])]
  const rows = records.map((record) => columns.map((key) => (key in record ? record[key] : facts[key])))
  const text = [columns, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")
  // Without a byte-order mark Excel assumes a legacy code page. But scripts look for a chart's first column
  // by its name, so a "≥" alone brings no mark.
  return (/[^\t-~≥]/.test(text) ? "\ufeff" : "") + text
}

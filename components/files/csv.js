// A chart or a table as tidy CSV. A user's text stays text in a spreadsheet.

import { itemsOf } from "../widgets/legend.js"
import { plain } from "../widgets/text.js"

const LOOKS = new Set([
  "tip",
  "click",
  "fill",
  "colour",
  "size",
  "marker",
  "width",
  "alpha",
  "joined",
  "xs",
  "ys",
])

function cell(value) {
  if (typeof value === "number") return Number.isFinite(value) ? `${value}` : ""
  let text = `${value ?? ""}`
  if (/^'*(\s*[-=+@]|[\t\r])/.test(text) && !/^-\d+(\.\d+)?$/.test(text)) text = `'${text}`
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** One record for each point of each layer that has a name. The others only guide the eye. */
export function recordsOf(picture) {
  if (picture.records) return picture.records()
  const titles = Object.fromEntries(
    ["x", "y"].map((key) => [
      key,
      `${key}: ${picture[key].column ?? plain(picture[key].label ?? "")}`.replace(/: $/, ""),
    ]),
  )
  const record = (layer, item) => ({
    layer: layer.name,
    ...Object.fromEntries(
      Object.entries(item)
        .filter(([key]) => !LOOKS.has(key))
        .map(([key, value]) => [titles[key] ?? key, value]),
    ),
  })
  return picture.layers
    .filter((layer) => layer.name)
    .flatMap((layer) =>
      itemsOf(layer).flatMap((item, place) =>
        layer.lines
          ? item.map((point) => record(layer, { ...point, part: place + 1 }))
          : [record(layer, item)],
      ),
    )
}

/** The facts follow as further columns, and fill in where a record has none of its own. */
export function csvOf(records, facts) {
  const columns = [...new Set([...records.flatMap(Object.keys), ...Object.keys(facts)])]
  const rows = records.map((record) => columns.map((key) => (key in record ? record[key] : facts[key])))
  const text = [columns, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("")
  // Without a byte-order mark Excel assumes a legacy code page. But scripts look for a chart's first column
  // by its name, so there a "≥" alone brings no mark.
  const foreign = columns[0] === "layer" ? /[^\t-~≥]/ : /[^\t-~]/
  return new Blob([foreign.test(text) ? "\ufeff" : "", text], { type: "text/csv" })
}

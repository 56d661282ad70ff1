// The paper's two tables, computed, beside what it prints.

import { set } from "../browser/settings.js"
import { feed, lastValue, settings } from "../browser/store.js"
import { ranked } from "../widgets/controls.js"
import { fixed, h } from "../widgets/dom.js"
import { table } from "../widgets/table.js"
import { rich } from "../widgets/text.js"
import { sliderK } from "./landscape/controls.js"

const inputs = () => [feed("tables"), settings.K]
const waiting = () => ({ message: feed("tables").error || "Computing the thresholds…" })
const facts = { L: null, method: "full equation and paper's method", N_p: null, seed: null }

const records = (K, rows) =>
  rows.map((row) => ({
    K: Number(K),
    threshold: row.name,
    "full equation": row.full,
    "paper's method": row.paper,
    "paper's method, rounded up": row.paper_integer,
    printed: row.printed,
    "why they differ": row.why,
  }))

function ofOneK() {
  const rows = lastValue("tables")?.[settings.K]
  if (!rows) return waiting()
  return {
    title: `Thresholds at K = ${settings.K}`,
    header: ["", "meaning", "full equation", "paper's method", "printed", "why they differ"],
    rows: rows.map((row) => ({
      cells: [
        rich(row.name),
        rich(row.meaning),
        fixed(row.full, 2),
        fixed(row.paper, 2),
        row.printed ?? "–",
        rich(row.why),
      ],
    })),
    records: () => records(settings.K, rows),
    facts,
  }
}

function cellOf({ paper_integer, full_integer, printed }) {
  const differing = [
    ["printed", printed],
    ["full", full_integer],
  ].filter(([, other]) => other !== paper_integer)
  const aside = differing.map(([label, other]) => `${label} ${other ?? "–"}`).join(", ")
  return [`${paper_integer ?? "–"} `, aside && h("span.muted.small", {}, `(${aside})`)]
}

function ofEveryK() {
  const tables = Object.entries(lastValue("tables") ?? {})
  if (!tables.length) return waiting()
  return {
    title: "Tables I and II, computed",
    detail:
      "The next integer up, by the paper's method. The printed value and the full equation's follow where they differ.",
    header: ["K", ...tables[0][1].map(({ name }) => name)],
    rows: tables.map(([K, rows]) => ({
      cells: [K, ...rows.map(cellOf)],
      chosen: Number(K) === settings.K,
      click: () => set({ K }),
    })),
    records: () => tables.flatMap(([K, rows]) => records(K, rows)),
    facts: { ...facts, K: null },
  }
}

export const build = () => ({
  controls: [ranked("first", sliderK())],
  screen: h(
    "div.flowing",
    {},
    table({ name: "Thresholds", inputs, content: ofOneK, prose: [1, 5] }),
    table({ name: "Tables I and II", inputs, content: ofEveryK }),
  ),
})

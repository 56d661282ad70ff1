// The paper's two tables, computed, beside what it prints.

import { set } from "../browser/settings.js"
import { feed, isRegular, lastValue, phaseRows, settings } from "../browser/store.js"
import { ranked } from "../widgets/controls.js"
import { fixed, h } from "../widgets/dom.js"
import { table } from "../widgets/table.js"
import { rich } from "../widgets/text.js"
import { ensembleSwitch, regularOnly, sliderK } from "./landscape/controls.js"
import { THRESHOLDS } from "./phases/looks.js"

const inputs = () => [feed("tables"), phaseRows(), settings.K]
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

/** A table with a row for each K of the phase diagram. */
function byK(heading, cells, record) {
  const rows = Object.values(phaseRows())
  return {
    ...waiting(),
    ...heading,
    rows: rows.map((row) => ({
      cells: [row.K, ...cells(row)],
      chosen: row.K === settings.K,
      click: () => set({ K: row.K }),
    })),
    records: () => rows.map((row) => ({ K: row.K, ...record(row) })),
    facts: { ...facts, K: null, method: "full equation" },
  }
}

const stability = () =>
  byK(
    {
      title: "Where the solution at m = 0 is stable",
      detail: "L_s can be trusted only inside this range.",
      header: ["K", "stable for L", "L_s", "L_s inside?"],
    },
    ({ stable: { low, high, L_s, holds } }) => [
      low < high ? `from ${fixed(low, 2)} to ${fixed(high, 2)}` : "nowhere",
      fixed(L_s, 2),
      holds ? "yes" : "no",
    ],
    ({ stable: { low, high, L_s, holds } }) => ({
      "stable from L": low < high ? low : null,
      "stable to L": low < high ? high : null,
      L_s,
      "L_s inside": holds,
    }),
  )

function poissonCell({ K, complete, thresholds: { full } }, name) {
  if (!full[name]) return complete ? "–" : "sampling…"
  const error = name === "L_f" ? ` ± ${fixed(full.L_f_error, 2)}` : ""
  return [`${fixed(full[name], 2)}${error} `, h("span.muted.small", {}, `(${fixed(full[name] / K, 3)})`)]
}

const poisson = () =>
  byK(
    {
      title: "Thresholds for Poisson degrees",
      detail: "By the full equation, with α = L/K in brackets.",
      header: ["K", ...THRESHOLDS],
    },
    (row) => THRESHOLDS.map((name) => poissonCell(row, name)),
    ({ thresholds: { full } }) =>
      Object.fromEntries([...THRESHOLDS, "L_f_error"].map((name) => [name, full[name]])),
  )

const regularTables = () => [
  table({ name: "Thresholds", inputs, content: ofOneK, prose: [1, 5] }),
  table({ name: "Tables I and II", inputs, content: ofEveryK }),
  table({ name: "Stability", inputs, content: stability }),
]

export const build = () => ({
  controls: [
    ranked("first", sliderK()),
    ensembleSwitch(),
    !isRegular() && regularOnly("The paper's tables and stability"),
  ],
  screen: h(
    "div.flowing",
    {},
    isRegular() ? regularTables() : table({ name: "Poisson thresholds", inputs, content: poisson }),
  ),
})

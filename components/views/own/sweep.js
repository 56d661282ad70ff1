// A sweep's table.

import { state } from "../../browser/store.js"
import { when } from "../../widgets/controls.js"
import { counted, whole } from "../../widgets/dom.js"
import { table } from "../../widgets/table.js"

const SHOWN = 500

function content() {
  if (!state.sweep) return {}
  const { columns, data } = state.sweep.shown
  const text = (value) =>
    typeof value === "number" && !Number.isInteger(value)
      ? `${Number(value.toPrecision(6))}`
      : `${value ?? ""}`
  return {
    title: `Sweep: ${counted(state.sweep.rows, "row")}`,
    detail:
      state.sweep.rows > SHOWN
        ? `the first ${SHOWN} are shown, and a download holds the first ${whole(data.length)}`
        : "",
    verbatim: true,
    header: columns,
    rows: data.slice(0, SHOWN).map((values) => ({ cells: values.map(text) })),
    records: () =>
      data.map((values) => Object.fromEntries(columns.map((column, place) => [column, values[place]]))),
    facts: { K: null, L: null, method: null, N_p: null, seed: null },
  }
}

export const sweepTable = () =>
  when(() => state.sweep, table({ name: "Sweep", inputs: () => [state.sweep], content }))

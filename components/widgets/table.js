// A card with a table that follows the page's state.

import { watch } from "../browser/store.js"
import { card } from "./card.js"
import { h, put } from "./dom.js"
import { rich } from "./text.js"

/**
 * `content()` gives { title, detail, header, rows, records, facts }, or a `message` in place of rows.
 * A row is { cells, chosen, click }. A cell is text or nodes; `prose` lists the columns that may wrap.
 * `records` are the same results for a CSV, with every digit.
 */
export function table({ name, inputs, content, prose = [] }) {
  const body = h("div.scroll")
  const { element, title, detail, save } = card("table", { name, table: content }, body)
  const cell = (tag, value, column) => h(prose.includes(column) ? `${tag}.prose` : tag, {}, value)
  watch(inputs, () => {
    const shown = content()
    put(title, rich(shown.title ?? name, { quiet: true }))
    put(detail, rich(shown.detail ?? "", { quiet: true }))
    save.hidden = !shown.rows?.length
    if (save.hidden) return put(body, h("p.muted", {}, rich(shown.message ?? "")))
    const focused = [...body.querySelectorAll("tr")].indexOf(document.activeElement)
    const lines = shown.rows.map(({ cells, chosen, click }) => {
      const keys = click && {
        tabindex: 0,
        onclick: click,
        onkeydown: (event) => event.key === "Enter" && click(),
      }
      return h(
        chosen ? "tr.chosen" : "tr",
        keys || {},
        cells.map((value, column) => cell("td", value, column)),
      )
    })
    const header = shown.header.map((text, column) =>
      cell("th", shown.verbatim ? text : rich(text, { quiet: true }), column),
    )
    put(body, h("table", {}, h("thead", {}, h("tr", {}, header)), h("tbody", {}, lines)))
    lines[focused - 1]?.focus()
  })
  return element
}

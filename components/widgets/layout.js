// Cards side by side, or one above another. A phone puts them all in one column.

import { h } from "./dom.js"

export const row = (...cards) => h("div.row", {}, cards)
export const stack = (...cards) => h("div.stack", {}, cards)

/** A row that gives way when presenting on a small screen. */
export const lowerRow = (...cards) => h("div.row.lower", {}, cards)

/** The element, with this much room for each unit of its neighbours'. */
export function share(part, element) {
  element.style.flexGrow = part
  return element
}

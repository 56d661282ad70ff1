// The frame of a chart or a table: its heading, and the buttons that save it and let it fill the screen.

import { onClose, refresh } from "../browser/store.js"
import { moduleOf } from "../browser/wire.js"
import { h, iconButton } from "./dom.js"

/** What can be saved from the open view: each is { name, element, picture } or { name, element, rows }. */
export const onShow = new Set()
export const filledCard = () => document.querySelector(".card.filled")

export function fillScreen(element) {
  const before = filledCard()
  before?.classList.remove("filled")
  if (element && element !== before) {
    element.classList.add("filled")
    document.documentElement.requestFullscreen?.().catch(() => {}) // refused, it still fills the window
  } else if (before && document.fullscreenElement) document.exitFullscreen()
  refresh()
}

export function card(kind, content, ...body) {
  const [title, detail] = [h("h2"), h("span.detail")]
  const save = iconButton("download", `Save: ${content.name}`, async () =>
    (await moduleOf("downloads")).offer([entry]),
  )
  const fill = iconButton("fill", `Fill the screen: ${content.name}`, () => fillScreen(element))
  const head = h("div.head", {}, h("div", {}, title, detail), save, fill)
  const element = h(
    `section.card.${kind}`,
    { "data-name": content.name, "aria-label": content.name },
    head,
    body,
  )
  const entry = { ...content, element }
  onShow.add(entry)
  onClose(() => {
    onShow.delete(entry)
    if (filledCard() === element) fillScreen(null)
  })
  return { element, head, title, detail, save }
}

// The frame of a chart or a table: its heading, and the buttons that save it and let it fill the screen.

import { isPage, root } from "../core/root"
import { onClose, refresh } from "../core/store"
import { type Child, h, iconButton } from "./dom"
import type { Room, Shown } from "./picture"

export type Card = { name: string; element: HTMLElement; picture: (room: Room) => Shown }

/** What can be saved from the open view. */
export const onShow = new Set<Card>()
export const filledCard = () => root.querySelector(".card.filled")

export function fillScreen(element: HTMLElement | null) {
  const before = filledCard()
  before?.classList.remove("filled")
  if (element && element !== before) {
    element.classList.add("filled")
    ;(isPage ? document.documentElement : root).requestFullscreen?.().catch(() => {}) // refused, it fills the window
  } else if (before && document.fullscreenElement) document.exitFullscreen()
  refresh()
}

/** Its button for saving raises the event "save" on it. */
export function card(kind: string, name: string, picture: Card["picture"], ...body: Child[]) {
  const [title, detail] = [h("h2"), h("span.detail")]
  const save = iconButton("download", `Save: ${name}`, () =>
    element.dispatchEvent(new CustomEvent("save", { detail: entry })),
  )
  const fill = iconButton("fill", `Fill the screen: ${name}`, () => fillScreen(element))
  const head = h("div.head", {}, h("div", {}, title, detail), save, fill)
  const element = h(`section.card.${kind}`, { "data-name": name, "aria-label": name }, head, body)
  const entry = { name, picture, element }
  onShow.add(entry)
  onClose(() => {
    onShow.delete(entry)
    if (filledCard() === element) fillScreen(null)
  })
  return { element, head, title, detail, save }
}

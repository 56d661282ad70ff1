// The one tooltip: for a term, an icon or a mark, by pointer or by touch.

import { listen, root, under } from "../core/root"
import { h, put } from "./dom"
import { rich } from "./text"

const tip = h("div", { id: "tip", role: "tooltip", popover: "manual" }) // a popover lies above a dialog too

export function showTip(text?: string, x = 0, y = 0) {
  if (!tip.isConnected) root.append(tip)
  tip.togglePopover(Boolean(text))
  if (!text) return
  put(tip, rich(text, { bare: true })).style.left = "0"
  const { offsetWidth: width, offsetHeight: height } = tip
  tip.style.left = `${Math.max(4, Math.min(x + 12, innerWidth - width - 4))}px`
  tip.style.top = `${y + 22 + height > innerHeight ? y - height - 12 : y + 18}px`
}

export function explainTerms() {
  const follow = (event: PointerEvent) => {
    const silent = event.type === "pointerdown" && under(event, "button")
    showTip(silent ? "" : under(event, "[data-tip]")?.dataset.tip, event.clientX, event.clientY)
  }
  for (const name of ["pointerover", "pointerdown"] as const) listen(name, follow)
  listen("pointermove", (event) => under(event, "table") && follow(event)) // "over" stays in a shadow root
  for (const name of ["scroll", "keydown"] as const) listen(name, () => showTip())
  root.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && showTip())
}

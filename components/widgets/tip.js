// The one tooltip: for a term, an icon or a mark, by pointer or by touch.

import { put } from "./dom.js"
import { rich } from "./text.js"

const tip = document.getElementById("tip")

export function showTip(text, x, y, host = document.body) {
  tip.hidden = !text
  if (!text) return
  if (tip.parentNode !== host) host.append(tip) // a dialog lies above all else
  put(tip, rich(text, { bare: true }))
  tip.style.left = "0"
  const { offsetWidth: width, offsetHeight: height } = tip
  tip.style.left = `${Math.max(4, Math.min(x + 12, innerWidth - width - 4))}px`
  tip.style.top = `${y + 22 + height > innerHeight ? y - height - 12 : y + 18}px`
}

export function explainTerms() {
  const follow = (event) => {
    const source = event.target.closest?.("[data-tip]")
    const silent = event.type === "pointerdown" && source?.closest("button")
    showTip(
      !silent && source?.dataset.tip,
      event.clientX,
      event.clientY,
      source?.closest("dialog") ?? undefined,
    )
  }
  for (const name of ["pointerover", "pointerdown"]) addEventListener(name, follow, true)
  for (const name of ["scroll", "keydown"]) addEventListener(name, () => showTip(""), true)
}

// The open view's controls, and what the server is busy with.

import { offline, state, watch } from "../browser/store.js"
import { send } from "../browser/wire.js"
import { button } from "../widgets/controls.js"
import { capitalised, h, put } from "../widgets/dom.js"
import { sections } from "./header.js"

function work() {
  const [text, bar] = [h("div.status", { role: "status" }), h("div.bar")]
  const action = button("", () => send(state.status.action), "plain")
  watch(
    () => [state.status],
    () => {
      text.textContent = state.status.text
      Object.assign(action, { textContent: capitalised(state.status.action), hidden: !state.status.action })
      const { progress } = state.status
      bar.style.setProperty(
        "--share",
        `${100 * (state.status.action === "stop" ? Math.max(progress ?? 0.5, 0.04) : 0)}%`,
      )
    },
  )
  return h("div.work", {}, bar, text, action)
}

/** The status line goes above the folded controls, where it stays in view. */
export function showSidebar(controls) {
  const panel = document.getElementById("controls")
  const unfold = button("More", () => setOpen(!panel.classList.contains("open")), "unfold")
  const setOpen = (open) => {
    panel.classList.toggle("open", open)
    Object.assign(unfold, { textContent: open ? "Less" : "More", ariaExpanded: open })
    if (open) document.querySelector("#view .card")?.scrollIntoView() // into the room above the controls
  }
  const all = controls.flat().filter(Boolean)
  const isFolded = (control) => control.tagName === "DETAILS"
  put(
    panel,
    sections(),
    all.filter((control) => !isFolded(control)),
    !offline && work(),
    all.filter(isFolded),
    unfold,
  )
  setOpen(false)
}

// The tabs, and the buttons that act on the whole lab.

import { set } from "../core/settings"
import { bound, offline, schema, settings } from "../core/store"
import { offerAll } from "../files/downloads"
import { button } from "../widgets/controls"
import { h, iconButton } from "../widgets/dom"
import { showEquations } from "./reference"
import { startTour } from "./tour"

function linkTo(title: string, views: string[]) {
  const element = button(title, () => views.includes(settings.view) || set({ view: views[0], step: 0 }))
  element.id = `to-${title}`
  return bound(element, () => ({ ariaCurrent: views.includes(settings.view) ? "page" : null }))
}

/** The views of the open tab, if it has several. */
export function sections() {
  const views = schema.tabs.find(([, all]) => all.includes(settings.view))?.[1] ?? []
  const links = views.map((view) => linkTo(schema.settings.view.options[view], [view]))
  return views.length > 1 && h("nav.sections", { "aria-label": "Sections" }, links)
}

export function header(notice: HTMLElement) {
  const isDark = () => settings.theme === "dark"
  const present = iconButton("present", "Present", () => set({ present: !settings.present }))
  const theme = iconButton("theme", "Dark theme", () => set({ theme: isDark() ? "light" : "dark" }))
  present.classList.add("presenting")
  return h(
    "header",
    {},
    h("span.brand", {}, "bicolor"),
    h("nav", { id: "tabs", "aria-label": "Views" }, !offline && schema.tabs.map((tab) => linkTo(...tab))),
    h(
      "div",
      { id: "tools" },
      button("Take the tour", startTour, "strong"),
      iconButton("equations", "Equations and terms", showEquations),
      iconButton("download", "Download", offerAll),
      bound(present, () => ({ ariaPressed: `${settings.present}` })),
      bound(theme, () => ({ ariaPressed: `${isDark()}` })),
    ),
    notice,
  )
}

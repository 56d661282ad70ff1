// The five tabs, and the buttons that act on the whole page.

import { set } from "../browser/settings.js"
import { constants, offline, settings, watch } from "../browser/store.js"
import { moduleOf } from "../browser/wire.js"
import { startTour } from "../teaching/tour.js"
import { button } from "../widgets/controls.js"
import { h, iconButton, put } from "../widgets/dom.js"

const TABS = {
  Explore: ["explore"],
  Theory: ["theory", "phases", "tables"],
  Algorithms: ["algorithms", "frontier"],
  "Small instance": ["small", "exact"],
  "Your data": ["data"],
}

function linkTo(title, views) {
  const element = button(title, () => views.includes(settings.view) || set({ view: views[0], step: 0 }))
  watch(
    () => [settings.view],
    () => {
      element.ariaCurrent = views.includes(settings.view) ? "page" : null
    },
  )
  return element
}

/** The views of the open tab, if it has several. */
export function sections() {
  const views = Object.values(TABS).find((all) => all.includes(settings.view))
  const links = views.map((view) => linkTo(constants.schema.choices.view[view], [view]))
  return views.length > 1 && h("nav.sections", { "aria-label": "Sections" }, links)
}

function switchButton(icon, label, isOn, flip) {
  const element = iconButton(icon, label, flip)
  watch(
    () => [isOn()],
    () => {
      element.ariaPressed = isOn()
    },
  )
  return element
}

export function showHeader() {
  put(
    document.getElementById("tabs"),
    offline ? [] : Object.entries(TABS).map(([title, views]) => linkTo(title, views)),
  )
  const isDark = () => settings.theme === "dark"
  const present = switchButton(
    "present",
    "Present",
    () => settings.present,
    () => set({ present: !settings.present }),
  )
  present.classList.add("presenting")
  put(
    document.getElementById("tools"),
    button("Take the tour", startTour, "strong"),
    iconButton("equations", "Equations and terms", async () => (await moduleOf("reference")).showEquations()),
    iconButton("download", "Download", async () => (await moduleOf("downloads")).offerAll()),
    present,
    switchButton("theme", "Dark theme", isDark, () => set({ theme: isDark() ? "light" : "dark" })),
  )
}

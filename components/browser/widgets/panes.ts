// Python's own objects, such as plots and tables. Each is tagged with a name, and goes where that name is shown.

import { backstage } from "../core/root"
import { h } from "./dom"

const homes = new Map<string, HTMLElement>()

export function homeOf(name: string) {
  if (!homes.has(name)) homes.set(name, backstage.appendChild(h("div.home")))
  return homes.get(name) as HTMLElement
}

export function followPanes() {
  const place = () => {
    for (const [index, element] of host.model.get_child("panes").entries()) {
      const home = homeOf(host.model.panes[index].tags[0])
      if (element && element.parentNode !== home) home.replaceChildren(element)
    }
  }
  host.model.on("panes", place)
  // Panel measures every child as soon as one changes, and a new plot cannot be measured before this.
  host.view.on_child_render("panes", () => host.view.update_layout())
  place()
}

// Starts the page, and keeps the open view, the theme and the notice in step with the settings.

import { followAddress } from "../browser/address.js"
import { keepCurve } from "../browser/curves.js"
import { load } from "../browser/settings.js"
import { boot, constants, notify, offline, refresh, scope, settings, state, watch } from "../browser/store.js"
import { moduleOf, openWire } from "../browser/wire.js"
import { beginRuns, showTour } from "../teaching/tour.js"
import { filledCard, fillScreen } from "../widgets/card.js"
import { h, iconButton, put } from "../widgets/dom.js"
import { openPlots } from "../widgets/plots.js"
import { explainTerms } from "../widgets/tip.js"
import { showHeader } from "./header.js"
import { showSidebar } from "./sidebar.js"

const root = document.documentElement
const byId = (id) => document.getElementById(id)
let closeView = () => {}

async function openView() {
  const name = settings.view
  const { build } = await moduleOf(name)
  if (name !== settings.view) return
  closeView()
  closeView = scope(() => {
    const { controls, screen, more = [] } = build()
    showSidebar(controls)
    put(byId("view"), screen).dataset.view = name
    put(byId("more"), more)
  })
  scrollTo(0, 0)
}

/** An offline lesson has one view, and may have only some values of K. */
function stayWithinLesson() {
  const sizes = Object.keys(state.phases).map(Number)
  const K = sizes.reduce((best, size) =>
    Math.abs(size - settings.K) < Math.abs(best - settings.K) ? size : best,
  )
  const L = Math.round((settings.L * constants.extents[K].L_s) / constants.extents[settings.K].L_s)
  load({ view: "explore", K, L })
}

for (const record of boot.curves) keepCurve(record)
for (const row of boot.phases) state.phases[row.K] = row
followAddress(beginRuns)
if (offline) watch(() => [settings.view, settings.K], stayWithinLesson)

const narrow = matchMedia("(max-width: 900px), (max-height: 480px)")
narrow.addEventListener("change", refresh)
watch(
  () => [settings.theme, settings.present, narrow.matches, filledCard()],
  () => {
    root.dataset.theme = settings.theme
    root.classList.toggle("present", settings.present)
    root.classList.toggle("docked", Boolean(settings.present || narrow.matches || filledCard()))
  },
)
watch(
  () => [state.notice],
  () => {
    put(
      byId("notice"),
      h("span", {}, state.notice),
      iconButton("close", "Dismiss", () => notify("")),
    ).hidden = !state.notice
  },
)
addEventListener("keydown", (event) => event.key === "Escape" && fillScreen(null))
addEventListener("fullscreenchange", () => document.fullscreenElement || fillScreen(null))
openPlots()
explainTerms()
showHeader()
showTour()
watch(() => [settings.view], openView)
openWire(beginRuns)

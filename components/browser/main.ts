// Builds one lab, and keeps its view, theme and notice in step with the settings.

import { followAddress } from "./core/address"
import { computed } from "./core/curves"
import { connect, fromModel, receive, send, waiting } from "./core/python"
import type { Values } from "./core/records"
import { backstage, isPage, listen, onRemoval, remove, root } from "./core/root"
import { adopt, alikeDegree, load } from "./core/settings"
import { constants, feed, notify, offline, refresh, scope, settings, state, watch } from "./core/store"
import { guardUploads } from "./files/uploads"
import { header } from "./shell/header"
import { layoutName, showView } from "./shell/layout"
import shell from "./shell/shell.css"
import { tourBanner } from "./shell/tour"
import { filledCard, fillScreen, onShow } from "./widgets/card"
import { h, iconButton, put } from "./widgets/dom"
import { followPanes } from "./widgets/panes"
import { explainTerms } from "./widgets/tip"
import widgets from "./widgets/widgets.css"

/** What a lab hands to the one that replaces it after a dropped connection. Tests use it too. */
const hasMore = () => feed<Values>("facts").value?.has_more
const handle = {
  hasMore,
  page: crypto.getRandomValues(new Uint32Array(4)).join("-"),
  waiting,
  remove,
  onShow,
  load,
  computed,
}
const before = document.querySelector<HTMLElement & { lab: typeof handle }>("body > .lab")
const earlier = isPage ? before?.lab : undefined

/** An offline lesson has one view, and may have only some values of K. */
function stayWithinLesson() {
  const sizes = Object.keys(state.phases[settings.ensemble]).map(Number)
  const [K] = sizes.sort((a, b) => Math.abs(a - settings.K) - Math.abs(b - settings.K))
  load({ view: "explore", ...(K !== settings.K && { K, L: alikeDegree(K) }) })
}

/** Sizes follow the room that the lab has, which is the window only for a whole page. */
function followRoom() {
  const [width, height] = isPage ? [innerWidth, innerHeight] : [root.clientWidth, root.clientHeight]
  const narrow = width <= (isPage ? 900 : 720) || height <= 480
  const rem = settings.present ? Math.max(17, Math.min(0.015 * width, 0.027 * height, 40)) : 0.009 * width
  const sizes = {
    rem: `${settings.present ? rem : Math.min(Math.max(rem, 14), 22)}px`,
    height: `${height}px`,
  }
  for (const [name, value] of Object.entries({ ...constants.palettes[settings.theme], ...sizes }))
    root.style.setProperty(`--${name}`, value)
  const docked = settings.present || narrow || Boolean(filledCard())
  for (const [name, on] of Object.entries({ page: isPage, present: settings.present, narrow, docked }))
    root.classList.toggle(name, on)
  root.dataset.theme = root.style.colorScheme = settings.theme
}

function build() {
  const [controls, view, more] = ["controls", "view", "more"].map((id) => h("div", { id }))
  const notice = h("div.notice", { id: "notice", role: "alert" })
  put(
    root,
    // The style sheets' rem is the lab's own type size, whatever page it is in.
    h("style", {}, (widgets + shell).replace(/(-?[\d.]+)rem\b/g, "calc($1 * var(--rem))")),
    header(notice),
    h("aside", { "aria-label": "Controls" }, controls),
    h("main", {}, h("div.screen", {}, tourBanner(), view), more),
    backstage,
  )
  if (!offline)
    host.el.className = "" // Panel calls its own box “lab” too
  ;(isPage ? document.body : host.el).append(root)
  watch(() => [settings.theme, settings.present, filledCard()], followRoom)
  watch(
    () => [state.notice],
    () => {
      const dismiss = iconButton("close", "Dismiss", () => notify(""))
      put(notice, h("span", {}, state.notice), dismiss).hidden = !state.notice
    },
  )
  let closeView = () => {}
  watch(
    () => [layoutName(), settings.ensemble],
    () => {
      closeView()
      closeView = scope(() => showView(controls, view, more))
    },
  )
  onRemoval(() => closeView())
}

if (earlier) {
  earlier.remove()
  handle.page = earlier.page
  waiting.push(...earlier.waiting)
}
Object.assign(root, { lab: handle }).setAttribute("data-lm-suppress-shortcuts", "true") // JupyterLab's
if (offline) receive(host.model.esm_constants.lesson as string)
else adopt(fromModel())
if (isPage) followAddress(() => send({ kind: "begin" }))
if (offline) watch(() => [settings.view, settings.K, settings.ensemble], stayWithinLesson)
onRemoval(scope(build))
onRemoval(() => root.remove())
new ResizeObserver(() => requestAnimationFrame(followRoom)).observe(root)
listen("resize", followRoom, window)
listen("keydown", (event) => event.key === "Escape" && fillScreen(null))
document.addEventListener("fullscreenchange", () => document.fullscreenElement || fillScreen(null))
explainTerms()
if (!offline) {
  followPanes()
  guardUploads()
  host.model.on("remove", remove)
  connect({ kind: "hello", page: handle.page, again: Boolean(earlier?.hasMore()) })
}
refresh()

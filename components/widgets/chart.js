// A card with a picture that follows the page's state, and answers the pointer.
//
// Beside what canvas.js draws, a picture has a title, and may have a detail, a footnote, `dim` if it is not of the
// present settings, and `click(x, y)`. A mark may have a `tip` and a `click`. With no layers, its `message` shows.

import { onClose, settings, watch } from "../browser/store.js"
import { Canvas, palette } from "./canvas.js"
import { card } from "./card.js"
import { button } from "./controls.js"
import { h, iconButton, put, svg } from "./dom.js"
import { listed, swatch } from "./legend.js"
import { followPointer } from "./pointer.js"
import { plain, rich } from "./text.js"

const TYPE = 0.88 // of the card's own size
let turn = Promise.resolve() // charts appear one by one, in the order in which they were made

/** Rewrite an element only when its content changes, and never let it shrink, so that a drag moves no frame. */
function steady(element) {
  let [last, layout] = [null, null]
  return (key, room, content) => {
    if (room !== layout) element.style.minHeight = ""
    else if (key !== last && element.settled) element.style.minHeight = `${element.settled}px`
    if (key !== last) content()
    ;[last, layout] = [key, room]
  }
}

/** `picture(room)` gets { width, height, em }; it is called again when an item of `inputs()` is replaced. */
export function chart({ name, inputs, picture, tall, zooms = true }) {
  const [stage, legend, footnote, message] = [
    h("div.stage"),
    h("div.legend"),
    h("div.footnote"),
    h("div.message"),
  ]
  const zoomed = (room) => {
    const found = picture(room)
    if (zoom && zoom.title !== found.title) zoom = null
    return zoom && found.layers
      ? { ...found, x: { ...found.x, range: zoom.x }, y: { ...found.y, range: zoom.y } }
      : found
  }
  const { element, head, title, detail, save } = card(
    "chart",
    { name, picture: zoomed },
    stage,
    legend,
    footnote,
  )
  const unzoom = iconButton("unzoom", "Undo the zoom", () => setZoom(null))
  const [setHead, setLegend] = [steady(head), steady(legend)]
  let [canvas, shown, frame, zoom, room, closed, awaited] = [null, null, null, null, null, false, false]
  if (tall) element.style.setProperty("--tall", `${tall}rem`)
  save.before(unzoom)
  stage.append(message)

  function draw() {
    shown = zoomed(room ?? { width: 400, height: 300, em: 12 })
    const colour = palette(settings.theme)
    const heading = [shown.title, shown.detail ?? "", shown.file ?? ""]
    setHead(heading.join(), room?.layout, () => {
      put(title, rich(heading[0], { quiet: true }))
      put(detail, heading[2], heading[2] && heading[1] && ", ", rich(heading[1], { quiet: true }))
    })
    const entries = listed(shown)
    setLegend(entries.map((layer) => layer.legend) + settings.theme, room?.layout, () => {
      const sample = (layer) => svg("svg", { viewBox: "-8 -6 16 12" }, swatch(layer, colour))
      put(
        legend,
        entries.map((layer) => h("span", {}, sample(layer), rich(layer.legend, { quiet: true }))),
      )
    })
    if (footnote.dataset.text !== (shown.footnote ?? ""))
      put(footnote, rich(shown.footnote ?? "", { quiet: true }))
    footnote.dataset.text = shown.footnote ?? ""
    element.classList.toggle("dim", Boolean(shown.dim))
    unzoom.hidden = !zoom
    save.hidden = !shown.layers
    message.hidden = Boolean(shown.layers)
    if (!shown.layers)
      put(message, h("p", {}, rich(shown.message ?? "")), shown.action && button(...shown.action))
    for (const part of canvas?.elements ?? []) part.style.visibility = shown.layers ? "" : "hidden"
    if (!(shown.layers && room?.width > 60 && room.height > 40)) return
    if (canvas) paint(colour)
    else if (!awaited) appear()
  }

  function paint(colour) {
    frame = canvas.draw(shown, { ...room, colour })
    const text = plain(shown.title + (shown.detail ? `;  ${shown.detail}` : ""))
    canvas.overlay.ariaLabel = text
    canvas.painted.then(() => canvas.plot.title.setv({ text }))
  }

  function appear() {
    awaited = true
    turn = turn
      .then(async () => {
        if (closed) return
        canvas = new Canvas(name)
        canvas.overlay.setAttribute("role", "img")
        stage.prepend(...canvas.elements)
        draw()
        await canvas.painted
      })
      .catch(reportError)
  }

  function setZoom(value) {
    zoom = value
    draw()
  }

  const observer = new ResizeObserver(() => {
    const em = TYPE * Number.parseFloat(getComputedStyle(stage).fontSize)
    const layout = `${element.clientWidth} ${em}`
    room = { width: stage.clientWidth, height: stage.clientHeight, em, layout }
    for (const part of [head, legend]) part.settled = part.offsetHeight
    // Drawing may change the heading's height, which an observer must not do in the frame that it reports on.
    requestAnimationFrame(() => closed || draw())
  })
  observer.observe(stage)
  followPointer(stage, () => shown.layers && frame && { shown, frame }, zooms ? setZoom : null)
  watch(() => [settings.theme, ...inputs()], draw)
  onClose(() => {
    closed = true
    observer.disconnect()
    canvas?.remove()
  })
  return element
}

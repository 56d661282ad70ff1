// A card with a picture that follows the lab's state, and answers the pointer.

import { set } from "../core/settings"
import { isCurrent, onClose, settings, watch } from "../core/store"
import { Canvas, palette } from "./canvas"
import { card } from "./card"
import { actionButton } from "./controls"
import { type Child, h, iconButton, put, svg } from "./dom"
import { listed, swatch } from "./legend"
import { isDrawn, type Picture, type Room, type Shown, upright } from "./picture"
import { followPointer, type Zoom } from "./pointer"
import { plain, rich } from "./text"

const TYPE = 0.88 // of the card's own size
let turn = Promise.resolve() // charts appear one by one, in the order in which they were made

/** Rewrite an element only when its content changes, and never let it shrink, so that a drag moves no frame. */
function steady(element: HTMLElement) {
  let [last, layout] = ["", ""]
  return (key: string, now: string, content: () => unknown) => {
    if (now !== layout) element.style.minHeight = ""
    else if (key !== last && element.dataset.settled) element.style.minHeight = `${element.dataset.settled}px`
    if (key !== last) content()
    ;[last, layout] = [key, now]
  }
}

/** With a line that follows the setting that its `cursor` names. */
function withCursor(shown: Shown): Shown {
  if (!(isDrawn(shown) && shown.cursor)) return shown
  const { cursor, x, y, layers } = shown
  const line = { lines: [upright(settings[cursor] as number, y.range)], colour: "ink", width: 1.4 }
  const legend = cursor === "L" ? `L = ${settings.L}` : ""
  const click = (at: number) => set({ [cursor]: Math.round(Math.min(Math.max(at, x.range[0]), x.range[1])) })
  return { ...shown, layers: [...layers, { ...line, legend }], click }
}

type Chart = {
  name: string
  inputs: () => unknown[]
  /** Called again when an item of `inputs()` is replaced. */
  picture: (room: Room) => Shown
  tall?: number // on a phone, in rem
  zooms?: boolean
  /** Python's own plot or table, in place of a canvas. */
  body?: HTMLElement
  classes?: string
}

export function chart({ name, inputs, picture, tall, zooms = true, body, classes = "chart" }: Chart) {
  const [stage, legend, footnote, message, note] = ["stage", "legend", "footnote", "message", "note"].map(
    (part) => h(`div.${part}`),
  )
  let [canvas, zoom]: [Canvas | null, Zoom | null] = [null, null]
  let [shown, room]: [Shown, Room] = [{}, { width: 0, height: 0, em: 12 }]
  let [layout, closed, awaited] = ["", false, false]
  const zoomed = (within: Room): Shown => {
    const found = withCursor(picture(within))
    if (zoom?.title !== found.title) zoom = null
    return zoom && isDrawn(found)
      ? { ...found, x: { ...found.x, range: zoom.x }, y: { ...found.y, range: zoom.y } }
      : found
  }
  const { element, head, title, detail, save } = card(classes, name, zoomed, stage, legend, footnote)
  const unzoom = iconButton("unzoom", "Undo the zoom", () => setZoom(null))
  const [setHead, setLegend] = [steady(head), steady(legend)]
  const quiet = (text = ""): Child => rich(text, { quiet: true })
  if (tall) element.style.setProperty("--tall", `${tall}em`)
  save.before(unzoom)
  put(stage, body, note, message)

  function draw() {
    shown = zoomed(room.width ? room : { width: 400, height: 300, em: 12 })
    const colour = palette(settings.theme)
    setHead([shown.title, shown.detail, shown.file].join(), layout, () => {
      put(title, quiet(shown.title))
      put(detail, shown.file, shown.file && shown.detail && ", ", quiet(shown.detail))
    })
    const entries = isDrawn(shown) ? listed(shown) : []
    setLegend(entries.map((layer) => layer.legend) + settings.theme, layout, () => {
      const samples = entries.map((layer) => svg("svg", { viewBox: "-8 -6 16 12" }, swatch(layer, colour)))
      put(
        legend,
        entries.map((layer, place) => h("span", {}, samples[place], quiet(layer.legend))),
      )
    })
    for (const [part, text = ""] of [
      [footnote, shown.footnote],
      [note, shown.note],
    ] as const) {
      if (part.dataset.text !== text) put(part, quiet(text)).dataset.text = text
    }
    element.classList.toggle("dim", Boolean(shown.dim || (shown.at && !isCurrent(shown.at))))
    const filled = isDrawn(shown) || Boolean(shown.csv)
    ;[unzoom.hidden, save.hidden, message.hidden] = [!zoom, !filled, filled]
    if (!filled)
      put(message, h("p", {}, rich(shown.message ?? "")), shown.action && actionButton(shown.action))
    stage.classList.toggle("empty", !filled)
    if (body || !(isDrawn(shown) && room.width > 60 && room.height > 40)) return
    if (canvas) paint(canvas, shown)
    else if (!awaited) appear()
  }

  function paint(on: Canvas, drawn: Picture) {
    on.draw(drawn, room, palette(settings.theme))
    const text = plain(drawn.title + (drawn.detail ? `;  ${drawn.detail}` : ""))
    on.overlay.ariaLabel = text
    on.painted?.then(() => on.title.setv({ text }))
  }

  function appear() {
    awaited = true
    const first = async () => {
      if (closed) return
      canvas = new Canvas(name)
      canvas.overlay.setAttribute("role", "img")
      stage.prepend(...canvas.elements)
      draw()
      await canvas.painted
    }
    turn = turn.then(first).catch(reportError)
  }

  function setZoom(value: Zoom | null) {
    zoom = value
    draw()
  }

  const observer = new ResizeObserver(() => {
    const em = TYPE * Number.parseFloat(getComputedStyle(stage).fontSize)
    ;[room, layout] = [
      { width: stage.clientWidth, height: stage.clientHeight, em },
      `${element.clientWidth} ${em}`,
    ]
    for (const part of [head, legend]) part.dataset.settled = `${part.offsetHeight}`
    // Drawing may change the heading's height, which an observer must not do in the frame that it reports on.
    requestAnimationFrame(() => closed || draw())
  })
  observer.observe(stage)
  const current = () => (isDrawn(shown) && canvas?.frame ? { shown, frame: canvas.frame } : null)
  followPointer(stage, current, zooms ? setZoom : null)
  watch(() => [settings.theme, ...inputs()], draw)
  onClose(() => {
    closed = true
    observer.disconnect()
    canvas?.remove()
  })
  return element
}

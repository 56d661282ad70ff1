// Tips and clicks on a chart, and a box drawn with the mouse to zoom. A finger only ever scrolls and taps.

import { send } from "../core/python"
import { under } from "../core/root"
import { set } from "../core/settings"
import type { Frame } from "./axes"
import { h } from "./dom"
import type { Edges, Item, Picture, Range, XY } from "./picture"
import { showTip } from "./tip"

export type Zoom = { x: Range; y: Range; title?: string }
type Drawn = { shown: Picture; frame: Frame }

function actionOf({ click, set: values, run }: Item) {
  return click ?? (values ? () => set(values) : run ? () => send({ kind: "choose", number: run }) : undefined)
}

/** The tip and the action at a place in pixels. */
function at({ shown, frame }: Drawn, [px, py]: number[]) {
  const { x, y } = frame.data(px, py)
  const lively = (item: Item) => item.tip || actionOf(item)
  const gap = (mark: Item & XY) =>
    Math.hypot(frame.x(mark.x) - px, frame.y(mark.y) - py) - (actionOf(mark) ? 4 : 0)
  const near = shown.layers
    .flatMap((layer) => layer.marks ?? [])
    .filter((mark) => lively(mark) && gap(mark) < frame.em * Math.max(1.1, (mark.size ?? 0) * 0.6))
    .sort((a, b) => gap(a) - gap(b))
  const holds = (box: Edges) => box.left <= x && x <= box.right && box.bottom <= y && y <= box.top
  const item: Item =
    near[0] ??
    shown.layers.flatMap((layer) => layer.boxes ?? []).findLast((box) => lively(box) && holds(box)) ??
    {}
  const framed = px >= frame.left && px <= frame.right && py >= frame.top && py <= frame.bottom
  return {
    tip: item.tip,
    click: actionOf(item) ?? (framed && shown.click ? () => shown.click?.(x, y) : undefined),
  }
}

export function followPointer(
  stage: HTMLElement,
  current: () => Drawn | null,
  setZoom: ((zoom: Zoom | null) => void) | null,
) {
  const band = h("div.band")
  let start: number[] | null = null
  const place = (event: PointerEvent) => {
    const { left, top } = stage.getBoundingClientRect()
    return [event.clientX - left, event.clientY - top]
  }
  const hover = (event: PointerEvent, drawn = current()) => {
    if (!drawn || under(event, "[data-tip]")) return
    const { tip, click } = at(drawn, place(event))
    showTip(typeof tip === "function" ? tip() : tip, event.clientX, event.clientY)
    stage.style.cursor = click ? "pointer" : ""
  }
  stage.addEventListener("pointerdown", (event) => {
    start = current() && event.button === 0 ? place(event) : null
    if (event.pointerType !== "mouse") hover(event)
  })
  stage.addEventListener("pointermove", (event) => {
    if (event.pointerType !== "mouse") return
    if (!(start && event.buttons && setZoom)) return hover(event)
    const [px, py] = place(event)
    const [width, height] = [Math.abs(px - start[0]), Math.abs(py - start[1])]
    if (Math.min(width, height) < 8) return band.remove()
    stage.setPointerCapture(event.pointerId)
    const [left, top] = [Math.min(px, start[0]), Math.min(py, start[1])]
    band.style.cssText = `inset: ${top}px auto auto ${left}px; width: ${width}px; height: ${height}px`
    stage.append(band)
  })
  stage.addEventListener("pointerup", (event) => {
    const [from, to, drawn] = [start, place(event), current()]
    start = null
    if (!(from && drawn)) return
    if (band.isConnected) {
      band.remove()
      const corners = [from, to].map(([px, py]) => drawn.frame.data(px, py))
      const range = (axis: "x" | "y") => corners.map((corner) => corner[axis]).sort((a, b) => a - b) as Range
      setZoom?.({ x: range("x"), y: range("y"), title: drawn.shown.title })
    } else if (Math.hypot(to[0] - from[0], to[1] - from[1]) < 8) at(drawn, to).click?.()
  })
  stage.addEventListener("click", (event) => {
    const act = under(event, "tr")?.querySelector<HTMLElement>("[data-act]")?.dataset.act // in Python's table
    if (act) actionOf(JSON.parse(act))?.()
  })
  stage.addEventListener("dblclick", () => setZoom?.(null))
}

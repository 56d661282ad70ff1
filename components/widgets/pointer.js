// Tips and clicks on a chart, and a box drawn with the mouse to zoom. A finger only ever scrolls and taps.

import { h } from "./dom.js"
import { showTip } from "./tip.js"

/** `current()` gives { shown, frame } while there is a picture. */
export function followPointer(stage, current, setZoom) {
  const band = h("div.band")
  let start = null
  const place = (event) => {
    const { left, top } = stage.getBoundingClientRect()
    return [event.clientX - left, event.clientY - top]
  }
  const under = (event) => {
    const { shown, frame } = current()
    const [px, py] = place(event)
    const at = frame.data(px, py)
    const gap = (mark) => Math.hypot(frame.x(mark.x) - px, frame.y(mark.y) - py) - (mark.click ? 4 : 0)
    const lively = (item) => item.tip || item.click
    const marks = shown.layers.flatMap((layer) => layer.marks ?? []).filter(lively)
    const near = marks
      .filter((mark) => gap(mark) < frame.em * Math.max(1.1, (mark.size ?? 0) * 0.6))
      .sort((a, b) => gap(a) - gap(b))
    const holds = (box) => box.left <= at.x && at.x <= box.right && box.bottom <= at.y && at.y <= box.top
    const item =
      near[0] ??
      shown.layers.flatMap((layer) => layer.boxes ?? []).findLast((box) => lively(box) && holds(box))
    const framed = px >= frame.left && px <= frame.right && py >= frame.top && py <= frame.bottom
    return {
      tip: item?.tip,
      click: item?.click ?? (framed && shown.click && (() => shown.click(at.x, at.y))),
    }
  }
  const hover = (event) => {
    if (!current() || event.target.closest("[data-tip]")) return
    const { tip, click } = under(event)
    showTip(typeof tip === "function" ? tip() : tip, event.clientX, event.clientY)
    stage.style.cursor = click ? "pointer" : ""
  }
  stage.addEventListener("pointerdown", (event) => {
    start = current() && event.button === 0 ? place(event) : null
    if (event.pointerType !== "mouse") hover(event)
  })
  stage.addEventListener("pointermove", (event) => {
    const [px, py] = place(event)
    if (!(start && event.buttons && setZoom && event.pointerType === "mouse"))
      return event.pointerType === "mouse" && hover(event)
    if (Math.min(Math.abs(px - start[0]), Math.abs(py - start[1])) < 8) return band.remove()
    stage.setPointerCapture(event.pointerId)
    const [left, top] = [Math.min(px, start[0]), Math.min(py, start[1])]
    band.style = `inset: ${top}px auto auto ${left}px; width: ${Math.abs(px - start[0])}px; height: ${Math.abs(py - start[1])}px`
    stage.append(band)
  })
  stage.addEventListener("pointerup", (event) => {
    const [from, to] = [start, place(event)]
    start = null
    if (!(from && current())) return
    if (band.isConnected) {
      band.remove()
      const corners = [from, to].map((corner) => current().frame.data(...corner))
      const range = (axis) => corners.map((corner) => corner[axis]).sort((a, b) => a - b)
      setZoom({ x: range("x"), y: range("y"), title: current().shown.title })
    } else if (Math.hypot(to[0] - from[0], to[1] - from[1]) < 8) (under(event).click || (() => {}))()
  })
  stage.addEventListener("dblclick", () => setZoom?.(null))
}

// Native inputs, each made from the declaration of one setting.

import { send } from "../core/python"
import type { Part } from "../core/records"
import { asText, declared, set } from "../core/settings"
import { bound, notify, settings, watch } from "../core/store"
import { type Child, h } from "./dom"
import { plain, rich } from "./text"

const ARROWS: Record<string, number> = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }
const words = (label: string) => h("span", {}, rich(label, { quiet: true }))
const input = (attributes: Parameters<typeof h>[1]) => h("input", attributes) as HTMLInputElement

export const button = (label: Child, onclick: () => unknown, kind = "") =>
  h(`button.${kind}`, { type: "button", onclick }, label) as HTMLButtonElement

/** A button that Python has described: it changes settings, or sends a command, or both. */
export const actionButton = (action: Pick<Part, "label" | "set" | "send">) =>
  button(action.label, () => {
    notify("")
    if (action.set) set(action.set)
    if (action.send) send(action.send)
  })

function box(key: string, label: string, empty = "none") {
  const { low, integer, doc, allowed } = declared(key)
  const element = input({
    type: "text",
    inputmode: low < 0 ? null : integer ? "numeric" : "decimal",
    "aria-label": plain(label),
    title: `${doc}: ${allowed}`,
    placeholder: declared(key).default === null && empty,
    onchange: () => {
      set({ [key]: element.value })
      element.value = asText(settings[key])
    },
  })
  return bound(element, () => ({ value: asText(settings[key]) }))
}

type Slider = {
  /** Its ends, which stretch to hold a typed value. */
  range?: () => number[] | undefined
  track?: (ends: number[]) => string
  step?: number
  label?: string
}

export function slider(key: string, { range, step = 1, track, label = declared(key).label }: Slider) {
  const [symbol, meaning] = label.split(": ")
  const value = () => settings[key] as number
  const ends = () => {
    const [low, high] = range?.() ?? [declared(key).low, declared(key).high]
    return [Math.min(low, value()), Math.max(high, value())]
  }
  const element = input({
    type: "range",
    role: "slider",
    step,
    "aria-label": `${symbol}: ${meaning}`,
    oninput: () => set({ [key]: element.value }),
  })
  element.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return
    event.preventDefault()
    const [[low, high], next] = [ends(), Number((value() + ARROWS[event.key] * step).toFixed(6))]
    set({ [key]: Math.min(Math.max(next, low), high) })
  })
  watch(
    () => [value(), ...ends(), track?.(ends())],
    () => {
      // The ends come first: a range input clips its value to those that it has.
      const [min, max] = ends()
      Object.assign(element, { min, max, value: value() })
      Object.assign(element, { ariaValueNow: value(), ariaValueMin: min, ariaValueMax: max })
      if (track) element.style.setProperty("--track", track([min, max]))
    },
  )
  const name = h("div.name", {}, h("b", {}, h("i", {}, symbol)), words(meaning))
  return h(`div.slider.slider-${symbol}`, {}, name, element, box(key, symbol))
}

export const options = (titles: object) =>
  Object.entries(titles).map(([value, title]) => h("option", { value }, title))

export function menu(label: string, element: HTMLElement) {
  element.ariaLabel = plain(label)
  return h("label.field", {}, words(label), element)
}

export function tick(label: string, isOn: () => boolean, change: (on: boolean) => void, id?: string) {
  const element = input({ type: "checkbox", id, onchange: () => change(element.checked) })
  return h(
    "label.check",
    {},
    bound(element, () => ({ checked: isOn() })),
    words(label),
  )
}

/** The control that suits a setting's kind. The part's `set` holds settings that change with it. */
export function control({ name: key, label = declared(key).label, hint, set: also }: Part) {
  const { kind, options: titles } = declared(key)
  if (kind === "number") return h("label.field.inline", {}, words(label), box(key, label, hint))
  if (kind === "switch")
    return tick(
      label,
      () => Boolean(settings[key]),
      (on) => set({ [key]: on }),
    )
  if (kind === "choice") {
    const select = h(
      "select",
      { onchange: () => set({ [key]: select.value, ...also }) },
      options(titles),
    ) as HTMLSelectElement
    return menu(
      label,
      bound(select, () => ({ value: asText(settings[key]) })),
    )
  }
  const chosen = () => settings[key] as string[]
  const ticks = Object.entries(titles).map(([value, title]) => {
    const change = (on: boolean) =>
      set({ [key]: [...chosen().filter((item) => item !== value), ...(on ? [value] : [])] })
    return tick(title, () => chosen().includes(value), change)
  })
  return h("fieldset", {}, h("legend", {}, label), ticks)
}

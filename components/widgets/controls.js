// Native inputs, each tied to one setting.

import { asText, set } from "../browser/settings.js"
import { constants, settings, watch } from "../browser/store.js"
import { h } from "./dom.js"
import { plain, rich } from "./text.js"

const { schema } = constants
const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 }

export const button = (label, onclick, kind = "") => h(`button.${kind}`, { type: "button", onclick }, label)
export const buttons = (...all) => h("div.buttons", {}, all)

/** In the dock, only the first and second controls show; a phone shows no second slider. */
export function ranked(rank, control) {
  control.classList.add(rank)
  return control
}

/** Show a control only while it has something to act on. */
export function when(condition, control) {
  watch(
    () => [Boolean(condition())],
    () => {
      control.hidden = !condition()
    },
  )
  return control
}

function box(key, label) {
  const { low, integer, meaning, allowed } = schema.numbers[key]
  const input = h("input", {
    type: "text",
    inputmode: low < 0 ? null : integer ? "numeric" : "decimal",
    "aria-label": plain(label),
    title: `${meaning}: ${allowed}`,
    placeholder: schema.defaults[key] === null ? "none" : null,
    onchange: () => {
      set({ [key]: input.value })
      show()
    },
  })
  const show = () => {
    input.value = asText(settings[key])
  }
  watch(() => [settings[key]], show)
  return input
}

export function number(key, label, empty = "") {
  const input = box(key, label)
  if (empty) input.placeholder = empty
  return h("label.field.inline", {}, h("span", {}, rich(label, { quiet: true })), input)
}

/** `range()` gives its ends, which stretch to hold a typed value. `track()` may give a CSS background. */
export function slider(key, symbol, meaning, { range, step = 1, track } = {}) {
  const ends = () => {
    const [low, high] = range?.() ?? [schema.numbers[key].low, schema.numbers[key].high]
    return [Math.min(low, settings[key]), Math.max(high, settings[key])]
  }
  const input = h("input", {
    type: "range",
    role: "slider",
    step,
    "aria-label": `${symbol}: ${meaning}`,
    oninput: () => set({ [key]: input.value }),
    onkeydown: (event) => {
      if (!(event.key in ARROWS)) return
      event.preventDefault()
      const [low, high] = ends()
      const next = Number((settings[key] + ARROWS[event.key] * step).toFixed(6))
      set({ [key]: Math.min(Math.max(next, low), high) })
    },
  })
  watch(
    () => [settings[key], ...ends(), track?.(ends())],
    () => {
      // The ends come first: a range input clips its value to those that it has.
      const [min, max] = ends()
      Object.assign(input, { min, max })
      Object.assign(input, {
        value: settings[key],
        ariaValueNow: settings[key],
        ariaValueMin: min,
        ariaValueMax: max,
      })
      if (track) input.style.setProperty("--track", track([min, max]))
    },
  )
  const name = h(
    "div.name",
    {},
    h("b", {}, h("i", {}, symbol)),
    h("span", {}, rich(meaning, { quiet: true })),
  )
  return h(`div.slider.slider-${symbol}`, {}, name, input, box(key, symbol))
}

export const options = (titles) =>
  Object.entries(titles).map(([value, title]) => h("option", { value }, title))

export function menu(label, input) {
  input.ariaLabel = plain(label)
  return h("label.field", {}, h("span", {}, rich(label, { quiet: true })), input)
}

/** `also` holds settings that change with it. */
export function select(key, label, also = {}) {
  const input = h(
    "select",
    { onchange: () => set({ [key]: input.value, ...also }) },
    options(schema.choices[key]),
  )
  watch(
    () => [settings[key]],
    () => {
      input.value = settings[key]
    },
  )
  return menu(label, input)
}

function tick(label, isOn, change) {
  const input = h("input", { type: "checkbox", onchange: () => change(input.checked) })
  watch(
    () => [isOn()],
    () => {
      input.checked = isOn()
    },
  )
  return h("label.check", {}, input, h("span", {}, rich(label, { quiet: true })))
}

export const toggle = (key, label) =>
  tick(
    label,
    () => settings[key],
    (on) => set({ [key]: on }),
  )

export function checks(key, label) {
  const change = (value) => (on) =>
    set({ [key]: [...settings[key].filter((item) => item !== value), ...(on ? [value] : [])] })
  const ticks = Object.entries(schema.lists[key]).map(([value, title]) =>
    tick(title, () => settings[key].includes(value), change(value)),
  )
  return h("fieldset", {}, h("legend", {}, label), ticks)
}

export const folded = (title, ...controls) =>
  h("details", {}, h("summary", {}, title), h("div", {}, controls))

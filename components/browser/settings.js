// Every value enters through here, whether typed, dragged or in a link. The server declares what is allowed.

import { constants, notify, refresh, settings, state } from "./store.js"

const { schema, extents } = constants
const listeners = []

export const onSettings = (listener) => listeners.push(listener)
export const asText = (value) => (typeof value === "boolean" ? `${+value}` : `${value ?? ""}`)

function number(key, text) {
  const { name, low, high, integer, allowed } = schema.numbers[key]
  const plain = text.trim().replace("−", "-")
  const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN
  if (value >= low && value <= high && (!integer || Number.isInteger(value))) return value + 0
  throw new RangeError(`${name} = ${text.slice(0, 40) || "(empty)"} is not allowed: it must be ${allowed}.`)
}

function choice(key, text, options) {
  if (options.includes(text)) return text
  throw new RangeError(`${key} = ${text.slice(0, 40)} is not allowed: choose from ${options.join(", ")}.`)
}

function parse(key, text) {
  if (!Object.hasOwn(schema.defaults, key))
    throw new RangeError(`There is no setting called ${key.slice(0, 40)}.`)
  const items = text.split(",").filter(Boolean)
  if (key in schema.numbers) return schema.defaults[key] === null && !text.trim() ? null : number(key, text)
  if (key in schema.choices) {
    const alias = Object.entries(schema.aliases[key] ?? {}).find(([old]) => old === text)
    return choice(key, alias?.[1] ?? text, Object.keys(schema.choices[key]))
  }
  if (key in schema.lists)
    return [...new Set(items)].map((item) => choice(key, item, Object.keys(schema.lists[key])))
  if (schema.switches.includes(key)) return choice(key, text, ["0", "1"]) === "1"
  if (![0, 2].includes(items.length))
    throw new RangeError(`pin = ${text.slice(0, 40)} is not allowed: it must be K,L.`)
  return items.map((item, place) => number("KL"[place], item))
}

/** Set every good value at once, and return a message for each bad one. `reset` first restores the defaults. */
export function load(values, reset = false) {
  const wanted = reset ? { ...schema.defaults } : {}
  const problems = []
  for (const [key, value] of Object.entries(values)) {
    try {
      wanted[key] = parse(key, asText(value))
    } catch (error) {
      problems.push(error.message)
    }
  }
  const changed = Object.keys(wanted).filter((key) => asText(wanted[key]) !== asText(settings[key]))
  for (const key of changed) settings[key] = wanted[key]
  if (changed.length) for (const listener of listeners) listener(changed)
  refresh()
  return problems
}

/** A user's change. A bad value becomes a notice. A new K keeps L/L_s, unless L comes with it. */
export function set(values) {
  const all = { ...values }
  const K = Number(values.K)
  if (K in extents && K !== settings.K && !("L" in values)) {
    const { low, high } = schema.numbers.L
    all.L = Math.min(Math.max(Math.round((settings.L * extents[K].L_s) / extents[settings.K].L_s), low), high)
  }
  if (["view", "K", "L"].some((key) => key in values)) all.compared ??= false
  const problems = load(all)
  if (problems.length || state.notice) notify(problems[0] ?? "")
}

/** What a link needs: the main settings, and any other that was changed. */
export function texts() {
  const changed = Object.keys(settings).filter(
    (key) => asText(settings[key]) !== asText(schema.defaults[key]),
  )
  return Object.fromEntries([...schema.always, ...changed].map((key) => [key, asText(settings[key])]))
}

export function link() {
  const query = new URLSearchParams(texts()).toString().replaceAll("%2C", ",")
  return `${location.href.split(/[?#]/)[0]}?${query}`
}

// Every value enters through here, whether typed, dragged or in a link. Python declares what is allowed.

import type { Declared, Value, Values } from "./records"
import { constants, defaults, notify, refresh, schema, settings, state } from "./store"

const listeners: ((changed: string[]) => void)[] = []

export const onSettings = (listener: (changed: string[]) => void) => listeners.push(listener)
export const asText = (value: unknown) => (typeof value === "boolean" ? `${+value}` : `${value ?? ""}`)
export const declared = (key: string, ensemble = settings.ensemble) =>
  key === "L" ? schema.degrees[ensemble] : schema.settings[key]

function parse(key: string, text: string, rule: Declared): Value {
  const items = text.split(",").filter(Boolean)
  if (rule.kind === "number") {
    const plain = text.trim().replace("−", "-")
    if (!plain && rule.default === null) return null
    const value = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : Number.NaN
    if (value >= rule.low && value <= rule.high && (!rule.integer || Number.isInteger(value)))
      return value + 0
  } else if (rule.kind === "pin") {
    if (items.length === 0) return []
    if (items.length === 2)
      return [parse("K", items[0], declared("K")), parse("L", items[1], declared("L", "poisson"))] as number[]
  } else if (rule.kind === "list") {
    if (items.every((item) => Object.hasOwn(rule.options, item))) return [...new Set(items)]
  } else if (rule.kind === "switch") {
    if (text === "0" || text === "1") return text === "1"
  } else if (Object.hasOwn(rule.options, text)) return text
  else if (rule.aliases && Object.hasOwn(rule.aliases, text)) return rule.aliases[text]
  throw new RangeError(
    `${key} = ${text.slice(0, 40) || "(empty)"} is not allowed: it must be ${rule.allowed}.`,
  )
}

/** Take values that are known to be good. */
export function adopt(values: Values) {
  const changed = Object.keys(values).filter((key) => asText(values[key]) !== asText(settings[key]))
  for (const key of changed) settings[key] = values[key]
  if (changed.length) for (const listener of listeners) listener(changed)
  refresh()
}

/** Set every good value on top of `base`, and return a message for each bad one. */
export function load(values: Values, base: Values = {}) {
  const wanted = { ...base }
  const problems = []
  // The ensemble comes first, since it says which values of L there are.
  for (const key of Object.keys(values).sort((a, b) => +(b === "ensemble") - +(a === "ensemble"))) {
    try {
      if (!Object.hasOwn(defaults, key))
        throw new RangeError(`There is no setting called ${key.slice(0, 40)}.`)
      wanted[key] = parse(key, asText(values[key]), declared(key, wanted.ensemble as string | undefined))
    } catch (error) {
      problems.push((error as Error).message)
    }
  }
  adopt(wanted)
  return problems
}

/** The degree at another K that has the same L/L_s. */
export function alikeDegree(K: number) {
  const { low, high } = declared("L", "regular")
  const extents = constants.extents[settings.ensemble]
  const L = Math.round((settings.L * extents[K].L_s) / extents[settings.K].L_s)
  return Math.min(Math.max(L, low), high)
}

/** A user's change. A bad value becomes a notice. A new K keeps L/L_s, unless L comes with it. */
export function set(values: Values) {
  const all = { ...values }
  const K = Number(values.K)
  if (K in constants.extents.regular && K !== settings.K) all.L ??= alikeDegree(K)
  if (values.ensemble === "regular") all.L ??= Math.max(Math.round(settings.L), 1)
  if (["view", "K", "L", "ensemble"].some((key) => key in values)) all.compared ??= false
  const problems = load(all)
  if (problems.length || state.notice) notify(problems[0] ?? "")
}

/** The settings that differ from their defaults. */
export const changes = (): Values =>
  Object.fromEntries(Object.entries(settings).filter(([key, now]) => asText(now) !== asText(defaults[key])))

/** A link's query: the main settings, and any other that was changed. */
export function query() {
  const pairs = [...new Set([...schema.always, ...Object.keys(changes())])].map((key) => [
    key,
    asText(settings[key]),
  ])
  return `?${new URLSearchParams(pairs).toString().replaceAll("%2C", ",")}`
}

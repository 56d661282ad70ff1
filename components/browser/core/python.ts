// Python's side of the lab. Panel keeps the settings in step; commands go up as messages, and results come down.

import { type CurveRecord, computed, keepCurve } from "./curves"
import type { Command, PhaseRow, Status, Values } from "./records"
import { adopt, asText, onSettings } from "./settings"
import { defaults, type Feed, keepPhases, offline, refresh, setFeed, settings, state, update } from "./store"

const REST = 250 // milliseconds without a move of L or m, before Python hears of it
const SOON = 30 // milliseconds, for all else
const { model, data } = host
// An algorithm's parameters have a dot in their key. Python holds them together, in `tuning`.
const TUNED = Object.keys(defaults).filter((key) => key.includes("."))
const SYNCED = Object.keys(defaults).filter((key) => !key.includes("."))
let [timer, urgent, telling, connected] = [0, false, false, false]

/** Commands that wait for a connection. */
export const waiting: Command[] = []

/** The settings under these names, as Panel's model holds them. */
export function fromModel(names = [...SYNCED, "tuning"]): Values {
  const tuning = model.tuning as Values
  const ofOne = (name: string) =>
    name === "tuning" ? TUNED.map((key) => [key, tuning[key] ?? defaults[key]]) : [[name, model[name]]]
  return Object.fromEntries(names.flatMap(ofOne))
}

function tell() {
  clearTimeout(timer)
  urgent = false
  if (!connected) return
  const known = fromModel()
  const differs = (key: string) => asText(known[key]) !== asText(settings[key])
  const pick = (keys: string[]) => Object.fromEntries(keys.map((key) => [key, settings[key]]))
  const tuning = TUNED.some(differs) && {
    tuning: pick(TUNED.filter((key) => settings[key] !== defaults[key])),
  }
  telling = true
  data.setv({ ...pick(SYNCED.filter(differs)), ...tuning })
  telling = false
}

/** A command follows the settings that it was given under. */
export function send(command: Command) {
  tell()
  if (connected) model.send_msg(command)
  else waiting.push(command)
}

/** While the hand moves over curves that are here already, Python hears nothing. */
export function tellSoon(changed: string[] = []) {
  const dragged = changed.every((key) => ["L", "m", "compared"].includes(key))
  const local = dragged && settings.view !== "small" && (state.playing || computed(settings.K, settings.L))
  if (urgent) return
  clearTimeout(timer)
  urgent = !local
  if (!(local && state.playing)) timer = setTimeout(tell, local ? REST : SOON)
}

/** A message is a JSON list of [name, value] pairs. */
export function receive(message: string) {
  for (const [name, value] of JSON.parse(message) as [string, unknown][]) {
    if (name === "traced") keepCurve(value as CurveRecord)
    else if (name === "phases of K") keepPhases(value as PhaseRow)
    else if (name === "status") state.status = value as Status
    else if (name === "notice") state.notice = value as string
    else if (name === "settings") adopt(value as Values)
    else setFeed(name, value as Feed<unknown>)
  }
  refresh()
}

/** `hello` tells Python which page this is, and whether it has been here before. */
export function connect(hello: Command) {
  if (offline) return
  for (const name of [...SYNCED, "tuning"]) model.on(name, () => telling || adopt(fromModel([name])))
  model.on("msg:custom", receive)
  model.document.on_event("connection_lost", () => {
    connected = false
    update({ status: { text: "Not connected.", action: "", progress: 0 } })
  })
  const greet = () => {
    connected = true
    for (const command of [hello, ...waiting.splice(0)]) send(command)
  }
  model.document.on_event("client_reconnected", greet) // in an app that lets Panel reconnect
  onSettings(tellSoon)
  greet()
}

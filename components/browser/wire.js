// The connection to the server's lab: settings and commands go up, results come down.

import { computed, keepCurve } from "./curves.js"
import { load, onSettings, texts } from "./settings.js"
import { boot, constants, notify, offline, refresh, setFeed, settings, state, update } from "./store.js"

const REST = 250 // milliseconds without a move of L or m, before the server hears of it
const SOON = 30 // milliseconds, for all else
const page = [...crypto.getRandomValues(new Uint8Array(16))]
  .map((byte) => byte.toString(16).padStart(2, "0"))
  .join("")
const handlers = new Map()
let wire = null
let queue = []
let told = ""
let serial = 0
let timer = null
let urgent = false

export const onMessage = (name, handle) => handlers.set(name, handle)

/** Commands follow the settings that they were given under, and wait for the connection. */
export function send(kind, details = {}) {
  if (offline) return
  queueSettings()
  queue.push({ kind, ...details })
  flush()
}

function queueSettings() {
  const values = texts()
  if (JSON.stringify(values) !== told) queue.push({ kind: "settings", values })
  told = JSON.stringify(values)
}

function flush() {
  if (!wire || !queue.length) return
  serial += 1
  wire.up = JSON.stringify([serial, ...queue])
  queue = []
}

/** While the hand moves over curves that are here already, the server hears nothing. */
export function tellSettings(changed = []) {
  const dragged = changed.every((key) => ["L", "m", "compared"].includes(key))
  const local = dragged && settings.view !== "small" && (state.playing || computed(settings.K, settings.L))
  if (urgent) return
  clearTimeout(timer)
  if (local && state.playing) return
  urgent = !local
  timer = setTimeout(
    () => {
      urgent = false
      queueSettings()
      flush()
    },
    local ? REST : SOON,
  )
}

function receive(name, value) {
  if (handlers.has(name)) handlers.get(name)(value)
  else if (name.startsWith("search ")) {
    const others = state.searches.filter((search) => `search ${search.number}` !== name)
    state.searches = [...others, ...(value ? [value] : [])].sort((a, b) => a.number - b.number)
  } else if (["own", "sweep", "status", "notice"].includes(name)) state[name] = value
  else setFeed(name, value)
}

onMessage("traced", keepCurve)
onMessage("phases of K", (row) => {
  if (!state.phases[row.K]) state.phases = { ...state.phases, [row.K]: row }
})
onMessage("settings", (values) => load({ ...values, theme: settings.theme }, true))
onMessage("full", () => {
  showTrouble("The lab is full, so only the curves that came with this page work. It will keep trying.")
  setTimeout(() => location.reload(), 30_000)
})

const scriptsAwaited = new Set()
onMessage("scripts", (scripts) => {
  Object.assign(boot.scripts, scripts)
  for (const check of scriptsAwaited) check()
})

/** The module of a view or a dialog. Its text is fetched when it is first needed. */
export async function moduleOf(entry) {
  const path = constants.entries[entry]
  if (!(path in boot.scripts)) {
    send("script", { view: entry })
    await new Promise((resolve) => {
      const check = () => path in boot.scripts && scriptsAwaited.delete(check) && resolve()
      scriptsAwaited.add(check)
    })
  }
  return window.bicolor.load(path)
}

function showTrouble(text) {
  Object.assign(document.getElementById("link-state"), { textContent: text, hidden: !text })
}

async function connect(token) {
  const address = `${location.origin.replace("http", "ws")}${location.pathname.replace(/\/+$/, "")}/ws`
  const before = new Set(Bokeh.documents)
  await Bokeh.embed.add_document_from_session(address, token, document.getElementById("backstage"))
  const session = Bokeh.documents.find((found) => !before.has(found) && found.get_model_by_name("wire"))
  const model = session.get_model_by_name("wire")
  model.properties.down.change.connect(() => {
    for (const [name, value] of JSON.parse(model.down)[1]) receive(name, value)
    refresh()
  })
  session.on_event("connection_lost", () => {
    if (wire !== model) return
    wire = null
    showTrouble(
      "The connection to the server is lost. The curves on this page still work, and it will reconnect.",
    )
    update({ status: { text: "Not connected.", action: "", progress: 0 } })
    reconnect()
  })
  wire = model
  showTrouble("")
  queue.unshift({ kind: "hello", page, settings: texts() })
  told = ""
  queueSettings()
  flush()
}

/** Each try takes a new session from a new copy of the page. A random wait keeps a class from coming at once. */
async function reconnect() {
  for (let tries = 0; !wire; tries += 1) {
    await new Promise((resolve) =>
      setTimeout(resolve, Math.min(300 * 2 ** tries, 4000) * (0.5 + Math.random())),
    )
    const answer = await fetch(location.href, { cache: "no-store" }).catch(() => null)
    if (!answer?.ok) continue
    const copy = new DOMParser().parseFromString(await answer.text(), "text/html")
    const session = copy.getElementById("session")
    if (session) await tryToken(JSON.parse(session.textContent).token)
    else if (copy.querySelector("[type=password]")) location.reload()
    else showTrouble("The lab is full. The curves on this page still work, and it will keep trying.")
  }
}

function tryToken(token) {
  return connect(token).catch(() => {
    showTrouble(
      `The server sent this page, but refuses its live connection. Whoever runs it should add “--origin ${location.host}” ` +
        `to bicolor serve, or “--allow-websocket-origin ${location.host}” to panel serve. A proxy must pass websockets on.`,
    )
  })
}

/** `begin` is called whenever the server has a new, empty lab for this page. */
export async function openWire(begin) {
  if (offline) return
  onSettings(tellSettings)
  onMessage("welcome", ({ resumed }) => {
    const lost = !resumed && (state.own?.graph || state.searches.length > 1)
    state.searches = []
    state.sweep = null
    if (!resumed) queueMicrotask(begin)
    if (lost)
      queueMicrotask(() =>
        notify("The server no longer has this page's files and solutions. Its settings are kept."),
      )
  })
  await tryToken(JSON.parse(document.getElementById("session").textContent).token)
  await reconnect()
}

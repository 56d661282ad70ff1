// The dialog of everything that can leave the page.

import { notify, offline, settings, state } from "../browser/store.js"
import { onMessage, send } from "../browser/wire.js"
import { factsOfSearch, featured } from "../views/solutions/searches.js"
import { onShow } from "../widgets/card.js"
import { button } from "../widgets/controls.js"
import { dialog, h } from "../widgets/dom.js"
import { csvOf, recordsOf } from "./csv.js"
import { figureOf, ROOM, rasterised } from "./figure.js"
import { factsOf, fileName } from "./provenance.js"

const FORMATS = { hMETIS: "hgr", DIMACS: "cnf", HIF: "json", "Edge list": "txt" }

function save(name, blob) {
  h("a", { href: URL.createObjectURL(blob), download: name }).click()
}

onMessage("download", ({ name, data }) => {
  const text = atob(data)
  const bytes = new Uint8Array(text.length)
  for (let place = 0; place < text.length; place += 1) bytes[place] = text.charCodeAt(place)
  save(name, new Blob([bytes], { type: "application/octet-stream" }))
})

const line = (title, ...offers) => h("div.line", {}, h("span", {}, title), offers)

/** Each button takes the card as it is at the moment of the click. */
function lineOf(card) {
  const content = () => card.picture?.(ROOM) ?? card.table()
  const offer = (ending, make) =>
    button(ending.toUpperCase(), async () => {
      const shown = content()
      const facts = factsOf(shown.facts)
      try {
        save(fileName(card.name, facts, ending), await make(shown, facts))
      } catch (error) {
        document.querySelector("dialog")?.close()
        notify(`“${card.name}” could not be saved: ${error.message}`)
      }
    })
  if (card.element.hidden || !(content().layers || content().rows?.length)) return null
  return line(
    card.name,
    card.picture && offer("png", async (shown, facts) => rasterised(await figureOf(shown, facts), facts)),
    card.picture && offer("svg", figureOf),
    offer("csv", (shown, facts) => csvOf(recordsOf(shown), facts)),
  )
}

export const offer = (cards) => dialog("Download", cards.map(lineOf))

/** The server writes these. The dialog closes, so that its progress or its refusal shows. */
function ask(label, what, name) {
  return button(label, () => {
    document.querySelector("dialog").close()
    send("feature", { number: featured()?.number ?? 0 })
    send("download", { what, name })
  })
}

function serverLines() {
  const search = ["explore", "algorithms", "data"].includes(settings.view) && featured()
  const own = settings.view === "data" &&
    state.own?.graph && { file: state.own.name, K: null, L: null, method: null, N_p: null, seed: null }
  const facts = factsOf(search ? factsOfSearch(search) : own || {})
  const graphs = Object.entries(FORMATS).map(([label, ending]) =>
    ask(label, "hypergraph", fileName("hypergraph", facts, ending)),
  )
  return [
    (search || own) && line(search ? "Hypergraph of the run on show" : "Your hypergraph", graphs),
    search &&
      line(
        search.solved ? "Its solution" : "Its best colouring",
        ask("SAT form", "solution", fileName("solution", facts, "sol")),
        ask("By label", "solution", fileName("solution", facts, "csv")),
      ),
    line(
      "Settings, curves and solutions",
      ask("Save workspace", "workspace", fileName("workspace", factsOf(), "json.gz")),
    ),
    line(
      "Explore's curves in one file, to use with no server",
      ask("Offline lesson", "lesson", "bicolor-lesson.html"),
    ),
  ]
}

export const offerAll = () => dialog("Download", [...onShow].map(lineOf), !offline && serverLines())

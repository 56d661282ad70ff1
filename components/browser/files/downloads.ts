// The dialog of everything that can leave the lab.

import { send } from "../core/python"
import { root } from "../core/root"
import { feed, notify } from "../core/store"
import { type Card, onShow } from "../widgets/card"
import { button } from "../widgets/controls"
import { type Child, dialog, h } from "../widgets/dom"
import { type Facts, isDrawn, type Picture } from "../widgets/picture"
import { csvOf, recordsOf } from "./csv"
import { figureOf, ROOM, rasterised } from "./figure"
import { factsOf, fileName } from "./provenance"

/** Files that Python can write. `formats` gives each button's label with its ending. */
type Offer = { title: string; what: string; facts: Facts; formats: Record<string, string> }

const line = (title: string, ...offers: Child[]) => h("div.line", {}, h("span", {}, title), offers)
const close = () => root.querySelector("dialog")?.close()

/** The dialog closes, so that Python's progress or its refusal shows. */
const ask = (label: string, what: string, own: () => Facts | undefined, ending: string) =>
  button(label, () => {
    close()
    const facts = factsOf(own())
    send({
      kind: "download",
      what,
      name: what === "lesson" ? "bicolor-lesson.html" : fileName(what, facts, ending),
      facts,
    })
  })

/** Each button takes the card as it is at the moment of the click. */
function lineOf({ name, element, picture }: Card) {
  const offer = (ending: string, make: (shown: Picture, facts: Facts) => Blob | Promise<Blob>) =>
    button(ending.toUpperCase(), async () => {
      const shown = picture(ROOM) as Picture
      const facts = factsOf(shown.facts)
      try {
        h("a", {
          href: URL.createObjectURL(await make(shown, facts)),
          download: fileName(name, facts, ending),
        }).click()
      } catch (error) {
        close()
        notify(`“${name}” could not be saved: ${(error as Error).message}`)
      }
    })
  const now = picture(ROOM)
  if (!(element.checkVisibility() && (isDrawn(now) || now.csv))) return null
  return line(
    name,
    isDrawn(now) && offer("png", async (shown, facts) => rasterised(await figureOf(shown, facts), facts)),
    isDrawn(now) && offer("svg", figureOf),
    now.csv
      ? ask("CSV", name, () => picture(ROOM).facts, "csv")
      : offer("csv", (shown, facts) => new Blob([csvOf(recordsOf(shown), facts)], { type: "text/csv" })),
  )
}

export function offerAll() {
  const lines = (feed<Offer[]>("offers").value ?? []).map(({ title, what, facts, formats }) =>
    line(
      title,
      Object.entries(formats).map(([label, ending]) => ask(label, what, () => facts, ending)),
    ),
  )
  dialog("Download", [...onShow].map(lineOf), lines)
}

root.addEventListener(
  "save",
  (event) => dialog("Download", lineOf((event as CustomEvent<Card>).detail)),
  true,
)

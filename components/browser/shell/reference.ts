// What to read: the problem and its paper, the equations with the glossary, and the paper's figures.

import type { Lesson, Part } from "../core/records"
import { constants, notify, offline, settings } from "../core/store"
import { button } from "../widgets/controls"
import { dialog, h } from "../widgets/dom"
import { rich } from "../widgets/text"
import { showLesson } from "./tour"

const { paper, terms, symbols } = constants

/** Browsers offer their clipboard only to secure pages, which a lab's server often is not. */
function cite() {
  const text = h("p", {}, paper.citation)
  const copy = async () => {
    getSelection()?.selectAllChildren(text)
    const done = await navigator.clipboard?.writeText(paper.citation).then(
      () => true,
      () => false,
    )
    if (done || document.execCommand("copy")) pressed.textContent = "Copied"
    else notify("The browser refused to copy. The citation is selected: copy it by hand.")
  }
  const pressed = button("Copy", copy, "strong")
  dialog("Cite", text, h("div", {}, pressed))
}

function showFigures() {
  const offer = (lesson: Lesson, full: boolean) =>
    button(
      `${full ? "Paper's size" : lesson.waits[1] ? "Quick size" : "Show"}: ${lesson.waits[+full]}`,
      () => {
        list.close()
        showLesson(lesson, full)
      },
    )
  const line = (lesson: Lesson) => {
    const title = h("span", {}, rich(lesson.title, { quiet: true }))
    return h("div.line", {}, title, lesson.waits[1] && offer(lesson, true), offer(lesson, false))
  }
  const list = dialog("The paper's figures", constants.figures.map(line))
}

export function intro({ name, label = "" }: Part) {
  const link = h(
    "a",
    { href: `https://doi.org/${paper.doi}`, target: "_blank", rel: "noreferrer" },
    paper.title,
  )
  const figures = !offline && [" · ", button("Paper's figures", showFigures, "plain")]
  const credit = h("p", {}, label, link, " (2008). ", button("Cite", cite, "plain"), figures)
  return h("div.intro", {}, h("h1", {}, rich(name)), credit)
}

export function showEquations() {
  const bare = (text: string) => rich(text, { bare: true })
  const parts = (constants.equations[settings.view] ?? []).map(([sentence, ...formulas]) => {
    const lines = formulas.map((text) => h("span", {}, bare(text)))
    return h("div", {}, h("p", {}, rich(sentence)), h("div.formula", {}, lines))
  })
  const meanings = [
    ...Object.entries(terms).map(([term, [, meaning]]) => [term, meaning]),
    ...Object.entries(symbols),
  ]
  const entries = meanings.map(([name, meaning]) => h("p", {}, h("b", {}, bare(name)), ": ", bare(meaning)))
  dialog("Equations and terms", parts, h("h3", {}, "Terms"), h("div.glossary", {}, entries))
}

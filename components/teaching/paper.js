// The problem, and whose paper this is.

import { constants, notify, offline } from "../browser/store.js"
import { moduleOf } from "../browser/wire.js"
import { button } from "../widgets/controls.js"
import { dialog, h } from "../widgets/dom.js"
import { rich } from "../widgets/text.js"

const TITLE = "Entropy landscape and non-Gibbs solutions in constraint satisfaction problems"
const DOI = "10.1103/PhysRevE.77.031118"
const CITATION = `L. Dall'Asta, A. Ramezanpour and R. Zecchina, “${TITLE}”, Physical Review E 77, 031118 (2008), doi:${DOI}. Computed with bicolor ${constants.version}.`

/** Browsers offer their clipboard only to secure pages, which a lab's server often is not. */
async function copy(element, pressed) {
  getSelection().selectAllChildren(element)
  const done = await navigator.clipboard?.writeText(element.textContent).then(
    () => true,
    () => false,
  )
  if (done || document.execCommand("copy")) pressed.textContent = "Copied"
  else notify("The browser refused to copy. The citation is selected: copy it by hand.")
}

function cite() {
  const text = h("p", {}, CITATION)
  const pressed = button("Copy", () => copy(text, pressed), "strong")
  dialog("Cite", text, h("div", {}, pressed))
}

export const intro = () =>
  h(
    "div.intro",
    {},
    h(
      "h1",
      {},
      rich(
        "Colour N variables with two colours, so that no constraint on K of them sees one colour only. Where do the solutions lie?",
      ),
    ),
    h(
      "p",
      {},
      "Hypergraph bicoloring, after Dall'Asta, Ramezanpour and Zecchina: ",
      h("a", { href: `https://doi.org/${DOI}`, target: "_blank", rel: "noreferrer" }, TITLE),
      " (2008). ",
      button("Cite", cite, "plain"),
      !offline && [
        " · ",
        button("Paper's figures", async () => (await moduleOf("reference")).showFigures(), "plain"),
      ],
    ),
  )

// The user's hypergraph: how it was read, and what can be done with it.

import { notify, state, watch } from "../../browser/store.js"
import { send } from "../../browser/wire.js"
import { button, menu, options } from "../../widgets/controls.js"
import { capitalised, counted, h, put, whole } from "../../widgets/dom.js"
import { rich } from "../../widgets/text.js"

function command(kind, details) {
  notify("")
  send(kind, details)
}

function readingMenu({ formats, graph, name, upload }) {
  const input = h(
    "select",
    { onchange: () => command("reread", { format: input.value }) },
    options({ "": "Choose a format…", ...formats }),
  )
  input.value = (name === upload && graph?.format) || ""
  return menu("Read it as", input)
}

function described(own) {
  const { graph, ensemble, formats } = own
  const sizes = !graph.sizes ? "" : ` of ${[...new Set(graph.sizes)].join(" to ")} vertices`
  const theory = ensemble
    ? `It is regular, with K = ${ensemble[0]} and L = ${ensemble[1]}, so the ensemble's Σ(s) applies if it is also random.`
    : "The regular ensemble's theory does not apply: that needs one K from 3 to 10, and one L."
  return [
    h(
      "p",
      {},
      h("b", {}, own.name),
      `: ${whole(graph.N)} vertices, ${counted(graph.M, "hyperedge")}${sizes}.`,
      graph.format && ` Read as ${formats[graph.format] ?? graph.format}.`,
    ),
    graph.first.length > 0 &&
      h(
        "p.small",
        {},
        h("span.muted", {}, "First hyperedges: "),
        graph.first.map((edge) => `{${edge.join(", ")}}`).join("  "),
      ),
    h(
      "ul.small",
      {},
      h("li", {}, rich(theory)),
      h("li", {}, rich("Its own Σ(s) and s(d) assume few short loops.")),
      graph.notes.map((note) => h("li", {}, capitalised(note))),
    ),
    h(
      "div.line",
      {},
      !own.wants_curve &&
        h(
          "span",
          {},
          button("Compute its Σ(s)", () => command("own_curve")),
        ),
      graph.sizes?.[0] === 1 && button("Drop single-vertex hyperedges", () => command("drop_singletons")),
    ),
  ]
}

const welcome = () =>
  h(
    "div.welcome",
    {},
    h("h2", {}, "Bring a hypergraph of your own"),
    h(
      "p",
      {},
      rich(
        "Open a file, and search it for a colouring with any algorithm. The page then whitens the solution, measures its s(d), and can sample the hypergraph's own Σ(s).",
      ),
    ),
    h(
      "p.small.muted",
      {},
      "It reads lists and tables of hyperedges, 0/1 matrices, JSON, and the usual formats of partitioners and SAT solvers, compressed or not. It always says how it read a file.",
    ),
    button("Try a generated example", () => command("example"), "strong"),
  )

export function ownSummary() {
  const body = h("div.own.scroll")
  watch(
    () => [state.own],
    () => {
      const { own } = state
      const refused =
        own?.upload && own.upload !== own.name && h("p", {}, h("b", {}, own.upload), " has not been read.")
      put(
        body,
        refused,
        refused && readingMenu(own),
        own?.graph ? described(own) : welcome(),
        own?.upload && !refused && readingMenu(own),
      )
    },
  )
  return h("section.card", {}, body)
}

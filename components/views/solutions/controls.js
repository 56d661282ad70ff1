// The controls of a search.

import { constants, settings, state } from "../../browser/store.js"
import { send } from "../../browser/wire.js"
import { button, number, select, when } from "../../widgets/controls.js"
import { h } from "../../widgets/dom.js"
import { find, titleOf } from "./searches.js"

export const finder = () => [
  select("algorithm", "Algorithm"),
  button("Find a solution", () => find([settings.algorithm])),
]

/** `used()` lists the algorithms whose own parameters show. With `drawn`, the hypergraph is a random one. */
export function searchSettings(used, { drawn = true } = {}) {
  const tuning = Object.keys(constants.schema.choices.algorithm).map((algorithm) => {
    const keys = Object.keys(constants.schema.numbers).filter((key) => key.startsWith(`${algorithm}.`))
    const fields = keys.map((key) =>
      number(key, key.split(".")[1].replaceAll("_", " ").replace("beta step", "Δβ, if changed")),
    )
    return (
      keys.length > 0 &&
      when(() => used().includes(algorithm), h("fieldset", {}, h("legend", {}, titleOf(algorithm)), fields))
    )
  })
  return [
    drawn && number("N", "N: variables", "auto"),
    number("seed", "Seed"),
    number("time_limit", "Seconds per search"),
    number("d", "Also give s(d) at d"),
    tuning,
    drawn && button("Plant a solution", () => find(["planted"])),
    when(
      () => state.searches.length,
      button("Clear the runs", () => send("clear")),
    ),
  ]
}

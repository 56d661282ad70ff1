// The law of the cavity field at the chosen m.

import { constants, feed, lastValue, settings } from "../../browser/store.js"
import { chart } from "../../widgets/chart.js"
import { fixed } from "../../widgets/dom.js"
import { isCurrent, ofM } from "./marks.js"

function picture() {
  const law = lastValue("law")
  const title = "Law of the cavity field"
  if (!law || feed("law").error) return { title, message: feed("law").error || "Computing the law…" }
  const { m, frozen, status } = law.point
  if (!["ok", "trivial"].includes(status))
    return { title, message: `The point at ${ofM(m)} is ${status}. Choose another m.` }
  const top = 1.25 * Math.max(1, ...law.density)
  const atoms = (frozen ? [0, 1] : []).map((x) => ({ x, y: 0.8 * top * frozen, mass: frozen / 2 }))
  const stale = !isCurrent(law) || m !== settings.m
  return {
    title,
    detail: `${stale ? `L = ${law.L}, ` : ""}${ofM(m)}: ${fixed(100 * frozen, 2)} % frozen`,
    dim: stale,
    x: { range: [-0.04, 1.04], label: "r: the chance of colour 0", column: "r = mu(0)" },
    y: { range: [0, top], label: "density ρ(r)", column: "rho(r)" },
    layers: [
      {
        name: "soft",
        legend: `unfrozen fields, blurred by ${constants.blur}`,
        lines: law.r.length ? [law.r.map((x, place) => ({ x, y: law.density[place] }))] : [],
        colour: "curve",
      },
      { lines: atoms.map((atom) => [{ x: atom.x, y: 0 }, atom]), colour: "red", width: 3 },
      {
        name: "atoms",
        legend: "frozen fields, with their share",
        marks: atoms,
        marker: "triangle",
        fill: "red",
        size: 1,
      },
    ],
    labels: atoms.map((atom) => ({ ...atom, text: fixed(atom.mass), sides: [atom.x ? "nw" : "ne"] })),
    facts: { K: law.K, L: law.L, method: "quadrature" },
  }
}

export const fieldLawChart = () =>
  chart({
    name: "Law of the cavity field",
    inputs: () => [feed("law"), settings.K, settings.L, settings.m],
    picture,
  })

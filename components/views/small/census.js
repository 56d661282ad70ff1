// The pictures of an enumeration at one M: its clusters, their frozen variables, and s(d).

import { set } from "../../browser/settings.js"
import { feed, lastValue, settings } from "../../browser/store.js"
import { padded } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { when } from "../../widgets/controls.js"
import { counted, fixed, whole } from "../../widgets/dom.js"
import { widthOf } from "../../widgets/text.js"
import { tiles } from "./treemap.js"

const ROWS = 8
export const exactFacts = () => ({
  K: settings.exact_K,
  L: null,
  N: settings.exact_N,
  M: settings.exact_M,
  method: "enumeration",
  N_p: null,
})
const census = () => (feed("census").error ? null : lastValue("census"))

/** With no cluster to show, only the first of these cards stays, to say why. */
function censusChart(name, picture, first = false) {
  const drawn = (room) => {
    const found = census()
    if (found?.clusters.length) return { facts: exactFacts(), ...picture(found, room) }
    return {
      title: name,
      message:
        feed("census").error ||
        (found ? `No solution is left at M = ${found.tally.M}. Lower M.` : "Enumerating the solutions…"),
    }
  }
  return when(
    () => first || census()?.clusters.length,
    chart({ name, inputs: () => [feed("census")], picture: drawn, zooms: false }),
  )
}

/** From cream to blue, as more of the variables are frozen. It stays light on either page. */
const shade = (share) =>
  `rgb(${[
    [244, 90],
    [241, 165],
    [228, 220],
  ].map(([from, to]) => Math.round(from + share * (to - from)))})`

/** Both lines, or the first alone if it can stand so, as far as the tile has room. */
function tileLabels(box, lines, em, alone) {
  const fits = (shown) =>
    shown.every((text) => widthOf(text, em) + 6 < box.right - box.left) &&
    1.45 * em * shown.length < box.top - box.bottom
  const shown = [lines, ...(alone ? [lines.slice(0, 1)] : [])].find(fits) ?? []
  const [x, y] = [(box.left + box.right) / 2, (box.bottom + box.top) / 2]
  return shown.map((text, place) => ({
    x,
    y: y - 1.4 * em * (place - (shown.length - 1) / 2),
    text,
    centred: true,
    ink: "on-fill",
  }))
}

function treemap({ clusters, tally, chosen, N }, { width, height, em }) {
  const sizes = clusters.map(({ size }) => size)
  const rest = tally.solutions - sizes.reduce((sum, size) => sum + size)
  const boxes = tiles(rest ? [...sizes, rest] : sizes, {
    left: 2,
    right: width - 2,
    bottom: 2,
    top: height - 2,
  })
  const own = clusters.map(({ size, frozen }, place) => ({
    ...boxes[place],
    rank: place + 1,
    frozen,
    share: frozen / N,
    solutions: size,
    fill: shade(frozen / N),
    tip: `cluster ${place + 1}: ${counted(size, "solution")}, ${frozen} frozen variables`,
    click: () => set({ cluster: place + 1 }),
  }))
  const others = boxes.slice(sizes.length)
  return {
    title: `M = ${tally.M}: ${counted(tally.solutions, "solution")} in ${counted(tally.clusters, "cluster")}`,
    footnote: "A tile is a cluster. Its area counts its solutions, and bluer is more frozen.",
    bare: true,
    x: { range: [0, width] },
    y: { range: [0, height] },
    layers: [
      { name: "clusters", boxes: own, colour: "#555555", width: 0.8 },
      { name: "others", boxes: others, fill: "#c8c8c8", colour: "#555555", width: 0.8 },
      { name: "chosen", boxes: [boxes[chosen - 1]], colour: "red", width: 3.5 },
    ],
    labels: [
      ...own.flatMap((box) => tileLabels(box, [whole(box.solutions), `${box.frozen} frozen`], em, true)),
      ...others.flatMap((box) =>
        tileLabels(box, [whole(tally.clusters - sizes.length), "smaller clusters"], em, false),
      ),
    ],
  }
}

function patterns({ clusters, chosen, N }, { width, height, em }) {
  const first = Math.floor((chosen - 1) / ROWS) * ROWS + 1
  const rows = clusters
    .slice(first - 1, first - 1 + ROWS)
    .map((cluster, place) => ({ ...cluster, rank: first + place }))
  const cells = rows.flatMap(({ pattern, rank }) =>
    [...pattern].map((colour, place) => ({ x: place + 1, y: rank, colour })),
  )
  const layer = (wanted, legend, fill) => ({
    name: "cells",
    legend,
    fill,
    boxes: cells
      .filter(({ colour }) => colour === wanted)
      .map(({ x, y }) => ({
        left: x - 0.46,
        right: x + 0.46,
        bottom: y - 0.44,
        top: y + 0.44,
        value: wanted,
      })),
  })
  const legible = (width - 7 * em) / N > 0.8 * em && (height - 4 * em) / ROWS > 1.3 * em
  return {
    title: `Cluster ${chosen}: ${clusters[chosen - 1].frozen} of ${N} variables frozen`,
    grid: false,
    x: { range: [0.4, N + 0.6], label: "variable", integer: true },
    y: {
      range: [first + ROWS - 0.4, first - 0.6],
      label: "cluster (its solutions)",
      brief: "cluster",
      ticks: rows.map(({ rank, size }) => [rank, `${rank} (${whole(size)})`]),
    },
    layers: [
      layer("0", "frozen to colour 0", "#56b4e9"),
      layer("1", "frozen to colour 1", "#e69f00"),
      layer(".", "unfrozen", "grid"),
      {
        name: "chosen",
        boxes: [{ left: 0.5, right: N + 0.5, bottom: chosen - 0.5, top: chosen + 0.5 }],
        colour: "red",
        width: 2,
      },
    ],
    labels: legible
      ? cells
          .filter(({ colour }) => colour !== ".")
          .map(({ x, y, colour }) => ({ x, y, text: colour, size: 0.85, centred: true, ink: "on-fill" }))
      : [],
    click: (_, y) => rows.some(({ rank }) => rank === Math.round(y)) && set({ cluster: Math.round(y) }),
  }
}

function distances({ exact, inside, profile, chosen }) {
  const marks = (pairs) => pairs.map(([x, y]) => ({ x, y, tip: `d = ${fixed(x, 3)}\ns = ${fixed(y)}` }))
  const bp = profile?.points.map(({ d, s }) => ({ x: d, y: s })) ?? []
  return {
    title: `s(d) around the centre of cluster ${chosen}`,
    x: { range: [-0.03, 1.03], label: "distance d" },
    y: { range: padded([0.05, ...[...marks(exact), ...bp].map(({ y }) => y)], 0.08, 0.1), label: "s(d)" },
    layers: [
      { name: "exact", legend: "all solutions", marks: marks(exact), colour: "ink", size: 0.8, width: 1 },
      { name: "inside", legend: "this cluster", marks: marks(inside), fill: "red", size: 0.5 },
      { name: "bp", legend: "BP, a large-N formula", lines: bp.length ? [bp] : [], colour: "curve" },
    ],
  }
}

export const clusterMap = () => censusChart("Clusters", treemap, true)
export const frozenChart = () => censusChart("Frozen variables", patterns)
export const exactProfile = () => censusChart("Exact s(d)", distances)

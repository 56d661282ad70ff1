// The three pictures of one run: its search, its s(d), and its whitening.

import { phaseAt } from "../../browser/curves.js"
import { feed, settings, state, watch } from "../../browser/store.js"
import { send } from "../../browser/wire.js"
import { padded, runningSums } from "../../widgets/axes.js"
import { chart } from "../../widgets/chart.js"
import { when } from "../../widgets/controls.js"
import { capitalised, fixed, short, whole } from "../../widgets/dom.js"
import {
  featured,
  find,
  lookOf,
  origin,
  searchesHere,
  searchInputs,
  shownSearch,
  titleOf,
} from "./searches.js"

const isGiven = (search) => ["planted", "uploaded"].includes(search.algorithm)
const hasProfile = (search) => search.profile?.points.length || search.profile?.ending
const isPastTheEnd = () => settings.view !== "data" && phaseAt(settings.K, settings.L) === "no solution"
const heightOf = (count) => (count ? Math.log10(count) + 0.5 : 0) // a logarithmic axis with room for zero

function invitation(title) {
  if (state.status.text.includes("search") || state.status.text.startsWith("Compiling"))
    return { title, message: state.status.text }
  if (isPastTheEnd())
    return { title, message: "Past L_s a large hypergraph has no solution to find. Lower L." }
  return {
    title,
    message: "Search one hypergraph, and see which kind of cluster its solution lies in.",
    action: ["Find a solution", () => find([settings.algorithm])],
  }
}

function verdict(search) {
  if (!search.failure) return ""
  const reason = `${capitalised(search.failure)}.`
  if (search.impossible || isGiven(search)) return reason
  if (isPastTheEnd()) return `${reason} Past L_s a large hypergraph has no solution.`
  const advice = search.file
    ? "Try more time or another algorithm."
    : "Try a smaller L, more time or another algorithm."
  const halfway = search.trace.find(([sweeps]) => sweeps >= search.trace.at(-1)[0] / 2)?.[1]
  const course = halfway <= 1.25 * search.violated + 2 ? "levelled off at" : "got no lower than"
  return `No solution: the violations ${course} ${whole(search.violated)}. ${reason} ${advice}`
}

function searchPicture() {
  const search = shownSearch()
  if (!search) return invitation("Search")
  const progress = search.solved
    ? `solved in ${short(search.seconds)} seconds`
    : search.failure
      ? "failed"
      : search.stage
  const heading = {
    title: "Search",
    ...origin(
      search,
      `${titleOf(search.algorithm)}, N = ${whole(search.N)}${search.beta_step ? `, Δβ = ${short(search.beta_step)}` : ""}${isGiven(search) ? "" : `: ${progress}`}`,
    ),
  }
  if (isGiven(search) || search.trace.length < 2) {
    const given =
      search.algorithm === "planted"
        ? "The hypergraph was built around this solution."
        : "You brought this solution."
    return {
      ...heading,
      dim: false,
      message:
        verdict(search) ||
        (isGiven(search)
          ? given
          : search.solved
            ? "The first random colouring was a solution."
            : "Searching…"),
    }
  }
  const line = search.trace.map(([x, count]) => ({ x, y: heightOf(count) }))
  return {
    ...heading,
    footnote: verdict(search),
    x: { range: padded([0, 10, line.at(-1).x], 0.02), label: "sweeps", integer: true },
    y: {
      range: padded([0, 1, ...line.map(({ y }) => y)]),
      label: "violated constraints",
      brief: "violated",
      ticks: [0, ...Array.from({ length: 8 }, (_, power) => 10 ** power)].map((count) => [
        heightOf(count),
        whole(count),
      ]),
    },
    layers: [
      { lines: [line], colour: "red" },
      { marks: line.slice(-1), fill: "red", size: 0.65 },
    ],
    records: () => search.trace.map(([sweeps, violated]) => ({ sweeps, violated })),
  }
}

function profilePicture() {
  const search = shownSearch(hasProfile)
  const title = "s(d) of a solution"
  if (!search) return { title, message: "This needs a solution." }
  const { points, ending, s_star, reached_maximum, extrapolated } = search.profile
  const place = ({ d, s }) => ({ x: d, y: s })
  const mark = (point) => ({ ...place(point), tip: `d = ${fixed(point.d, 5)}\ns = ${fixed(point.s, 5)}` })
  const distance = search === featured() && settings.d ? feed("distance") : {}
  const figures = [
    ending && s_star !== null && `s* ${reached_maximum ? "=" : "≥"} ${fixed(s_star)}`,
    distance.done &&
      `s(${settings.d}) ${distance.value ? `= ${fixed(distance.value.s)}` : "does not converge"}`,
  ]
  const heading = { title, ...origin(search, figures.filter(Boolean).join(", ")) }
  if (!points.length) return { ...heading, message: `${capitalised(ending)}.` }
  const top = ending && extrapolated ? [extrapolated] : []
  const others = searchesHere().filter(
    (other) => other !== search && other.profile?.points.length && !heading.dim,
  )
  const layers = [
    ...others.map((other) => ({
      name: "others",
      lines: [other.profile.points.map(place)],
      colour: lookOf(other.algorithm).fill,
      alpha: 0.6,
      width: 1.2,
    })),
    { lines: [points.map(place)], colour: "curve" },
    { lines: top.map((end) => [points.at(-1), end].map(place)), colour: "curve", dash: "dotted" },
    {
      name: "points",
      marks: points.map((point) => ({ ...mark(point), multiplier: point.x })),
      fill: "curve",
      size: 0.42,
    },
    {
      name: "last",
      legend: "where BP stops",
      marks: ending.startsWith("BP") ? [place(points.at(-1))] : [],
      marker: "x",
      colour: "red",
      size: 0.9,
      width: 2,
    },
    {
      name: "top",
      legend: "extrapolated top",
      marks: top.map(mark),
      colour: "curve",
      fill: "card",
      size: 0.65,
    },
    {
      name: "asked",
      legend: "at the given d",
      marks: distance.value ? [mark(distance.value)] : [],
      marker: "diamond",
      fill: "green",
      size: 1.1,
    },
  ]
  const all = [{ x: 0, y: 0 }, ...layers.flatMap((layer) => layer.marks ?? layer.lines.flat())]
  return {
    ...heading,
    facts: { ...heading.facts, "s*": s_star, bound: reached_maximum ? null : "≥" },
    x: {
      range: padded(
        all.map(({ x }) => x),
        0,
      ),
      label: "distance d",
    },
    y: {
      range: padded(
        all.map(({ y }) => y),
        0,
        0.12,
      ),
      label: "s(d)",
    },
    layers,
  }
}

function whiteningPicture() {
  const search = shownSearch((each) => each.whitening)
  if (!search) return { title: "Whitening", message: "This needs a solution." }
  const { fractions, frozen } = search.whitening
  const sums = runningSums([0, ...fractions])
  return {
    title: `Whitening: ${frozen ? "frozen" : "unfrozen"}`,
    ...origin(
      search,
      frozen ? `${fixed((100 * frozen) / search.N, 1)} % stay` : `${fractions.length} rounds`,
    ),
    x: { range: [0, fractions.length + 1], label: "round", integer: true },
    y: { range: [0, 1.04], label: "variables freed", brief: "freed", column: "fraction whitened" },
    layers: [
      {
        name: "each round",
        legend: "in this round",
        boxes: fractions.map((top, place) => ({ left: place + 0.6, right: place + 1.4, bottom: 0, top })),
        fill: "sky",
      },
      { name: "so far", legend: "so far", lines: [sums.map((y, x) => ({ x, y }))], colour: "curve" },
    ],
  }
}

/** A card with nothing to show gives its room to the others. With `brief`, a search that succeeded does too. */
export function runCards({ brief = false } = {}) {
  watch(
    () => [featured()?.number],
    () => featured() && send("feature", { number: featured().number }),
  )
  const searching = () => !brief || !shownSearch()?.whitening
  const cards = [
    [searching, "Search", () => [...searchInputs(), !shownSearch() && state.status], searchPicture],
    [
      () => shownSearch(hasProfile),
      "Entropy against distance",
      () => [...searchInputs(), feed("distance"), settings.d],
      profilePicture,
    ],
    [
      () => shownSearch((each) => each.whitening) && !(brief && searching() && shownSearch(hasProfile)),
      "Whitening",
      searchInputs,
      whiteningPicture,
    ],
  ]
  return cards.map(([shows, name, inputs, picture]) =>
    when(shows, chart({ name, inputs, picture, tall: 15 })),
  )
}

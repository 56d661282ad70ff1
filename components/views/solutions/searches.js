// Which of the page's searches the views show, and how each algorithm looks.

import { set } from "../../browser/settings.js"
import { constants, settings, state, update } from "../../browser/store.js"
import { send } from "../../browser/wire.js"
import { fixed, whole } from "../../widgets/dom.js"

const TITLES = { ...constants.schema.choices.algorithm, planted: "Planted", uploaded: "Uploaded" }
const COLOURS = ["green", "pink", "orange", "red", "sky"]
const MARKERS = [
  "star",
  "triangle",
  "inverted_triangle",
  "diamond",
  "hex",
  "plus",
  "square_pin",
  "triangle_pin",
]
const FEWEST_VARIABLES = 1000 // below this, a solution's s* says little about the large-N curve

export const titleOf = (algorithm) => TITLES[algorithm]
export const searchInputs = () => [
  state.searches,
  state.selected,
  settings.K,
  settings.L,
  settings.view,
  settings.ensemble,
]

export function lookOf(algorithm) {
  const place = Object.keys(TITLES).indexOf(algorithm)
  return {
    marker: MARKERS[place % MARKERS.length],
    fill: COLOURS[place % COLOURS.length],
    colour: "ink",
    width: 0.7,
  }
}

const isHere = (search) =>
  settings.view === "data"
    ? search.open
    : !search.file &&
      search.K === settings.K &&
      search.L === settings.L &&
      search.family === settings.ensemble
export const searchesHere = () => state.searches.filter(isHere)

/** The chosen search, or else a running one, or else the newest, among those that `fit`. */
function best(fit) {
  const searches = state.searches.filter(fit)
  return (
    searches.find(({ number }) => number === state.selected) ??
    searches.find(({ running }) => running) ??
    searches.at(-1)
  )
}

export const featured = () => best(isHere)

/** The featured search if it has what a view needs. Otherwise an earlier one that has, which the view dims. */
export function shownSearch(has = () => true) {
  const first = featured()
  if (first && has(first)) return first
  return (
    best((search) => isHere(search) && has(search)) ??
    best((search) => Boolean(search.file) === (settings.view === "data") && has(search))
  )
}

/** s*, once s(d) is complete. */
export const entropyOf = (search) => (search.profile?.ending ? search.profile.s_star : null)
export const isLowerEstimate = (search) => entropyOf(search) !== null && !search.profile.reached_maximum
export const bounded = (value, lower) => (value === null ? "–" : `${lower ? "≥ " : ""}${fixed(value)}`)
export const ensembleOf = ({ K, L, family }) => `K = ${K}, ${family === "poisson" ? "Poisson " : ""}L = ${L}`
const isSmall = (search) => !search.file && search.N < FEWEST_VARIABLES

/** The heading's part that says whose run a picture shows. */
export function origin(search, detail) {
  const elsewhere = !isHere(search) && !search.file && `last run, at ${ensembleOf(search)}`
  const earlier = isHere(search) && search !== featured() && "an earlier run"
  const parts = [detail, elsewhere || earlier].filter(Boolean)
  return {
    detail: parts.join("; "),
    file: !isHere(search) && search.file,
    dim: search !== featured(),
    facts: factsOfSearch(search),
  }
}

export const factsOfSearch = ({ K, L, N, algorithm, seed, file, family }) => ({
  K: K || null,
  L: L || null,
  method: algorithm,
  N_p: null,
  seed,
  N,
  ...(file ? { file, ensemble: null } : { ensemble: family }),
})

/** Show one search, moving to where it belongs. */
export function choose(search) {
  if (search.file) {
    set({ view: "data" })
    if (!search.open) send("reopen", { number: search.number })
  } else if (!isHere(search))
    set({
      ensemble: search.family,
      K: search.K,
      L: search.L,
      view: settings.view === "data" ? "explore" : settings.view,
    })
  update({ selected: search.number })
}

/** A layer for each algorithm, with a mark at the s* of each of its solutions. `heightAt(s)` puts it on a curve. */
export function solutionLayers(heightAt) {
  const solved = searchesHere().filter(entropyOf)
  const mark = (search) => ({
    x: entropyOf(search),
    y: heightAt(entropyOf(search)),
    seed: search.seed,
    N: search.N,
    bound: isLowerEstimate(search) ? "≥" : "",
    size: search === featured() ? 1.5 : 1,
    tip: `${titleOf(search.algorithm)}, N = ${whole(search.N)}, seed ${search.seed}\ns* ${isLowerEstimate(search) ? "≥" : "="} ${fixed(entropyOf(search))}${isSmall(search) ? "\nThe curve holds for large N, and this hypergraph is too small to follow it." : ""}`,
    click: () => choose(search),
  })
  return [...new Set(solved.map(({ algorithm }) => algorithm))].flatMap((algorithm) => {
    const [own, look, name] = [
      solved.filter((search) => search.algorithm === algorithm),
      lookOf(algorithm),
      `solutions ${algorithm}`,
    ]
    return [
      {
        name,
        legend: `solution: ${titleOf(algorithm)}`,
        marks: own.filter((search) => !isSmall(search)).map(mark),
        ...look,
      },
      {
        name,
        legend: `${titleOf(algorithm)}: N too small for the curve`,
        marks: own.filter(isSmall).map(mark),
        ...look,
        fill: null,
        colour: look.fill,
        width: 1.5,
      },
    ]
  })
}

export function find(algorithms, details = {}) {
  update({ notice: "", selected: 0 })
  send("find", { algorithms, ...details })
}

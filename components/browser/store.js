// All that the page knows, and who redraws when it changes.

export const { boot } = window.bicolor
export const constants = boot.constants
export const offline = !document.getElementById("session")

/** The keys are those of the address. Only settings.js writes them. */
export const settings = { ...constants.schema.defaults }

/** What belongs in no link. A value is replaced, never changed in place, so that watchers notice. */
export const state = {
  curves: 0, // counts the changes to the store of curves
  phases: { regular: {}, poisson: {} }, // then by K
  searches: [], // by rising number
  selected: 0, // the number of a search that the user chose
  story: null, // Play's axes, trails and last transition
  playing: false,
  own: null,
  sweep: null,
  status: { text: "Connecting…", action: "", progress: 0 },
  notice: "",
}

export const isRegular = () => settings.ensemble === "regular"

/** The rows of the phase diagram that have arrived for the chosen ensemble, by K. */
export const phaseRows = () => state.phases[settings.ensemble]

export function keepPhases(row) {
  const known = state.phases[row.family]
  if (!known[row.K]?.complete) state.phases = { ...state.phases, [row.family]: { ...known, [row.K]: row } }
}

const feeds = new Map()
const lastValues = new Map()
const NOTHING = { value: null, done: false, error: "" }

/** The present state of one of the server's runs. */
export const feed = (name) => feeds.get(name) ?? NOTHING

/** The newest value that the run has had, which a view keeps on show until there is another. */
export const lastValue = (name) => lastValues.get(name) ?? null

export function setFeed(name, news) {
  feeds.set(name, news)
  if (news?.value) lastValues.set(name, news.value)
}

export function update(changes) {
  Object.assign(state, changes)
  refresh()
}

export const notify = (notice) => update({ notice })

const watchers = new Set()
let cleanups = null
let due = false

/** Call `draw` now, and whenever an item of `inputs()` has been replaced. */
export function watch(inputs, draw) {
  let seen = null
  const check = () => {
    const now = inputs()
    if (seen?.length === now.length && now.every((item, place) => item === seen[place])) return
    seen = now
    draw()
  }
  watchers.add(check)
  onClose(() => watchers.delete(check))
  check()
}

export const onClose = (cleanup) => cleanups?.push(cleanup)

/** Build something, and return the function that ends all its watching. */
export function scope(build) {
  const [outer, own] = [cleanups, []]
  cleanups = own
  try {
    build()
  } finally {
    cleanups = outer
  }
  return () => {
    for (const cleanup of own.splice(0)) cleanup()
  }
}

/** Many changes in one event cost one redraw, which still comes before the next frame. */
export function refresh() {
  if (due) return
  due = true
  queueMicrotask(() => {
    due = false
    for (const check of watchers) {
      try {
        check()
      } catch (error) {
        reportError(error) // one broken view must not stop the others
      }
    }
  })
}

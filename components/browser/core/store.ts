// All that one lab knows, and who redraws when it changes.

import type { Constants, PhaseRow, Place, Schema, Settings, Status } from "./records"

export const constants: Constants = JSON.parse(host.model.esm_constants.constants)
export const schema: Schema = JSON.parse(host.model.esm_constants.schema)
export const offline = Boolean(host.model.esm_constants.lesson)

export const defaults = Object.fromEntries(
  Object.entries(schema.settings).map(([key, declared]) => [key, declared.default]),
) as Settings

/** The keys are those of a link. Only settings.ts writes them. */
export const settings = { ...defaults }

export type Story = {
  K: number
  frames: { L: number; crossed: string[] }[]
  axes: Record<"x" | "y", [number, number]>
}

/** What belongs in no link. A value is replaced, never changed in place, so that watchers notice. */
export const state = {
  curves: 0, // counts the changes to the store of curves
  phases: { regular: {}, poisson: {} } as Record<string, Record<number, PhaseRow>>,
  story: null as Story | null, // Play's axes and transitions
  playing: false,
  status: { text: "Connecting…", action: "", progress: 0 } as Status,
  notice: "",
}

export const isRegular = () => settings.ensemble === "regular"

export const isCurrent = (result?: Place | null) =>
  result?.K === settings.K && result.L === settings.L && result.family === settings.ensemble

/** The rows of the phase diagram that have arrived for the chosen ensemble, by K. */
export const phaseRows = () => state.phases[settings.ensemble]

export function keepPhases(row: PhaseRow) {
  state.phases = { ...state.phases, [row.family]: { ...state.phases[row.family], [row.K]: row } }
}

export type Feed<T> = { value: T | null; done?: boolean; error?: string }
const feeds = new Map<string, Feed<unknown> | null>()
const lastValues = new Map<string, unknown>()
const NOTHING = { value: null }

/** The present state of something that Python computes. */
export const feed = <T>(name: string) => (feeds.get(name) ?? NOTHING) as Feed<T>

/** The newest value that it has had, which a view keeps on show until there is another. */
export const lastValue = <T>(name: string) => (lastValues.get(name) ?? null) as T | null

export function setFeed(name: string, news: Feed<unknown> | null) {
  feeds.set(name, news)
  if (news?.value) lastValues.set(name, news.value)
}

export function update(changes: Partial<typeof state>) {
  Object.assign(state, changes)
  refresh()
}

export const notify = (notice: string) => update({ notice })

const watchers = new Set<() => void>()
let cleanups: (() => void)[] = []
let due = false

/** Call `draw` now, and whenever an item of `inputs()` has been replaced. */
export function watch(inputs: () => unknown[], draw: () => unknown) {
  let seen: unknown[] | null = null
  const check = () => {
    const [before, now] = [seen, inputs()]
    if (before?.length === now.length && now.every((item, place) => item === before[place])) return
    seen = now
    draw()
  }
  watchers.add(check)
  onClose(() => watchers.delete(check))
  check()
}

/** Keep properties of an element equal to what `values()` gives. */
export function bound<E extends Element>(element: E, values: () => Partial<E>): E {
  watch(
    () => Object.values(values()),
    () => Object.assign(element, values()),
  )
  return element
}

export const onClose = (cleanup: () => void) => cleanups.push(cleanup)

/** Build something, and return the function that ends all its watching. */
export function scope(build: () => void) {
  const [outer, own] = [cleanups, [] as (() => void)[]]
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

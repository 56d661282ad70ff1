// What the pictures of phases share.

import { constants, settings, state } from "../../browser/store.js"

export const PHASES = ["one cluster", "clustered", "rigid", "frozen", "condensed", "no solution"]
export const THRESHOLDS = ["L_d", "L_r", "L_f", "L_c", "L_s"]
export const colourOf = (phase) => phase.replace(" ", "-")
export const method = () => (settings.thresholds === "paper" ? "paper" : "full")
export const methodTitle = () => (method() === "paper" ? "the paper's method" : "the full equation")

/** [name, L] of the thresholds of K at which something happens before the last solution goes. */
export function thresholdsOf(K, by = "full") {
  const found = state.phases[K]?.thresholds[by] ?? {}
  return THRESHOLDS.filter((name) => found[name] && (by === "large" || found[name] <= found.L_s)).map(
    (name) => [name, found[name]],
  )
}

/** The slider's range, stretched to hold the present L. */
export function degreeRange() {
  const { low, high } = constants.extents[settings.K]
  return [Math.min(low, settings.L), Math.max(high, settings.L)]
}

export const bandRecords = (rows) =>
  rows.flatMap(({ K, bands }) =>
    Object.entries(bands).flatMap(([by, all]) =>
      all.map(([from, to, phase]) => ({ K, method: by, phase, "from L": from, "to L": to ?? "inf" })),
    ),
  )

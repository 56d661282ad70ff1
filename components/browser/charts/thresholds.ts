// What the pictures of phases share.

import { constants, isRegular, phaseRows, settings } from "../core/store"

export const colourOf = (phase: string) => phase.replace(" ", "-")
export const method = () => (isRegular() && settings.thresholds === "paper" ? "paper" : "full")
export const extentOf = (K: number) => constants.extents[settings.ensemble][K]

/** [name, L] of the thresholds of K at which something happens before the last solution goes. */
export const thresholdsOf = (K: number, by = "full") => Object.entries(phaseRows()[K]?.named[by] ?? {})

/** The slider's range, stretched to hold the present L. */
export function degreeRange() {
  const { low, high } = extentOf(settings.K)
  return [Math.min(low, settings.L), Math.max(high, settings.L)]
}

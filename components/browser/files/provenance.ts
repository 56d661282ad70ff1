// What a saved file says about where it came from.

import { isPage } from "../core/root"
import { query } from "../core/settings"
import { constants, offline, settings } from "../core/store"
import type { Facts } from "../widgets/picture"

export const isKnown = (fact: unknown) => fact !== null && fact !== undefined

/** `own` holds what differs from the lab's settings, as for a run at another L. */
export function factsOf(own: Facts = {}): Facts {
  const { K, L, seed, method, view, ensemble } = settings
  const population = method === "single-graph" ? "link_Np" : ensemble === "regular" ? "Np" : "laws"
  return {
    K,
    L,
    method: offline ? "quadrature" : method === "both" ? "quadrature+population" : method,
    N_p: settings[population],
    seed,
    ensemble: ["small", "exact", "data"].includes(view) ? null : ensemble,
    ...own,
    version: constants.version,
    // Only a served page's address means anything elsewhere.
    link: (isPage && !offline ? location.origin + location.pathname : "") + query(),
  }
}

export function fileName(title: string, facts: Facts, ending: string) {
  const tags = (...keys: string[]) =>
    keys.map((key) => isKnown(facts[key]) && key.replace("_", "") + facts[key])
  const parts = [
    title.toLowerCase(),
    facts.file,
    facts.ensemble === "poisson" && "poisson",
    ...tags("K", "L", "N"),
  ]
  const safe = (part: unknown) =>
    `${part}`
      .replace(/[^\p{L}\d.]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60)
  const all = [...parts, facts.method, ...tags("N_p", "seed"), `v${facts.version}`]
  return `${all.filter(Boolean).map(safe).join("_")}.${ending}`
}

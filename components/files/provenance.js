// What a saved file says about where it came from.

import { link } from "../browser/settings.js"
import { constants, offline, settings } from "../browser/store.js"

/** `own` holds what differs from the page's settings, as for a run at another L. */
export function factsOf(own = {}) {
  const { K, L, Np, seed } = settings
  const method = offline
    ? "quadrature"
    : settings.method === "both"
      ? "quadrature+population"
      : settings.method
  // An offline lesson's address is a path on its reader's disk, and only its settings mean anything elsewhere.
  const address = offline ? `?${link().split("?")[1]}` : link()
  return {
    K,
    L,
    method,
    N_p: method === "single-graph" ? settings.link_Np : Np,
    seed,
    ...own,
    version: constants.version,
    link: address,
  }
}

export function fileName(title, facts, ending) {
  const tag = (key) =>
    facts[key] !== null && facts[key] !== undefined && `${key.replace("_", "")}${facts[key]}`
  const parts = [
    title.toLowerCase(),
    facts.file,
    tag("K"),
    tag("L"),
    tag("N"),
    facts.method,
    tag("N_p"),
    tag("seed"),
    `v${facts.version}`,
  ]
  const safe = (part) =>
    part
      .replace(/[^\p{L}\d.]+/gu, "-")
      .replace(/^-|-$/g, "")
      .slice(0, 60)
  return `${parts.filter(Boolean).map(safe).join("_")}.${ending}`
}

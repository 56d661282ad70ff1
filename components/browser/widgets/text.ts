// The page's own sentences, with maths in the same type, and every symbol and term explained where it stands.
// L_d and x_{ij} are subscripts, and e^{N·s} is a superscript. A user's text never comes through here.

import { constants } from "../core/store"
import { h, svg } from "./dom"

const { symbols, terms } = constants
const TERMS = Object.values(terms).map(
  ([pattern, meaning]) => [new RegExp(`^(?:${pattern})$`, "i"), meaning] as const,
)
const SHAPES: Record<string, string> = { L_d0: "L_{d}^{0}", L_s_rs: "L_{s}^{RS}" }
const TOKEN = new RegExp(
  [
    String.raw`([_^])\{((?:[^{}]|\{[^{}]*\})*)\}`,
    String.raw`(?<![\p{L}\d'’])(?!(?<=\d )s\b)(L_d0|L_s_rs|\p{L}_[a-z]+|s\*|[KLNMFmsdrxzΣπαρ](?![\p{L}\d]))`,
    String.raw`\b(${Object.values(terms)
      .map(([pattern]) => `[${pattern[0]}${pattern[0].toUpperCase()}]${pattern.slice(1)}`)
      .join("|")})\b`,
  ].join("|"),
  "gu",
)

/** The level is −1 in a subscript and 1 in a superscript. */
type Run = { text: string; level: number; italic?: boolean; tip?: string; term?: boolean }

export function runs(text: string, level = 0): Run[] {
  const found: Run[] = []
  let end = 0
  for (const match of text.matchAll(TOKEN)) {
    const [all, mark, inner, symbol, term] = match
    found.push({ text: text.slice(end, match.index), level })
    end = match.index + all.length
    if (mark) found.push(...runs(inner, level || (mark === "^" ? 1 : -1)))
    else if (term)
      found.push({ text: term, level, term: true, tip: TERMS.find(([pattern]) => pattern.test(term))?.[1] })
    else {
      const shape = SHAPES[symbol] ?? symbol.replace(/_(\w+)/, "_{$1}")
      const tail = [...shape.slice(1).matchAll(/([_^])\{(\w+)\}|(\*)/g)].map(([, shift, index, star]) => ({
        text: index ?? star,
        level: level || { _: -1, "^": 1 }[shift] || 0,
      }))
      const head = { text: shape[0], level, italic: shape[0] !== "Σ" }
      found.push(...[head, ...tail].map((run) => ({ ...run, tip: symbols[symbol] })))
    }
  }
  return [...found, { text: text.slice(end), level }].filter((run) => run.text)
}

/** Nodes for the page. `quiet` leaves terms without their underline; `bare` without their meanings. */
export function rich(text: string, { quiet = false, bare = false } = {}) {
  const seen = new Set()
  return runs(text.replace(/ ([=≥≈<]) /g, "\u00a0$1\u00a0")).map((run) => {
    const tip = !bare && run.tip
    if (!(tip || run.level || run.italic)) return run.text
    const underlined = run.term && !quiet && !seen.has(tip) && seen.add(tip)
    const tag = ["sub", "span", "sup"][run.level + 1]
    return h(
      underlined ? `${tag}.term` : tag,
      { "data-tip": tip },
      run.italic ? h("i", {}, run.text) : run.text,
    )
  })
}

export const plain = (text: string) => text.replace(/([_^])\{(.*?)\}/g, "$1$2")

const SMALLER = 0.75
const ruler = document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D
const widths = new Map<string, number>()
export const FAMILY = 'system-ui, "Segoe UI", Roboto, "Noto Sans", sans-serif'

export function widthOf(text: string, size: number, bold = false) {
  const key = `${bold} ${text}`
  if (!widths.has(key)) {
    let sum = 0
    for (const run of runs(text)) {
      ruler.font = `${run.italic ? "italic " : ""}${bold ? "600 " : ""}100px ${FAMILY}`
      sum += (ruler.measureText(run.text).width / 100) * (run.level ? SMALLER : 1)
    }
    widths.set(key, sum)
  }
  return (widths.get(key) as number) * size
}

/** An SVG text whose middle is at `y`. */
export function svgText(text: string, x: number, y: number, size: number, attributes: object) {
  let offset = 0
  const spans = runs(text).map((run) => {
    const dy = [0.22, 0, -0.38][run.level + 1] * size - offset
    offset += dy
    const look = { "font-style": run.italic && "italic", "font-size": run.level ? SMALLER * size : null }
    return svg("tspan", { dy: dy || null, "data-tip": run.tip, ...look }, run.text)
  })
  return svg("text", { x, y: y + 0.35 * size, "font-size": size, ...attributes }, spans)
}

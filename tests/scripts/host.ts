// Stands in for Panel, and for the little of a page that the scripts touch as they load.

import { readFileSync } from "node:fs"

const element = () => ({ getContext: () => ({ measureText: (text) => ({ width: 50 * text.length }) }) })

export const host = { model: { esm_constants: JSON.parse(readFileSync("told.json", "utf8")) } }
export const document = { createElement: element }

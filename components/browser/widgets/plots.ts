// The Bokeh document that holds this lab's plots. It lives in the browser alone.

import { backstage, isPage, onRemoval } from "../core/root"

const homes: HTMLElement[] = [] // the element of each root, in the document's order
const plots = new (Bokeh.require("document").Document)()
const embedded = Bokeh.embed.add_document_standalone(plots, backstage, homes)
const unlist = () => Bokeh.documents.splice(Bokeh.documents.indexOf(plots), 1)
onRemoval(unlist)

/** Scripts find a page's Σ(s) in the first document, whether the browser draws it or Python. */
export function listFirst(pythons: boolean) {
  const first = pythons ? host.model.document : plots
  if (isPage) Bokeh.documents.sort((a, b) => +(b === first) - +(a === first))
}

/** Resolves to the plot's view, once it is painted. */
export async function addPlot(plot: BokehModel, home: HTMLElement) {
  const views = await embedded
  homes.push(home)
  plots.add_root(plot)
  while (!views.get(plot)?.has_finished()) await new Promise((resolve) => setTimeout(resolve, 4))
  return views.get(plot) as BokehView
}

export function removePlot(plot: BokehModel, home: HTMLElement) {
  homes.splice(homes.indexOf(home), 1)
  plots.remove_root(plot)
}

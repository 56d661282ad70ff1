// The Bokeh document that holds the plots. It lives in the browser alone.

const homes = [] // the element of each root, in the document's order
let plots = null
let embedded = null

/** Called before the server's document arrives, so that scripts find this one as Bokeh.documents[0]. */
export function openPlots() {
  plots = new (Bokeh.require("document").Document)()
  embedded = Bokeh.embed.add_document_standalone(plots, document.getElementById("backstage"), homes)
}

/** Resolves to the plot's view, once it is painted. */
export async function addPlot(plot, home) {
  const views = await embedded
  homes.push(home)
  plots.add_root(plot)
  while (!views.get(plot)?.has_finished()) await new Promise((resolve) => setTimeout(resolve, 4))
  return views.get(plot)
}

export function removePlot(plot, home) {
  homes.splice(homes.indexOf(home), 1)
  plots.remove_root(plot)
}

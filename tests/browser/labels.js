// Run in the page: what is wrong with the words on show, measured by the browser and from Bokeh's own scales.

window.labelFaults = () => {
  const faults = []
  const overlap = (a, b, slack) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > slack &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > slack
  const holds = (outer, inner) =>
    inner.left >= outer.left - 1 &&
    inner.right <= outer.right + 1 &&
    inner.top >= outer.top - 1 &&
    inner.bottom <= outer.bottom + 1
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than its window")
  for (const card of [...document.querySelectorAll(".card.chart")].filter((each) => each.offsetHeight)) {
    const { name } = card.dataset
    const outer = card.getBoundingClientRect()
    for (const part of card.querySelectorAll("h2, .detail, .legend > span, .footnote, .message p")) {
      if (part.offsetHeight && !holds(outer, part.getBoundingClientRect())) {
        faults.push(`${name}: “${part.textContent}” is clipped`)
      }
    }
    if (!card.querySelector(".message").hidden || card.querySelector(".home")) continue // HoloViews draws it
    const plot = Bokeh.documents[0].get_model_by_name(name)
    const { frame } = Bokeh.index.find_one(plot)
    const stage = card.querySelector(".stage").getBoundingClientRect()
    if (
      frame.bbox.left !== plot.min_border_left ||
      frame.bbox.bottom !== plot.height - plot.min_border_bottom
    ) {
      faults.push(`${name}: its ticks have moved the frame from under its labels`)
    }
    const { x, y, size, fill_color, line_color } = plot.renderers.find((each) => each.name === "marks")
      .data_source.data
    const marks = [...x].flatMap((_, place) => {
      const [left, top] = [frame.x_scale.compute(x[place]), frame.y_scale.compute(y[place])]
      const unseen =
        !frame.bbox.contains(left, top) || fill_color[place] + line_color[place] === "transparent".repeat(2)
      const half = size[place] / 2
      return unseen ? [] : [new DOMRect(stage.left + left - half, stage.top + top - half, 2 * half, 2 * half)]
    })
    // A text's box has room for accents and descenders, above and below its ink.
    const texts = [...card.querySelectorAll(".stage > svg text")].map((text) => {
      const box = text.getBoundingClientRect()
      const [dx, dy] = text.hasAttribute("transform") ? [0.15 * box.width, 0] : [0, 0.15 * box.height]
      return [text, new DOMRect(box.x + dx, box.y + dy, box.width - 2 * dx, box.height - 2 * dy)]
    })
    for (const [place, [text, box]] of texts.entries()) {
      const said = `${name}: “${text.textContent}”`
      if (!holds(stage, box)) faults.push(`${said} is clipped`)
      const other = texts.slice(0, place).find(([, earlier]) => overlap(box, earlier, 1.5))
      if (other) faults.push(`${said} overlaps “${other[0].textContent}”`)
      if (!text.hasAttribute("data-on-mark") && marks.some((mark) => overlap(box, mark, 1.5))) {
        faults.push(`${said} covers a mark`)
      }
    }
  }
  return faults
}

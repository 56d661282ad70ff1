"""Chromium, and the dashboard in it."""

import os
import shutil

# JavaScript for the chart of a name: Bokeh's ``plot`` and ``view``, its ``title``, the ``picture`` it is
# drawn from, and ``layer(name)``, the items of its layers with this name or legend.
CHART_SCOPE = """
    const name = %s
    const plot = window.Bokeh?.documents[0]?.get_model_by_name(name)
    const view = plot && Bokeh.index.find_one(plot)
    const card = [...(window.cards ?? [])].find(each => each.name === name)
    if (!view || !card || card.element.hidden) return false
    const title = plot.title.text
    const picture = card.picture({width: plot.width, height: plot.height, em: 12.32})
    const layer = key => (picture.layers ?? []).filter(each => each.name === key || each.legend === key)
        .flatMap(each => each.marks ?? each.lines ?? each.boxes ?? each.shapes);"""


def launch_chromium(playwright):
    found = os.environ.get("BICOLOR_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-gpu",
    ]
    return playwright.chromium.launch(executable_path=found, args=quiet)


class Dashboard:
    """A Playwright page (``.page``), with access to the charts by their names."""

    def __init__(self, page):
        self.page = page

    def _script(self, chart, expression):
        self.page.wait_for_function("window.bicolor")
        self.page.evaluate("async () => { window.cards = (await bicolor.load('widgets/card.js')).onShow }")
        return f"() => {{ {CHART_SCOPE % repr(chart)} return {expression} }}"

    def wait(self, chart, condition):
        """Wait for a JavaScript condition on the names of ``CHART_SCOPE``."""
        self.page.wait_for_function(self._script(chart, condition), polling=50)

    def value(self, chart, expression):
        return self.page.evaluate(self._script(chart, expression))

    def wait_for_title(self, chart, text):
        self.wait(chart, f"title.includes({text!r})")
        return self.value(chart, "title")

    def column(self, chart, layer, column):
        return self.value(chart, f"layer({layer!r}).map(item => item[{column!r}])")

    def card(self, name):
        return self.page.locator(f".card[data-name='{name}']")

    def settle(self):
        """Wait until every chart on show has been drawn at the size that it has."""
        self.page.wait_for_function(_SETTLED, polling=50)

    def click_at(self, chart, x, y):
        """Click a chart at data coordinates, where Bokeh has drawn them."""
        self.card(chart).scroll_into_view_if_needed()
        self.settle()
        left, top = self.value(
            chart,
            f"""(({{left, top}}, {{x_scale, y_scale}}) =>
                [left + x_scale.compute({x}), top + y_scale.compute({y})])
                (view.canvas_view.el.getBoundingClientRect(), view.frame)""",
        )
        self.page.mouse.click(left, top)

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).first.click()

    def choose(self, label, option):
        self.page.get_by_role("combobox", name=label).select_option(label=option)

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label, exact=len(label) == 1)
        box.fill(text)
        box.press("Enter")


_SETTLED = """() =>
    document.querySelector("#view").dataset.view == new URLSearchParams(location.search).get("view")
    && [...document.querySelectorAll(".card.chart")].filter(card => card.offsetHeight).every(card => {
        if (!card.querySelector(".message").hidden) return true
        const plot = Bokeh.documents[0].get_model_by_name(card.dataset.name)
        const [view, stage] = [plot && Bokeh.index.find_one(plot), card.querySelector(".stage")]
        return view?.has_finished() && view.bbox.width == stage.clientWidth
            && view.bbox.height == stage.clientHeight
    })"""

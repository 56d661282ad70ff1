"""Chromium, and the dashboard in it."""

import os
import shutil

LAB = 'document.querySelector(".lab")?.lab'  # JavaScript for the handle that a lab offers to tests
# The figure of a name, whether the browser's canvas draws it or HoloViews, and its view.
_FIGURE = """
    const plot = window.Bokeh?.documents.map(each => each.get_model_by_name(name)).find(Boolean)
    const view = plot && Bokeh.index.find_one(plot);"""
# JavaScript for the chart of a name: Bokeh's ``plot`` and ``view``, its ``title``, the ``picture`` it is
# drawn from, and ``layer(name)``, the items of its layers with this name or legend.
CHART_SCOPE = f"""
    const name = %s; {_FIGURE}
    const card = [...({LAB}?.onShow ?? [])].find(each => each.name === name)
    if (!view || !card?.element.checkVisibility()) return false
    const title = plot.title?.text ?? ""
    const picture = card.picture({{width: view.bbox.width, height: view.bbox.height, em: 12.32}})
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

    def load(self, **values):
        """Change settings, as a link's keys do."""
        self.page.wait_for_function(LAB)
        assert self.page.evaluate(f"values => {LAB}.load(values)", values) == []

    def idle(self):
        self.page.locator(".status", has_text="Up to date.").wait_for(state="attached")

    def card(self, name):
        return self.page.locator(f".card[data-name='{name}']")

    def settle(self, measure="() => null"):
        """Wait until every chart on show has been drawn at its size, and call ``measure`` in that moment."""
        script = f"() => ({_SETTLED})() && [({measure})()]"
        return self.page.wait_for_function(script, polling=50).json_value()[0]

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


_SETTLED = f"""() =>
    document.querySelector(".lab")?.style.getPropertyValue("--height") == `${{innerHeight}}px`
    && document.querySelector("#view").dataset.view == new URLSearchParams(location.search).get("view")
    && [...document.querySelectorAll(".card.chart")].filter(card => card.offsetHeight).every(card => {{
        if (!card.querySelector(".message").hidden) return true
        const [name, stage] = [card.dataset.name, card.querySelector(".stage")]; {_FIGURE}
        return view?.has_finished() && Math.abs(view.bbox.width - stage.clientWidth) <= 1
            && Math.abs(view.bbox.height - stage.clientHeight) <= 1
    }})"""

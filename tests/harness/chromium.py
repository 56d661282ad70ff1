"""Chromium, and the dashboard in it."""

import os
import shutil

# JavaScript that defines ``plot``, ``title`` and ``layer(name)`` for the chart of a name.
CHART_SCOPE = """
    const models = [...(window.Bokeh?.documents[0]?.all_models ?? [])]
    const plot = models.findLast(model => model.name === %s && Bokeh.index.find_one(model))
    if (!plot) return false
    const title = plot.title.text
    const layer = name => plot.renderers.find(each => each.name === name).data_source.data;"""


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

    def wait(self, chart, condition):
        """Wait for a JavaScript condition on ``title``, and ``layer(name)``, a layer's columns."""
        self.page.wait_for_function(
            f"() => {{ {CHART_SCOPE % repr(chart)} return {condition} }}", polling=100
        )

    def value(self, chart, expression):
        return self.page.evaluate(f"() => {{ {CHART_SCOPE % repr(chart)} return {expression} }}")

    def wait_for_title(self, chart, text):
        self.wait(chart, f"title.includes({text!r})")
        return self.value(chart, "title")

    def column(self, chart, layer, column):
        return self.value(chart, f"Array.from(layer({layer!r})[{column!r}])")

    def click_at(self, chart, x, y):
        """Click a chart at data coordinates."""
        left, top = self.value(
            chart,
            f"""(view => {{
                view.el.scrollIntoView({{block: "nearest"}})
                const box = view.canvas_view.el.getBoundingClientRect()
                return [box.left + view.frame.x_scale.compute({x}), box.top + view.frame.y_scale.compute({y})]
            }})(Bokeh.index.find_one(plot))""",
        )
        self.page.mouse.click(left, top)

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def type(self, label, text):
        box = self.page.get_by_role("textbox", name=label, exact=len(label) == 1)
        box.fill(text)
        box.press("Enter")

"""What the benchmarks of the page share. All but ``view_seconds`` works on earlier releases too."""

import contextlib
import statistics
from collections.abc import Iterator
from typing import Any

from playwright.sync_api import sync_playwright

from tests.harness.chromium import LAB, launch_chromium
from tests.harness.server import PANEL_SERVE

BARE_SERVE = [part.replace("app.py", "benchmarks/bare_page.py") for part in PANEL_SERVE]
# Each view that Python draws, with the part of it that comes last.
PYTHON_VIEWS = {
    "tables": "Stability",
    "algorithms": "Complexity",
    "frontier": "Frontiers among the phases",
    "data": "open hypergraph",
}

_FIND = """
    const titled = (name, text) => (window.Bokeh?.documents ?? []).some(document =>
        [...document.all_models].some(model => model.name == name && model.title?.text.includes(text)
            && Bokeh.index.find_one(model)?.has_finished()))
    const painted = () => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))
"""
_SHOWN = f"""async ([name, text]) => {{ {_FIND}
    while (!titled(name, text)) await new Promise(resolve => setTimeout(resolve, 10))
    await painted()
    return performance.now() / 1000
}}"""
_VIEW = f"""async ([view, name]) => {{ {_FIND}
    const start = performance.now()
    const {{data}} = Bokeh.documents.flatMap(each => each.roots()).find(root => root.name == "Lab")
    const drawn = model => Bokeh.index.find_one(model)?.has_finished()
    {LAB}.load({{view}})
    while (!(data.panes.some(pane => pane.tags[0] == name) && data.panes.every(drawn)))
        await new Promise(resolve => setTimeout(resolve, 10))
    await painted()
    return (performance.now() - start) / 1000
}}"""
_STEPS = f"""async (count) => {{ {_FIND}
    const deep = (root) => [...root.querySelectorAll("*")]
        .flatMap(each => [each, ...(each.shadowRoot ? deep(each.shadowRoot) : [])])
    const holder = deep(document).find(each => each.matches(".slider-L"))
    const slider = deep(holder.shadowRoot ?? holder).find(each => each.matches("[role=slider]"))
    const plot = Bokeh.documents[0].get_model_by_name("Complexity")
    const times = []
    let L = 121
    for (let step = 0; step < count; step += 1) {{
        const down = step % 20 < 10, start = performance.now()
        L += down ? -1 : 1
        const key = down ? "ArrowLeft" : "ArrowRight"
        slider.dispatchEvent(new KeyboardEvent("keydown", {{key, bubbles: true}}))
        for (let turn = 0; turn < 5; turn += 1) await null
        while (!plot.title.text.includes(`L = ${{L}}`)) await new Promise(resolve => setTimeout(resolve))
        await painted()
        times.push(performance.now() - start)
        await new Promise(resolve => setTimeout(resolve, 120))
    }}
    return times
}}"""


@contextlib.contextmanager
def chromium() -> Iterator[Any]:
    with sync_playwright() as playwright, contextlib.closing(launch_chromium(playwright)) as browser:
        yield browser


@contextlib.contextmanager
def visiting(browser: Any, address: str) -> Iterator[Any]:
    """A page with an empty cache."""
    with contextlib.closing(browser.new_context(viewport={"width": 1366, "height": 768})) as context:
        page = context.new_page()
        page.goto(address, wait_until="commit", timeout=300_000)
        yield page


def seconds_until(page: Any, chart: str = "Complexity", title: str = "L = 121") -> float:
    """From the address to a painted chart with this in its title."""
    return page.evaluate(_SHOWN, [chart, title])


def view_seconds(page: Any, view: str) -> float:
    """From the choice of a Python view until all of it is painted."""
    return page.evaluate(_VIEW, [view, PYTHON_VIEWS[view]])


def wait_until_idle(page: Any) -> None:
    seconds_until(page, "Entropy against distance", "s*")
    page.get_by_text("Up to date.").wait_for(timeout=900_000)


def step_times(page: Any, count: int = 40) -> list[float]:
    """Milliseconds from each arrow key on L's slider to the painted curve."""
    return page.evaluate(_STEPS, count)


def percentile_95(values: list[float]) -> float:
    return statistics.quantiles(values, n=20)[-1]

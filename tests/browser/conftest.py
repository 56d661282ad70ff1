"""A served dashboard, and Chromium to drive it. With no browser these tests skip, except in CI."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright

ROOT = Path(__file__).parents[2]
PATIENCE = 180_000  # milliseconds; the first start compiles
expect.set_options(timeout=PATIENCE)


@contextlib.contextmanager
def serving(arguments, path="/", cwd=ROOT, **environment):
    """Run ``python -m ARGUMENTS --port P`` on loopback, and give the page's address."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", *arguments, "--address", "127.0.0.1", "--port", str(port)]
    process = subprocess.Popen(command, cwd=cwd, env=os.environ | environment)
    try:
        for _ in range(600):
            assert process.poll() is None, "the server ended"
            with contextlib.suppress(OSError):
                urllib.request.urlopen(f"http://localhost:{port}/static/js/bokeh.min.js", timeout=5).close()
                break
            time.sleep(0.2)
        yield f"http://localhost:{port}{path}"
    finally:
        process.kill()
        process.wait()


def launch_chromium(playwright):
    found = os.environ.get("BICOLOR_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
    quiet = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--disable-gpu",
    ]
    return playwright.chromium.launch(executable_path=found, args=quiet)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("No Chromium: install it, or name it in BICOLOR_BROWSER, to run the browser tests.")
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser):
    with serving(["panel", "serve", "app.py"], "/app") as address:
        yield address


@pytest.fixture
def serve():
    return serving


class Dashboard:
    """A Playwright page (``.page``), with access to the charts by their names."""

    def __init__(self, page):
        self.page = page

    def wait(self, chart, condition):
        """Wait for a JavaScript condition on ``title``, and ``layer(name)``, a layer's columns."""
        self.page.wait_for_function(f"() => {{ {self._scope(chart)} return {condition} }}", polling=100)

    def value(self, chart, expression):
        return self.page.evaluate(f"() => {{ {self._scope(chart)} return {expression} }}")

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

    @staticmethod
    def _scope(chart):
        return f"""
            const models = [...(window.Bokeh?.documents[0]?.all_models ?? [])]
            const plot = models.findLast(model => model.name === {chart!r} && Bokeh.index.find_one(model))
            if (!plot) return false
            const title = plot.title.text
            const layer = name => plot.renderers.find(each => each.name === name).data_source.data;"""


@pytest.fixture
def open_page(browser, server):
    """Opens the dashboard. The test fails on any console error, or any request that leaves the server."""
    problems, contexts = [], []

    def refuse(route):
        problems.append(f"request for {route.request.url}")
        route.abort()

    def opener(query="", size=(1280, 720), address=server):
        contexts.append(browser.new_context(viewport={"width": size[0], "height": size[1]}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.route(lambda url: url.startswith("http") and not url.startswith("http://localhost:"), refuse)
        page.goto(f"{address}?{query}")
        return Dashboard(page)

    yield opener
    for context in contexts:
        context.close()
    assert problems == []

"""A served dashboard, and Chromium to drive it. With no browser these tests skip, except in CI."""

import os
import re

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.harness.chromium import Dashboard, launch_chromium
from tests.harness.server import PANEL_SERVE, serving

PATIENCE = 120_000  # milliseconds; the first start compiles
expect.set_options(timeout=PATIENCE)
_KEEP_SOCKETS = """window.sockets = []
window.WebSocket = class extends WebSocket { constructor(...all) { super(...all); sockets.push(this) } }"""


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
    with serving(PANEL_SERVE) as served:
        yield served.address + "app"
        assert served.complaints() == []


@pytest.fixture
def open_page(browser, server):
    """Opens the dashboard. The test fails on any console error, or any request that leaves the server."""
    problems, contexts = [], []

    def refuse(route, expected):
        if not (expected and re.search(expected, route.request.url)):
            problems.append(f"request for {route.request.url}")
        route.abort()

    def note(message, expected):
        if message.type == "error" and not (expected and re.search(expected, message.text)):
            problems.append(message.text)

    def opener(query="", size=(1366, 768), address=server, expected_errors="", **device):
        contexts.append(browser.new_context(viewport={"width": size[0], "height": size[1]}, **device))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE)
        page.add_init_script(_KEEP_SOCKETS)
        page.on("console", lambda message: note(message, expected_errors))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.route(
            lambda url: re.match(r"https?://(?!localhost:|127\.0\.0\.1:)", url),
            lambda route: refuse(route, expected_errors),
        )
        page.goto(f"{address}?{query}")
        return Dashboard(page)

    yield opener
    for context in contexts:
        context.close()
    assert problems == []

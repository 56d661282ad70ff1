"""Two labs inside a user's own Panel template."""

import re

import psutil
import pytest
from playwright.sync_api import expect

from tests.harness.server import PANEL_SERVE, serving

APP = """
import panel as pn
import bicolor

pn.extension("tabulator")

def zeros(graph, rng, patience=3):
    while True:
        yield [0] * graph.N

quiet = {"method": "quadrature", "N": 400, "height": 600}
tab = pn.Column(pn.pane.Markdown("A tab of my own"))
first = bicolor.Lab(K=4, L=17, css_classes=["first"], views={"Mine": tab}, algorithms=[zeros], **quiet)
second = bicolor.Lab(K=5, L=44, css_classes=["second"], theme="dark", **quiet)
said = pn.bind(lambda L, curve: f"Python has {L} and {curve and curve.L}", first.param.L, first.param.curve)
found = pn.bind(lambda solution: f"Solved: {solution and solution.solved}", first.param.solution)
box = pn.widgets.IntInput.from_param(first.param.L, label="My L")
column = pn.Column(first, second)
remove = pn.widgets.Button(label="Remove", on_click=lambda event: column.remove(first))
mine = pn.pane.HTML("<header><button class='strong'>Mine too</button></header>")
sidebar = [box, pn.panel(said), pn.panel(found), remove, mine]
pn.template.VanillaTemplate(sidebar=sidebar, main=[column]).servable()
"""
FONTS = "fonts.googleapis|ERR_FAILED"  # which the template asks for
TITLES = """() => Bokeh.documents.flatMap(each => [...each.all_models])
    .filter(model => model.name?.startsWith("Complexity")).map(model => model.title.text).join("|")"""


@pytest.fixture(scope="module")
def served(tmp_path_factory, browser):
    app = tmp_path_factory.mktemp("own") / "own.py"
    app.write_text(APP)
    with serving([app if word == "app.py" else word for word in PANEL_SERVE]) as server:
        yield server
        assert server.complaints() == []


@pytest.fixture
def page(open_page, served):
    page = open_page("mine=1", address=served.address + "own", size=(1500, 900), expected_errors=FONTS).page
    titled(page, "K = 4, L = 17.*K = 5, L = 44|K = 5, L = 44.*K = 4, L = 17")
    return page


def titled(page, pattern):
    page.wait_for_function(f"window.Bokeh && /{pattern}/.test(({TITLES})())", polling=50)


def test_python_moves_the_page_a_hand_moves_python_and_each_lab_keeps_to_itself(page):
    first, second = page.locator(".first .lab"), page.locator(".second .lab")
    expect(page.get_by_text("Solved: True")).to_be_visible()
    first.locator(".slider-L [role=slider]").press("ArrowRight")
    expect(page.get_by_text("Python has 18 and 18")).to_be_visible()
    expect(page.get_by_label("My L")).to_have_value("18")
    page.get_by_label("My L").fill("19")
    page.get_by_label("My L").press("Enter")
    titled(page, "K = 4, L = 19")
    titled(page, "K = 5, L = 44")

    first.get_by_role("button", name="Take the tour").click()
    expect(first.locator(".tour")).to_contain_text("1 of")
    page.get_by_role("button", name="Mine too").press("PageDown")
    first.get_by_role("button", name="Next").press("PageDown")
    expect(first.locator(".tour")).to_contain_text("2 of")
    expect(second.locator("#tour")).to_be_hidden()
    assert page.url.endswith("/own?mine=1")
    expect(page.get_by_role("button", name="Mine too")).to_have_css("font-weight", "400")
    colours = [lab.evaluate("lab => getComputedStyle(lab).backgroundColor") for lab in (first, second)]
    assert colours[0] != colours[1]
    assert first.bounding_box()["height"] == 600


def test_it_shows_the_users_tab_runs_their_algorithm_and_stops_when_removed(page, served):
    def children():
        return psutil.Process(served.process.pid).children(recursive=True)

    first = page.locator(".first .lab")
    for _ in range(2):
        first.get_by_role("button", name="Mine", exact=True).click()
        expect(first.get_by_text("A tab of my own")).to_be_visible()
        first.get_by_role("button", name="Explore").click()
        expect(first.get_by_text("A tab of my own")).to_have_count(0)
    expect(first.locator(".status")).to_have_text("Up to date.")
    before = set(children())
    first.get_by_role("combobox", name="Algorithm").select_option("zeros")
    first.locator("summary").click()
    expect(first.get_by_role("textbox", name="patience")).to_have_value("3")
    first.locator("#controls").get_by_role("button", name="Find a solution").click()
    expect(first.locator("[data-name=Search]")).to_contain_text(re.compile("zeros.*searching"))
    running = set(children()) - before
    page.get_by_role("button", name="Remove").click()
    expect(first).to_have_count(0)
    assert running and psutil.wait_procs(running, 20)[1] == []
    titled(page, "^[^|]*L = 44[^|]*$")

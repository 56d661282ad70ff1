import re

import pytest
from playwright.sync_api import expect

from bicolor import complexity

QUIET, POISSON = "method=quadrature", {"ensemble": "poisson"}


def test_instability_and_the_second_branch_show_where_they_are_and_nowhere_else(open_page):
    lab = open_page("view=theory&K=4&L=19&" + QUIET)
    sentence = lab.page.locator(".phase")
    expect(sentence).to_contain_text(
        re.compile("Weakly condensed.*two branches.*0.0032.*first.*−0.00033.*second.*unstable to aggregation")
    )
    lab.wait("Complexity", "layer('unstable').length && layer('soft branch').length")
    verdicts = dict(
        zip(*(lab.column("Complexity", "unfrozen", key) for key in ("m", "stability")), strict=True)
    )
    assert verdicts[0.25] == "stable" and verdicts[1].startswith("unstable to aggregation")
    lab.wait(
        "Stability against m", "['aggregation', 'splitting', 'thawing'].every(name => layer(name).length)"
    )
    lab.wait_for_title("Complexity", "first branch s = 0.0557, Σ = 0.0032; second branch s = 0.0592")
    diamonds = lab.column("Complexity", "soft branch", "y")
    lab.press("Algorithms")
    lab.wait("Complexity", "plot.toolbar.tools.length && layer('soft branch').length")
    assert lab.column("Complexity", "soft branch", "y") == pytest.approx(diamonds)
    assert lab.value("Complexity", "layer('unstable').length") >= 2  # a glow on each branch
    assert "dominant (2nd branch), m = 0.259" in lab.value(
        "Complexity", "picture.labels.map(each => each.text)"
    )
    assert "L = 19" in lab.page.evaluate("Bokeh.documents[0].get_model_by_name('Complexity').title.text")
    lab.press("Theory")
    lab.press("Tables")
    chosen = lab.card("Stability").locator("tr:has([aria-pressed=true])")
    expect(chosen).to_have_text(re.compile(r"4\s*from 18.02 to 19.71.*no", re.DOTALL))
    lab.card("Thresholds").locator("td").first.hover()
    lab.card("Thresholds").locator(".term", has_text="frozen").first.hover()
    expect(lab.page.locator("#tip")).to_contain_text("keep one colour")
    lab.press("Curves")
    expect(lab.card("Complexity")).to_be_visible()
    lab.type("K", "6")
    lab.type("L", "121")
    lab.wait("Stability against m", "picture.facts.L == 121 && layer('aggregation').length")
    assert lab.value("Complexity", "layer('unstable').length + layer('soft branch').length") == 0
    expect(sentence).not_to_contain_text("unstable")
    assert lab.card("Complexity").locator(".note").inner_text() == ""
    lab.type("L", "100")
    expect(lab.card("Complexity").locator(".note")).to_contain_text("Raise L")


def test_poisson_degrees_have_all_that_regular_ones_have_but_stability(open_page):
    lab = open_page("K=5&L=47&N=2000&laws=16&" + QUIET)
    expect(lab.card("Runs")).to_contain_text("unfrozen")  # a change would cancel a run that has not ended
    lab.page.get_by_role("checkbox", name="Poisson degrees").check()
    lab.type("L", "48.5")
    expect(lab.page).to_have_url(re.compile("L=48.5.*ensemble=poisson"))
    expect(lab.page.locator("#controls")).to_contain_text(re.compile(r"α\s=\s9.7"))
    lab.wait_for_title("Whitening", "last run, at K = 5, L = 47")
    lab.wait("Complexity", "/Poisson L = 48.5.*m = 1: s =/.test(title) && layer('chosen m').length")
    shown, [point] = lab.value("Complexity", "layer('chosen m')[0]"), complexity(5, 48.5, 1, **POISSON).points
    assert (shown["x"], shown["y"]) == pytest.approx((point.s, point.sigma), abs=1e-6)
    expect(lab.page.locator(".phase")).to_contain_text("Clustered")
    lab.press("Pin curve")
    lab.page.locator("summary").click()
    lab.press("Plant a solution")
    expect(lab.card("Runs")).to_contain_text("K = 5, Poisson L = 48.5")
    lab.idle()
    lab.page.locator(".slider-L [role=slider]").press("ArrowRight")
    assert "Poisson L = 48.6" in lab.value("Complexity", "layer('pinned').length && title")
    lab.press("Play L")
    expect(lab.page.locator(".phase")).to_contain_text("Crossing")
    lab.press("Pause")

    lab.load(view="theory", L=50, method="both")
    expect(lab.card("Stability against m")).to_contain_text("not computed")
    lab.wait("Complexity", "layer('sampled unfrozen').some(mark => mark.m == 1)")
    sampled, solved = (
        lab.value("Complexity", f"layer('{name}').find(mark => mark.m == 1).s")
        for name in ("sampled unfrozen", "unfrozen")
    )
    assert sampled == pytest.approx(solved, abs=3e-3) and sampled != solved
    lab.load(view="phases")
    lab.wait("Phase diagram", "title.includes('Poisson') && layer('condensed').length == 8")
    lab.wait("Map of the complexity", "title.includes('Poisson') && layer('dominant').length")

    lab.load(view="explore", L=48.5, method="quadrature")
    lab.page.get_by_role("checkbox", name="Poisson degrees").uncheck()
    lab.wait_for_title("Complexity", "K = 5, L = 49")
    lab.type("L", "48.5")
    expect(lab.page.locator(".notice")).to_contain_text("must be an integer")

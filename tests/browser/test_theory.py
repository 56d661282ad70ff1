import re

import pytest
from playwright.sync_api import expect

from bicolor.ensemble import Poisson
from bicolor.landscape.irregular.averaged import dominant_clusters

QUIET = "method=quadrature"


def test_instability_and_the_second_branch_show_where_they_are_and_nowhere_else(open_page):
    lab = open_page("view=theory&K=4&L=19&" + QUIET)
    sentence = lab.page.locator(".phase")
    expect(sentence).to_contain_text(
        re.compile("Weakly condensed.*−0.00033.*second branch.*unstable to aggregation")
    )
    lab.wait("Complexity", "layer('unstable').length && layer('soft branch').length")
    verdicts = dict(
        zip(*(lab.column("Complexity", "unfrozen", key) for key in ("m", "stability")), strict=True)
    )
    assert verdicts[0.25] == "stable" and verdicts[1].startswith("unstable to aggregation")
    lab.wait(
        "Stability against m", "['aggregation', 'splitting', 'thawing'].every(name => layer(name).length)"
    )
    lab.press("Tables")
    expect(lab.card("Stability").locator("tr.chosen")).to_have_text(re.compile("4from 18.02 to 19.71.*no"))
    lab.press("Curves")
    expect(lab.card("Complexity")).to_be_visible()
    lab.type("K", "6")
    lab.type("L", "121")
    lab.wait("Stability against m", "picture.facts.L == 121 && layer('aggregation').length")
    assert lab.value("Complexity", "layer('unstable').length + layer('soft branch').length") == 0
    expect(sentence).not_to_contain_text("unstable")


def test_poisson_degrees_have_their_own_curve_thresholds_and_runs(open_page):
    lab = open_page("K=5&L=47&N=2000&laws=16&" + QUIET)
    expect(lab.card("Runs")).to_contain_text("unfrozen")  # a change would cancel a run that has not ended
    lab.page.get_by_role("checkbox", name="Poisson degrees").check()
    expect(lab.page.get_by_role("button", name="Play L")).to_have_count(0)
    lab.type("L", "48.5")
    expect(lab.page).to_have_url(re.compile("L=48.5.*ensemble=poisson"))
    expect(lab.page.locator("#controls")).to_contain_text(re.compile(r"α\s=\s9.7"))
    lab.wait_for_title("Whitening", "last run, at K = 5, L = 47")
    lab.wait("Complexity", "/Poisson L = 48.5.*m = 1: s =/.test(title) && layer('chosen m').length")
    point = lab.value("Complexity", "layer('chosen m')[0]")
    assert (point["x"], point["y"]) == pytest.approx(dominant_clusters(Poisson(5, 48.5)), abs=2e-3)
    expect(lab.page.locator(".phase")).to_contain_text("Clustered")
    lab.page.locator("summary").click()
    lab.press("Plant a solution")
    expect(lab.card("Runs")).to_contain_text("K = 5, Poisson L = 48.5")
    lab.page.get_by_role("checkbox", name="Poisson degrees").uncheck()
    expect(lab.page.get_by_role("button", name="Play L")).to_be_visible()
    lab.wait_for_title("Complexity", "K = 5, L = 49")
    lab.type("L", "48.5")
    expect(lab.page.locator(".notice")).to_contain_text("must be an integer")

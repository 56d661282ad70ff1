import re

from playwright.sync_api import expect

from bicolor.clusters.growth import stream_growth
from bicolor.ensemble import regular_hypergraph

GRAPH = "Factor graph"


def colours(lab):
    return [int(text) for text in lab.column(GRAPH, "values", "text")]


def test_flip_by_click_and_by_keyboard_then_whiten(open_page):
    lab, graph = open_page("view=touch&colours=0"), regular_hypergraph(3, 2, 12)
    sentence = lab.page.locator(".step-sentence")
    lab.wait(GRAPH, "layer('violated').x.length == 8")
    lab.wait(GRAPH, "Math.abs(plot.y_range.end - plot.y_range.start - plot.inner_height) < 1")
    lab.click_at(GRAPH, *(lab.column(GRAPH, "variables", axis)[4] for axis in "xy"))
    lab.wait(GRAPH, "layer('values').text[4] == '1' && layer('violated').x.length == 6")
    lab.page.get_by_role("button", name="Flip it").press("Enter")
    expect(lab.page).to_have_url(re.compile("colours=17"))
    lab.wait(GRAPH, "layer('values').text[0] == '1'")
    expect(sentence).to_contain_text(f"Violated: {graph.violated(colours(lab))} of 8")

    lab.press("Whitening")
    expect(sentence).to_contain_text("needs a solution")
    lab.press("Find a solution")
    expect(sentence).to_contain_text("The start: a solution")
    assert graph.violated(colours(lab)) == 0
    lab.press("Play")
    expect(sentence).to_contain_text("All are white")
    assert set(lab.column(GRAPH, "values", "text")) == {"∗"}


def test_messages_step_reset_and_come_back_from_a_link(open_page):
    lab = open_page("view=touch&dynamics=wp&small_step=60")
    sentence = lab.page.locator(".step-sentence")
    expect(sentence).to_contain_text("a fixed point")
    lab.wait(GRAPH, "layer('messages').text.length == 24")
    assert set(lab.column(GRAPH, "messages", "text")) == {"−1", "0", "+1"}
    lab.press("BP")
    expect(sentence).to_contain_text("Step 0 of")
    lab.press("Pin or free it")
    lab.wait(GRAPH, "layer('pins').x.length == 5")
    lab.press("Step")
    expect(sentence).to_contain_text("Step 1 of")
    lab.press("Reset")
    expect(sentence).to_contain_text("Step 0 of")
    lab.press("Populations")
    lab.wait(GRAPH, "layer('frozen fields').x.length == 120")
    lab.press("Step")
    lab.wait(GRAPH, "layer('updated').x0.length == 1 && layer('sources').x0.length == 2")


def test_exact_clusters_are_chosen_played_away_and_refused(open_page):
    *_, tallies = stream_growth(4, 20)
    here, end = tallies[77], tallies[-1].M
    lab = open_page("view=exact&exact_M=77")
    lab.wait_for_title("Clusters", f"{here.solutions} solutions in {here.clusters} clusters")
    assert sum(lab.column("Clusters", "clusters", "size")) == here.solutions
    lab.wait("Exact s(d)", "layer('exact').x.length > 5 && layer('bp').x.length > 5")
    lab.click_at("Frozen variables", 10, 3)
    lab.wait_for_title("Exact s(d)", "cluster 3")
    lab.wait_for_title("Clusters as constraints are added", f"vanishes at M = {end}")
    lab.type("M", str(end - 3))
    lab.wait_for_title("Clusters", f"M = {end - 3}:")
    lab.press("Play")
    expect(lab.page).to_have_url(re.compile(f"exact_M={end}"))
    lab.wait("Clusters", "layer('clusters').left.length == 0")
    lab.type("N here", "30")
    lab.type("M", "5")
    lab.wait("Clusters", "plot.center.some(label => /M.at.least/s.test(label.text))")

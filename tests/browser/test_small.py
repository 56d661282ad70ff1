import re

from playwright.sync_api import expect

from bicolor.clusters.growth import stream_growth
from bicolor.ensemble import regular_hypergraph

GRAPH = "Factor graph"


def colours(lab):
    return lab.column(GRAPH, "variables", "lean")


def test_flip_by_click_and_by_keyboard_then_whiten(open_page):
    lab, graph = open_page("view=touch&colours=0"), regular_hypergraph(3, 2, 12)
    sentence = lab.page.locator(".step-sentence")
    lab.wait(GRAPH, "layer('violated').length == 8")
    lab.settle()
    lab.click_at(GRAPH, *(lab.column(GRAPH, "variables", axis)[4] for axis in "xy"))
    lab.wait(GRAPH, "layer('variables')[4].lean == 1 && layer('violated').length == 6")
    lab.page.get_by_role("button", name="Flip it").press("Enter")
    expect(lab.page).to_have_url(re.compile("colours=17"))
    lab.wait(GRAPH, "layer('variables')[0].lean == 1")
    expect(sentence).to_contain_text(f"Violated: {graph.violated(colours(lab))} of 8")

    lab.choose("Show", "Whitening")
    expect(sentence).to_contain_text("needs a solution")
    lab.press("Find a solution")
    expect(sentence).to_contain_text("The start: a solution")
    assert graph.violated(colours(lab)) == 0
    lab.press("Play")
    expect(sentence).to_contain_text("All are white")
    expect(lab.card(GRAPH).locator("text", has_text="∗")).to_have_count(12)


def test_messages_step_reset_and_come_back_from_a_link(open_page):
    lab = open_page("view=touch&dynamics=wp&small_step=60")
    sentence = lab.page.locator(".step-sentence")
    expect(sentence).to_contain_text("a fixed point")
    lab.wait(GRAPH, "layer('tags').length == 24")
    assert set(lab.column(GRAPH, "tags", "label")) == {"−1", "0", "+1"}
    lab.choose("Show", "Belief propagation")
    expect(sentence).to_contain_text("Step 0 of")
    lab.press("Pin or free it")
    lab.wait(GRAPH, "layer('pins').length == 5")
    lab.press("Step")
    expect(sentence).to_contain_text("Step 1 of")
    lab.press("Reset")
    expect(sentence).to_contain_text("Step 0 of")
    lab.choose("Show", "Population dynamics")
    lab.wait(GRAPH, "layer('frozen fields').length == 120")
    lab.press("Step")
    lab.wait(GRAPH, "layer('updated').length == 1 && layer('drawn from').length == 2")


def test_exact_clusters_are_chosen_played_away_and_refused(open_page):
    *_, tallies = stream_growth(4, 20)
    here, end = tallies[77], tallies[-1].M
    lab = open_page("view=exact&exact_M=77")
    slider = lab.page.locator(".slider-M [role=slider]")
    expect(slider).to_have_value("77")  # before its range is known, too
    lab.wait_for_title("Clusters", f"{here.solutions} solutions in {here.clusters} clusters")
    assert sum(lab.column("Clusters", "clusters", "solutions")) == here.solutions
    lab.wait("Exact s(d)", "layer('exact').length > 5 && layer('bp')[0]?.length > 5")
    lab.click_at("Frozen variables", 10, 3)
    lab.wait_for_title("Exact s(d)", "cluster 3")
    lab.wait_for_title("Clusters as constraints are added", f"vanishes at M = {end}")
    expect(slider).to_have_value("77")
    lab.type("M", str(end - 3))
    lab.wait_for_title("Clusters", f"M = {end - 3}:")
    lab.press("Play")
    expect(lab.page).to_have_url(re.compile(f"exact_M={end}"))
    expect(lab.card("Clusters")).to_contain_text("No solution is left")
    lab.type("N", "30")
    lab.type("M", "5")
    expect(lab.card("Clusters")).to_contain_text("take M at least")

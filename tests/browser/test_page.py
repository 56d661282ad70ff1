import re

import pytest
from playwright.sync_api import expect

QUIET = "method=quadrature&"


def test_an_untouched_page_teaches_and_a_planted_solution_is_frozen(open_page):
    lab = open_page()
    assert "s = 0.0160, Σ = 0.0369" in lab.wait_for_title("Complexity", "m = 1: s")
    expect(lab.page.locator(".phase")).to_contain_text("Rigid")
    expect(lab.page.locator(".size")).to_contain_text("N moves from 10000 to 10002")
    lab.wait_for_title("Whitening", "Unfrozen")
    lab.wait_for_title("Entropy against distance", "s* ≥ 0.02")
    assert lab.column("Complexity", "solutions auto", "x") == [pytest.approx(0.024, abs=0.004)]
    lab.wait("Complexity", "layer('sampled frozen').x.length > 0")
    assert lab.column("Phase diagram", "here", "y") == [6]
    lab.page.get_by_text("Advanced").click()
    lab.press("Plant a solution")
    lab.wait_for_title("Whitening", "Frozen: 9")


def test_the_curve_follows_the_slider_and_ends_on_the_last_move(open_page):
    lab = open_page(QUIET + "view=theory")
    lab.wait("Complexity", "layer('unfrozen').x.length > 5")
    before = max(lab.column("Complexity", "frozen", "y"))
    slider = lab.page.locator(".slider-L").get_by_role("slider")
    for key in ["ArrowLeft", "ArrowRight"] * 23 + ["ArrowRight"] * 4:
        slider.press(key)
    expect(lab.page).to_have_url(re.compile("L=125"))
    lab.wait_for_title("Complexity", "L = 125;")
    lab.wait("Complexity", "layer('frozen').x.length > 5")
    assert before - max(lab.column("Complexity", "frozen", "y")) == pytest.approx(0.02, abs=0.001)
    lab.wait_for_title("Law of the cavity field", "m = 1: 96.84%")


def test_find_solutions(open_page):
    lab = open_page(QUIET + "K=4&L=19&N=2000&d=0.02")
    expect(lab.page.locator(".tabulator-row")).to_have_count(1)
    lab.press("Find solutions")
    expect(lab.page.locator(".tabulator-row")).to_have_count(2)
    lab.wait_for_title("Entropy against distance", "s(0.02) = 0.0")
    assert len(lab.column("Entropy against distance", "others", "colour")) == 1
    assert lab.column("Search", "violated", "violated")[-1] == 0
    assert sum(lab.column("Whitening", "each round", "top")) == pytest.approx(1)


def test_compare_algorithms_and_click_a_solution(open_page):
    lab = open_page(QUIET + "view=algorithms&K=4&L=17&N=400&compare=bpd,walksat&runs=2")
    lab.press("Compare algorithms")
    expect(lab.page.locator(".tabulator-row")).to_have_count(4)
    expect(lab.page.locator(".summary tr", has_text="walksat")).to_contain_text("2 of 2")
    for algorithm in ("bpd", "walksat"):
        lab.page.locator(".tabulator-row", has_text=algorithm).first.click()
        lab.wait_for_title("Search", f"{algorithm}, N = 400")


def test_a_click_on_the_diagram_moves_there_and_a_new_k_keeps_the_place(open_page):
    lab = open_page(QUIET + "view=phases")
    lab.wait("Phase diagram", "layer('names').x.length > 0")
    lab.click_at("Phase diagram", 0.1, 8)
    expect(lab.page.locator(".phase")).to_contain_text("No solution")
    lab.press("Tables")
    expect(lab.page.locator(".thresholds")).to_contain_text("misprint")
    lab.press("Theory")
    lab.type("L", "600")
    lab.type("K", "6")
    expect(lab.page).to_have_url(re.compile("K=6&L=110"))
    expect(lab.page.locator(".phase")).to_contain_text("Clustered")


def test_outside_the_clustered_phases(open_page):
    lab = open_page(QUIET + "L=60&N=600")
    expect(lab.page.locator(".phase")).to_contain_text("One cluster")
    lab.wait("Complexity", "layer('one cluster').x.length > 0")
    lab.type("L", "140")
    expect(lab.page.locator(".phase")).to_contain_text("No solution")
    lab.wait("Complexity", "layer('frozen').x.length > 0")


def test_bad_input_is_named_and_the_rest_still_applies(open_page):
    lab = open_page(QUIET + "view=theory&K=2&L=100&m=<b>nan</b>")
    alert = lab.page.get_by_role("alert")
    expect(alert).to_contain_text("K = 2 is not allowed: it must be an integer from 3 to 10")
    expect(alert).to_contain_text("m = <b>nan</b>")
    lab.wait_for_title("Complexity", "K = 6, L = 100")
    lab.type("population size", "1e9")
    expect(alert).to_contain_text("N_p = 1e9 is not allowed: it must be an integer from 10 to 200000")


def test_stop_and_resume(open_page):
    lab = open_page("view=algorithms&Np=200000&seed=5")
    expect(lab.page.locator(".status")).to_contain_text("population")
    lab.press("Stop")
    expect(lab.page.locator(".status")).to_contain_text("Stopped")
    lab.press("Resume")
    expect(lab.page.locator(".status")).to_contain_text("population")

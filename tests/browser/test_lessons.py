import re
import subprocess
import sys

import pytest
from bicolor.components.state import family
from bicolor.components.teaching.lessons import FIGURES
from playwright.sync_api import expect

from bicolor import complexity


def test_a_bare_step_of_an_old_link_runs_its_comparison_and_keeps_lower_estimates_marked(open_page):
    lab = open_page("step=7&runs=1&compare=bpr-tuned,spd")
    expect(lab.page.locator(".tour")).to_contain_text("Algorithms in the landscape")
    expect(lab.card("Summary").locator("tbody tr")).to_have_count(2)
    expect(lab.card("Summary")).to_contain_text(
        re.compile(r"Survey-propagation decimation\s*1 of 1\s*≥ 0\.0")
    )
    lab.card("Runs").get_by_text("BP reinforcement (tuned)").click()
    expect(lab.card("Search")).to_contain_text("BP reinforcement (tuned), N = 3,000: ")
    [mark] = lab.value("Complexity", "layer('solutions spd')")
    lab.click_at("Complexity", mark["x"], mark["y"])
    expect(lab.card("Search")).to_contain_text("Survey-propagation decimation")


def test_the_papers_figures_open(open_page):
    lab = open_page("K=4&L=22&method=quadrature")
    lab.press("Paper's figures")
    expect(lab.page.locator("dialog .line")).to_have_count(len(FIGURES) + 1)
    lab.page.locator("dialog .line", has_text="Figure 5").get_by_role("button").click()
    lab.wait("Complexity", "layer('pi0').length && title.includes('L = 121')")
    lab.press("Equations and terms")
    expect(lab.page.locator("dialog")).to_contain_text("Legendre transform")


def test_the_offline_lesson_is_live_and_marks_what_lies_between_its_curves(open_page, tmp_path):
    lesson = tmp_path / "lesson.html"
    subprocess.run([sys.executable, "-m", "bicolor", "page", "-o", lesson, "-K", "4", "-K", "7"], check=True)
    L = next(L for L in range(280, 300) if L not in family.degrees(7))
    lab = open_page(f"K=7&L={L}&view=exact", address=lesson.as_uri(), offline=True)
    title = lab.wait_for_title("Complexity", f"K = 7, L = {L};  coarse")
    curve = complexity(7, L, 1)
    assert float(re.search("Σ ≈ ([0-9.]+)", title)[1]) == pytest.approx(curve.points[0].sigma, abs=2e-4)
    expect(lab.page.locator(".phase")).to_contain_text("Rigid")
    lab.type("K", "4")
    lab.wait_for_title("Complexity", "K = 4")
    lab.press("Play L")
    expect(lab.page.locator(".phase")).to_contain_text("Crossing")
    expect(lab.page.locator(".phase")).to_contain_text("No solution")
    lab.page.get_by_role("checkbox", name="Poisson degrees").check()
    lab.type("L", "18.5")
    lab.wait("Complexity", "title.includes('Poisson L = 18.5') && layer('soft branch').length")
    [point] = complexity(4, 18.5, 0, ensemble="poisson").points
    top = lab.value("Complexity", "layer('frozen').find(mark => mark.m == 0).sigma")
    assert top == pytest.approx(point.sigma, abs=1e-5)
    lab.load(present=1, step=5)
    expect(lab.card("Solution space")).to_be_visible()  # in place of the search, which needs a server
    lab.press("Save: Complexity")
    with lab.page.expect_download() as started:
        lab.press("CSV")
    assert str(tmp_path) not in started.value.path().read_text()
    assert lab.page.evaluate("sockets.length") == 0

import re
import subprocess
import sys

import pytest
from bicolor.components.state import family
from bicolor.components.teaching.lessons import FIGURES, TOUR
from playwright.sync_api import expect

from bicolor.landscape.methods import stream_curve


def test_a_remote_drives_the_tour_while_presenting(open_page):
    lab = open_page("present=1&view=data")
    expect(lab.page.locator(".own")).to_be_visible()
    for place, lesson in enumerate(TOUR, 1):
        lab.page.keyboard.press("PageDown" if place % 2 else "ArrowRight")
        expect(lab.page.locator(".tour")).to_contain_text(f"{place} of {len(TOUR)}.")
        expect(lab.page).to_have_url(re.compile(f"step={lesson.number}"))
        expect(lab.page.locator("#view")).to_have_attribute(
            "data-view", lesson.settings.get("view", "explore")
        )
    lab.wait("Frontiers among the phases", "layer('bpr-tuned').length")
    lab.page.keyboard.press("PageUp")
    lab.wait("Solution space", "layer('found: an unfrozen solution').length")
    assert lab.page.locator("#controls > :visible").count() == 3  # L, m and Play
    assert lab.page.evaluate("parseFloat(getComputedStyle(document.querySelector('.phase')).fontSize)") > 20
    lab.page.keyboard.press("PageUp")
    expect(lab.page.locator(".tour")).to_contain_text(f"{len(TOUR) - 2} of")
    lab.page.locator(".slider-L [role=slider]").press("ArrowLeft")
    lab.wait_for_title("Complexity", "K = 4, L = 18")
    lab.press("Fill the screen: Complexity")
    lab.wait("Complexity", "plot.width > 1250 && plot.height > 500")
    lab.page.keyboard.press("Escape")
    lab.wait("Complexity", "plot.width < 900")


def test_a_bare_step_of_an_old_link_runs_its_comparison_and_keeps_lower_estimates_marked(open_page):
    lab = open_page("step=7&runs=1&compare=bpr-tuned,spd")
    expect(lab.page.locator(".tour")).to_contain_text("Algorithms in the landscape")
    expect(lab.card("Summary").locator("tbody tr")).to_have_count(2)
    expect(lab.card("Summary")).to_contain_text(re.compile(r"Survey-propagation decimation1 of 1≥ 0\.0"))
    lab.card("Runs").get_by_text("BP reinforcement (tuned)").click()
    lab.wait_for_title("Search", "BP reinforcement (tuned), N = 3,000: ")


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
    *_, curve = stream_curve(7, L, [1.0])
    assert float(re.search("Σ ≈ ([0-9.]+)", title)[1]) == pytest.approx(curve.points[0].sigma, abs=2e-4)
    expect(lab.page.locator(".phase")).to_contain_text("Rigid")
    lab.type("K", "4")
    lab.wait_for_title("Complexity", "K = 4")
    lab.press("Play L")
    expect(lab.page.locator(".phase")).to_contain_text("Crossing")
    expect(lab.page.locator(".phase")).to_contain_text("No solution")
    lab.press("Save: Complexity")
    with lab.page.expect_download() as started:
        lab.press("CSV")
    assert str(tmp_path) not in started.value.path().read_text()
    assert lab.page.evaluate("sockets.length") == 0

import re

from bicolor.components.teaching.lessons import FIGURES, TOUR
from playwright.sync_api import expect

DISTANCE = "Entropy against distance"


def test_the_whole_tour(open_page):
    lab = open_page("view=tables")
    phase = lab.page.locator(".phase")
    sights = (
        lambda: expect(lab.page).to_have_url(re.compile("view=touch")),
        lambda: lab.wait("Complexity", "layer('one cluster').x.length == 1"),
        lambda: expect(phase).to_contain_text("Clustered"),
        lambda: lab.wait_for_title("Complexity", "m = 0: s"),
        lambda: lab.wait_for_title("Whitening", "Frozen: 9"),
        lambda: (
            expect(phase).to_contain_text("Condensed"),
            lab.wait("Complexity", "layer('pinned').xs.length"),
        ),
        lambda: lab.wait("Complexity", "layer('solutions bpr-tuned').x.length"),
        lambda: (expect(phase).to_contain_text("Rigid"), lab.wait_for_title(DISTANCE, "s* ≥ 0.02")),
    )
    assert len(sights) == len(TOUR)
    for step, see in enumerate(sights, 1):
        lab.press("Next" if step > 1 else "Take the tour")
        expect(lab.page.locator(".tour")).to_contain_text(f"{step} of 8")
        see()
    lab.press("Close")
    expect(lab.page.locator(".tour")).to_be_hidden()


SIGHTS = {
    "3a": ("Complexity", "layer('pinned').xs.length && layer('sampled frozen').x.length"),
    "3b": ("Complexity", "title.includes('L = 121') && layer('sampled frozen').x.length"),
    "4": ("Complexity", "title.includes('L = 19') && layer('sampled frozen').x.length"),
    "5": ("Complexity", "layer('pi0').xs.length"),
    "6": ("Complexity", "layer('interpolation').xs.length"),
    "8a": (DISTANCE, "layer('others').ys.filter(s => s.at(-1) > 0.04).length >= 2"),
    "8b": (DISTANCE, "layer('others').ys.filter(s => s.at(-1) < 0.03).length >= 1"),
    "9": ("Complexity", "layer('solutions sa').x.length && layer('solutions fsa').x.length"),
    "10": ("Complexity", "title.includes('L = 121') && layer('solutions bpr-tuned').x.length"),
}


def test_every_preset_at_its_quick_size(open_page):
    lab = open_page("view=tables")
    for key in FIGURES:
        lab.press("Paper's figures")
        lab.page.locator(f".figure-{key} button").click()
        expect(lab.page.locator(f".figure-{key} button")).to_be_hidden()
        if key in ("1", "2", "7"):
            expect(lab.page).to_have_url(
                re.compile(f"view=touch.*{FIGURES[key].settings.get('dynamics', '')}")
            )
        elif key == "tables":
            expect(lab.page.locator(".thresholds")).to_contain_text("3123 (printed 3202, full 3184)")
        else:
            lab.wait(*SIGHTS[key])


def test_a_lecture_plays_through_the_phases_with_a_pin_and_shows_equations(open_page):
    lab = open_page("view=theory&method=quadrature&L=126")
    lab.press("Pin curve")
    lab.press("Play L")
    expect(lab.page.locator(".phase")).to_contain_text("No solution")
    expect(lab.page.get_by_role("button", name="Play L")).to_be_visible()
    assert lab.column("Complexity", "pinned label", "text") == ["(6,126)"]

    lab.page.locator(".present button").click()
    expect(lab.page.get_by_text("Advanced")).to_be_hidden()
    expect(lab.page).to_have_url(re.compile("present=1"))
    lab.page.locator(".equations button").click()
    expect(lab.page.locator(".equations svg[role=img]")).to_have_count(3)


def test_a_reload_gives_the_same_picture_from_the_link(open_page):
    lab = open_page("K=4&L=17&N=400&seed=5&algorithm=walksat&walksat.noise=0.2&method=quadrature")
    lab.type("m", "0.5")
    expect(lab.page).to_have_url(re.compile(r"m=0\.5.*walksat\.noise=0\.2"))
    title = lab.wait_for_title("Complexity", "m = 0.5:")
    lab.wait_for_title(DISTANCE, "s*")
    before = lab.column(DISTANCE, "points", "y")
    lab.page.reload()
    lab.wait_for_title("Complexity", title)
    lab.wait_for_title(DISTANCE, "s*")
    assert lab.column(DISTANCE, "points", "y") == before


def test_nothing_runs_off_the_side(open_page):
    def all_within(width):
        boxes = (each.bounding_box() for each in lab.page.locator(".bk-Figure, header button").all())
        return all(0 <= box["x"] <= box["x"] + box["width"] <= width for box in boxes if box)

    lab = open_page("method=quadrature&L=140", (820, 1180))
    lab.wait_for_title("Complexity", "L = 140")
    assert all_within(820)
    for width, height in ((1280, 720), (1920, 1080)):
        before = lab.value("Complexity", "plot.inner_width")
        lab.page.set_viewport_size({"width": width, "height": height})
        lab.wait("Complexity", f"plot.inner_width != {before}")
        assert all_within(width)

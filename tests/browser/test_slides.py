"""Present: each step of the tour shows what it says, however it was reached, and at every size."""

import re

from bicolor.components.teaching.lessons import TOUR
from playwright.sync_api import expect

PROJECTORS = [(1920, 1080), (1024, 768), (1280, 720)]
CURVE, BLOBS = "Complexity", "Solution space"
CRAMPED = """() => {
    const faults = []
    const shown = selector => [...document.querySelectorAll(selector)].filter(e => e.offsetHeight)
    for (const card of shown(".card.chart:has(.message[hidden])")) {
        const plot = Bokeh.documents.map(each => each.get_model_by_name(card.dataset.name)).find(Boolean)
        const {height} = Bokeh.index.find_one(plot).frame.bbox
        if (height < innerHeight / 5) faults.push(`${card.dataset.name} is ${height} pixels high`)
    }
    for (const part of shown(".table .stage, #tabs, #controls")) {
        if (part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1)
            faults.push(`${part.id || part.parentNode.dataset.name} is clipped`)
    }
    const flows = document.querySelector(".flowing"), {scrollWidth, scrollHeight} = document.documentElement
    if (scrollWidth > innerWidth || (!flows && scrollHeight > innerHeight + 1)) faults.push("it scrolls")
    return faults
}"""


def at(m, name="unfrozen"):
    return f"layer('{name}').find(mark => mark.m == {m})"


def solution_among(kind, name):
    """The marks next to each solution on the curve are of this kind."""
    return f"""layer('solutions {name}').length && layer('solutions {name}').every(({{x}}) =>
        layer('{kind}').some(mark => mark.x < x) && layer('{kind}').some(mark => mark.x > x))"""


# By a step's number: the controls that it mentions, and for each of its cards what must be true of it.
CLAIMS = {
    1: (["L"], {"Factor graph": "layer('variables').length && layer('violated').length"}),
    2: (
        ["L"],
        {
            CURVE: "layer('one cluster').length == 1 && !layer('frozen').length",
            BLOBS: "layer('unfrozen').length == 1 && layer('found: an unfrozen solution').length",
        },
    ),
    3: (
        ["L"],
        {CURVE: f"{at(0, 'frozen')}?.sigma > {at(1)}?.sigma && {at(1)}.sigma > 0"}
        | {BLOBS: "layer('frozen').length + layer('unfrozen').length > 10"},
    ),
    4: (
        ["m"],
        {
            CURVE: "layer('chosen m')[0]?.y == Math.max(...layer('frozen').map(mark => mark.y))",
            BLOBS: "layer('chosen m').length > 1",
        },
    ),
    5: (
        ["L"],
        {
            CURVE: f"{at(1, 'frozen')} && {solution_among('frozen', 'planted')}",
            "Whitening": "title.includes(': frozen') && picture.facts.method == 'planted' && !picture.dim",
        },
    ),
    6: (
        ["L"],
        {
            CURVE: f"{at(1, 'frozen')}?.sigma < 0 && layer('pinned').length && title.includes('L = 129')",
            BLOBS: "layer('frozen').length && layer('frozen').length < 12 && !layer('unfrozen').length",
        },
    ),
    9: (["M", "Play"], {"Clusters": "layer('clusters').length > 1", "Frozen variables": "title"}),
    10: (
        ["K"],
        {
            CURVE: "title.includes('K = 4') && layer('unstable').length",
            "Stability against m": "layer('aggregation').flat().some(({y}) => y > 1)",
        },
    ),
    7: (["Compare"], {CURVE: solution_among("unfrozen", "bpr-tuned"), "Summary": "BP reinforcement"}),
    8: (
        ["Find a solution"],
        {
            CURVE: f"{at(1, 'frozen')} && {solution_among('unfrozen', 'auto')}",
            "Whitening": "title.includes('unfrozen') && picture.facts.method == 'auto' && !picture.dim",
        },
    ),
    11: (["Seconds per run"], {"Success against L": "layer('walksat').length", "Frontiers": "WalkSAT"}),
}
# Notes every whitening that is ever on show, with the step.
WATCH = """() => {
    window.whitened = new Set()
    new MutationObserver(() => {
        const heading = document.querySelector("[data-name=Whitening]:not([hidden], .dim) h2")
        const step = new URLSearchParams(location.search).get("step")
        if (heading) whitened.add(`${step} ${heading.textContent}`)
    }).observe(document.body, {subtree: true, childList: true, attributes: true})
}"""


def check(lab, lesson):
    controls, cards = CLAIMS[lesson.number]
    expect(lab.page.locator(".tour")).to_contain_text(f"{TOUR.index(lesson) + 1} of {len(TOUR)}.")
    expect(lab.page).to_have_url(re.compile(rf"step={lesson.number}\b"))
    for name, claim in cards.items():
        if name in ("Summary", "Frontiers"):
            expect(lab.card(name).locator("table")).to_contain_text(claim)
        else:
            lab.wait(name, claim)
    expect(lab.page.locator(".card:visible")).to_have_count(len(cards))
    dock = lab.page.locator("#controls")
    for name in controls:
        box, button = (dock.get_by_role(role, name=name, exact=True) for role in ("textbox", "button"))
        expect(box.or_(button)).to_be_in_viewport()


def cramped(lab):
    faults = []
    for width, height in PROJECTORS:
        lab.page.set_viewport_size({"width": width, "height": height})
        faults += [f"{lab.page.url} at {width}: {fault}" for fault in lab.settle(CRAMPED)]
    return faults


def test_a_remote_walks_the_slides_forwards_and_backwards(open_page):
    lab, faults = open_page("present=1&view=data"), []
    expect(lab.page.locator(".own")).to_be_visible()
    lab.page.evaluate(WATCH)
    for place, lesson in enumerate(TOUR):
        lab.page.keyboard.press("PageDown" if place % 2 else "ArrowRight")
        check(lab, lesson)
        faults += cramped(lab)
    assert faults == []
    lab.wait("Success against L", "parseFloat(plot.below[0].major_label_text_font_size) > 16")
    for lesson in TOUR[-2::-1]:
        lab.page.keyboard.press("PageUp")
        check(lab, lesson)
    assert lab.page.evaluate("[...whitened]") == ["5 Whitening: frozen", "8 Whitening: unfrozen"]


def test_a_link_opens_each_slide(open_page, server):
    lab = open_page("view=data")
    for lesson in TOUR:
        lab.page.goto(f"{server}?step={lesson.number}&present=1")
        check(lab, lesson)


def test_what_a_slide_asks_of_the_lecturer_happens(open_page):
    lab = open_page("step=6&present=1")
    lab.wait_for_title(CURVE, "L = 129")
    lab.page.locator(".slider-L [role=slider]").press("ArrowRight")  # the slider keeps the arrows
    expect(lab.page.locator("#controls .phase")).to_have_text(re.compile("^No solution"))
    assert lab.page.evaluate("parseFloat(getComputedStyle(document.querySelector('.tour')).fontSize)") > 20
    lab.page.keyboard.press("PageUp")
    lab.type("L", "127")
    lab.wait(CURVE, "title.includes('L = 127') && layer('frozen').length")
    assert lab.value(CURVE, "layer('unfrozen').every(mark => mark.sigma < 0)")
    lab.press("Fill the screen: Complexity")
    lab.wait(CURVE, "plot.width > 1250 && plot.height > 500")
    lab.page.keyboard.press("Escape")
    lab.wait(CURVE, "plot.width < 900")


def test_every_view_has_room_without_the_tour(open_page):
    lab, faults = open_page("present=1&view=data&method=quadrature&K=4&L=19&N=600&runs=1"), []
    lab.press("Try a generated example")
    for values, name, text in [
        ({"view": "data"}, "Complexity of your hypergraph", "solution"),
        ({"view": "explore"}, BLOBS, "frozen"),
        ({"view": "theory"}, "Stability against m", "thawing"),
        ({"view": "phases"}, "Map of the complexity", "dominant"),
        ({"view": "tables"}, "Tables I and II", "printed"),
        ({"view": "algorithms", "compare": "bpr,bpr-tuned"}, "Summary", "of 1"),
        ({"view": "frontier", "frontier_N": 100, "budget": 0.1, "compared": 1}, "Frontiers", "WalkSAT"),
        ({"view": "small"}, "Factor graph", "violated"),
        ({"view": "exact"}, "Frozen variables", "unfrozen"),
    ]:
        lab.load(**values)
        if values["view"] == "algorithms":
            lab.page.locator("#controls > button", has_text="Compare").click()
        expect(lab.card(name)).to_contain_text(text)
        faults += cramped(lab)
    assert faults == []
    lab.page.add_style_tag(content=".stage { max-height: 100px }")
    assert "pixels high" in lab.settle(CRAMPED)[0]

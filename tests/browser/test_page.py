import re

import pytest
from playwright.sync_api import expect

from bicolor import complexity
from bicolor.solvers.registry import ALGORITHMS
from tests.harness.chromium import LAB

QUIET = "method=quadrature&N=600"
COUNT_SENT = """() => {
    window.sent = 0
    const [socket] = sockets, send = socket.send.bind(socket)
    socket.send = (data) => { window.sent += 1; send(data) }
}"""
STEP_DOWN = """async () => {
    const slider = document.querySelector(".slider-L [role=slider]"), seen = []
    const plot = Bokeh.documents[0].get_model_by_name("Complexity")
    for (let step = 0; step < 3; step += 1) {
        slider.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft", bubbles: true}))
        for (let turn = 0; turn < 3; turn += 1) await null  // no task can run, and so no message can arrive
        const marks = plot.renderers.find(each => each.name == "marks").data_source.data
        seen.push([plot.title.text, document.querySelector(".phase b").textContent, Math.max(...marks.y)])
    }
    return [seen, window.sent]
}"""
LEFTOVERS = re.compile(
    r".{0,30}(?:\[object|\b(?:false|true),|\b(?:undefined|null|NaN|nan|None(?! \n.*\nfrozen))\b)"
)
# Opens every panel and dialog, and gives all their words, with those of tips, boxes and Panel's objects.
EVERY_TEXT = """() => {
    const words = (node) => node.nodeName == "STYLE" || node.id == "backstage" ? [] : [
        node.nodeType == Node.TEXT_NODE ? node.data : "",
        ...[node.title, node.ariaLabel, node.dataset?.tip, node.placeholder, node.value],
        ...[...node.childNodes, ...(node.shadowRoot?.childNodes ?? [])].flatMap(words),
    ]
    const lab = document.querySelector(".lab"), room = {width: 600, height: 400, em: 12}
    for (const panel of lab.querySelectorAll("details")) panel.open = true
    const found = words(lab), opens = /^(Equations and terms|Download|Save: .*|Cite|Paper's figures)$/
    for (const button of lab.querySelectorAll("button:not([hidden])")) {
        if (!(opens.test(button.ariaLabel ?? button.textContent) && button.checkVisibility())) continue
        button.click()
        found.push(...words(lab.querySelector("dialog[open]")))
        lab.querySelector("dialog[open]").close()
    }
    const items = [...lab.lab.onShow].flatMap(card => card.picture(room).layers ?? [])
        .flatMap(layer => layer.marks ?? layer.boxes ?? [])
    return [...found, ...items.map(({tip}) => tip?.call ? tip() : tip)].filter(Boolean).join("\\n")
}"""


def test_the_first_screen_says_what_this_is_and_nothing_is_cut_at_the_fold(open_page):
    lab = open_page("K=6&L=116&" + QUIET)
    expect(lab.card("Runs")).to_contain_text("unfrozen")  # the table comes last, once s(d) is complete
    lab.settle()
    expect(lab.page.locator(".intro")).to_contain_text(re.compile("Colour N variables.*Dall'Asta"))
    assert lab.page.locator("#tabs button").count() == 5
    assert lab.page.locator(".intro").bounding_box()["height"] < 45  # two lines
    names = ("Complexity", "Solution space", "Phase diagram", "Entropy against distance", "Whitening")
    boxes = [lab.card(name).bounding_box() for name in names]
    assert (
        max(box["y"] + box["height"] for box in boxes) <= 768 <= round(lab.card("Runs").bounding_box()["y"])
    )
    assert max(boxes, key=lambda box: box["width"] * box["height"]) is boxes[0]
    assert lab.page.evaluate("Bokeh.documents[0].roots().length") <= 6
    lab.press("Cite")
    expect(lab.page.locator("dialog")).to_contain_text("Physical Review E 77, 031118 (2008)")


def test_a_drag_needs_no_server_and_keeps_the_last_run_dimmed(open_page):
    lab = open_page("K=6&L=120&method=quadrature&step=5&view=explore&N=600")
    lab.wait_for_title("Whitening", "frozen")
    lab.idle()
    lab.page.evaluate(COUNT_SENT)
    seen, sent = lab.page.evaluate(STEP_DOWN)
    assert sent == 0
    for L, phase, (title, said, top) in zip(
        (119, 118, 117), ("Rigid", "Clustered", "Clustered"), seen, strict=True
    ):
        curve = complexity(6, L, 0)
        assert f"L = {L}" in title
        assert said.startswith(phase)
        assert top == pytest.approx(curve.points[0].sigma, abs=1e-8)
    lab.wait_for_title("Whitening", "last run, at K = 6, L = 120")
    expect(lab.card("Whitening")).to_have_class(re.compile("dim"))


def test_m_is_interpolated_at_once_and_then_computed(open_page):
    lab = open_page("view=theory&" + QUIET)
    lab.wait_for_title("Complexity", "m = 1: s = 0.0160, Σ = 0.0369")
    curve = complexity(6, 121, 0.85)
    guess = lab.page.evaluate(
        f"""async () => {{
            {LAB}.load({{m: 0.85}})
            await new Promise(resolve => setTimeout(resolve))
            return Bokeh.documents[0].get_model_by_name("Complexity").title.text
        }}"""
    )
    assert float(re.search("s ≈ ([0-9.]+)", guess)[1]) == pytest.approx(curve.points[0].s, abs=2e-4)
    lab.wait_for_title("Complexity", f"m = 0.85: s = {curve.points[0].s:.4f}")
    lab.wait_for_title("Law of the cavity field", "m = 0.85")


def test_blobs_follow_the_curve_through_every_phase(open_page):
    lab = open_page("view=explore&step=6&method=quadrature")

    def blobs(L):
        lab.type("L", str(L))
        lab.wait(
            "Complexity", f"title.includes('L = {L};') && !title.includes('coarse') && layer('frozen').length"
        )
        return lab.value("Solution space", "['frozen', 'unfrozen'].map(name => layer(name).length)")

    many, fewer, frozen, last = map(blobs, (112, 121, 127, 129))
    assert sum(many) > sum(fewer) > sum(frozen) > sum(last) > 0
    assert min(fewer) > 0 == frozen[1]
    assert blobs(130) == [0, 0]
    lab.type("L", "80")
    lab.wait("Solution space", "layer('unfrozen').length == 1 && layer('frozen').length == 0")


def test_play_names_each_transition_on_fixed_axes_in_one_entry_of_the_history(open_page):
    lab = open_page("K=5&L=53&view=explore&step=6&method=quadrature")
    lab.wait_for_title("Complexity", "L = 53")
    lab.page.evaluate(
        """() => {
            window.story = []
            const plot = Bokeh.documents[0].get_model_by_name("Complexity")
            plot.title.properties.text.change.connect(() => story.push([
                +plot.title.text.match(/L = (\\d+)/)[1], plot.x_range.end,
                document.querySelector(".crossing")?.textContent
            ]))
        }"""
    )
    entries = lab.page.evaluate("history.length")
    lab.press("Play L")
    expect(lab.page.get_by_role("button", name="Pause")).to_be_visible()
    expect(lab.page.get_by_role("button", name="Play L")).to_be_visible()
    story = lab.page.evaluate("story.slice(story.findIndex(([L]) => L < 48))")
    assert story[0][0] < 47.4 and story[-1][0] == 53  # L_d and L_s
    assert len({end for _, end, _ in story}) == 1
    assert {"Ld", "Lc", "Ls"} <= {name for *_, said in story for name in (said or "").split()}
    assert lab.value("Complexity", "layer('smaller L').length") >= 4
    assert lab.page.evaluate("history.length") == entries + 1


def test_back_and_forward_move_the_page_and_the_theme_is_in_the_link(open_page):
    lab = open_page("view=theory&K=4&L=19&" + QUIET)
    lab.wait_for_title("Complexity", "L = 19")
    lab.type("L", "20")
    lab.press("Tables")
    expect(lab.card("Thresholds")).to_contain_text("printed")
    lab.page.go_back()
    lab.wait_for_title("Complexity", "L = 20")
    lab.page.go_back()
    lab.wait_for_title("Complexity", "L = 19")
    lab.press("Dark theme")
    expect(lab.page).to_have_url(re.compile("L=19.*theme=dark"))
    lab.wait("Complexity", "plot.below[0].major_label_text_color == '#a3acba'")
    assert (
        lab.card("Complexity").locator("text", has_text="cluster entropy").get_attribute("fill") == "#a3acba"
    )
    lab.press("Algorithms")  # where HoloViews draws
    drawn_in = "plot.toolbar.tools.length && plot.below[0].major_label_text_color {} '#a3acba'"
    lab.wait("Complexity", drawn_in.format("=="))
    lab.press("Dark theme")
    lab.wait("Complexity", drawn_in.format("!="))


def test_bad_values_are_named_and_change_nothing(open_page):
    lab = open_page("view=phases&K=11&L=<b>x</b>&constructor=1&m=0.5")
    notice = lab.page.locator(".notice")
    expect(notice).to_contain_text(
        re.compile("K = 11.*from 3 to 10.*<b>x</b>.*no setting called constructor")
    )
    expect(lab.page).to_have_url(re.compile("K=6&L=121&m=0.5"))
    lab.type("L", "1e9")
    expect(notice).to_contain_text("L = 1e9 is not allowed")
    expect(lab.page.get_by_role("textbox", name="L", exact=True)).to_have_value("121")
    lab.wait("Phase diagram", "layer('condensed').length >= 8")
    lab.click_at("Phase diagram", 0, 5)
    expect(lab.page).to_have_url(re.compile("K=5&L=5[23]"))
    expect(notice).to_be_hidden()


def test_on_a_phone_all_is_in_reach_and_the_curve_shows_beside_its_slider(open_page):
    lab = open_page("K=4&L=19&" + QUIET, size=(390, 844), has_touch=True, is_mobile=True)
    lab.wait_for_title("Complexity", "L = 19")
    lab.settle()
    for control in lab.page.locator("header button:visible, .slider-L").all():
        box = control.bounding_box()
        assert box["x"] >= 0 and box["x"] + box["width"] <= 390 and box["y"] + box["height"] <= 844
    chart, slider = lab.card("Complexity").bounding_box(), lab.page.locator(".slider-L").bounding_box()
    assert chart["y"] + chart["height"] <= slider["y"]
    before = lab.value("Complexity", "plot.y_range.start")
    screen = lab.page.context.new_cdp_session(lab.page)
    for rise in range(0, 150, 10):
        finger = [{"x": 200, "y": chart["y"] + 200 - rise}]
        screen.send(
            "Input.dispatchTouchEvent", {"type": "touchMove" if rise else "touchStart", "touchPoints": finger}
        )
    lab.page.wait_for_function("scrollY > 50")
    assert lab.value("Complexity", "plot.y_range.start") == before
    lab.load(view="tables")
    expect(lab.card("Stability")).to_contain_text("yes")
    expect(lab.card("Tables I and II").locator("tbody tr")).to_have_count(8)
    widths = "stages => stages.map(stage => stage.scrollWidth - stage.clientWidth)"
    assert lab.page.locator(".table .stage:visible").evaluate_all(widths) == [0, 0, 0]


def test_a_term_and_a_point_explain_themselves_and_a_box_zooms(open_page):
    lab = open_page("view=theory&" + QUIET)
    lab.wait_for_title("Complexity", "s = 0.0160")
    lab.page.locator(".phase .term").first.hover()
    expect(lab.page.locator("#tip")).to_contain_text("keep one colour")
    lab.click_at("Complexity", 0.016, 0.0369)
    expect(lab.page.locator("#tip")).to_contain_text(re.compile(r"0\.0160\d\d ±"))
    box, whole = lab.card("Complexity").bounding_box(), lab.value("Complexity", "plot.x_range.end")
    lab.page.mouse.down()
    lab.page.mouse.move(box["x"] + 120, box["y"] + 200, steps=3)
    lab.page.mouse.up()
    lab.wait("Complexity", "Math.abs(plot.x_range.end - 0.016) < 0.001")
    lab.press("Undo the zoom")
    lab.wait("Complexity", f"plot.x_range.end == {whole}")


def test_no_panel_or_dialog_of_any_view_shows_a_programs_leftovers(open_page):
    lab = open_page("view=data&K=4&L=18&Np=200&laws=16&runs=1&frontier_N=100&budget=0.1&N=400&d=0.02")
    lab.press("Try a generated example")
    texts = {}
    for values, name, ready in [
        ({"view": "data"}, "Runs", "verified"),
        ({"view": "explore", "algorithm": "bpr"}, "Whitening", "so far"),
        ({"view": "theory", "overlays": "interpolation"}, "Law of the cavity field", "frozen"),
        ({"view": "phases"}, "Map of the complexity", "dominant"),
        ({"view": "tables"}, "Stability", "yes"),
        ({"view": "algorithms", "compare": ",".join(ALGORITHMS)}, "Complexity", "unfrozen"),
        ({"view": "frontier", "compared": 1}, "Frontiers", "WalkSAT"),
        ({"view": "small", "dynamics": "population", "small_step": 1}, "Factor graph", "updated"),
        ({"view": "exact"}, "Exact s(d)", "this cluster"),
        ({"view": "tables", "ensemble": "poisson", "compared": 0}, "Poisson thresholds", "10"),
        ({"view": "explore"}, "Complexity", "Poisson"),
    ]:
        lab.load(**values)
        if values == {"view": "explore", "algorithm": "bpr"}:
            lab.press("Find a solution")
        expect(lab.card(name)).to_contain_text(re.compile(ready))
        texts[str(values)] = lab.page.evaluate(EVERY_TEXT)
    assert [(view, found) for view, text in texts.items() for found in LEFTOVERS.findall(text)] == []
    explore = texts[str({"view": "explore", "algorithm": "bpr"})]
    assert all(
        words in explore
        for words in ("gamma", "Physical Review E", "Figure 10", "Save workspace", "verified")
    )
    assert LEFTOVERS.search("false,[object HTMLFieldSetElement]")


def test_the_keyboard_keeps_its_place_and_skips_what_a_filled_card_hides(open_page):
    lab = open_page("view=theory&" + QUIET)
    lab.page.get_by_role("button", name="Tables", exact=True).press("Enter")
    expect(lab.card("Stability")).to_contain_text("yes")
    expect(lab.page.get_by_role("button", name="Tables", exact=True)).to_be_focused()
    lab.page.get_by_role("button", name="Fill the screen: Thresholds").press("Enter")
    reached = set()
    for _ in range(12):
        lab.page.keyboard.press("Tab")
        reached.add(
            lab.page.evaluate("document.activeElement.closest('.card, header, aside')?.ariaLabel ?? ''")
        )
    assert reached - {""} == {"Thresholds", "Controls"}

"""No word is clipped or covers anything, over a spread of ensembles and on every view."""

from pathlib import Path

import pytest

from tests.harness.chromium import LAB

CHECK = Path(__file__).with_name("labels.js").read_text()
SIZES = [(390, 844), (1366, 768), (1920, 1080)]
SPREAD = [(3, 6), (4, 17), (4, 19), (5, 50), (6, 75), (6, 100), (6, 116), (6, 129), (6, 134), (10, 3500)]


def faults_at_every_size(lab):
    faults = []
    for width, height in SIZES:
        lab.page.set_viewport_size({"width": width, "height": height})
        faults += [f"{width}: {fault}" for fault in lab.settle("labelFaults")]
    return faults


@pytest.fixture
def lab(open_page):
    lab = open_page("view=explore&step=6&method=quadrature")
    lab.wait("Phase diagram", "layer('no solution').length == 8")
    lab.page.add_script_tag(content=CHECK)
    return lab


def test_over_a_spread_of_ensembles(lab):
    faults = []
    for K, L in SPREAD:
        lab.load(K=K, L=L)
        lab.page.wait_for_function(f"{LAB}.computed({K}, {L})?.quality == 'final'")
        lab.wait("Complexity", f"title.includes('K = {K}, L = {L}') && !title.includes('coarse')")
        faults += [f"({K},{L}) at {fault}" for fault in faults_at_every_size(lab)]
    assert faults == []


def test_on_every_view(lab):
    faults = []
    for values, chart in [
        ({"view": "theory", "overlays": "pi0,pi1,interpolation", "pin": "6,125"}, "Law of the cavity field"),
        ({"view": "phases", "thresholds": "both", "large_K": 1}, "Map of the complexity"),
        ({"view": "small", "dynamics": "bp", "small_step": 2}, "Factor graph"),
        ({"view": "exact"}, "Exact s(d)"),
        ({"view": "explore", "present": 1, "step": 3, "L": 116, "pin": "", "overlays": ""}, "Solution space"),
    ]:
        lab.load(**values)
        lab.wait(chart, "title")
        faults += [f"{values} at {fault}" for fault in faults_at_every_size(lab)]
    assert faults == []


def test_the_check_sees_a_label_that_is_out_of_place(lab):
    lab.wait_for_title("Complexity", "L = 121")
    lab.settle()
    faults = lab.page.evaluate(
        """() => {
            const [first, second] = document.querySelectorAll("[data-name='Phase diagram'] text[data-at]")
            second.setAttribute("x", first.getAttribute("x"))
            document.querySelector("[data-name=Complexity] text").setAttribute("x", 0)
            return labelFaults().join()
        }"""
    )
    assert "overlaps" in faults and "is clipped" in faults

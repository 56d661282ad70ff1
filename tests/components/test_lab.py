"""The lab from Python, with no browser."""

import re
import threading
from pathlib import Path

import numpy as np
import panel as pn
import pytest
from bokeh.document import Document

import bicolor

QUIET = {"K": 4, "L": 15, "N": 400, "method": "quadrature"}


def until(lab, condition):
    """Wait for the results to meet a condition."""
    met = threading.Event()
    watcher = lab.param.watch(lambda *_: condition() and met.set(), ["curve", "solution", "analysis"])
    assert condition() or met.wait(180)
    lab.param.unwatch(watcher)


@pytest.fixture
def open_lab():
    labs = []
    yield lambda **given: labs.append(bicolor.Lab(**QUIET | given)) or labs[-1]
    for lab in labs:
        lab.close()


def test_its_results_are_the_apis_own_and_follow_its_parameters(open_lab):
    lab = open_lab()
    until(lab, lambda: lab.curve and lab.solution)
    assert isinstance(lab.solution, bicolor.Solution) and lab.solution.solved
    assert lab.solution.graph.regular == (4, 15) and lab.solution.graph.violated(lab.solution.colouring) == 0
    again = bicolor.analyse(lab.solution.graph, lab.solution.colouring)
    assert lab.analysis.profile.s_star == again.profile.s_star
    lab.L = 19
    until(lab, lambda: lab.curve.L == 19)
    assert lab.solution is None and lab.analysis is None
    wanted = bicolor.to_frame(bicolor.complexity(4, 19))
    np.testing.assert_allclose(bicolor.to_frame(lab.curve).sigma, wanted.sigma, atol=1e-9)


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *(("K", value) for value in ("banana", 11, 4.5, None)),
        *(("L", value) for value in (0, 18.5, "x", float("nan"), True)),
        *(("m", value) for value in (13, float("nan"))),
        ("Np", 5),
        ("algorithm", "magic"),
        ("compare", ["sa", "magic"]),
        ("view", "nowhere"),
        ("pin", (4,)),
        ("pin", (2, 18)),
        ("tuning", {"bpr.magic": 1}),
        ("tuning", {"bpr.gamma": -5}),
        ("present", "yes"),
        ("graph", [[]]),
    ],
)
def test_a_bad_value_is_refused_and_changes_nothing(open_lab, key, value):
    lab = open_lab(view="tables")
    before = getattr(lab, key)
    with pytest.raises(ValueError):
        setattr(lab, key, value)
    assert getattr(lab, key) == before
    with pytest.raises(ValueError):
        open_lab(**{key: value})


def test_results_cannot_be_set_and_an_unknown_name_is_refused(open_lab):
    with pytest.raises(TypeError):
        open_lab(view="tables").curve = bicolor.complexity(4, 19, 1)
    for name in ("curve", "degree"):
        with pytest.raises(TypeError, match=name):
            open_lab(**{name: None})


def test_a_mean_degree_may_be_fractional_until_the_degrees_are_equal_again(open_lab):
    lab = open_lab(L=18.6, ensemble="poisson", view="tables")
    assert lab.L == 18.6
    lab.ensemble = "regular"
    assert lab.L == 19


def test_widgets_and_references_work_both_ways(open_lab):
    lab = open_lab(view="tables")
    slider = pn.widgets.IntSlider.from_param(lab.param.L)
    assert slider.start < 15 < 20 < slider.end < 30
    slider.value = 17
    follower = open_lab(view="tables", L=lab.param.L, m=pn.widgets.FloatSlider(value=0.5))
    lab.L = 18
    assert (slider.value, follower.L, follower.m) == (18, 18, 0.5)


def test_a_step_of_the_tour_brings_its_settings(open_lab):
    lab = open_lab(view="tables")
    lab.step = 10
    assert (lab.view, lab.K, lab.L, lab.step) == ("theory", 4, 19, 10)


def test_it_takes_a_hypergraph_and_an_algorithm_of_the_users(open_lab):
    def alternate(graph, rng, start=0):
        return (np.arange(graph.N) + start) % 2

    lab = open_lab(graph=[["a", "b", "c"], ["b", "c", "d"]], algorithms=[alternate], algorithm="alternate")
    lab.tuning = {"alternate.start": 1}
    assert lab.view == "data" and lab.graph.labels == ("a", "b", "c", "d")
    lab.find()
    until(lab, lambda: lab.solution)
    assert (lab.solution.algorithm, lab.solution.colours) == ("alternate", {"a": 1, "b": 0, "c": 1, "d": 0})
    assert "alternate" not in open_lab(view="tables").param.algorithm.objects


def test_a_tab_cannot_take_the_name_of_a_view(open_lab):
    with pytest.raises(ValueError, match="Explore"):
        open_lab(views={"Explore": "text"})


@pytest.mark.parametrize("ending", ["close", "remove"])
def test_a_lab_that_is_closed_or_taken_off_its_page_stops_its_work(open_lab, ending):
    from bicolor.components.machine.scheduler import shared_scheduler

    def searching():
        return any("walksat" in repr(request.arguments) for request in list(shared_scheduler()._jobs))

    lab = open_lab(L=19, N=20_000, algorithm="walksat", time_limit=900)
    layout = pn.Column(lab)
    layout.get_root(Document())
    until(lab, lambda: lab.curve)
    assert searching()
    lab.close() if ending == "close" else layout.clear()
    with shared_scheduler()._changed as _:
        assert shared_scheduler()._changed.wait_for(lambda: not searching(), 60)


def test_the_example_of_adding_a_view_runs():
    text = (Path(__file__).parents[2] / "docs/architecture.md").read_text(encoding="utf-8")
    names = {}
    exec(re.search(r"## Adding a view.*?```python\n(.*?)```", text, re.DOTALL)[1], names)
    lab = names["lab"]
    try:
        lab.view = "Frozen fields"
        until(lab, lambda: lab.curve)
        drawn = names["frozen_fields"](lab.curve)
        assert drawn.dimension_values("frozen").max() == max(
            p.frozen for p in lab.curve.points if p.status == "ok"
        )
    finally:
        lab.close()

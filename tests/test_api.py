import doctest
import math
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import bicolor
from bicolor.landscape.point import Point

DOCS = Path(__file__).resolve().parents[1] / "docs" / "api.md"


@pytest.mark.parametrize("page", [DOCS, DOCS.with_name("own-algorithm.md")], ids=lambda page: page.name)
def test_the_documented_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = page.read_text(encoding="utf-8").replace("```", "")
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert failed == 0 < attempted


def test_every_public_name_exists_and_is_documented():
    text = DOCS.read_text(encoding="utf-8")
    for name in bicolor.__all__:
        assert getattr(bicolor, name).__doc__
        assert f"`{name}" in text
    assert not hasattr(bicolor, "stream_curve")


def test_importing_is_cheap_and_computing_needs_no_interface():
    script = (
        "import sys, bicolor; assert 'numpy' not in sys.modules; bicolor.solve; "
        "print(sorted({'panel', 'bokeh', 'holoviews', 'pandas', 'distributed'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True, timeout=120) == "[]\n"


def test_only_good_points_are_drawn():
    import holoviews as hv

    good = Point(0.0, 0.1, 0.02, 0.9, 1e-4, 1e-4, "ok")
    points = (
        good,
        replace(good, m=0.5, s=0.2, status="unconverged"),
        replace(good, m=1.0, s=0.3, frozen=0.0),
    )
    curve = bicolor.Curve(4, 19, "population", points)
    drawn = bicolor.plot(curve)
    assert {s for layer in drawn for s in layer.dimension_values("s")} == {0.1, 0.3}
    assert "1 unconverged" in hv.render(drawn).title.text
    assert bicolor.to_frame(curve).status.tolist() == ["ok", "unconverged", "ok"]


def test_every_result_renders():
    import holoviews as hv

    solution = bicolor.solve(bicolor.regular_hypergraph(4, 8, 40), "walksat")
    for result in (solution, bicolor.thresholds(4), bicolor.complexity(4, 5, 1)):
        assert hv.render(bicolor.plot(result)).renderers


def test_a_failed_search_says_why_and_has_no_plot():
    failed = bicolor.solve(bicolor.Hypergraph.from_edges([[0, 1], [1]]))
    assert not failed.solved and "vertex '2'" in failed.failure
    with pytest.raises(bicolor.InputError, match="violates"):
        bicolor.plot(failed)


def test_every_result_has_a_short_repr_and_a_table_with_its_labels_escaped():
    label = "<img src=x onerror=alert(1)>"
    graph = bicolor.read_hypergraph({label: [label, "b"], "other": ["b", "c"]})
    solution = bicolor.solve(graph, "walksat")
    impossible = bicolor.solve({label: [label], "other": [label, "b"]})
    assert (impossible.impossible, impossible.conflict, solution.impossible) == (True, (0,), False)
    for result in (solution, impossible, bicolor.belief_propagation(graph)):
        assert "&lt;img" in result._repr_html_() and "<img" not in result._repr_html_()
    large = bicolor.regular_hypergraph(4, 8, 2000)
    others = (
        bicolor.enumerate_solutions(bicolor.regular_hypergraph(3, 5, 24)),
        bicolor.solve(large, "walksat"),
    )
    for result in (*others, bicolor.belief_propagation(large)):
        assert len(repr(result)) < 250 and result._repr_html_().count("<tr>") < 20


def test_a_tree_is_one_cluster():
    (point,) = bicolor.graph_complexity(bicolor.Hypergraph.from_edges([[0, 1, 2], [2, 3, 4]]), 1).points
    assert (point.status, point.s) == ("trivial", pytest.approx(math.log(18) / 5))


def test_stability_of_the_soft_branch_as_a_frame():
    frame = bicolor.stability(bicolor.complexity(4, 19, [-1, 1], branch="soft"))
    assert frame.aggregation[1] == pytest.approx(1.102, abs=1e-3)
    assert (frame.stable.isna().tolist(), frame.thawing.isna().all()) == ([True, False], True)


def test_the_poisson_ensemble():
    assert bicolor.poisson_hypergraph(3, 4.5, 100).M == 150
    curve = bicolor.complexity(3, 2.5, 1, ensemble="poisson")
    assert (curve.family, curve.L, curve.points[0].status) == ("poisson", 2.5, "trivial")
    with pytest.raises(bicolor.InputError, match="regular ensemble only"):
        bicolor.stability(curve)

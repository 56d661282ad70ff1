"""Each picture's numbers against the result that it shows."""

import collections
import itertools
import json
import math
from dataclasses import replace

import numpy as np
import pytest

import bicolor
from bicolor.clusters.growth import stream_census, stream_growth
from bicolor.ensemble import Regular
from bicolor.experiment import Drawn, Trial, stream_trial
from bicolor.landscape.field_law import field_law
from bicolor.landscape.point import Point, missing_point, trivial_point
from bicolor.pictures.census import cluster_picture, distance_picture, growth_picture, pattern_picture
from bicolor.pictures.complexity import curve_picture, solution_layers
from bicolor.pictures.frontier import strip_picture, success_picture
from bicolor.pictures.looks import look_of, title_of
from bicolor.pictures.marginals import marginal_picture
from bicolor.pictures.runs import profile_picture, search_picture, whitening_picture
from bicolor.pictures.theory import law_picture, map_picture, map_records, thresholds_picture
from bicolor.pictures.words import fixed, short, typeset
from bicolor.solvers.protocol import Conflict
from bicolor.solvers.registry import ALGORITHMS
from bicolor.success import posterior
from bicolor.success.estimate import Estimate
from bicolor.success.question import ask


def last(stream):
    return collections.deque(stream, 1)[0]


def items(picture, name):
    """Of the layers of one name, in a picture that must be strict JSON."""
    layers = json.loads(json.dumps(picture, allow_nan=False))["layers"]
    kinds = ("marks", "boxes", "lines", "shapes")
    return [item for own in layers if own.get("name") == name for kind in kinds for item in own.get(kind, ())]


def places(points):
    return [(point["x"], point["y"]) for point in points]


@pytest.fixture(scope="module")
def outcome():
    return last(stream_trial(Trial(Drawn(Regular(4, 12), 200), "walksat", 1)))


def test_words():
    assert [fixed(value, 2) for value in (None, -0.001, -1.5)] == ["–", "0.00", "−1.50"]
    assert [short(value) for value in (1e-5, 12345, -0.5, 2.0)] == ["0.00001", "12300", "−0.5", "2"]
    assert typeset("L_s_rs < e^{N·s}") == "<i>L</i><sub>s</sub><sup>RS</sup> &lt; e<sup>N·s</sup>"
    assert typeset("my_own <b>") == "my_own &lt;b&gt;"


def test_no_two_algorithms_look_alike_and_a_users_stands_apart():
    looks = [look_of(name) for name in (*ALGORITHMS, "planted", "uploaded")]
    assert len({(look["marker"], look["fill"]) for look in looks}) == len(looks)
    for key in ("marker", "fill"):
        assert look_of("walk")[key] not in {look[key] for look in looks}
    assert (title_of("walk"), title_of("planted"), title_of("walksat")) == ("walk", "Planted", "WalkSAT")


def test_a_failed_search_gives_advice_unless_it_is_a_proof(outcome):
    attempt = replace(outcome.attempt, solved=False, violated=9, failure="the time ran out")
    failed = replace(outcome, attempt=attempt, trace=((0, 100), (5, 10), (10, 10)), analysis=None)
    picture = search_picture(failed)
    assert places(picture["layers"][0]["lines"][0]) == [(0, 2.5), (5, 1.5), (10, 1.5)]
    assert dict(picture["y"]["ticks"])[2.5] == "100"
    assert "levelled off at 9. The time ran out. Try a smaller L" in picture["footnote"]
    assert "Past L_s" in search_picture(failed, past_the_end=True)["footnote"]
    proved = search_picture(replace(failed, attempt=replace(attempt, conflict=Conflict((0,), True))))
    assert proved["detail"].endswith("proved impossible") and "Try" not in proved["footnote"]


def test_profile_and_whitening(outcome):
    analysis, points = outcome.analysis, outcome.analysis.profile.points
    picture = profile_picture(analysis, [("sa", analysis)], (0.01, points[2]))
    assert (
        places(items(picture, "points")) == places(*items(picture, "others")) == [(p.d, p.s) for p in points]
    )
    assert places(items(picture, "asked")) == [(points[2].d, points[2].s)]
    assert f"{outcome.s_star:.4f}" in picture["detail"]
    assert profile_picture(analysis, asked=(0.9, None))["detail"].endswith("s(0.9) does not converge")
    picture = whitening_picture(analysis, 200)
    assert [bar["top"] for bar in items(picture, "each round")] == analysis.whitening.fractions.tolist()
    assert items(picture, "so far")[0][-1]["y"] == pytest.approx(1 - outcome.frozen_variables / 200)


def straight(*entropies, height=1.0, method="quadrature"):
    points = [Point(1 + n * 1e-9, s, height - s, 0, 0, 0, "ok") for n, s in enumerate(entropies)]
    return bicolor.Curve(4, 12, method, tuple(points), progress=1)


def test_a_solution_lies_on_the_first_curve_that_covers_it(outcome):
    s, runs = outcome.s_star, {3: outcome, 4: replace(outcome, analysis=None)}
    (layer,) = solution_layers(runs, 3, [straight(0, 0.01), straight(0, 0.7, height=2), straight(0, 0.7)])
    (mark,) = layer["marks"]
    assert (mark["x"], mark["y"], mark["run"], mark["size"]) == (s, pytest.approx(2 - s), 3, 1.5)
    assert "too small" in layer["legend"] and layer["fill"] is None
    (mark,) = solution_layers(runs, 0, [straight(0, 0.01)])[0]["marks"]
    assert (mark["y"], mark["size"]) == (0, 1)


def test_a_curve_joins_no_branches_and_counts_what_it_leaves_out():
    a, b = straight(0.1, 0.2).points
    points = (a, b, missing_point(1.5, "unresolved"), replace(a, m=2, s=0.3, sigma=-0.1, frozen=0.5))
    picture = curve_picture(replace(straight(), points=points))
    assert [places(line) for line in items(picture, "curve")] == [[(0.1, 0.9), (0.2, 0.8)], [(0.3, -0.1)]]
    assert places(items(picture, "frozen")) == [(0.3, -0.1)] and len(items(picture, "unfrozen")) == 2
    assert picture["detail"] == "not drawn: 1 unresolved"
    assert picture["layers"][0]["boxes"][0]["top"] == 0 and picture["y"]["range"][0] < -0.1


def test_a_first_guess_is_dashed_and_has_no_marks():
    points = tuple(replace(p, status="unconverged", s_error=math.nan) for p in straight(0.1, 0.2).points)
    picture = curve_picture(replace(straight(), points=points, progress=0.1))
    assert places(*items(picture, "coarse")) == [(0.1, 0.9), (0.2, 0.8)] and not items(picture, "unfrozen")


def test_a_hypergraphs_own_curve_beside_its_ensembles():
    point = Point(0, 0.1, 0.2, 0.9, 0.01, 0.02, "ok")
    own = bicolor.Curve(0, 0, "single-graph", (point, replace(point, m=1, s=0.3, status="unconverged")))
    picture = curve_picture(own, straight(0.1, 0.2))
    assert places(*items(picture, "ensemble")) == [(0.1, 0.9), (0.2, 0.8)]
    assert places(items(picture, "unconverged")) == [(0.3, 0.2)]
    bars = next(layer["lines"] for layer in picture["layers"] if layer.get("lines") and "name" not in layer)
    assert np.allclose(list(map(places, bars[:2])), [[(0.09, 0.2), (0.11, 0.2)], [(0.1, 0.18), (0.1, 0.22)]])
    giant = trivial_point(Regular(4, 5), 1)
    alone = curve_picture(None, bicolor.Curve(4, 5, "quadrature", (giant,)))
    assert alone["title"] == "Σ(s) of its ensemble" and places(items(alone, "trivial")) == [(giant.s, 0)]


def test_frontiers():
    point = posterior.RunsAt(L=18, solved=3, runs=4)
    found = Estimate("sa", 18.5, 0.25, "ok", None, (point,), 0, 0, ((17, 0.9), (20, 0.1)))
    estimates = [found, replace(found, algorithm="walksat", L_half=None, L_half_error=None, points=())]
    success = success_picture(ask(4, 100), estimates, {"L_s": 20})
    assert places(items(success, "sa")) == [(18, 0.75)] and not items(success, "walksat")
    assert places(*items(success, "fit sa")) == list(found.curve) and success["top"] == [
        {"text": "L_s", "x": 20}
    ]
    bands = [(0, 3, "one cluster"), (3, 20, "clustered"), (20, None, "no solution")]
    strip = strip_picture(ask(4, 100), estimates, {"L_s": 20}, bands)
    low, high = success["x"]["range"]
    boxes = [(box["left"], box["right"]) for layer in strip["layers"] for box in layer.get("boxes", ())]
    assert boxes == [(low, 20), (20, high)] and places(items(strip, "sa")) == [(18.5, 0.5)]


def test_thresholds_and_the_law():
    thresholds = bicolor.thresholds(5)
    marks = items(thresholds_picture(thresholds), "thresholds")
    assert all(mark["x"] == getattr(thresholds, mark["threshold"]) for mark in marks) and len(marks) >= 6
    law = field_law(Regular(4, 19), 0)
    picture = law_picture(law)
    assert [atom["mass"] for atom in items(picture, "atoms")] == [law.point.frozen / 2] * 2
    assert places(*items(picture, "soft")) == list(zip(law.r, law.density, strict=True))


def test_the_map_shades_where_sigma_reaches_each_level():
    lines = dict.fromkeys(("typical", "dominant", "last frozen", "largest"), (1, None, 2))
    columns = [[None, 0.06, 0.011, None], [0.0, 0.025, None, None], [None] * 4]
    record = {
        "K": 4,
        "progress": 1,
        "family": "regular",
        "stability": "computed",
        "degrees": [10, 11, 12],
        "top": 4,
        "columns": columns,
    }
    record |= {"unstable": [[], [[0, 2]], []], "unresolved": [], "computed": [10, 11, 12], "lines": lines}
    picture = map_picture(record, {"L_s": 11.5})
    shades, unstable = picture["layers"][:2]
    assert "adds 0.01 to Σ" in picture["footnote"]
    assert [shape["ys"] for shape in shades["shapes"]] == [[1, 0, 2, 3], [1, 1, 2, 3], [1, 1, 2, 2]]
    assert unstable["boxes"] == [{"left": 10.5, "right": 11.5, "bottom": 0, "top": 2}]
    assert list(map(places, items(picture, "typical"))) == [[(10, 1)], [(12, 2)]]
    cells = [list(row.values())[1:] for row in map_records(record, {}) if row["layer"] == "complexity"]
    assert cells == [[10, 1.5, 0.06], [10, 2.5, 0.011], [11, 0.5, 0], [11, 1.5, 0.025]]


@pytest.mark.parametrize("shown", [100, 3])
def test_tiles_fill_the_box_in_proportion(shown):
    census = last(stream_census(4, 14, 45, rank=2))
    census = replace(census, clusters=census.clusters[:shown])
    picture, sizes = cluster_picture(census), [cluster.size for cluster in census.clusters]
    tiles = items(picture, "clusters") + items(picture, "others")
    areas = [(t["right"] - t["left"]) * (t["top"] - t["bottom"]) * census.tally.solutions / 6 for t in tiles]
    assert areas[: len(sizes)] == pytest.approx(sizes) and sum(areas) == pytest.approx(census.tally.solutions)
    for a, b in itertools.combinations(tiles, 2):
        assert a["right"] <= b["left"] or b["top"] <= a["bottom"]
    assert items(picture, "chosen")[0].items() <= tiles[1].items() and tiles[1]["set"] == {"cluster": 2}


def test_patterns_distances_and_growth():
    census = last(stream_census(4, 14, 45, rank=2))
    cells = [cell for cell in items(pattern_picture(census), "cells") if cell["set"] == {"cluster": 2}]
    assert "".join(c["value"] for c in sorted(cells, key=lambda c: c["left"])) == census.clusters[1].pattern
    assert places(items(distance_picture(census), "inside")) == list(census.inside)
    tallies = last(stream_growth(4, 10))
    (line,) = items(growth_picture(tallies), "solutions")
    assert [(p["x"], round(10 ** p["y"])) for p in line] == [(t.M, t.solutions) for t in tallies[:-1]]
    assert "Lower M" in cluster_picture(last(stream_census(4, 10, tallies[-1].M)))["message"]


def test_many_marginals_become_a_histogram():
    assert places(items(marginal_picture(np.array([0.2, 1.0])), "marginals")) == [(1, 0.2), (2, 1)]
    (bar,) = (bar for bar in items(marginal_picture(np.full(2000, 0.5)), "marginals") if bar["top"])
    assert bar["top"] == 2000 and bar["left"] < 0.5 < bar["right"]

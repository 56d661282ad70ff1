import math
from dataclasses import replace

import numpy as np
import pytest
import sampled_stability
from reference import STABILITY

from bicolor.ensemble import Regular
from bicolor.inputs import InputError
from bicolor.landscape.atlas import Atlas, Column, stream_atlas_stability
from bicolor.landscape.methods import stream_complexity, thresholds
from bicolor.landscape.quadrature import linearised
from bicolor.landscape.quadrature.solver import quadrature_point, solution_on
from bicolor.landscape.stability import Stability, stability_at, stream_stability
from bicolor.theory.survey_stability import aggregation_at_m0, stable_range, thawing_at_m0


def factors(K, L, m, branch="frozen"):
    return stability_at(Regular(K, L), quadrature_point(Regular(K, L), float(m), branch), branch)


@pytest.mark.parametrize("row", STABILITY)
def test_reference_factors(row):
    K, L, branch, m, s, sigma, *expected = row
    point, found = quadrature_point(Regular(K, L), float(m), branch), factors(K, L, m, branch)
    assert (point.s, point.sigma) == pytest.approx((s, sigma), abs=5e-5 if branch == "frozen" else 1e-6)
    assert [found.aggregation, found.splitting, found.thawing] == pytest.approx(expected, abs=0.005)
    assert found.stable is (max(filter(None, expected)) < 1)


@pytest.mark.parametrize("K", range(3, 11))
def test_exact_factors_at_m_0_and_1(K):
    L = 0.99 * thresholds(K).L_s
    zero, one = factors(K, L, 0), factors(K, L, 1)
    assert (zero.aggregation, zero.thawing) == pytest.approx(
        (aggregation_at_m0(K, L), thawing_at_m0(K, L)), 1e-4
    )
    assert one.aggregation == pytest.approx((K - 1) * (L - 1) / (2 ** (K - 1) - 1) ** 2, 1e-4)


@pytest.mark.parametrize(
    ("K", "L", "m", "branch"), [(4, 19, 1.5, "frozen"), (4, 19, 0.5, "soft"), (5, 50, 1.5, "frozen")]
)
def test_both_factors_against_a_population(K, L, m, branch):
    rng, found = np.random.default_rng(1), factors(K, L, m, branch)
    splitting, fields = sampled_stability.splitting(K, L, m, np.inf if branch == "frozen" else 0.7, rng)
    assert found.splitting == pytest.approx(splitting, abs=0.01)
    assert found.aggregation == pytest.approx(sampled_stability.aggregation(K, L, m, fields, rng), abs=0.01)


def test_aggregation_among_frozen_fields_against_a_population():
    rng, fields = np.random.default_rng(1), np.full(sampled_stability.SIZE, np.inf)
    for _ in range(15):
        fields = sampled_stability.sweep(5, 51, 0.5, fields, np.zeros(len(fields)), rng)[0]
    found = factors(5, 52, 0.5)
    assert found.thawing < 1
    assert found.aggregation == pytest.approx(
        sampled_stability.aggregation(5, 52, 0.5, fields, rng), abs=0.01
    )


def test_the_edge_of_the_spectrum_is_what_the_matrix_of_a_far_grid_approaches(monkeypatch):
    matrices = []
    monkeypatch.setattr(linearised, "_radius", lambda matrix: matrices.append(matrix) or 0.0)
    far = solution_on(Regular(4, 19), 0.0, 3)
    edge = linearised.growth_factors(far.grid, Regular(4, 19), 0.0, far.law).splitting
    assert 3 * 18 * np.abs(np.linalg.eigvals(matrices[1])).max() == pytest.approx(edge, abs=0.002)


@pytest.mark.parametrize(("K", "at_L_s"), [(3, 1.09), (4, 1.02), (5, 0.84)])
def test_the_satisfiability_threshold_is_stable_from_K_5_on(K, at_L_s):
    found = stable_range(K)
    assert aggregation_at_m0(K, found.L_s) == pytest.approx(at_L_s, abs=0.005)
    assert (found.empty, found.holds_L_s) == (K == 3, K >= 5)


def test_the_stable_range_agrees_with_the_points_around_it():
    found = stable_range(5)
    degrees = (found.low - 1, found.low + 1, found.high - 1, found.high + 1)
    assert [factors(5, L, 0).unstable for L in degrees] == [
        ("splitting", "thawing"),
        (),
        (),
        ("aggregation",),
    ]


def test_a_whole_curve_streams_one_entry_for_each_point():
    *_, curve = stream_complexity(Regular(6, 121))
    first, *_, last = stream_stability(curve)
    assert first == ()
    assert [entry.m for entry in last] == [point.m for point in curve.points]
    assert all(entry.stable for entry in last)
    with pytest.raises(InputError, match="quadrature"):
        stream_stability(replace(curve, method="population"))


def test_what_is_unresolved_or_marginal_is_not_called_stable():
    assert factors(4, 19, -1).stable is None
    assert math.isnan(factors(10, 3300, 6).splitting)  # rounding errors grow as e^(m·h/2)
    assert Stability(1, 0.999, 0.5, None, (0.004, 0, 0)).stable is None
    assert Stability(1, 1.2, math.nan, None).stable is False


def test_the_map_shows_where_the_curve_turns_unstable():
    *_, atlas = stream_atlas_stability(
        Atlas(Regular, 4, (19,), {19: Column(list(stream_complexity(Regular(4, 19)))[-1])})
    )
    typical, dominant, beyond = atlas.planes(np.array([0.019923, 0.055705, 0.07]))[1, 0]
    assert (typical, dominant) == pytest.approx((0.935, 1.102), abs=0.005)
    assert math.isnan(beyond)

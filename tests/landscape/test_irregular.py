"""The theory for varying degrees: against exact values, other methods, and the regular ensemble."""

from collections import deque

import numpy as np
import pytest
from reference import POISSON_THRESHOLDS, THRESHOLDS

from bicolor.ensemble import Poisson, Regular
from bicolor.inputs import InputError
from bicolor.landscape import methods
from bicolor.landscape.curve import Curve
from bicolor.landscape.irregular import freezing
from bicolor.landscape.irregular.averaged import dominant_clusters
from bicolor.landscape.irregular.constraints import window_moments
from bicolor.landscape.irregular.dynamics import laws_point
from bicolor.landscape.irregular.pauses import meanwhile
from bicolor.landscape.irregular.thresholds import exact_thresholds
from bicolor.landscape.irregular.tracing import with_landmarks
from bicolor.landscape.phases import Phase, phase_of
from bicolor.landscape.quadrature.grid import grid_for
from bicolor.landscape.quadrature.solver import quadrature_point
from bicolor.theory import any_degrees


def last(snapshots):
    return deque(snapshots, 1)[0]


def result(work):
    def once():
        yield (yield from meanwhile(None, work))

    return last(once())


def poisson_point(K, L, m, **options):
    return last(methods.stream_curve(K, L, [m], ensemble="poisson", **options)).points[0]


@pytest.mark.parametrize("K", [3, 4, 6])
def test_windows_against_an_exact_mean(K):
    grid, rng = grid_for(1.0, 2), np.random.default_rng(K)
    sizes = rng.choice([3, 10, 17, -1], (7, 2))
    laws = (np.eye(len(grid.fields))[sizes] * np.array([0.3, 0.7])[:, None]).sum(axis=1)
    masses = window_moments(grid, K, laws)[:, :-1] @ grid.moments_to_nodes.T
    found = (masses * np.exp(2 * grid.log_weights)).sum(axis=(1, 2))
    # ⟨λ0·λ1⟩ = 1 − ⟨P⟩ − ⟨Q⟩ + ∏⟨r(1 − r)⟩
    overlaps = laws @ (0.25 / np.cosh(grid.fields / 2) ** 2)
    products = np.prod([np.roll(overlaps, -ahead) for ahead in range(1, K)], axis=0)
    assert found == pytest.approx(1 - 2.0 ** (2 - K) + products, abs=1e-7)


@pytest.mark.parametrize("K", POISSON_THRESHOLDS)
def test_reference_thresholds(K):
    found = exact_thresholds(Poisson, K)
    assert (found.L_d, found.L_r, found.L_c, found.L_s) == pytest.approx(POISSON_THRESHOLDS[K], abs=0.008)


@pytest.mark.parametrize(("K", "kesten_stigum"), [(3, 9 / 2), (4, 49 / 3)])
def test_small_K_condenses_at_kesten_stigum(K, kesten_stigum):
    found = methods.thresholds(K, ensemble="poisson")
    assert (found.L_d, found.L_c, found.L_f) == pytest.approx((kesten_stigum, kesten_stigum, None))


@pytest.mark.parametrize("K", [3, 6, 10])
def test_equal_degrees_give_the_papers_exact_thresholds(K):
    roots = any_degrees.typical_onset, any_degrees.rigidity_threshold, any_degrees.satisfiability_threshold
    L_d0, _, _, L_r, _, L_s = THRESHOLDS[K]
    assert [root(Regular, K) for root in roots] == pytest.approx([L_d0, L_r, L_s], rel=1e-4)


def test_moments_of_surveys_against_a_population_of_them():
    rng, size, surveys = np.random.default_rng(1), 50_000, np.ones(50_000)
    for _ in range(25):
        owners = np.repeat(np.arange(size), rng.poisson(6.3, size))
        a = (surveys[rng.integers(size, size=(2, len(owners)))] / 2).prod(axis=0)
        spared, free = (np.exp(np.bincount(owners, np.log1p(-x), size)) for x in (a, 2 * a))
        surveys = 2 * (spared - free) / (2 * spared - free)
    assert any_degrees.typical_clusters(Poisson(3, 6.3))[1] == pytest.approx(surveys.mean(), abs=0.004)


@pytest.mark.parametrize(("K", "L", "m"), [(6, 121, 1.0), (6, 121, 2.0), (4, 19, 0.75), (3, 7, 0.0)])
def test_equal_degrees_give_the_regular_curve(K, L, m):
    found, exact = last(laws_point(Regular(K, L), m, 16, np.random.default_rng(1))), quadrature_point(K, L, m)
    assert found.status == "ok"
    assert (found.s, found.sigma, found.frozen) == pytest.approx(
        (exact.s, exact.sigma, exact.frozen), abs=5e-5
    )


def test_the_laws_meet_the_exact_values_at_m_0_and_1():
    ensemble, zero, one = Poisson(6, 121), poisson_point(6, 121, 0), poisson_point(6, 121, 1)
    assert any_degrees.typical_clusters(ensemble)[0] == pytest.approx(0.0414, abs=5e-5)
    assert dominant_clusters(ensemble) == pytest.approx((0.01709, 0.03579), abs=1e-5)
    assert zero.sigma == pytest.approx(any_degrees.typical_clusters(ensemble)[0], abs=3 * zero.sigma_error)
    assert (one.s, one.sigma) == pytest.approx(dominant_clusters(ensemble), abs=3 * one.s_error)
    assert zero.status == one.status == "ok"
    assert 0 < min(zero.sigma_error, one.s_error) <= max(zero.sigma_error, one.s_error) < 1e-4


def test_the_laws_agree_with_a_single_hypergraph():
    laws = poisson_point(4, 19, 0.5, population=16)
    single = poisson_point(4, 19, 0.5, method="single-graph", N=600)
    assert (laws.s, laws.sigma) == pytest.approx((single.s, single.sigma), abs=0.003)
    assert abs(single.s - quadrature_point(4, 19, 0.5).s) > 0.006  # so the ensembles can be told apart


def test_a_point_says_what_it_is():
    snapshots = list(methods.stream_curve(6, 121, [1], population=16, ensemble="poisson"))
    assert {curve.points[0].status for curve in snapshots[:-2] if curve.points} == {"unconverged"}
    assert (snapshots[-1].ensemble, phase_of(snapshots[-1])) == (Poisson(6, 121), None)
    assert [poisson_point(6, L, m).status for L, m in ((100, 1), (121, -1))] == ["trivial", "unresolved"]


def test_equal_degrees_give_the_regular_landmarks():
    ladder = Curve(6, 121, "population", tuple(quadrature_point(6, 121, m) for m in (1.0, 1.25, 2.0, 2.5)))
    curve = last(with_landmarks(ladder, 16, np.random.default_rng(1)))
    assert (curve.m_f, curve.m_s) == pytest.approx((1.203, 2.168), abs=freezing.M_F_ERROR)


def test_the_phase_changes_where_the_sampled_freezing_threshold_says(monkeypatch):
    monkeypatch.setattr(freezing, "SEARCH_LAWS", 16)
    L_f, error = result(freezing.freezing_threshold(Poisson, 6, 127.0))
    assert 0 < error < 0.2
    degrees = (100, 112, L_f - 3 * error, L_f + 3 * error, 129, 130)
    assert [last(methods.stream_equilibrium(Poisson(6, L))).phase for L in degrees] == list(Phase)


@pytest.mark.parametrize("options", [{"method": "pi0"}, {"branch": "soft"}, {"sampler": "paper"}])
def test_what_is_regular_only_says_so(options):
    with pytest.raises(InputError, match="regular ensemble"):
        methods.stream_curve(6, 121, ensemble="poisson", **options)

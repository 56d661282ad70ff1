"""The theory for varying degrees: against exact values, other methods, and the regular ensemble."""

from collections import deque

import numpy as np
import pytest
from reference import POISSON_THRESHOLDS, THRESHOLDS

from bicolor.ensemble import Poisson, Regular
from bicolor.inputs import InputError
from bicolor.landscape import methods
from bicolor.landscape.curve import Curve
from bicolor.landscape.equilibrium import equilibrium
from bicolor.landscape.irregular import freezing
from bicolor.landscape.irregular.constraints import window_moments
from bicolor.landscape.irregular.dynamics import laws_point
from bicolor.landscape.irregular.tracing import with_landmarks
from bicolor.landscape.methods import Method
from bicolor.landscape.phases import Phase, bands, phase_of
from bicolor.landscape.quadrature.grid import grid_for
from bicolor.landscape.quadrature.solver import quadrature_point
from bicolor.theory import any_degrees
from bicolor.theory.closed_forms import rs_entropy


def last(snapshots):
    return deque(snapshots, 1)[0]


def poisson_point(K, L, m, method="population", **options):
    return last(methods.stream_complexity(Poisson(K, L), [m], Method(method, **options))).points[0]


@pytest.mark.parametrize("K", [3, 4, 6])
def test_windows_against_an_exact_mean(K):
    grid, rng = grid_for(1.0, 2), np.random.default_rng(K)
    sizes = rng.choice([3, 10, 17, -1], (7, 2))
    laws = (np.eye(len(grid.fields))[sizes] * np.array([0.3, 0.7])[:, None]).sum(axis=1)
    masses = window_moments(grid, K, laws)[:, :-1] @ grid.powers_to_nodes
    found = (masses * np.exp(2 * grid.log_weights)).sum(axis=(1, 2))
    # ⟨λ0·λ1⟩ = 1 − ⟨P⟩ − ⟨Q⟩ + ∏⟨r(1 − r)⟩
    overlaps = laws @ (0.25 / np.cosh(grid.fields / 2) ** 2)
    products = np.prod([np.roll(overlaps, -ahead) for ahead in range(1, K)], axis=0)
    assert found == pytest.approx(1 - 2.0 ** (2 - K) + products, abs=1e-7)


@pytest.mark.parametrize("K", POISSON_THRESHOLDS)
def test_reference_thresholds(K):
    found = methods.thresholds(K, ensemble="poisson")
    assert (found.L_d, found.L_r, found.L_c, found.L_s) == pytest.approx(POISSON_THRESHOLDS[K], abs=0.008)


@pytest.mark.parametrize(("K", "kesten_stigum"), [(3, 9 / 2), (4, 49 / 3)])
def test_small_K_condenses_at_kesten_stigum(K, kesten_stigum):
    found = methods.thresholds(K, ensemble="poisson")
    assert (found.L_d, found.L_c, found.L_f) == pytest.approx((kesten_stigum, kesten_stigum, None))


@pytest.mark.parametrize("K", [3, 6, 10])
def test_equal_degrees_give_the_papers_exact_thresholds(K):
    class Unknown(Regular):
        equal_degrees = False  # so that the closed forms are not used

    roots = any_degrees.typical_onset, any_degrees.rigidity_threshold, any_degrees.satisfiability_threshold
    L_d0, _, _, L_r, _, L_s = THRESHOLDS[K]
    assert [root(Unknown, K) for root in roots] == pytest.approx([L_d0, L_r, L_s], rel=1e-4)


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
    found, exact = (
        last(laws_point(Regular(K, L), m, 16, np.random.default_rng(1))),
        quadrature_point(Regular(K, L), m),
    )
    assert found.status == "ok"
    assert (found.s, found.sigma, found.frozen) == pytest.approx(
        (exact.s, exact.sigma, exact.frozen), abs=5e-5
    )


def test_the_laws_meet_the_exact_values_at_m_0_and_1():
    ensemble, zero, one = Poisson(6, 121), poisson_point(6, 121, 0), poisson_point(6, 121, 1)
    assert any_degrees.typical_clusters(ensemble)[0] == pytest.approx(0.0414, abs=5e-5)
    exact = quadrature_point(ensemble, 1.0)
    assert (exact.s, exact.sigma) == pytest.approx((0.01709, 0.03579), abs=1e-5)
    assert zero.sigma == pytest.approx(any_degrees.typical_clusters(ensemble)[0], abs=3 * zero.sigma_error)
    assert (one.s, one.sigma) == pytest.approx((exact.s, exact.sigma), abs=3 * one.s_error)
    assert zero.status == one.status == "ok"
    assert 0 < min(zero.sigma_error, one.s_error) <= max(zero.sigma_error, one.s_error) < 1e-4


def test_the_laws_agree_with_a_single_hypergraph():
    laws = poisson_point(4, 19, 0.5, population=16)
    single = poisson_point(4, 19, 0.5, method="single-graph", N=600)
    assert (laws.s, laws.sigma) == pytest.approx((single.s, single.sigma), abs=0.003)
    assert (
        abs(single.s - quadrature_point(Regular(4, 19), 0.5).s) > 0.006
    )  # so the ensembles can be told apart


def test_a_point_says_what_it_is():
    snapshots = list(methods.stream_complexity(Poisson(6, 121), [1], Method("population", 16)))
    assert {curve.points[0].status for curve in snapshots[:-2] if curve.points} == {"unconverged"}
    assert (snapshots[-1].ensemble, phase_of(snapshots[-1])) == (Poisson(6, 121), None)
    assert [poisson_point(6, L, m).status for L, m in ((100, 1), (121, -1))] == ["trivial", "unresolved"]


def test_equal_degrees_give_the_regular_landmarks():
    ladder = Curve(
        6, 121, "population", tuple(quadrature_point(Regular(6, 121), m) for m in (1.0, 1.25, 2.0, 2.5))
    )
    curve = last(with_landmarks(Regular(6, 121), ladder, 16, np.random.default_rng(1)))
    assert (curve.m_f, curve.m_s) == pytest.approx((1.203, 2.168), abs=freezing.M_F_ERROR)


@pytest.mark.parametrize("K", [6, 9])
def test_the_phase_changes_at_each_threshold(K):
    found = methods.thresholds(K, ensemble="poisson")
    assert 0 < found.L_f_error < 2e-4 * found.L_f
    for start, end, phase in bands(found):
        for L in (start + 0.05 + 3 * found.L_f_error, min(end, start + 100) - 0.05 - 3 * found.L_f_error):
            assert equilibrium(Poisson(K, L)).phase is phase


@pytest.mark.parametrize(("K", "sampled", "error"), [(5, 51.76, 0.04), (6, 126.4, 0.1), (7, 294.1, 0.3)])
def test_freezing_against_the_population_of_laws(K, sampled, error):
    assert methods.thresholds(K, ensemble="poisson").L_f == pytest.approx(sampled, abs=2 * error)


@pytest.mark.parametrize("L", [0.01, 0.7, 3.9, 4, 6.3, 19, 24.9, 25, 121.5, 3300, 10_000])
def test_the_spaced_degrees_have_poissons_moments(L):
    degrees = Poisson(4, L).degrees(cavity=True)
    assert degrees.weights @ degrees.values == pytest.approx(L, rel=1e-13)
    for z in (1 - 0.5 / (1 + L), 1 - 0.5 / (1 + L**0.5)):
        assert degrees.weights @ z**degrees.values == pytest.approx(np.exp(L * (z - 1)), rel=1e-3)


@pytest.mark.parametrize("K", range(3, 11))
def test_the_closure_meets_the_exact_values_within_its_errors(K):
    ensemble = Poisson(K, 0.99 * any_degrees.satisfiability_threshold(Poisson, K))
    zero, one = quadrature_point(ensemble, 0.0), quadrature_point(ensemble, 1.0)
    sigma, frozen = any_degrees.typical_clusters(ensemble)
    assert zero.sigma == pytest.approx(sigma, abs=zero.sigma_error + 1e-7)
    assert zero.frozen == pytest.approx(frozen, abs=zero.frozen_error + 1e-7)
    assert one.F - rs_entropy(K, ensemble.L) == pytest.approx(0, abs=1e-6)
    assert (zero.status, one.status) == ("unresolved" if K == 3 else "ok", "ok")


@pytest.mark.parametrize(("K", "L", "m"), [(4, 19.5, 0.75), (6, 121, 2.0)])
def test_the_closure_against_the_population_of_laws(K, L, m):
    laws, closure = poisson_point(K, L, m, population=32), quadrature_point(Poisson(K, L), m)
    assert closure.s == pytest.approx(laws.s, abs=2 * (laws.s_error + closure.s_error))
    assert closure.sigma == pytest.approx(laws.sigma, abs=2 * (laws.sigma_error + closure.sigma_error))


def test_a_population_that_lingers_past_the_end_of_its_branch_is_waited_for():
    assert poisson_point(5, 48, 1.55, population=16).status == "trivial"


def test_weak_fields_still_fade_at_kesten_stigum_itself():
    assert quadrature_point(Poisson(3, 4.5), 1.0).status == "trivial"


def test_a_whole_curve_needs_no_sampling():
    curve = last(methods.stream_complexity(Poisson(6, 121)))
    (branch,) = curve.branches()
    assert (curve.method, curve.ensemble, phase_of(curve)) == ("quadrature", Poisson(6, 121), Phase.RIGID)
    assert len(branch) >= 28
    assert 1 < curve.m_f < curve.m_s


@pytest.mark.parametrize(
    ("ms", "method"), [(None, "quadrature"), ([0.5, 1], "quadrature"), ([0.5, 0.75], "population")]
)
def test_no_line_joins_the_frozen_branch_to_the_soft_one(ms, method):
    curve = last(methods.stream_complexity(Poisson(4, 18.5), ms, Method(method, 16)))
    frozen, soft, *_ = curve.branches()
    assert frozen[-1].s < 0.06 < 0.075 < soft[0].s
    assert curve.m_s is None


def test_the_second_branch_holds_the_solutions():
    found = equilibrium(Poisson(4, 18.5))
    assert (found.phase, found.weakly, found.branch) == (Phase.CONDENSED, True, "soft")
    assert 0 < rs_entropy(4, 18.5) - found.entropy < 1e-3


@pytest.mark.parametrize("options", [{"name": "pi0"}, {"sampler": "paper"}])
def test_what_is_regular_only_says_so(options):
    with pytest.raises(InputError, match="regular ensemble"):
        methods.stream_complexity(Poisson(6, 121), method=Method(**options))

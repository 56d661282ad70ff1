import math

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import POINTS
from scipy.special import expit

from bicolor.ensemble import Poisson, Regular
from bicolor.landscape import atlas
from bicolor.landscape.atlas import stream_atlas
from bicolor.landscape.curve import Curve, joined
from bicolor.landscape.field_law import field_law
from bicolor.landscape.methods import stream_complexity, thresholds
from bicolor.landscape.phases import Phase, bands, phase_of
from bicolor.landscape.quadrature import equation
from bicolor.landscape.quadrature.batch import Batch, constraint_moments
from bicolor.landscape.quadrature.equation import entropies, iterate
from bicolor.landscape.quadrature.fixed_point import Stop
from bicolor.landscape.quadrature.grid import grid_for
from bicolor.landscape.quadrature.sketch import plain_step, sketch
from bicolor.landscape.quadrature.solver import quadrature_point, solution_on
from bicolor.landscape.quadrature.tracing import outline
from bicolor.theory import closed_forms


@pytest.mark.parametrize(("K", "L", "m", "s", "sigma", "frozen"), POINTS)
def test_reference_points(K, L, m, s, sigma, frozen):
    point = quadrature_point(Regular(K, L), float(m))
    assert point.status == "ok"
    assert (point.s, point.sigma, point.frozen) == pytest.approx((s, sigma, frozen), abs=5e-5)


@pytest.mark.parametrize("K", range(3, 11))
@pytest.mark.parametrize("share", [0.72, 0.8, 0.9, 0.97, 1.05])
def test_exact_checks(K, share):
    L = round(share * thresholds(K).L_s)
    zero, one = quadrature_point(Regular(K, L), 0.0), quadrature_point(Regular(K, L), 1.0)
    exact = closed_forms.typical_complexity(K, L), 1 - closed_forms.unfrozen_at_m0(K, L)
    assert (zero.sigma, zero.frozen) == pytest.approx(exact, abs=1e-6)
    exact = closed_forms.rs_entropy(K, L), 1 - closed_forms.unfrozen_at_m1(K, L)
    assert (one.F, one.frozen) == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize("m", [-0.4, 0.3, 2.5])
@pytest.mark.parametrize("ensemble", [Regular(3, 7), Regular(4, 18.4), Poisson(6, 121), Poisson(10, 3300)])
def test_the_kernel_against_its_twin_in_numpy(ensemble, m):
    grid = grid_for(m, 1)
    law = solution_on(ensemble, 1.0, 0)
    law = 0.9 * grid.holding(law.grid, law.law) + 0.1 * np.eye(len(grid.fields))[-1]
    found, batch = iterate(grid, m, ensemble, law), Batch(grid, m)
    assert found.moments[-1] == pytest.approx(constraint_moments(grid, ensemble.K, law), abs=1e-14)
    assert found.law == pytest.approx(plain_step(batch, ensemble, law)[0], abs=1e-7)
    exact = plain_step(batch, ensemble, law, cavity=False)[1]
    assert entropies(grid, ensemble, m, law)[0] == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize("ensemble", [Regular(4, 19), Regular(6, 121), Regular(6, 100), Poisson(6, 121)])
def test_the_sketch_runs_no_kernel_and_is_close(ensemble, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(equation, "settle", pytest.fail)
        curve = sketch(ensemble)
    known = [point for point in curve.points if point.is_coarse or point.status == "trivial"]
    assert len(known) >= 4
    assert curve.branches() == []
    for point in known:
        exact = quadrature_point(ensemble, point.m)
        assert (point.s, point.sigma) == pytest.approx((exact.s, exact.sigma), abs=1e-3)


@pytest.mark.parametrize(
    ("K", "L", "m"), [(6, 121, 1.2), (6, 121, 1.21), (10, 3184, 5.6), (6, 101, 0.1), (4, 18, 0.3)]
)
def test_a_start_from_the_coarser_grid_changes_nothing(K, L, m):
    warm = solution_on(Regular(K, L), m, 2)
    start = np.eye(len(warm.law))[-1]
    cold = iterate(warm.grid, m, Regular(K, L), start, Stop(600, 1e-9, 6))
    assert warm.law == pytest.approx(cold.law, abs=1e-6)


def test_a_fractional_degree_meets_the_closed_forms():
    for K, L in ((3, 6.5), (4, 19.3), (8, 600.5)):
        point = quadrature_point(Regular(K, L), 0.0)
        assert point.sigma == pytest.approx(closed_forms.typical_complexity(K, L), abs=1e-6)


@pytest.mark.parametrize("m", [-0.4, 0.3, 1.7])
@pytest.mark.parametrize(("K", "L"), [(3, 3), (5, 2)])
def test_free_entropy_against_brute_force(K, L, m):
    grid = grid_for(m, 2)
    law = np.zeros(len(grid.fields))
    law[[12, -1]] = 0.6, 0.4
    r = expit(grid.fields[12])
    exact = naive.free_entropy(K, L, m, {0.0: 0.2, 1 - r: 0.3, r: 0.3, 1.0: 0.2})
    assert entropies(grid, Regular(K, L), m, law)[0] == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize(
    ("K", "L", "m"),
    [(6, 121, 1.2), (6, 121, 1.21), (6, 109, 1), (6, 108, 1), (4, 18, 1), (4, 19, 1), (9, 1363, 3.3)],
)
def test_acceleration_finds_the_fixed_point_of_plain_iteration(K, L, m):
    fast = solution_on(Regular(K, L), float(m), 1)
    law = np.eye(len(fast.law))[-1]
    plain = iterate(fast.grid, m, Regular(K, L), law, Stop(2000, plain=2000))
    if fast.status == "trivial":  # which stops as soon as that is plain
        assert fast.grid.overlap(plain.law) < 1e-3
    else:
        assert fast.law == pytest.approx(plain.law, abs=1e-5)


@pytest.mark.parametrize(("K", "L", "m_f", "m_s"), [(4, 19, 0.19, 1.06), (6, 121, 1.20, 2.17)])
def test_whole_curve(K, L, m_f, m_s):
    first, *_, curve = stream_complexity(Regular(K, L))
    assert not any(point.status == "ok" for point in first.points)
    assert (curve.m_f, curve.m_s) == pytest.approx((m_f, m_s), abs=0.01)
    assert abs(curve.at(curve.m_s).sigma) < 2e-5
    (branch,) = curve.branches()
    assert len(branch) >= 25
    assert all((point.frozen > 0) == (point.m <= curve.m_f) for point in branch)


@pytest.mark.parametrize(("K", "L", "m"), [(4, 17, 0), (4, 18, 0.01), (4, 19, -1), (6, 95, 0)])
def test_points_that_depend_on_the_grid_are_unresolved(K, L, m):
    assert quadrature_point(Regular(K, L), float(m)).status == "unresolved"


@pytest.mark.parametrize(("K", "L", "m"), [(4, 18, 0.05), (6, 101, 0.1)])
def test_the_farthest_grids_carry_the_branch_on_past_m_f(K, L, m):
    zero, point = quadrature_point(Regular(K, L), 0.0), quadrature_point(Regular(K, L), m)
    assert (point.status, point.frozen) == ("ok", 0)
    # F is the integral of s, and is known in closed form at m = 0.
    assert pytest.approx(zero.F + m * (zero.s + point.s) / 2, abs=3e-5) == point.F


def test_a_jump_between_branches_is_neither_joined_nor_taken_for_a_zero():
    *_, curve = stream_complexity(Regular(4, 18))
    assert len(curve.branches()) == 2
    assert curve.m_s is None


@pytest.mark.parametrize(("K", "L", "ms"), [(4, 18, [0.05, 1]), (5, 48, [0.5, 3])])
def test_two_points_far_apart_are_not_joined_across_a_change_of_branch(K, L, ms):
    *_, curve = stream_complexity(Regular(K, L), ms)
    assert joined(*curve.points)  # their slope alone does not tell
    assert len(curve.branches()) == 2


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(3, 10), st.integers(1, 10_000), st.floats(-2, 12))
def test_any_allowed_point_is_finite_or_says_why_not(K, L, m):
    point = quadrature_point(Regular(K, L), m)
    if point.status in ("ok", "trivial"):
        assert math.isfinite(point.s + point.sigma)
        assert max(point.s_error, point.sigma_error) <= 1e-4
        assert 0 <= point.frozen <= 1


@pytest.mark.parametrize(
    ("K", "L_d", "L_c", "L_f"),
    [
        (3, 6, 5.5, None),
        (4, 18, 17.33, None),
        (5, 48, 51.78, 52),
        (6, 109, 128.75, 127),
        (7, 238, 305.54, 295),
        (8, 507, 704.13, 664),
        (9, 1065, 1590.69, 1465),
        (10, 2216, 3541.93, 3184),
    ],
)
def test_full_thresholds_and_the_phase_on_each_side_of_them(K, L_d, L_c, L_f):
    found = thresholds(K, "full")
    assert (math.ceil(found.L_d), found.L_f and math.ceil(found.L_f)) == (L_d, L_f)
    assert found.L_c == pytest.approx(L_c, abs=0.02)
    for start, end, phase in bands(thresholds(K, "full")):
        for L in {max(math.ceil(start), 1), math.ceil(min(end, start + 1e3)) - 1}:
            if start <= L < end:
                assert phase_of(list(outline(Regular(K, L)))[-1]) is phase, L


def test_the_curve_overrules_the_papers_estimate():
    assert thresholds(6).L_d > 111
    assert phase_of(list(stream_complexity(Regular(6, 111)))[-1]) is Phase.CLUSTERED


def test_field_law_is_a_symmetric_density():
    law = field_law(Regular(6, 121), 1.0)
    assert np.trapezoid(law.density, law.r) == pytest.approx(1, abs=1e-3)
    assert law.density == pytest.approx(law.density[::-1])


@pytest.mark.parametrize("kind", [Regular, Poisson])
def test_the_map_starts_whole_and_its_lines_meet_at_the_thresholds(kind):
    first, *_, last = stream_atlas(kind, 6)
    coarse, sharp = (each.planes(np.linspace(0, 0.05, 100))[0] for each in (first, last))
    assert np.nanmax(abs(coarse - sharp)[::4]) < 2e-4
    assert np.mean(np.isnan(coarse) == np.isnan(sharp)) > 0.9
    L, found = np.array(last.computed), thresholds(6, "full", ensemble=kind.family)
    lines = {name: np.array(values) for name, values in last.lines().items()}
    assert L[np.isfinite(lines["dominant"])][0] == pytest.approx(found.L_d, abs=0.05)
    assert L[np.nanargmin(abs(lines["dominant"] - lines["last frozen"]))] == pytest.approx(found.L_r, abs=0.3)
    assert L[np.isfinite(lines["last frozen"])][-1] == pytest.approx(found.L_f, abs=0.05)
    assert L[np.isfinite(lines["typical"])][-1] == pytest.approx(found.L_s, abs=0.05)
    column = np.abs(np.array(last.degrees) - 121).argmin()
    assert last.planes(np.array([0.016]))[0, column, 0] == pytest.approx(0.0369, abs=0.002)


@pytest.mark.parametrize("ensemble", [Regular(4, 18.4), Poisson(4, 18.5)])
def test_a_column_of_the_map_is_not_drawn_across_a_jump(ensemble):
    frozen, soft, *_ = atlas._sharp(ensemble).curve.branches()
    assert frozen[-1].s < 0.06 < 0.075 < soft[0].s


def test_results_print_briefly():
    (*_, curve), found = stream_complexity(Regular(6, 121)), thresholds(6, "full")
    assert repr(curve) == "Curve(K=6, L=121, regular, quadrature, 34 points, m_f=1.203, m_s=2.168)"
    assert repr(Curve.of(None, "single-graph")) == "Curve(one hypergraph, single-graph, 0 points)"
    assert repr(found).startswith("Thresholds(K=6, regular, L_d=108.")
    assert len(repr(found)) < 200
    assert f"{curve.points[0].sigma:.5g}" in curve._repr_html_()
    assert "129.5" in found._repr_html_()

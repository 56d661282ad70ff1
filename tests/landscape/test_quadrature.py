import math

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import POINTS
from scipy.special import expit

from bicolor.landscape.atlas import stream_atlas
from bicolor.landscape.field_law import field_law
from bicolor.landscape.methods import stream_curve, thresholds
from bicolor.landscape.phases import Phase, full_bands, phase_of
from bicolor.landscape.quadrature.convolution import convolution_power
from bicolor.landscape.quadrature.equation import entropies, iterate, tilt_at
from bicolor.landscape.quadrature.grid import grid_for
from bicolor.landscape.quadrature.solver import quadrature_point, solution_on
from bicolor.landscape.quadrature.tracing import outline
from bicolor.theory import closed_forms


@pytest.mark.parametrize(("K", "L", "m", "s", "sigma", "frozen"), POINTS)
def test_reference_points(K, L, m, s, sigma, frozen):
    point = quadrature_point(K, L, float(m))
    assert point.status == "ok"
    assert (point.s, point.sigma, point.frozen) == pytest.approx((s, sigma, frozen), abs=5e-5)


@pytest.mark.parametrize("K", range(3, 11))
@pytest.mark.parametrize("share", [0.72, 0.8, 0.9, 0.97, 1.05])
def test_exact_checks(K, share):
    L = round(share * thresholds(K).L_s)
    zero, one = quadrature_point(K, L, 0.0), quadrature_point(K, L, 1.0)
    exact = closed_forms.typical_complexity(K, L), 1 - closed_forms.unfrozen_at_m0(K, L)
    assert (zero.sigma, zero.frozen) == pytest.approx(exact, abs=1e-6)
    exact = closed_forms.rs_entropy(K, L), 1 - closed_forms.unfrozen_at_m1(K, L)
    assert (one.F, one.frozen) == pytest.approx(exact, abs=1e-6)


def test_convolution_against_numpy():
    twiddles = grid_for(1, 0).twiddles
    law = np.random.default_rng(0).dirichlet(np.full(twiddles.shape[1], 0.01))
    assert convolution_power(law, 5.0, twiddles) == pytest.approx(
        np.fft.irfft(np.fft.rfft(law) ** 5), abs=1e-14
    )


@pytest.mark.parametrize("m", [-0.4, 0.3, 1.7])
@pytest.mark.parametrize(("K", "L"), [(3, 3), (5, 2)])
def test_free_entropy_against_brute_force(K, L, m):
    grid = grid_for(m, 2)
    law = np.zeros(len(grid.fields))
    law[[12, -1]] = 0.6, 0.4
    r = expit(grid.fields[12])
    exact = naive.free_entropy(K, L, m, {0.0: 0.2, 1 - r: 0.3, r: 0.3, 1.0: 0.2})
    assert entropies(grid, K, L, m, law)[0] == pytest.approx(exact, abs=1e-6)


@pytest.mark.parametrize(
    ("K", "L", "m"),
    [(6, 121, 1.2), (6, 121, 1.21), (6, 109, 1), (6, 108, 1), (4, 18, 1), (4, 19, 1), (9, 1363, 3.3)],
)
def test_acceleration_finds_the_fixed_point_of_plain_iteration(K, L, m):
    fast = solution_on(K, L, float(m), 1)
    law, tilt = np.eye(len(fast.law))[-1], tilt_at(fast.grid, m)
    for _ in range(2000):
        law = iterate(fast.grid, tilt, K, float(L), law)
    assert fast.law == pytest.approx(law, abs=1e-5)


@pytest.mark.parametrize(("K", "L", "m_f", "m_s"), [(4, 19, 0.19, 1.06), (6, 121, 1.20, 2.17)])
def test_whole_curve(K, L, m_f, m_s):
    first, *_, curve = stream_curve(K, L)
    assert not any(point.status == "ok" for point in first.points)
    assert (curve.m_f, curve.m_s) == pytest.approx((m_f, m_s), abs=0.01)
    assert abs(curve.at(curve.m_s).sigma) < 2e-5
    (branch,) = curve.branches()
    assert len(branch) >= 25
    assert all((point.frozen > 0) == (point.m <= curve.m_f) for point in branch)


@pytest.mark.parametrize(("K", "L", "m"), [(4, 17, 0), (4, 18, 0.01), (4, 19, -1), (6, 95, 0)])
def test_points_that_depend_on_the_grid_are_unresolved(K, L, m):
    assert quadrature_point(K, L, float(m)).status == "unresolved"


@pytest.mark.parametrize(("K", "L", "m"), [(4, 18, 0.05), (6, 101, 0.1)])
def test_the_farthest_grids_carry_the_branch_on_past_m_f(K, L, m):
    zero, point = quadrature_point(K, L, 0.0), quadrature_point(K, L, m)
    assert (point.status, point.frozen) == ("ok", 0)
    # F is the integral of s, and is known in closed form at m = 0.
    assert pytest.approx(zero.F + m * (zero.s + point.s) / 2, abs=3e-5) == point.F


def test_a_jump_between_branches_is_neither_joined_nor_taken_for_a_zero():
    *_, curve = stream_curve(4, 18)
    assert len(curve.branches()) == 2
    assert curve.m_s is None


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(3, 10), st.integers(1, 10_000), st.floats(-2, 12))
def test_any_allowed_point_is_finite_or_says_why_not(K, L, m):
    point = quadrature_point(K, L, m)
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
    for start, end, phase in full_bands(K):
        for L in {max(math.ceil(start), 1), math.ceil(min(end, start + 1e3)) - 1}:
            if start <= L < end:
                assert phase_of(list(outline(K, L))[-1]) is phase, L


def test_the_curve_overrules_the_papers_estimate():
    assert thresholds(6).L_d > 111
    assert phase_of(list(stream_curve(6, 111))[-1]) is Phase.CLUSTERED


def test_field_law_is_a_symmetric_density():
    law = field_law(6, 121, 1.0)
    assert np.trapezoid(law.density, law.r) == pytest.approx(1, abs=1e-3)
    assert law.density == pytest.approx(law.density[::-1])


def test_the_maps_lines_meet_at_the_thresholds():
    *_, atlas = stream_atlas(6)
    L, found = np.array([curve.L for curve in atlas.curves]), thresholds(6, "full")
    lines = {name: np.array(values) for name, values in atlas.lines().items()}
    assert L[np.isfinite(lines["dominant"])][0] == pytest.approx(found.L_d, abs=0.05)
    assert L[np.nanargmin(abs(lines["dominant"] - lines["last frozen"]))] == pytest.approx(found.L_r, abs=0.3)
    assert L[np.isfinite(lines["last frozen"])][-1] == pytest.approx(found.L_f, abs=0.05)
    assert L[np.isfinite(lines["typical"])][-1] == pytest.approx(found.L_s, abs=0.05)
    column = np.abs(np.array(atlas.degrees) - 121).argmin()
    assert atlas.complexity(np.array([0.016]))[0, column] == pytest.approx(0.0369, abs=0.002)

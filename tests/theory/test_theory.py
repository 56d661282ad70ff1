import math

import naive
import pytest
from reference import NAMES, POINTS, THRESHOLDS

from bicolor.ensemble import Regular
from bicolor.landscape.methods import Method, stream_complexity, thresholds
from bicolor.theory import closed_forms, pure_fields
from bicolor.theory.asymptotics import large_k_thresholds
from bicolor.theory.interpolation import Interpolation


@pytest.mark.parametrize("K", THRESHOLDS)
def test_roots(K):
    assert [getattr(thresholds(K), name) for name in NAMES] == pytest.approx(THRESHOLDS[K], abs=0.001)


def test_freezing_is_near_the_printed_values():
    assert [thresholds(K).L_f for K in (3, 4, 5)] == [None] * 3
    assert [thresholds(K).L_f for K in range(6, 11)] == pytest.approx([126, 297, 663, 1473, 3202], rel=0.03)


@pytest.mark.parametrize(("K", "L", "m", "s", "sigma", "frozen"), [p for p in POINTS if p[2] in (0, 1)])
def test_exact_cases(K, L, m, s, sigma, frozen):
    if m == 0:
        found = closed_forms.typical_complexity(K, L), 1 - closed_forms.unfrozen_at_m0(K, L)
    else:
        found = closed_forms.rs_entropy(K, L), 1 - closed_forms.unfrozen_at_m1(K, L)
    assert found == pytest.approx((sigma + m * s, frozen), abs=2e-6)


@pytest.mark.parametrize("m", [0, 1, 2, 3])
def test_integer_m_sums_against_brute_force(m):
    law = {0.0: 0.35, 0.5: 0.3, 1.0: 0.35}
    assert Interpolation(3, 4).entropies(m, 0.3)[0] == pytest.approx(naive.free_entropy(3, 4, m, law))


@pytest.mark.parametrize("m", [-0.5, 0.3, 2.5])
def test_all_frozen_against_brute_force(m):
    def exact(m):
        return naive.free_entropy(3, 5, m, {0.0: 0.5, 1.0: 0.5})

    assert pure_fields.all_frozen(3, 5, m) == pytest.approx(
        (exact(m), (exact(m + 1e-5) - exact(m - 1e-5)) / 2e-5)
    )


@pytest.mark.parametrize(
    ("K", "L", "m", "s", "sigma", "frozen"), [p for p in POINTS if p[2] == 2 and not p[5]]
)
def test_none_frozen_is_exact_at_m_2(K, L, m, s, sigma, frozen):
    assert pure_fields.none_frozen(K, L, 2)[0] == pytest.approx(sigma + 2 * s, abs=2e-6)


def test_interpolation_follows_the_frozen_branch_and_stops_at_its_end():
    (curve,) = stream_complexity(Regular(6, 121), [0.5, 1, 2], Method("interpolation"))
    assert [p.status for p in curve.points] == ["ok", "ok", "unresolved"]
    assert (curve.points[0].s, curve.points[0].sigma) == pytest.approx((0.01041, 0.041166), abs=1e-3)
    assert curve.points[1].frozen == pytest.approx(0.957249, abs=1e-6)
    assert 1 < curve.m_f < 1.2  # past L_r, and short of the full equation's


@pytest.mark.parametrize("method", ["pi0", "pi1", "interpolation"])
@pytest.mark.parametrize(("K", "L"), [(3, 1), (3, 7), (3, 10000), (4, 19), (6, 95), (10, 3300), (10, 10000)])
def test_approximations_are_finite_or_say_why_not(method, K, L):
    (curve,) = stream_complexity(Regular(K, L), method=Method(method))
    assert curve.points
    assert all(math.isfinite(p.s + p.sigma) or p.status == "unresolved" for p in curve.points)


def test_large_k_forms_are_close_at_k_10():
    for name, value in large_k_thresholds(10).items():
        assert value == pytest.approx(getattr(thresholds(10), name), rel=0.04)

"""The two limits in which F(m) has a closed form: every field frozen (π = 0), and none (π = 1)."""

import math

from scipy.optimize import brentq

from .closed_forms import rs_entropy, rs_threshold, soft_free_entropy_at_m2


def all_frozen(K: int, L: float, m: float) -> tuple[float, float]:
    """(F, s) at π = 0. A variable is free, and doubles its cluster, if no constraint forces it."""
    forcing = 2.0 ** (1 - K)
    free = ((1 - 2 * forcing) / (1 - forcing)) ** L
    weight = 1 + (2 ** (m - 1) - 1) * free
    return rs_entropy(K, L) + math.log(weight), 2 ** (m - 1) * free * math.log(2) / weight


def none_frozen(K: int, L: float, m: float) -> tuple[float, float]:
    """(F, s) at π = 1: the parabola through F(0) = 0, F(1) and F(2)."""
    one, two = rs_entropy(K, L), soft_free_entropy_at_m2(K, L)
    return -one * m * (m - 2) + two * m * (m - 1) / 2, -2 * (m - 1) * one + (m - 0.5) * two


def condensation_threshold(K: int) -> float:
    """The paper's L_c: where Σ(m = 1) of the π = 0 form vanishes."""
    high = rs_threshold(K)
    return brentq(lambda L: rs_entropy(K, L) - all_frozen(K, L, 1)[1], high / 2, high)

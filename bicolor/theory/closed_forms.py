"""The cases that the paper solves exactly: replica symmetry, m = 0, m = 1, and m = 2 without frozen fields.

Each self-consistency equation is turned into L as a function of its unknown. The minimum of that function
is a threshold, and its first root is the solution that iteration from a frozen start reaches.
L may be any real here. π is the fraction of cavity fields that are not frozen.
"""

import functools
import math
from collections.abc import Callable

from scipy.optimize import brentq, minimize_scalar

DegreeOf = Callable[[int, float], float]  # (K, the logarithm of the unknown) → L


def bethe(K: int, L: float, log_z_i: float, log_z_a: float) -> float:
    """ln Z_i − α(K − 1)·ln Z_a, with α = L/K."""
    return log_z_i - L / K * (K - 1) * log_z_a


def rs_entropy(K: int, L: float) -> float:
    """s_RS = ln 2 + α·ln(1 − 2^(1−K)). It is also F(m = 1)."""
    return math.log(2) + L / K * math.log1p(-(2.0 ** (1 - K)))


def rs_threshold(K: int) -> float:
    """L_s^RS, where s_RS vanishes."""
    return -K * math.log(2) / math.log1p(-(2.0 ** (1 - K)))


def kesten_stigum_threshold(K: int) -> float:
    """Where the trivial solution h = 0 turns unstable: (L − 1)(K − 1) = (2^(K−1) − 1)²."""
    return 1 + (2 ** (K - 1) - 1) ** 2 / (K - 1)


def typical_onset(K: int) -> float:
    """L_d^0: the smallest L at which the m = 0 equation has a root with π < 1."""
    return _fold(_degree_at_m0, K)[1]


def rigidity_threshold(K: int) -> float:
    """L_r: the smallest L at which π = [1 − ((1 − π)/2)^(K−1)/(1 − 2^(1−K))]^(L−1) has a root with π < 1."""
    return _fold(_degree_at_m1, K)[1]


def overlap_onset(K: int) -> float:
    """The paper's L_d: the smallest L at which the m = 2 equation has a root with ⟨r²⟩ > 1/4."""
    return min(_fold(_degree_at_m2, K)[1], kesten_stigum_threshold(K))


def unfrozen_at_m0(K: int, L: float) -> float:
    """π in the most numerous clusters."""
    return _first_root(_degree_at_m0, K, L)


def unfrozen_at_m1(K: int, L: float) -> float:
    """π in the m = 1 clusters."""
    return _first_root(_degree_at_m1, K, L)


def typical_complexity(K: int, L: float) -> float:
    """Σ(m = 0), which is F(0). It is 0 below L_d^0."""
    half = (1 - unfrozen_at_m0(K, L)) / 2
    return bethe(K, L, log_no_contradiction(half ** (K - 1), L), math.log1p(-2 * half**K))


def log_no_contradiction(forcing: float, count: float) -> float:
    """ln[2(1 − a)^n − (1 − 2a)^n]: n messages, each forcing each colour with chance a, do not clash."""
    return count * math.log1p(-forcing) + math.log(2 - ((1 - 2 * forcing) / (1 - forcing)) ** count)


def satisfiability_threshold(K: int) -> float:
    """L_s, where Σ(m = 0) vanishes."""
    return brentq(lambda L: typical_complexity(K, L), typical_onset(K) + 1e-6, rs_threshold(K))


def soft_free_entropy_at_m2(K: int, L: float) -> float:
    """F(m = 2) with no frozen field, from the second moment q = ⟨r²⟩."""
    q = 1 / (2 * (1 + _first_root(_degree_at_m2, K, L)))
    same, opposite = (1 - 2.0 ** (2 - K) + moment ** (K - 1) for moment in (q, 0.5 - q))
    log_z_i = math.log(2) + L * math.log(same) + math.log1p((opposite / same) ** L)
    return bethe(K, L, log_z_i, math.log1p(-(2.0 ** (2 - K)) + 2 * q**K + 2 * (0.5 - q) ** K))


def _forcing(K: int, log_pi: float) -> float:
    return (-math.expm1(log_pi) / 2) ** (K - 1)


def _degree_at_m0(K: int, log_pi: float) -> float:
    a = _forcing(K, log_pi)
    return 1 + (math.log((1 + math.exp(log_pi)) / 2) - log_pi) / math.log1p(a / (1 - 2 * a))


def _degree_at_m1(K: int, log_pi: float) -> float:
    return 1 + log_pi / math.log1p(-_forcing(K, log_pi) / (1 - 2.0 ** (1 - K)))


def _degree_at_m2(K: int, log_x: float) -> float:
    """The unknown is x = 1/(2⟨r²⟩) − 1."""
    gap, scale = -math.expm1((K - 1) * log_x), (1 + math.exp(log_x)) ** (K - 1)
    return 1 + log_x / math.log1p(-gap / (1 + scale * (2 ** (K - 1) - 2)))


@functools.cache
def _fold(degree_of: DegreeOf, K: int) -> tuple[float, float]:
    found = minimize_scalar(
        lambda y: degree_of(K, y), bounds=(-10, -1e-6), method="bounded", options={"xatol": 1e-9}
    )
    return float(found.x), float(found.fun)


def _first_root(degree_of: DegreeOf, K: int, L: float) -> float:
    where, least = _fold(degree_of, K)
    if least > L:
        return 1.0
    return math.exp(brentq(lambda y: degree_of(K, y) - L, -L - 10, where, xtol=1e-14))

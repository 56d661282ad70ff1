"""Thresholds of the full equation, with no ansatz for the soft fields."""

import functools
import math
from collections.abc import Callable

from scipy.optimize import brentq

from bicolor.ensemble import Ensemble
from bicolor.theory import any_degrees
from bicolor.theory.closed_forms import rs_threshold
from bicolor.theory.thresholds import Thresholds, paper_thresholds

from .curve import LADDER
from .point import Point
from .quadrature.solver import M_F_ERROR, last_frozen, solution_on


@functools.cache
def full_thresholds(kind: type[Ensemble], K: int) -> Thresholds:
    """L_d, L_c and L_f by quadrature. At m = 1, which decides the first two, the mean law is exact."""
    at = functools.partial(kind, K)
    L_r, L_s = any_degrees.rigidity_threshold(kind, K), any_degrees.satisfiability_threshold(kind, K)
    L_d = L_c = any_degrees.kesten_stigum_threshold(kind, K)
    L_f = error = None
    # Unless a solution jumps into being first, one grows from zero at Kesten–Stigum, and has Σ(1) < 0 at
    # once. That is so for K = 3 and 4, where the frozen branch also ends at an m too small to resolve.
    if solution_on(at(high := min(0.998 * L_d, L_r)), 1.0, 1).status != "trivial":
        L_d = _clustering(at, high)
        L_c = brentq(lambda L: solution_on(at(L), 1.0, 1).sigma, 1.02 * L_d, L_s, xtol=1e-4)
        L_f, error = _freezing(at, paper_thresholds(K).L_f or 0.98 * L_s, L_s)
    L_d0, error = any_degrees.typical_onset(kind, K), None if kind.equal_degrees else error
    return Thresholds(K, L_d, L_r, L_f, L_c, L_s, L_d0, rs_threshold(K), kind.family, error)


def _clustering(at: Callable[[float], Ensemble], high: float) -> float:
    """The onset of a non-trivial solution at m = 1."""
    low = 0.85 * high
    while high - low > 0.004:
        middle = (low + high) / 2
        low, high = (low, middle) if solution_on(at(middle), 1.0, 1).status == "ok" else (middle, high)
    return (low + high) / 2


def _freezing(at: Callable[[float], Ensemble], guess: float, L_s: float) -> tuple[float, float]:
    """Where Σ(m_f) vanishes, and the error of that L."""

    def edge(L: float) -> Point:
        thawed = next(rung for rung, m in enumerate(LADDER) if m > 0 and not solution_on(at(L), m, 1).frozen)
        return last_frozen(at(L), LADDER[thawed - 1], LADDER[thawed])

    low, high = 0.96 * guess, min(1.04 * guess, L_s)
    root = brentq(lambda L: edge(L).sigma, low, high, rtol=2e-5)
    slope, point = (edge(low).sigma - edge(high).sigma) / (high - low), edge(root)
    # Σ falls with m as m·ds/dm, and s grows about as e^m.
    return root, math.hypot(point.sigma_error, point.m * point.s * M_F_ERROR) / slope

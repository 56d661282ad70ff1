"""Thresholds of the full one-link equation, with no ansatz for the soft fields."""

import functools
from dataclasses import replace

from scipy.optimize import brentq

from bicolor.theory.closed_forms import kesten_stigum_threshold
from bicolor.theory.thresholds import Thresholds, paper_thresholds

from .curve import LADDER
from .quadrature.solver import last_frozen, solution_on


@functools.cache
def full_thresholds(K: int) -> Thresholds:
    """L_d, L_c and L_f by quadrature. The paper's other thresholds are exact already."""
    paper = paper_thresholds(K)
    onset = _clustering(paper)
    return replace(paper, L_d=onset, L_c=_condensation(paper, onset), L_f=_freezing(paper))


def _clustering(paper: Thresholds) -> float:
    """The onset of a non-trivial solution at m = 1. For K = 3 and 4 it grows from zero, at Kesten–Stigum."""
    K = paper.K
    low, high = 0.9 * paper.L_d, min(paper.L_d, kesten_stigum_threshold(K) - 0.02)
    if solution_on(K, high, 1.0, 1).status == "trivial":
        return kesten_stigum_threshold(K)
    while high - low > 0.004:
        middle = (low + high) / 2
        low, high = (low, middle) if solution_on(K, middle, 1.0, 1).status == "ok" else (middle, high)
    return (low + high) / 2


def _condensation(paper: Thresholds, onset: float) -> float:
    """Where Σ(1) first turns negative on any branch. One that grows from zero has Σ(1) < 0 at once."""
    if onset == kesten_stigum_threshold(paper.K):
        return onset

    def complexity(L: float) -> float:
        return solution_on(paper.K, L, 1.0, 1).sigma

    high, stride = paper.L_s, (paper.L_s - onset) / 20
    while high - stride > onset:
        if complexity(high - stride) > 1e-6:
            return brentq(complexity, high - stride, high, xtol=1e-4)
        high -= stride
    return onset


def _freezing(paper: Thresholds) -> float | None:
    """Where Σ(m_f) vanishes. Below K = 5 the frozen branch ends at an m too small to resolve."""
    K = paper.K

    def complexity(L: float) -> float:
        unfrozen = next(rung for rung, m in enumerate(LADDER) if m > 0 and not solution_on(K, L, m, 1).frozen)
        return last_frozen(K, L, LADDER[unfrozen - 1], LADDER[unfrozen]).sigma

    if paper.L_r > paper.L_s:
        return None
    guess = paper.L_f or 0.98 * paper.L_s
    return brentq(complexity, 0.96 * guess, min(1.04 * guess, paper.L_s), rtol=2e-5)

"""What has a closed form, or nearly so, for any law of the degrees: m = 0, rigidity, and Kesten–Stigum.

At m = 0 each link has a survey f, its frozen fraction. A constraint forces a given colour with chance
a = ∏(f/2), and f = 2(1 − t)/(2 − t) with t = ∏(1 − 2a)/(1 − a). Both are products of independent factors, so
their moments follow exactly. Every function of them that is needed is smooth, so a few moments give its mean.
"""

import functools
import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from bicolor.ensemble import Ensemble
from bicolor.numerics.jit import Array

from . import closed_forms
from .closed_forms import rs_threshold

_POWERS = np.arange(14)
_NODES = (1 - np.cos(np.pi * _POWERS / _POWERS[-1])) / 2


def _means(values: Array) -> Array:
    """The matrix from the moments of a variable in [0, 1] to the means of functions, given at the nodes."""
    return np.linalg.solve(np.vander(_NODES, increasing=True), values).T


@functools.lru_cache(maxsize=1_000)
def typical_clusters(ensemble: Ensemble) -> tuple[float, float]:
    """Σ(m = 0) and the mean frozen fraction, from a frozen start. Both are 0 below L_d^0."""
    K, L = ensemble.K, ensemble.L
    if ensemble.equal_degrees:
        return closed_forms.typical_complexity(K, L), 1 - closed_forms.unfrozen_at_m0(K, L)
    forcing = _NODES * 2.0 ** (1 - K)
    to_factor = _means(((1 - 2 * forcing) / (1 - forcing))[:, None] ** _POWERS)
    to_survey = _means((2 * (1 - _NODES) / (2 - _NODES))[:, None] ** _POWERS)
    survey = np.ones(len(_POWERS))
    for _ in range(20_000):
        factor = to_factor @ survey ** (K - 1)
        before, survey = survey[1], to_survey @ ensemble.generating(factor, cavity=True)
        if survey[1] < 0.05:
            return 0.0, 0.0
        if abs(survey[1] - before) < 1e-10:
            break
    log_z_i = _means(np.log(2 - _NODES)) @ ensemble.generating(factor, cavity=False)
    log_z_i += L * _means(np.log1p(-forcing)) @ survey ** (K - 1)
    log_z_a = _means(np.log1p(-forcing)) @ survey**K
    return float(log_z_i - L / K * (K - 1) * log_z_a), float(survey[1])


@functools.cache
def typical_onset(kind: type[Ensemble], K: int) -> float:
    """L_d^0."""
    if kind.equal_degrees:
        return closed_forms.typical_onset(K)
    return _onset(lambda L: typical_clusters(kind(K, L))[1] > 0, 2.0, rs_threshold(K))


@functools.cache
def satisfiability_threshold(kind: type[Ensemble], K: int) -> float:
    """L_s."""
    return brentq(lambda L: typical_clusters(kind(K, L))[0], 1.001 * typical_onset(kind, K), rs_threshold(K))


def rigidity_threshold(kind: type[Ensemble], K: int) -> float:
    """L_r: the least L at which a frozen fraction x > 0 reproduces itself at m = 1."""

    def degree(x: float) -> float:
        spared = np.array(1 - x ** (K - 1) / (2 ** (K - 1) - 1))
        return brentq(lambda L: float(kind(K, L).generating(spared, cavity=True)) - 1 + x, 1, 1e9)

    return float(minimize_scalar(degree, bounds=(0.5, 0.999), method="bounded", options={"xatol": 1e-8}).fun)


def kesten_stigum_threshold(kind: type[Ensemble], K: int) -> float:
    """Where the trivial solution turns unstable."""
    return brentq(lambda L: kind(K, L).weak_field_growth - 1, 1, 4**K)


def _onset(exists: Callable[[float], bool], low: float, high: float) -> float:
    """The L from which a solution exists, to three parts in 10⁵."""
    while math.log(high / low) > 6e-5:
        middle = (low + high) / 2
        low, high = (low, middle) if exists(middle) else (middle, high)
    return (low + high) / 2

"""Stability of the m = 0 solution of the regular ensemble, which its frozen fields decide in closed form."""

import functools
import math
from dataclasses import dataclass

from scipy.optimize import brentq

from .closed_forms import log_no_contradiction, satisfiability_threshold, typical_onset, unfrozen_at_m0


@dataclass(frozen=True)
class StableRange:
    """The m = 0 solution is stable for low < L < high. For K = 3 low exceeds high: it never is."""

    K: int
    low: float  # below it frozen fields thaw
    high: float  # above it the laws on different links drift apart
    L_s: float

    @property
    def empty(self) -> bool:
        return self.low >= self.high

    @property
    def holds_L_s(self) -> bool:
        return self.low < self.L_s < self.high


def aggregation_at_m0(K: int, L: float) -> float:
    """(K − 1)(L − 1)·λ², where λ is how a survey's bias to one colour responds to an incoming one's."""
    half = (1 - unfrozen_at_m0(K, L)) / 2
    forcing = half ** (K - 1)
    spared = math.exp((L - 2) * math.log1p(-forcing) - log_no_contradiction(forcing, L - 1))
    return (K - 1) * (L - 1) * (half ** (K - 2) * spared) ** 2


def thawing_at_m0(K: int, L: float) -> float:
    """The mean number of inputs on which a frozen field depends. At m = 0 splitting equals it."""
    forcing = ((1 - unfrozen_at_m0(K, L)) / 2) ** (K - 1)
    odds = forcing / (1 - 2 * forcing)
    return (K - 1) * (L - 1) * odds / math.expm1((L - 1) * math.log1p(odds))


@functools.cache
def stable_range(K: int) -> StableRange:
    first, L_s = typical_onset(K) + 1e-6, satisfiability_threshold(K)
    low = brentq(lambda L: thawing_at_m0(K, L) - 1, first, 2 * L_s)
    high = brentq(lambda L: aggregation_at_m0(K, L) - 1, first, 4**K)
    return StableRange(K, low, high, L_s)

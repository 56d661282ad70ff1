"""Which phase a (K, L) is in: read from its own curve, or from thresholds."""

import enum
import functools
import math

from scipy.optimize import bisect

from bicolor.theory.closed_forms import typical_complexity
from bicolor.theory.thresholds import Thresholds

from .curve import Curve
from .full_thresholds import full_thresholds
from .quadrature.solver import solution_on


class Phase(enum.Enum):
    ONE_CLUSTER = "one cluster"
    CLUSTERED = "clustered"
    RIGID = "rigid"
    FROZEN = "frozen"
    CONDENSED = "condensed"
    UNSATISFIABLE = "no solution"


Bands = list[tuple[float, float, Phase]]  # from L, to L


def phase_of(curve: Curve) -> Phase | None:
    """The phase that a whole quadrature curve shows. None until it has the points that decide."""
    if typical_complexity(curve.K, curve.L) < 0:
        return Phase.UNSATISFIABLE
    dominant = curve.at(1.0)
    if dominant is None or dominant.status not in ("ok", "trivial"):
        return None
    if dominant.status == "trivial":
        return Phase.ONE_CLUSTER
    if dominant.sigma < 0:
        return Phase.CONDENSED
    if dominant.frozen == 0:
        return Phase.CLUSTERED
    if (edge := curve.at(curve.m_f)) is None:
        # A curve that stays frozen until Σ < 0 has no m_f, but that is known only once it has been sought.
        return Phase.FROZEN if curve.progress > 0.5 else None
    return Phase.RIGID if edge.sigma > 0 else Phase.FROZEN


def bands(thresholds: Thresholds) -> Bands:
    """The phases by rising L. Where thresholds are out of their usual order, the later phase wins."""
    starts = (0.0, thresholds.L_d, thresholds.L_r, thresholds.L_f or math.inf, thresholds.L_c, thresholds.L_s)
    ends = [min(starts[later:], default=math.inf) for later in range(1, len(starts) + 1)]
    return [band for band in zip(starts, ends, Phase, strict=True) if band[0] < band[1]]


@functools.cache
def full_bands(K: int) -> Bands:
    """At K = 4 a low-overlap solution with Σ(1) < 0 comes first, and the clustered one only later."""
    found = full_thresholds(K)
    result = bands(found)
    start, end, phase = result[1]

    def clustered(L: float) -> float:
        return 1.0 if solution_on(K, L, 1.0, 1).sigma > 1e-6 else -1.0

    if phase is Phase.CLUSTERED and clustered(start + 0.1) < 0:
        onset = bisect(clustered, start + 0.1, end - 0.02, xtol=0.004)
        result[1:2] = [(start, onset, Phase.CONDENSED), (onset, end, phase)]
    return result

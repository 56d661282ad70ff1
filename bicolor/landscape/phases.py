"""Which phase a (K, L) is in: read from its own curve, or from thresholds."""

import enum
import math

from bicolor.theory.any_degrees import typical_clusters
from bicolor.theory.thresholds import Thresholds

from .curve import Curve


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
    if (ensemble := curve.ensemble) is None or curve.method != "quadrature":
        return None
    if typical_clusters(ensemble)[0] < 0:
        return Phase.UNSATISFIABLE
    if ensemble.weak_field_growth > 1:
        return Phase.CONDENSED  # the soft branch has Σ(1) < 0, whatever this curve has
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
        return Phase.FROZEN if curve.is_outlined else None
    return Phase.RIGID if edge.sigma > 0 else Phase.FROZEN


def bands(thresholds: Thresholds) -> Bands:
    """The phases by rising L. Where thresholds are out of their usual order, the later phase wins."""
    starts = (0.0, thresholds.L_d, thresholds.L_r, thresholds.L_f or math.inf, thresholds.L_c, thresholds.L_s)
    ends = [min(starts[later:], default=math.inf) for later in range(1, len(starts) + 1)]
    return [band for band in zip(starts, ends, Phase, strict=True) if band[0] < band[1]]

"""The paper's three approximations to Σ(s), each over its valid range of m only."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.theory.closed_forms import overlap_onset, typical_onset
from bicolor.theory.interpolation import Interpolation
from bicolor.theory.pure_fields import all_frozen, none_frozen

from .curve import Curve
from .point import Point, missing_point, trivial_point

_POINTS = 41


def all_frozen_curve(ensemble: Ensemble, ms: Sequence[float] | None) -> Curve:
    """π = 0. Valid where frozen clusters exist at all, from m = 0 to where its Σ turns negative."""
    K, L, curve = ensemble.K, ensemble.L, Curve.of(ensemble, "pi0")
    if typical_onset(K) > L:
        return _filled(curve, ms, 0, lambda m: trivial_point(ensemble, m))

    def point(m: float) -> Point:
        return _estimate(m, *all_frozen(K, L, m), frozen=1.0)

    return _filled(curve, ms, next((m for m in np.arange(1, 12, 0.125) if point(m).sigma < 0), 12), point)


def none_frozen_curve(ensemble: Ensemble, ms: Sequence[float] | None) -> Curve:
    """π = 1. Valid from m = 0 to 2, and trivial below the paper's L_d."""
    K, L = ensemble.K, ensemble.L

    def point(m: float) -> Point:
        if overlap_onset(K) > L:
            return trivial_point(ensemble, m)
        return (
            _estimate(m, *none_frozen(K, L, m), frozen=0.0) if 0 <= m <= 2 else missing_point(m, "unresolved")
        )

    return _filled(Curve.of(ensemble, "pi1"), ms, 2, point)


def interpolated_curve(ensemble: Ensemble, ms: Sequence[float] | None, nodes: int) -> Curve:
    """Through N_m integer values of m. Valid from m = 0 to m_f, and no further than the last integer."""
    K, L, curve = ensemble.K, ensemble.L, Curve.of(ensemble, "interpolation")
    if typical_onset(K) > L:
        return _filled(curve, ms, 0, lambda m: trivial_point(ensemble, m))
    approximation = Interpolation(K, L, nodes)
    last = approximation.last_frozen()
    top = last[0] if last else nodes - 1

    def point(m: float) -> Point:
        pi = last[1] if last and m == top else approximation.unfrozen(m) if 0 <= m <= top else None
        if pi is None:
            return missing_point(m, "unresolved")
        return _estimate(m, *approximation.entropies(m, pi), frozen=1 - pi)

    return replace(_filled(curve, ms, top, point), m_f=last[0] if last else None)


def _estimate(m: float, free_entropy: float, s: float, frozen: float) -> Point:
    if not s >= 0:  # a polynomial can swing below any possible entropy
        return missing_point(m, "unresolved")
    return Point(m, s, free_entropy - m * s, frozen, math.nan, math.nan, "ok", math.nan, math.nan)


def _filled(curve: Curve, ms: Sequence[float] | None, top: float, point: Callable[[float], Point]) -> Curve:
    return curve.including(
        map(point, np.unique(np.linspace(0, top, _POINTS)).tolist() if ms is None else ms), 1.0
    )

"""The phase and the total entropy of an ensemble, from the least F(m)/m over 0 < m ≤ 1 and both branches."""

import math
from dataclasses import dataclass

from bicolor.ensemble import Ensemble
from bicolor.theory.closed_forms import rs_entropy

from .curve import Branch, Curve
from .phases import Phase, phase_of
from .quadrature.solver import quadrature_point
from .quadrature.tracing import outline

WEAK_COMPLEXITY = 1e-3  # condensation is weak while the dominant branch has −Σ(1) below this
_RUNG = 0.25  # no two points of a curve below m = 1 lie further apart


@dataclass(frozen=True)
class Equilibrium:
    """What a typical solution sees. With no solution, ``entropy`` and the rest are None."""

    phase: Phase
    weakly: bool = False
    entropy: float | None = None  # ln(number of solutions)/N
    entropy_error: float | None = None
    m: float | None = None  # of the clusters that hold most solutions
    branch: Branch | None = None  # of those clusters; None if there is one cluster
    sigma_at_1: float | None = None  # Σ(m = 1) on that branch


def equilibrium_of(frozen: Curve, soft: Curve | None = None) -> Equilibrium | None:
    """From whole quadrature curves; None until they have the points that decide.

    The soft curve is needed only where ``has_soft_branch``.
    """
    ensemble, phase = frozen.ensemble, phase_of(frozen)
    if ensemble is None or phase is None:
        return None
    if phase is Phase.UNSATISFIABLE:
        return Equilibrium(phase)
    total = rs_entropy(ensemble.K, ensemble.L)
    if phase is not Phase.CONDENSED:
        branch = None if phase is Phase.ONE_CLUSTER else frozen.branch
        return Equilibrium(phase, False, total, 0.0, 1.0, branch, _sigma_at_1(frozen))
    curves = [soft, frozen] if has_soft_branch(ensemble) else [frozen]
    known = [curve for curve in curves if curve and curve.is_outlined]
    if len(known) < len(curves):
        return None
    # Each counts with its error added. Where both starts reach one solution, the sharper soft point wins.
    candidates = [
        ((point.F + point.F_error) / point.m + 1e-7 * (curve is frozen), curve, point)
        for curve in known
        for point in curve.points
        if point.status == "ok" and 0 < point.m <= 1
    ]
    if not candidates:
        return Equilibrium(phase)
    _, curve, best = min(candidates, key=lambda candidate: candidate[0])
    if best.m > _RUNG and best.sigma < -WEAK_COMPLEXITY and not _has_point_before(curve, best.m):
        return Equilibrium(phase)  # the least value lies among unresolved points
    # The slope of F/m is −Σ/m², so a point beside the zero of Σ is too high by this at most.
    error = best.F_error / best.m + abs(best.sigma) * _RUNG / best.m**2
    weakly = _sigma_at_1(curve) > -WEAK_COMPLEXITY
    entropy = min(best.F / best.m, total)
    return Equilibrium(phase, weakly, entropy, error, best.m, curve.branch, _sigma_at_1(curve))


def equilibrium(ensemble: Ensemble) -> Equilibrium | None:
    """The same, computing no more of the curves than it needs. None where quadrature cannot decide."""
    first = Curve.of(ensemble, "quadrature").including([quadrature_point(ensemble, 1.0)], 0.0)
    if found := equilibrium_of(first):
        return found
    soft = list(outline(ensemble, "soft", brief=True))[-1] if has_soft_branch(ensemble) else None
    return equilibrium_of(list(outline(ensemble, brief=True))[-1], soft)


def has_soft_branch(ensemble: Ensemble) -> bool:
    """Whether weak fields grow. Otherwise every point of the soft branch is trivial."""
    return ensemble.weak_field_growth > 1


def _has_point_before(curve: Curve, m: float) -> bool:
    return any(point.status == "ok" and m - _RUNG <= point.m < m for point in curve.points)


def _sigma_at_1(curve: Curve) -> float:
    point = curve.at(1.0)
    return point.sigma if point else math.nan

"""The whole curve by quadrature: a coarse pass, then the landmarks, then points where it needs them."""

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from bicolor.ensemble import Ensemble
from bicolor.landscape.curve import OUTLINED, Branch, Curve, climb, joined
from bicolor.landscape.point import Point

from .solver import first_guess, last_frozen, quadrature_point

_FEWEST_POINTS, _MOST_POINTS = 28, 56
_LONGEST_CHORD = 0.07  # of the curve's width and height
_SOFT_RUNGS = (0.125, 0.375, 0.625, 0.875)  # the low-overlap branch is too small to win points by its chords


def trace(ensemble: Ensemble, branch: Branch = "frozen") -> Iterator[Curve]:
    if branch == "frozen":
        yield Curve.of(ensemble, "quadrature").including(climb(lambda m: first_guess(ensemble, m)), 0.1)
    for curve in outline(ensemble, branch):
        yield curve
    while len(curve.points) < _MOST_POINTS and (m := _most_needed(curve)) is not None:
        curve = curve.including([quadrature_point(ensemble, m, branch)], min(curve.progress + 0.01, 0.99))
        yield curve
    yield replace(curve, progress=1.0)


@functools.lru_cache(maxsize=200)
def breaks_of(ensemble: Ensemble, branch: Branch = "frozen") -> tuple[float, ...]:
    """An m in each gap where the solution jumps, or turns trivial. Points far apart may not show that."""
    *_, curve = trace(ensemble, branch)
    known = [point for point in curve.points if point.status in ("ok", "trivial")]
    gaps = [(a, b) for a, b in itertools.pairwise(known) if "ok" in (a.status, b.status) and not joined(a, b)]
    return tuple((a.m + b.m) / 2 for a, b in gaps)


def outline(ensemble: Ensemble, branch: Branch = "frozen", brief: bool = False) -> Iterator[Curve]:
    """The ladder of m, then the points at m_f and m_s. A ``brief`` one neglects the part with Σ < 0."""
    points = climb(lambda m: quadrature_point(ensemble, m, branch), brief)
    if branch == "soft":
        points += [quadrature_point(ensemble, m, branch) for m in _SOFT_RUNGS]
    curve = Curve.of(ensemble, "quadrature", branch).including(points, 0.4)
    yield curve
    if edge := _frozen_edge(ensemble, curve.points, brief):
        curve = replace(curve.including([edge], 0.4), m_f=edge.m if edge.status == "ok" else None)
    if zero := _last_zero(ensemble, curve):
        curve = replace(curve.including([zero], 0.4), m_s=zero.m)
    yield replace(curve, progress=OUTLINED)


def _frozen_edge(ensemble: Ensemble, points: Sequence[Point], brief: bool) -> Point | None:
    """The point at m_f, if the frozen branch ends among these points."""
    for a, b in itertools.pairwise(points):
        if a.frozen > 0 and a.status != "unconverged" and b.frozen == 0:
            return None if brief and a.m >= 0 > a.sigma else last_frozen(ensemble, a.m, b.m)
    return None


def _last_zero(ensemble: Ensemble, curve: Curve) -> Point | None:
    """The point at m_s, by regula falsi. None if Σ only jumps across zero."""
    for a, b in reversed(list(itertools.pairwise(p for p in curve.points if p.status == "ok" and p.m >= 0))):
        if a.sigma > 0 >= b.sigma:
            start, tolerance = a, min(1e-7, (a.sigma - b.sigma) / 100)
            for _ in range(20):
                # Σ is close to linear in m², as its slope is −m·ds/dm.
                share = min(max(a.sigma / (a.sigma - b.sigma), 1e-3), 1 - 1e-3)
                m = math.sqrt(a.m**2 + share * (b.m**2 - a.m**2))
                point = quadrature_point(ensemble, m, curve.branch)
                if point.status != "ok":
                    return None
                if abs(point.sigma) < tolerance + point.sigma_error:
                    clear = start.sigma > 1e-9 + 3 * start.sigma_error
                    return point if clear and joined(start, point) else None
                a, b = (point, b) if point.sigma > 0 else (a, point)
            return None
    return None


def _most_needed(curve: Curve) -> float | None:
    """The middle of the longest chord, or of a wide gap in which a branch ends."""
    good = [point for point in curve.points if point.status == "ok"]
    if not good:
        return None
    width = max(p.s for p in good) - min(p.s for p in good) + 1e-4
    height = max(p.sigma for p in good) - min(p.sigma for p in good) + 1e-4

    def need(a: Point, b: Point) -> float:
        if joined(a, b):
            return math.hypot((b.s - a.s) / width, (b.sigma - a.sigma) / height) if b.m - a.m > 0.005 else 0
        return 1 + b.m - a.m if "ok" in (a.status, b.status) and b.m - a.m > 0.04 else 0

    a, b = max(itertools.pairwise(curve.points), key=lambda pair: need(*pair))
    enough = _LONGEST_CHORD if len(good) >= _FEWEST_POINTS else 0
    return round((a.m + b.m) / 2, 4) if need(a, b) > enough else None

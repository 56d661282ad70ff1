"""One point of Σ(s) by quadrature, with its error, and the edge of the frozen branch.

Every point is the limit of iteration from its branch's start, frozen fields or weak ones. So it depends on
the ensemble, m and the branch alone, and not on which points were computed before it.
"""

import functools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.curve import Branch
from bicolor.landscape.point import (
    LOWEST_STABLE_M,
    Point,
    Status,
    coarse_point,
    missing_point,
    trivial_point,
)
from bicolor.numerics.jit import Array
from bicolor.theory.any_degrees import typical_clusters

from .closure import with_closure_error
from .equation import Iterated, entropies, iterate
from .fixed_point import THAWED, Stop
from .grid import LEVELS, SMALL_M, Grid, grid_for, levels_for

WANTED_ERROR = 2e-5  # finer grids are tried until two agree this well
ALLOWED_ERROR = 1e-4  # beyond this a point is unresolved
_WANTED_SOFT_ERROR = 1e-7  # the whole low-overlap branch can lie within 10⁻⁵ of Σ = 0
M_F_ERROR = 0.002
_WEAK_FIELD = 0.3
_MOST_ITERATIONS, _TOLERANCE = 600, 1e-7
_FADED, _HIGH_OVERLAP = 0.02, 0.5  # overlaps


class Converged(NamedTuple):
    """A fixed point on one grid."""

    grid: Grid
    law: Array
    status: Status
    s: float
    sigma: float

    @property
    def frozen(self) -> float:
        return min(max(float(self.law[-1]), 0.0), 1.0)


def is_trivial(ensemble: Ensemble, overlap: float) -> bool:
    """Interpolation leaves a small false overlap on the trivial solution. Below Kesten–Stigum no other
    solution has so small a one, and above it the trivial one is unstable."""
    return ensemble.weak_field_growth <= 1 and abs(overlap) < 0.05


def is_short(m: float, grid: Grid) -> bool:
    """At a small m an unfrozen branch may be held up by fields of about 10/m, and be lost on a short grid."""
    return SMALL_M[0] <= m < SMALL_M[1] and m * grid.fields[-2] < 20


def may_be_lost(ensemble: Ensemble, m: float, grid: Grid, frozen: float) -> bool:
    """Whether what a frozen start has reached may be an artefact of a short grid."""
    return frozen == 0 and is_short(m, grid) and typical_clusters(ensemble)[1] > 0


def _start(grid: Grid, branch: Branch) -> Array:
    start = np.zeros(len(grid.fields))
    start[-1 if branch == "frozen" else np.abs(grid.fields - _WEAK_FIELD).argmin()] = 1
    return start


def _settled(
    ensemble: Ensemble, m: float, grid: Grid, start: Array, plain: int = 6, at_thaw: bool = False
) -> tuple[Iterated, Status]:
    tolerance = max(_TOLERANCE, 1e-9 * 2.0 ** (m - 4))  # the weight 2^m at h = 0 magnifies rounding errors
    stop = Stop(
        _MOST_ITERATIONS, tolerance, plain, at_thaw, _FADED if ensemble.weak_field_growth <= 1 else -math.inf
    )
    found = iterate(grid, m, ensemble, start, stop)
    if not found.change < 1e3:
        return found, "unresolved"
    if found.change < 1e-4 and is_trivial(ensemble, grid.overlap(found.law)):
        return found, "trivial"
    return found, "ok" if found.change < 1e-6 else "unconverged"


def solution_on(ensemble: Ensemble, m: float, level: int, branch: Branch = "frozen") -> Converged:
    return _solution_on(ensemble, m, level, branch)


def forget_solutions() -> None:
    """Empty the caches, so that a timing starts cold."""
    _solution_on.cache_clear()
    last_frozen.cache_clear()


@functools.lru_cache(maxsize=8_000)  # under 1 kB each
def _solution_on(ensemble: Ensemble, m: float, level: int, branch: Branch) -> Converged:
    grid = grid_for(m if branch == "frozen" else 1.0, level)  # weak fields need fine steps, and no reach
    coarse = _solution_on(ensemble, m, level - 1, branch) if level else None
    shortcut = coarse and _from_coarser(ensemble, m, grid, coarse, branch)
    found, status = shortcut or _settled(ensemble, m, grid, _start(grid, branch))
    if status == "trivial":
        return Converged(grid, found.law, status, trivial_point(ensemble, m).s, 0.0)
    with np.errstate(all="ignore"):
        free_entropy, s = entropies(grid, ensemble, m, found.law)
    return Converged(grid, found.law, status if math.isfinite(s) else "unresolved", s, free_entropy - m * s)


def _from_coarser(
    ensemble: Ensemble, m: float, grid: Grid, coarse: Converged, branch: Branch
) -> tuple[Iterated, Status] | None:
    """The same solution in fewer iterations, from a coarser grid's. None where it might be another."""
    if coarse.status != "ok":
        return None
    if branch == "frozen" and coarse.frozen == 0:
        if ensemble.weak_field_growth > 1 and coarse.grid.overlap(coarse.law) < _HIGH_OVERLAP:
            return None  # it may have fallen onto the soft branch, where this grid would not
        found, status = _settled(ensemble, m, grid, _start(grid, branch), at_thaw=True)
        if found.law[-1] > THAWED:  # each grid has its own m_f
            return found, status
    found, status = _settled(ensemble, m, grid, grid.holding(coarse.grid, coarse.law), plain=1)
    return (found, status) if status == "ok" and (found.law[-1] > 0) == (coarse.frozen > 0) else None


def best_solutions(ensemble: Ensemble, m: float, branch: Branch) -> tuple[Converged, Converged]:
    """The solutions on the first two successive grids that agree, or else on the two finest that worked."""
    coarse = fine = solution_on(ensemble, m, 0, branch)
    wanted = WANTED_ERROR if branch == "frozen" else _WANTED_SOFT_ERROR
    for level in range(1, levels_for(m) if branch == "frozen" else LEVELS):
        if level >= LEVELS and fine.frozen > 0:
            break
        if (finer := solution_on(ensemble, m, level, branch)).status == "unresolved":
            continue
        coarse, fine = fine, finer
        close = abs(fine.s - coarse.s) <= WANTED_ERROR and abs(fine.sigma - coarse.sigma) <= wanted
        alike = fine.status == coarse.status and (fine.frozen > 0) == (coarse.frozen > 0)
        if close and alike and not (branch == "frozen" and may_be_lost(ensemble, m, fine.grid, fine.frozen)):
            break
    return coarse, fine


def quadrature_point(ensemble: Ensemble, m: float, branch: Branch = "frozen") -> Point:
    if branch == "soft" and ensemble.weak_field_growth <= 1:
        return trivial_point(ensemble, m)  # weak fields fade, whatever m is
    point = _point(ensemble, m, branch)
    if m == 0 and branch == "frozen" and math.isnan(point.sigma):
        # Soft fields may grow without bound and leave s undefined, while Σ(0) does not depend on them.
        sigma, frozen = typical_clusters(ensemble)
        return replace(point, sigma=sigma, sigma_error=0.0, frozen=frozen)
    return point


def _point(ensemble: Ensemble, m: float, branch: Branch) -> Point:
    if m < LOWEST_STABLE_M:
        return missing_point(m, "unresolved")
    coarse, fine = best_solutions(ensemble, m, branch)
    if branch == "frozen" and may_be_lost(ensemble, m, fine.grid, fine.frozen):
        return missing_point(m, "unresolved")
    if fine.status == "trivial":
        return trivial_point(ensemble, m)
    s_error, sigma_error = abs(fine.s - coarse.s), abs(fine.sigma - coarse.sigma)
    if coarse is fine or not math.isfinite(s_error + sigma_error):
        return missing_point(m, "unresolved")
    # A soft field clamped at the last node gives a contradiction the weight e^(−m·h) in place of 0.
    # For m near 0 every grid errs alike, so their agreement would not show it.
    clamped = abs(fine.law[-2]) * math.exp(-m * fine.grid.fields[-2])
    status = fine.status
    if status == "ok" and max(s_error, sigma_error, 0.1 * clamped) > ALLOWED_ERROR:
        status = "unresolved"
    F_error = abs(fine.sigma - coarse.sigma + m * (fine.s - coarse.s))
    frozen_error = abs(fine.frozen - coarse.frozen)
    point = Point(m, fine.s, fine.sigma, fine.frozen, s_error, sigma_error, status, F_error, frozen_error)
    return with_closure_error(point, ensemble, coarse.grid, coarse.law)


def first_guess(ensemble: Ensemble, m: float) -> Point:
    """From the coarsest grid alone."""
    found = solution_on(ensemble, m, 0)
    if may_be_lost(ensemble, m, found.grid, found.frozen):
        return missing_point(m, "unresolved")
    if found.status == "trivial":
        return trivial_point(ensemble, m)
    return (
        coarse_point(m, found.s, found.sigma, found.frozen)
        if found.status == "ok"
        else missing_point(m, found.status)
    )


@functools.lru_cache(maxsize=2_000)
def last_frozen(ensemble: Ensemble, low: float, high: float) -> Point:
    """The point at m_f, to within M_F_ERROR, given an m on the frozen side and one on the other.

    The frozen branch ends in a fold, where m is quadratic in the frozen fraction. The top of a parabola
    through three frozen solutions therefore aims at m_f without entering the slow bottleneck past it.
    Fields only thaw as m rises, so each try starts from the last frozen solution.
    """
    floor, level = low, 1 if SMALL_M[1] <= low < 5 else 2
    start = solution_on(ensemble, low, level)
    grid, law, known = start.grid, start.law, [(start.frozen, low)]
    while high - low > 5e-4:
        top = _top_of_parabola(known[-3:])
        if low <= top <= low + 5e-4:
            break
        m = top - 0.1 * (top - low) if low < top < high else (low + high) / 2
        there = grid_for(m, level)
        begin = law if there is grid and law[-1] > 0 else _start(there, "frozen")
        found, status = _settled(ensemble, m, there, begin, plain=3, at_thaw=True)
        if status == "ok" and found.law[-1] > THAWED:
            low, grid, law = m, there, found.law
            known.append((law[-1], m))
        else:
            high = m
    retreat = 5e-4  # each grid has its own m_f
    while low - retreat > floor:
        point = quadrature_point(ensemble, round(float(low) - retreat, 4))
        if point.frozen > 0 and point.status != "unconverged":
            return point
        retreat *= 3
    return quadrature_point(ensemble, floor)


def _top_of_parabola(points: list[tuple[float, float]]) -> float:
    if len({x for x, _ in points}) < 3:
        return math.inf
    (x0, y0), (x1, y1), (x2, y2) = points
    slope = (y2 - y1) / (x2 - x1)
    curvature = (slope - (y1 - y0) / (x1 - x0)) / (x2 - x0)
    return y2 - (slope + curvature * (x2 - x1)) ** 2 / (4 * curvature) if curvature < 0 else math.inf

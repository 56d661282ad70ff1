"""One point of Σ(s) by quadrature, with its error, and the edge of the frozen branch.

Every point is the limit of iteration from its branch's start, frozen fields or weak ones. So it depends on
(K, L, m) and the branch alone, and not on which points were computed before it.
"""

import functools
import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bicolor.landscape.curve import Branch
from bicolor.landscape.point import LOWEST_STABLE_M, Point, Status, missing_point, trivial_point
from bicolor.numerics.jit import Array
from bicolor.theory.closed_forms import kesten_stigum_threshold, typical_complexity, unfrozen_at_m0

from .equation import entropies, tilt_at
from .fixed_point import settle
from .grid import LEVELS, SMALL_M, Grid, grid_for, levels_for

WANTED_ERROR = 2e-5  # finer grids are tried until two agree this well
ALLOWED_ERROR = 1e-4  # beyond this a point is unresolved
_WANTED_SOFT_ERROR = 1e-7  # the whole low-overlap branch can lie within 10⁻⁵ of Σ = 0
_WEAK_FIELD = 0.3
_MOST_ITERATIONS = 600


class Converged(NamedTuple):
    """A fixed point on one grid."""

    grid: Grid
    law: Array
    status: Status
    s: float
    sigma: float

    @property
    def frozen(self) -> float:
        return float(np.clip(self.law[-1], 0, 1))


def is_trivial(K: int, cavity_degree: float, overlap: float) -> bool:
    """Interpolation leaves a small false overlap on the trivial solution. Below Kesten–Stigum no other
    solution has so small a one, and above it the trivial one is unstable."""
    return kesten_stigum_threshold(K) > cavity_degree + 1 and abs(overlap) < 0.05


def may_lose_branch(m: float, grid: Grid) -> bool:
    """At a small m an unfrozen branch may be held up by fields of about 10/m, and be lost on a short grid."""
    return SMALL_M[0] <= m < SMALL_M[1] and m * grid.fields[-2] < 20


def _settled(K: int, L: float, m: float, grid: Grid, branch: Branch = "frozen") -> tuple[Array, Status]:
    start = np.zeros(len(grid.fields))
    start[-1 if branch == "frozen" else np.abs(grid.fields - _WEAK_FIELD).argmin()] = 1
    law, _, change = settle(grid, tilt_at(grid, m), K, float(L), start, _MOST_ITERATIONS)
    if not change < 1e3:
        return law, "unresolved"
    if change < 1e-4 and is_trivial(K, L - 1, law @ np.tanh(grid.fields / 2) ** 2):
        return law, "trivial"
    return law, "ok" if change < 1e-6 else "unconverged"


def solution_on(K: int, L: float, m: float, level: int, branch: Branch = "frozen") -> Converged:
    return _solution_on(K, L, m, level, branch)


def forget_solutions() -> None:
    """Empty the caches, so that a timing starts cold."""
    _solution_on.cache_clear()
    last_frozen.cache_clear()


@functools.lru_cache(maxsize=20_000)  # under 1 kB each
def _solution_on(K: int, L: float, m: float, level: int, branch: Branch) -> Converged:
    grid = grid_for(m if branch == "frozen" else 1.0, level)  # weak fields need fine steps, and no reach
    law, status = _settled(K, L, m, grid, branch)
    if status == "trivial":
        return Converged(grid, law, status, trivial_point(K, L, m).s, 0.0)
    with np.errstate(all="ignore"):
        free_entropy, s = entropies(grid, K, L, m, law)
    return Converged(grid, law, status if math.isfinite(s) else "unresolved", s, free_entropy - m * s)


def best_solutions(K: int, L: float, m: float, branch: Branch) -> tuple[Converged, Converged]:
    """The solutions on the first two successive grids that agree, or else on the two finest that worked."""
    coarse = fine = solution_on(K, L, m, 0, branch)
    wanted = WANTED_ERROR if branch == "frozen" else _WANTED_SOFT_ERROR
    for level in range(1, levels_for(m) if branch == "frozen" else LEVELS):
        if level >= LEVELS and fine.frozen > 0:
            break
        if (finer := solution_on(K, L, m, level, branch)).status == "unresolved":
            continue
        coarse, fine = fine, finer
        close = abs(fine.s - coarse.s) <= WANTED_ERROR and abs(fine.sigma - coarse.sigma) <= wanted
        may_be_lost = branch == "frozen" and fine.frozen == 0 and may_lose_branch(m, fine.grid)
        if (
            fine.status == coarse.status
            and close
            and (fine.frozen > 0) == (coarse.frozen > 0)
            and not may_be_lost
        ):
            break
    return coarse, fine


def quadrature_point(K: int, L: float, m: float, branch: Branch = "frozen") -> Point:
    if branch == "soft" and kesten_stigum_threshold(K) >= L:
        return trivial_point(K, L, m)  # weak fields fade, whatever m is
    point = _point(K, L, m, branch)
    if m == 0 and branch == "frozen" and math.isnan(point.sigma):
        # Soft fields may grow without bound and leave s undefined, while Σ(0) does not depend on them.
        return replace(
            point, sigma=typical_complexity(K, L), sigma_error=0.0, frozen=1 - unfrozen_at_m0(K, L)
        )
    return point


def _point(K: int, L: float, m: float, branch: Branch) -> Point:
    if m < LOWEST_STABLE_M:
        return missing_point(m, "unresolved")
    coarse, fine = best_solutions(K, L, m, branch)
    if branch == "frozen" and fine.frozen == 0 and may_lose_branch(m, fine.grid) and unfrozen_at_m0(K, L) < 1:
        return missing_point(m, "unresolved")
    if fine.status == "trivial":
        return trivial_point(K, L, m)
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
    return Point(m, fine.s, fine.sigma, fine.frozen, s_error, sigma_error, status, F_error, frozen_error)


def coarse_point(K: int, L: float, m: float) -> Point:
    """A first guess from the coarsest grid alone. It has no error estimate, so it counts as unconverged."""
    found = solution_on(K, L, m, 0)
    if found.status == "trivial":
        return trivial_point(K, L, m)
    if found.status != "ok":
        return missing_point(m, found.status)
    return Point(m, found.s, found.sigma, found.frozen, math.nan, math.nan, "unconverged")


@functools.lru_cache(maxsize=2_000)
def last_frozen(K: int, L: float, low: float, high: float) -> Point:
    """The point at m_f, to about 0.001 in m, given an m on the frozen side and one on the other.

    The frozen branch ends in a fold, where m is quadratic in the frozen fraction. The top of a parabola
    through three frozen solutions therefore aims at m_f without entering the slow bottleneck past it.
    """
    floor, level = low, 1 if SMALL_M[1] <= low < 5 else 2
    known = [(solution_on(K, L, low, level).frozen, low)]
    while high - low > 5e-4:
        top = _top_of_parabola(known[-3:])
        if low <= top <= low + 5e-4:
            break
        m = top - 0.1 * (top - low) if low < top < high else (low + high) / 2
        law, status = _settled(K, L, m, grid_for(m, level))
        if status == "ok" and law[-1] > 0:
            low = m
            known.append((law[-1], m))
        else:
            high = m
    retreat = 5e-4  # each grid has its own m_f
    while low - retreat > floor:
        point = quadrature_point(K, L, round(float(low) - retreat, 4))
        if point.frozen > 0 and point.status != "unconverged":
            return point
        retreat *= 3
    return quadrature_point(K, L, floor)


def _top_of_parabola(points: list[tuple[float, float]]) -> float:
    if len({x for x, _ in points}) < 3:
        return math.inf
    (x0, y0), (x1, y1), (x2, y2) = points
    slope = (y2 - y1) / (x2 - x1)
    curvature = (slope - (y1 - y0) / (x1 - x0)) / (x2 - x0)
    return y2 - (slope + curvature * (x2 - x1)) ** 2 / (4 * curvature) if curvature < 0 else math.inf

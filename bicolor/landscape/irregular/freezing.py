"""Where frozen fields end: m_f at one L, and the L_f at which Σ(m_f) vanishes.

Each function is a generator that pauses at every sweep, and returns its result.
"""

import math
from collections.abc import Generator

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.point import Point, missing_point
from bicolor.landscape.quadrature.grid import SMALL_M

from .dynamics import laws_point
from .laws import Laws, draw

M_F_ERROR = 0.02  # from the bisection, the finite wait and the population's noise: see docs/validation.md
SEARCH_LAWS = 32  # enough where only a root is wanted
_STRIDE = 0.02  # of L, which moves m_f by 0.3 at most
_WAIT = 80  # sweeps that frozen fields must outlast


def finished_point(
    ensemble: Ensemble, m: float, size: int, rng: np.random.Generator
) -> Generator[None, None, Point]:
    point = None
    for point in laws_point(ensemble, m, size, rng):  # noqa: B007
        yield
    return point or missing_point(m, "unresolved")


def stays_frozen(
    ensemble: Ensemble, m: float, size: int, rng: np.random.Generator
) -> Generator[None, None, bool]:
    laws = Laws(ensemble, m, 2 if m < SMALL_M[1] else int(m >= 4), size)
    for _ in range(_WAIT):
        laws.sweep(draw(ensemble, size, rng), measure=False)
        if not laws.frozen > 0.05:
            return False
        yield
    return True


def last_frozen(
    ensemble: Ensemble, low: float, high: float, size: int, rng: np.random.Generator
) -> Generator[None, None, Point | None]:
    """A frozen point just short of m_f, given an m on each side. None if none settles."""
    floor = low
    while high - low > M_F_ERROR / 2:
        middle = (low + high) / 2
        low, high = (
            (middle, high) if (yield from stays_frozen(ensemble, middle, size, rng)) else (low, middle)
        )
    for retreat in (M_F_ERROR / 2, 2 * M_F_ERROR):
        point = yield from finished_point(ensemble, round(max(low - retreat, floor), 4), size, rng)
        if point.status == "ok" and point.frozen > 0:
            return point
    return None


def freezing_threshold(
    kind: type[Ensemble], K: int, guess: float
) -> Generator[None, None, tuple[float, float] | None]:
    """L_f and its error, between two values of L at which Σ(m_f) differs in sign. The seed is fixed."""
    rng, size = np.random.default_rng(K), SEARCH_LAWS
    L, low, high = guess, SMALL_M[1], 8.5
    tried: list[tuple[float, float]] = []  # (L, Σ(m_f)), in even steps towards the root
    for _ in range(6):
        ensemble = kind(K, round(L) if kind.degree.integer else L)
        if (point := (yield from last_frozen(ensemble, low, high, size, rng))) is None:
            return None
        if tried and point.sigma * tried[-1][1] <= 0:
            slope = (point.sigma - tried[-1][1]) / (ensemble.L - tried[-1][0])
            # Σ falls with m as m·ds/dm, and s grows about as e^m.
            error = math.hypot(point.sigma_error, point.m * point.s * M_F_ERROR)
            return ensemble.L - point.sigma / slope, error / abs(slope)
        tried.append((ensemble.L, point.sigma))
        L *= 1 + math.copysign(_STRIDE, point.sigma)
        low, high = max(point.m - 0.6, SMALL_M[1]), point.m + 0.6
    return None

"""Where frozen fields end, by a population of laws.

Each function is a generator that pauses at every sweep, and returns its result.
"""

from collections.abc import Generator

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.point import Point, missing_point
from bicolor.landscape.quadrature.grid import SMALL_M

from .dynamics import laws_point
from .laws import Laws, draw

M_F_ERROR = 0.02  # from the bisection, the finite wait and the population's noise: see docs/validation.md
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

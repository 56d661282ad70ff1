"""One point of Σ(s) from a population of laws, from a frozen start.

Two populations on successive grids share every random choice, so their difference is the grid's error alone.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.inputs import Parameter
from bicolor.landscape.history import History, with_bias
from bicolor.landscape.point import LOWEST_STABLE_M, Point, missing_point, trivial_point
from bicolor.landscape.quadrature.grid import LEVELS
from bicolor.landscape.quadrature.solver import ALLOWED_ERROR, is_trivial, may_be_lost, solution_on

from .laws import Laws, draw

LAWS = Parameter("N_p", 64, 16, 1024, "Laws in a population, where degrees vary")
WANTED_ERROR = 2e-4
_BIAS = 0.2  # over L·N_p, it bounds a finite population's bias: see docs/validation.md
_FEWEST_SWEEPS, _MOST_SWEEPS = 60, 360


def laws_point(ensemble: Ensemble, m: float, size: int, rng: np.random.Generator) -> Iterator[Point | None]:
    """Estimates that sharpen as the sweeps go on, with None for a mere pause. The last is the result."""
    point = missing_point(m, "unresolved")
    for level in range(1, LEVELS if m >= LOWEST_STABLE_M else 0):
        point = yield from _on_two_grids(ensemble, m, level, size, rng)
        if point.status != "unresolved":
            break
    yield point


def _on_two_grids(
    ensemble: Ensemble, m: float, level: int, size: int, rng: np.random.Generator
) -> Generator[Point | None, None, Point]:
    coarse, fine = pair = [Laws(ensemble, m, each, size) for each in (level - 1, level)]
    histories = History(m), History(m)
    # Just past the end of a branch a population lingers for a hundred sweeps or more, and seems settled.
    may_linger = solution_on(ensemble, m, 0).status == "trivial"
    while True:
        draws = draw(ensemble, size, rng)
        for laws, history in zip(pair, histories, strict=True):
            with np.errstate(all="ignore"):
                free_entropy, s = laws.sweep(draws)
            if not math.isfinite(free_entropy + s + laws.overlap):
                return missing_point(m, "unresolved")
            history.add(free_entropy, s, laws.frozen, laws.overlap, draws.controls)
        if may_be_lost(ensemble, m, fine.grid, fine.frozen):
            return missing_point(m, "unresolved")
        if is_trivial(ensemble, fine.overlap):
            return trivial_point(ensemble, m)
        done = len(histories[0])
        if done < 20 or done % 10:
            yield None
            continue
        rough, point = (history.estimate(negligible=WANTED_ERROR / 4) for history in histories)
        precise = point.status == "ok" and max(point.s_error, point.sigma_error) <= WANTED_ERROR
        gap = max(abs(point.s - rough.s), abs(point.sigma - rough.sigma))
        point = with_bias(point, math.hypot(gap, _BIAS / (size * max(ensemble.L, 1))))
        # Looking only now and then keeps a lucky small error from ending the run.
        if done % _FEWEST_SWEEPS == 0:
            if max(gap, 0.1 * fine.clamped) > ALLOWED_ERROR or (coarse.frozen > 0) != (fine.frozen > 0):
                return replace(point, status="unresolved")
            if (precise and not may_linger) or done >= _MOST_SWEEPS:
                return point
        yield replace(point, status="unconverged")

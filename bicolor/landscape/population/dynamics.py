"""One point of Σ(s) by population dynamics, from a frozen start."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.history import History, with_bias
from bicolor.landscape.point import LOWEST_STABLE_M, Point, missing_point, trivial_point

from .rejection import RejectionSampler
from .sweep import frozen_start, sweep

SAMPLERS = ("efficient", "paper")
WANTED_ERROR = 0.0005  # at the paper's N_p; a smaller population aims lower, as 1/√N_p
_FEWEST_SWEEPS, _MOST_SWEEPS = 120, 1440


def population_point(
    ensemble: Ensemble, m: float, size: int, sampler: str, rng: np.random.Generator
) -> Iterator[Point | None]:
    """Estimates that sharpen as the sweeps go on, with None for a mere pause. The last is the result."""
    try:
        yield from _estimates(ensemble, m, size, sampler, rng)
    except FloatingPointError:
        yield missing_point(m, "unresolved")


def _estimates(
    ensemble: Ensemble, m: float, size: int, sampler: str, rng: np.random.Generator
) -> Iterator[Point | None]:
    if m < LOWEST_STABLE_M:
        raise FloatingPointError("there is no stable solution")
    K, L = ensemble.K, int(ensemble.L)
    fields, history = frozen_start(size), History(m)
    rejection = RejectionSampler(K, L, m, size) if sampler == "paper" else None
    wanted = WANTED_ERROR * max(1.0, (20_000 / size) ** 0.5)
    while True:
        following, measured = sweep(K, L, m, fields, rng)
        overlap = 1 - 2 * (1 - fields.frozen) * float(fields.soft.mean())
        history.add(measured.F, measured.s, fields.frozen, overlap, measured.controls)
        fields = (yield from rejection.sweep(rng)) if rejection else following
        if fields.frozen == 0 and fields.soft.min() > 0.499:
            yield trivial_point(ensemble, m)
            return
        if len(history) < 20 or len(history) % 10:
            yield None
            continue
        point = history.estimate(negligible=wanted / 10)
        precise = point.status == "ok" and max(point.s_error, point.sigma_error) <= wanted
        # Looking only now and then keeps a lucky small error from ending the run.
        finished = precise and len(history) % _FEWEST_SWEEPS == 0
        most = _MOST_SWEEPS * (3 if point.s_error > 1.8 * wanted and m <= 0.5 else 1)  # heavy tails
        point = with_bias(point, (0.5 + 2 * (1 - point.frozen)) / size)
        if finished or len(history) >= most:
            yield point
            return
        yield replace(point, status="unconverged")

"""The error of sending every constraint the mean law, where degrees vary.

A law varies mostly with its own degree, while its many neighbours average out. So a variable of degree d gets
the regular update, normalised for that d, and the next mean law is the average over d. That is exact at
m = 1, where every link has the same norm. Elsewhere its error is of the order of L·Var(ln norm)·Var(overlap),
both taken over d. The factor in front covers what ``python -m benchmarks.poisson closure`` measures.
"""

import math
from dataclasses import replace

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.point import Point
from bicolor.numerics.jit import Array

from .batch import Batch
from .equation import iterate
from .grid import Grid

ALLOWED_ERROR = 2e-3  # beyond this a point is unresolved, and needs the population of laws


def with_closure_error(point: Point, ensemble: Ensemble, grid: Grid, law: Array) -> Point:
    if ensemble.equal_degrees:
        return point
    m, batch, degrees = point.m, Batch(grid, point.m), ensemble.degrees(cavity=True)
    messages = iterate(grid, m, ensemble, law).messages
    laws, log_norms = batch.by_degree(degrees, messages, (law[-1] / 2) ** (ensemble.K - 1))

    def variance(values: Array) -> float:
        return float(degrees.weights @ (values - degrees.weights @ values) ** 2)

    overlaps = np.einsum("dh,h->d", laws, grid.overlaps)
    error = 20 / (1 + 2 * m**2) ** 2 * ensemble.L * variance(log_norms) * variance(overlaps)
    F_error = error / 10  # F is stationary, so it errs far less
    return replace(
        point,
        s_error=math.hypot(point.s_error, error),
        sigma_error=math.hypot(point.sigma_error, F_error + abs(m) * error),
        F_error=math.hypot(point.F_error, F_error),
        frozen_error=math.hypot(point.frozen_error, 2 * error) if point.frozen else 0.0,
        status="unresolved" if point.status == "ok" and not error <= ALLOWED_ERROR else point.status,
    )

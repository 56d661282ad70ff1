"""A first Σ(s) that runs no kernel, to show while they compile: plain iteration on the coarsest grid."""

import math

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.curve import Curve, climb
from bicolor.landscape.point import Point, coarse_point, missing_point, trivial_point
from bicolor.numerics.jit import Array

from .batch import Batch, constraint_moments
from .grid import SHIFT, grid_for
from .solver import is_trivial, may_be_lost

_MOST_ITERATIONS, _TOLERANCE = 150, 3e-5


def sketch(ensemble: Ensemble) -> Curve:
    with np.errstate(all="ignore"):
        return Curve.of(ensemble, "quadrature").including(climb(lambda m: _point(ensemble, m)), 0.05)


def plain_step(batch: Batch, ensemble: Ensemble, law: Array, cavity: bool = True) -> tuple[Array, float]:
    """The next law, and F of this one if the degrees are not the cavity's."""
    K, degrees = ensemble.K, ensemble.degrees(cavity)
    messages, forcing = batch.messages(constraint_moments(batch.grid, K, law)[None]), (law[-1] / 2) ** (K - 1)
    laws, logs = batch.by_degree(degrees, messages[0], forcing)
    log_z_i = degrees.weights @ logs + ensemble.L * np.log(messages[0] @ batch.tilt.mean_weight + forcing)
    log_z_a = batch.log_z_a(law[None], messages, forcing)[0]
    return degrees.weights @ laws, float(log_z_i - ensemble.alpha * (K - 1) * log_z_a)


def _point(ensemble: Ensemble, m: float) -> Point:
    grid = grid_for(m, 0)
    batch, law = Batch(grid, m), np.eye(len(grid.fields))[-1]
    for _ in range(_MOST_ITERATIONS):
        before, law = law, plain_step(batch, ensemble, law)[0]
        law[-1] *= law[-1] > 1e-12
        if not np.linalg.norm(law - before) > _TOLERANCE:
            break
    else:
        return missing_point(m, "unconverged")
    if may_be_lost(ensemble, m, grid, law[-1]):
        return missing_point(m, "unresolved")
    if is_trivial(ensemble, grid.overlap(law)):
        return trivial_point(ensemble, m)
    below, above = (plain_step(Batch(grid, m + shift), ensemble, law, False)[1] for shift in (-SHIFT, SHIFT))
    s = (above - below) / (2 * SHIFT)
    if not math.isfinite(s):
        return missing_point(m, "unresolved")
    return coarse_point(m, s, (below + above) / 2 - m * s, float(np.clip(law[-1], 0, 1)))

"""The law of the cavity field r = μ(0), for display."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from bicolor.ensemble import Ensemble
from bicolor.numerics.jit import Array

from .point import Point
from .quadrature.solver import quadrature_point, solution_on

BLUR = 0.03


@dataclass(frozen=True, eq=False)
class FieldLaw:
    """Atoms of ``point.frozen``/2 at r = 0 and 1, and soft fields of density ρ(r), which integrates to 1.

    ρ has spikes at simple fractions, and quadrature gives only smooth averages, so it is blurred.
    """

    point: Point
    r: Array
    density: Array


def field_law(ensemble: Ensemble, m: float) -> FieldLaw:
    """The density is empty unless the point is good or trivial. Where degrees vary it is the mean law."""
    point, r = quadrature_point(ensemble, m), np.linspace(0, 1, 201)
    if point.status == "trivial":
        nodes, weights = np.array([0.5]), np.array([1.0])
    elif point.status == "ok" and point.frozen < 1 - 1e-9:
        found = solution_on(ensemble, m, 3)
        nodes, weights = expit(found.grid.fields[:-1]), found.law[:-1] / found.law[:-1].sum()
    else:
        return FieldLaw(point, r[:0], r[:0])
    # Each node stands at r and 1 − r, and is reflected in the ends so that no mass leaks out.
    images = np.stack([nodes, 1 - nodes, 2 - nodes, nodes - 1])
    bumps = np.exp(-0.5 * ((r[:, None, None] - images) / BLUR) ** 2).sum(axis=1) / (
        2 * BLUR * np.sqrt(2 * np.pi)
    )
    return FieldLaw(point, r, np.maximum(bumps @ weights, 0))

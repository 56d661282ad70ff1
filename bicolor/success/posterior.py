"""What some successes and failures say about a success curve.

A run at degree L succeeds with chance ε + (1 − 2ε) / (1 + (L / c)^(1/w)). The centre c, where that is a half,
has a flat prior, and the relative width w a broad log-normal one. The posterior is summed on a grid. Unlike
a maximum of the likelihood, it has a proper spread when every success lies below every failure.
"""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from bicolor.numerics.jit import Array

_FLUKE = 0.01  # ε: one run that a busy machine spoils must not decide the answer
_WIDTHS = np.geomspace(0.0007, 0.2, 12)
_WIDTH_PRIOR = np.exp(-0.5 * (np.log(_WIDTHS / 0.02) / 1.5) ** 2)
_CELLS = 48
_SHARES = expit(np.linspace(-7, 7, 48))


class RunsAt(NamedTuple):
    L: float
    solved: int
    runs: int


@dataclass(frozen=True, eq=False)
class Posterior:
    edges: Array  # of the cells of c
    mass: Array  # for each cell of c and each w

    def quantiles(self, shares: Array | list[float]) -> Array:
        """Of the centre c."""
        return np.interp(shares, np.append(0, self.mass.sum(axis=1).cumsum()), self.edges)

    def chance(self, degrees: Array) -> Array:
        """The expected chance of success at each L. It falls with L."""
        return np.einsum("cw,cwl->l", self.mass, _chances(self.edges, degrees))


@functools.lru_cache(maxsize=256)
def posterior(points: tuple[RunsAt, ...], reach: float) -> Posterior:
    """With c between 0 and ``reach``."""
    degrees, solved, runs = np.array(points, float).reshape(-1, 3).T

    def on_grid(edges: Array) -> Posterior:
        chances = _chances(edges, degrees)
        log_likelihood = (np.log(chances) * solved + np.log1p(-chances) * (runs - solved)).sum(axis=2)
        mass = np.exp(log_likelihood - log_likelihood.max()) * np.outer(np.diff(edges), _WIDTH_PRIOR)
        return Posterior(edges, mass / mass.sum())

    # Even cells cover the tails. Each pass adds cells where the last one found the mass.
    found = on_grid(even := np.linspace(0, reach, _CELLS + 1))
    for _ in range(3):
        found = on_grid(np.union1d(even, found.quantiles(_SHARES)))
    return found


def _chances(edges: Array, degrees: Array) -> Array:
    """For each cell of c, each w and each L."""
    centres = (edges[1:] + edges[:-1]) / 2
    margin = np.log(centres[:, None, None] / degrees) / _WIDTHS[:, None]
    return _FLUKE + (1 - 2 * _FLUKE) * expit(margin)

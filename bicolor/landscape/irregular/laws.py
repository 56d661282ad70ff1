"""A population of laws on one grid, and its sweep."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from bicolor.ensemble import Ensemble
from bicolor.landscape.quadrature.batch import Batch
from bicolor.landscape.quadrature.grid import SHIFT, grid_for
from bicolor.numerics.jit import Array

from .constraints import window_moments


class Draws(NamedTuple):
    """A sweep's random choices. They do not depend on the grid, so two grids can share them."""

    order: Array  # of the laws: K neighbours make a constraint
    cavity: sparse.csr_array  # the messages of each new law
    whole: sparse.csr_array  # the same for Z_i; the very same object where the degrees agree
    controls: Array  # of mean zero


def draw(ensemble: Ensemble, size: int, rng: np.random.Generator) -> Draws:
    """One degree from each of ``size`` equally likely strata, which removes most of their noise."""
    quantiles = (np.arange(size) + rng.random(size)) / size
    fewer, degrees = (ensemble.degrees_at(quantiles, cavity) for cavity in (True, False))
    cavity = _choices(fewer, size, rng)
    whole = cavity if np.array_equal(fewer, degrees) else _choices(degrees, size, rng)
    return Draws(rng.permutation(size), cavity, whole, np.array([degrees.mean() - ensemble.L]))


def _choices(degrees: Array, count: int, rng: np.random.Generator) -> sparse.csr_array:
    """[variable, message]: how often each variable draws each of ``count`` messages."""
    return sparse.csr_array(rng.multinomial(degrees, np.full(count, 1 / count)).astype(float))


class Laws:
    """It starts frozen."""

    def __init__(self, ensemble: Ensemble, m: float, level: int, size: int) -> None:
        self.ensemble, self.m, self.grid = ensemble, m, grid_for(m, level)
        self.steps = [Batch(self.grid, m + shift) for shift in (-SHIFT, SHIFT)]
        self.laws = np.zeros((size, len(self.grid.fields)))
        self.laws[:, -1] = 1

    @property
    def frozen(self) -> float:
        return float(np.clip(self.laws[:, -1].mean(), 0, 1))

    @property
    def overlap(self) -> float:
        return self.grid.overlap(self.laws.mean(axis=0))

    @property
    def clamped(self) -> float:
        """The weight that fields held at the last node give to contradictions, which should have none."""
        return abs(float(self.laws[:, -2].mean())) * float(np.exp(-self.m * self.grid.fields[-2]))

    def sweep(self, draws: Draws, measure: bool = True) -> tuple[float, float]:
        """Replace every law. Returns (F, s) of the old ones, or NaN without ``measure``, at half the cost."""
        K, laws = self.ensemble.K, self.laws[draws.order]
        moments = window_moments(self.grid, K, laws)
        forcing = np.prod([np.roll(laws[:, -1] / 2, -ahead) for ahead in range(1, K)], axis=0)
        following, free_entropies = [], []
        for step in self.steps[: 1 + measure]:
            messages = step.messages(moments)
            soft, spectra = step.spectra(messages)
            log_share = -np.log1p(forcing / soft)
            logs = np.log(np.abs(spectra) + 1e-300) + log_share[:, None], np.angle(spectra)
            new, log_z_i = _summed(step, draws.cavity, logs, log_share)
            following.append(new)
            if measure:
                if draws.whole is not draws.cavity:
                    log_z_i = _summed(step, draws.whole, logs, log_share)[1]
                # The degree's mean part is exact. The last two terms share their samples, and so their noise.
                by_link = np.log(soft + forcing) - (K - 1) / K * step.log_z_a(laws, messages, forcing)
                free_entropies.append(float(log_z_i.mean() + self.ensemble.L * by_link.mean()))
        self.laws = np.mean(following, axis=0)
        if self.frozen < 1e-9:
            self.laws[:, -1] = 0
        below, above = free_entropies or (np.nan, np.nan)
        return (below + above) / 2, (above - below) / (2 * SHIFT)


def _summed(
    step: Batch, chosen: sparse.csr_array, logs: tuple[Array, Array], log_share: Array
) -> tuple[Array, Array]:
    length, angle = (chosen @ part for part in logs)
    return step.fields(np.exp(np.maximum(length, -100) + 1j * angle), np.exp(chosen @ log_share))

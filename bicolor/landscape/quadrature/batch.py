"""The steps of the quadrature in NumPy, which needs no compiling. The last two take many laws at once."""

import functools

import numpy as np
from scipy import sparse

from bicolor.ensemble.base import Degrees
from bicolor.numerics.jit import Array

from .grid import ORDER, Grid, spreading_matrix
from .tilt import tilt_at


def constraint_moments(grid: Grid, K: int, law: Array) -> Array:
    """[P node, k]: the moments of 4Q, over K − 1 independent fields."""
    to_products, to_transition = _spreading(grid)
    moments = to_products @ (law[grid.pairs].prod(axis=1)[:, None] * grid.pair_moments)
    transition = to_transition @ (np.tile(law, 2)[:, None] / 2 * grid.field_moments)
    for _ in range(K - 3):
        moments = np.einsum("pk,ptk->tk", moments, transition.reshape(len(moments), -1, ORDER))
    return moments


@functools.cache
def _spreading(grid: Grid) -> tuple[sparse.csc_array, sparse.csc_array]:
    nodes, weights = grid.product_spread
    size, fields = nodes.shape[:2]
    rows = nodes + size * np.arange(size)[:, None, None]
    rows, weights = (each.swapaxes(0, 1).reshape(fields, -1) for each in (rows, weights))
    return spreading_matrix(*grid.pair_spread, size), spreading_matrix(rows, weights, size * size)


class Batch:
    """At one m on one grid. Every array has a row for each message or law.

    Products are sparse or by ``einsum``: at these sizes the threads of BLAS would cost more than they save.
    """

    def __init__(self, grid: Grid, m: float) -> None:
        self.grid, self.m, self.tilt = grid, m, tilt_at(grid, m)
        sizes = grid.fields[:-1]
        self._against_forced = np.append(np.exp(-m * np.logaddexp(0, [sizes, -sizes])).sum(axis=0), 1)

    @functools.cached_property
    def _overlaps(self) -> Array:
        return np.exp(self.m * self.grid.log_overlaps)

    def messages(self, moments: Array) -> Array:
        """The law of the soft messages u under the weight (λ0·λ1)^(m/2). It is symmetric."""
        masses = (
            np.einsum("kq,ipk->pqi", self.grid.powers_to_nodes, moments[:, :-1]) * self.tilt.scale[..., None]
        )
        half = (self.grid.to_messages @ masses.reshape(-1, len(moments))).T
        return (half + half[:, ::-1]) / 2

    def spectra(self, messages: Array) -> tuple[Array, Array]:
        """The weight n of each soft law under λ0^m, and its Fourier transform once normalised."""
        soft, reach = np.einsum("iu,u->i", messages, self.tilt.mean_weight), self.grid.reach
        placed = np.zeros((len(messages), self.grid.points))
        weighted = messages * self.tilt.before / soft[:, None]
        placed[:, : reach + 1], placed[:, -reach:] = weighted[:, reach:], weighted[:, :reach]
        spectra = np.fft.rfft(placed)
        return soft, spectra / np.maximum(np.abs(spectra), 1)

    def fields(self, spectra: Array, unforced: Array) -> tuple[Array, Array]:
        """From the transform of each sum of messages, times the chance that none of it is forcing.

        Returns the laws under the weight (∏λ0 + ∏λ1)^m, and ln Z_i without the factor n + a of each message.
        """
        tilt, near = self.tilt, self.grid.reach + 1
        sums = np.fft.irfft(spectra)[:, : len(tilt.after)] * tilt.after
        laws = (self.grid.to_fields @ (sums[:, :near] * tilt.reweight[:near]).T).T
        laws[:, -2] += tilt.unseen * unforced + np.einsum("ih,h->i", sums, tilt.tail)
        laws[:, -1] = 1 - unforced
        norms = laws.sum(axis=1)
        return np.ascontiguousarray(laws / norms[:, None]), np.log(2 * norms)

    def by_degree(self, degrees: Degrees, messages: Array, forcing: float) -> tuple[Array, Array]:
        """As ``fields``, for each degree, with every message drawn from one law."""
        soft, spectrum = self.spectra(messages[None])
        share = soft[0] / (soft[0] + forcing)
        factors = np.repeat((share * spectrum) ** degrees.stride, len(degrees.weights), axis=0)
        factors[0] = (share * spectrum[0]) ** degrees.first
        return self.fields(factors.cumprod(axis=0), share**degrees.values)

    def log_z_a(self, laws: Array, messages: Array, forcing: Array | float) -> Array:
        """Each law meets the message of the K − 1 others on its constraint."""
        soft = np.einsum("ih,ih->i", laws, np.einsum("iu,hu->ih", messages, self._overlaps))
        return np.log(soft + forcing * np.einsum("ih,h->i", laws, self._against_forced))

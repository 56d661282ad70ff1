"""The message and variable steps of the quadrature, for many laws at once."""

import numpy as np
from scipy import fft, sparse

from bicolor.landscape.quadrature.equation import tilt_at
from bicolor.landscape.quadrature.grid import Grid
from bicolor.landscape.quadrature.spreading import spreading_matrix
from bicolor.numerics.jit import Array


class Step:
    """At one m on one grid. Every array has a row for each message or law.

    Products are sparse or by ``einsum``: at these sizes the threads of BLAS would cost more than they save.
    """

    def __init__(self, grid: Grid, m: float) -> None:
        self.grid, self.m, self.tilt = grid, m, tilt_at(grid, m)
        self._to_messages = spreading_matrix(grid.message_spread.nodes, self.tilt.spread, 2 * grid.reach + 1)
        self._to_fields = spreading_matrix(*grid.field_spread, len(grid.fields))
        self._overlaps = np.exp(m * grid.log_overlaps)
        sizes = grid.fields[:-1]
        self._against_forced = np.append(np.exp(-m * np.logaddexp(0, [sizes, -sizes])).sum(axis=0), 1)

    def messages(self, moments: Array) -> Array:
        """As ``message_law``."""
        masses = np.einsum("qk,ipk->pqi", self.grid.moments_to_nodes, moments[:, :-1])
        half = (self._to_messages @ masses.reshape(-1, len(moments))).T
        return (half + half[:, ::-1]) / 2

    def spectra(self, messages: Array) -> tuple[Array, Array]:
        """The weight n of each soft law under λ0^m, and its Fourier transform once normalised."""
        soft, reach = np.einsum("iu,u->i", messages, self.tilt.mean_weight), self.grid.reach
        placed = np.zeros((len(messages), self.grid.twiddles.shape[1]))
        weighted = messages * self.tilt.before / soft[:, None]
        placed[:, : reach + 1], placed[:, -reach:] = weighted[:, reach:], weighted[:, :reach]
        spectra = fft.rfft(placed)
        return soft, spectra / np.maximum(np.abs(spectra), 1)

    def fields(self, spectra: Array, unforced: Array) -> tuple[Array, Array]:
        """As ``field_law``, from the transform of each sum, times the chance that none of it is forcing.

        Returns the laws, and ln Z_i without the factor n + a of each message.
        """
        tilt, near = self.tilt, self.grid.reach + 1
        sums = fft.irfft(spectra)[:, : len(tilt.after)] * tilt.after
        sums[:, 0] /= 2
        laws = (self._to_fields @ (sums[:, :near] * tilt.reweight[:near]).T).T
        if self.m > 0:
            laws[:, -2] += unforced - sums[:, :near].sum(axis=1) - np.einsum("ih,h->i", sums, tilt.mirror)
        else:
            laws[:, -2] += sums[:, near:].sum(axis=1)
        laws[:, -1] = 1 - unforced
        norms = laws.sum(axis=1)
        return np.ascontiguousarray(laws / norms[:, None]), np.log(2 * norms)

    def log_z_a(self, laws: Array, messages: Array, forcing: Array) -> Array:
        """Each law meets the message of the K − 1 others on its constraint."""
        soft = np.einsum("ih,ih->i", laws, np.einsum("iu,hu->ih", messages, self._overlaps))
        return np.log(soft + forcing * np.einsum("ih,h->i", laws, self._against_forced))


def choices(degrees: Array, count: int, rng: np.random.Generator) -> sparse.csr_array:
    """[variable, message]: how often each variable draws each of ``count`` messages."""
    return sparse.csr_array(rng.multinomial(degrees, np.full(count, 1 / count)).astype(float))

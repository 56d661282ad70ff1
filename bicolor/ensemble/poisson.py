"""Hyperedges drawn independently, so that degrees are Poisson with mean L = K·α."""

import functools
import math

import numpy as np
from scipy.special import gammaln, pdtr

from bicolor.hypergraph import Hypergraph, with_random_signs
from bicolor.inputs import DEGREE, EDGE_SIZE, SEED, Parameter
from bicolor.numerics.jit import Array

from .base import Degrees, Ensemble


class Poisson(Ensemble):
    """α·N hyperedges, rounded and at least one, each of K distinct vertices."""

    family = "poisson"
    degree = Parameter("L", float(DEGREE.default), 0.01, DEGREE.high, "Mean constraints on each variable")
    equal_degrees = False

    @property
    def cavity_mean(self) -> float:
        return self.L

    def generating(self, z: Array, cavity: bool) -> Array:
        return np.exp(self.L * (z - 1))

    def degrees(self, cavity: bool) -> Degrees:
        return _spaced_degrees(self.L)

    def degrees_at(self, quantiles: Array, cavity: bool) -> Array:
        width = 10 * self.L**0.5 + 10
        least = max(int(self.L - width), 0)
        return least + np.searchsorted(pdtr(np.arange(least, self.L + width), self.L), quantiles)

    def nearest_size(self, N: int, planted: bool = False) -> int:
        return max(2 * self.K if planted else self.K, N)

    def hypergraph(self, N: int, seed: int = 1) -> Hypergraph:
        N, rng = self.checked_size(N), np.random.RandomState(SEED.check(seed))
        return _filled(np.zeros((self._edges(N), self.K), np.uint8), np.zeros(N, np.uint8), rng)

    def planted(self, N: int, seed: int = 1) -> tuple[Hypergraph, Array]:
        """Each hyperedge takes one of the 2^K − 2 allowed patterns with equal chance."""
        N, rng = self.checked_size(N, planted=True), np.random.RandomState(SEED.check(seed))
        colouring = rng.permutation(np.arange(N) % 2).astype(np.uint8)
        patterns = rng.randint(1, 2**self.K - 1, self._edges(N), dtype=np.int16)
        colours = (patterns[:, None] >> np.arange(self.K, dtype=np.int16)) & 1
        return _filled(colours, colouring, rng), colouring

    def _edges(self, N: int) -> int:
        return max(round(self.alpha * N), 1)


def poisson_hypergraph(K: int, L: float, N: int, seed: int = 1, *, signed: bool = False) -> Hypergraph:
    """A random hypergraph of L·N/K independent hyperedges, each of K distinct vertices.

    With ``signed`` it is the same hypergraph, with a random sign on each link.
    """
    graph = Poisson(EDGE_SIZE.check(K), Poisson.degree.check(L)).hypergraph(N, seed)
    return with_random_signs(graph, seed) if signed else graph


@functools.lru_cache(maxsize=256)
def _spaced_degrees(L: float) -> Degrees:
    """The trapezoid rule, which errs by about e^(−2π²) at a stride of one standard deviation.

    F holds terms as large as L, so the weights are tilted to make the mean degree exact.
    """
    deviation = math.sqrt(L)
    first, stride = max(math.floor(L - 5.5 * deviation), 0), max(math.floor(deviation), 1)
    degrees = np.arange(first, L + 6 + 5.5 * deviation, stride)
    weights = np.exp(degrees * math.log(L) - L - gammaln(degrees + 1))
    weights /= weights.sum()
    offsets = degrees - weights @ degrees
    weights *= 1 + offsets * (L - weights @ degrees) / (weights @ offsets**2)
    return Degrees(first, stride, weights)


def _filled(colours: Array, colouring: Array, rng: np.random.RandomState) -> Hypergraph:
    """Each link takes a random vertex of its colour, and draws again while its hyperedge has that one."""
    by_colour, counts = np.argsort(colouring, kind="stable"), np.bincount(colouring, minlength=2)
    members = np.empty(colours.shape, np.int32)
    for place in range(colours.shape[1]):
        edges = np.arange(len(colours))
        while len(edges):
            colour = colours[edges, place]
            ranks = (rng.random_sample(len(edges)) * counts[colour]).astype(np.int64)
            members[edges, place] = drawn = by_colour[ranks + colour * counts[0]]
            edges = edges[(members[edges, :place] == drawn[:, None]).any(axis=1)]
    offsets = np.arange(0, members.size + 1, colours.shape[1], dtype=np.int64)
    return Hypergraph(len(colouring), offsets, members.ravel())

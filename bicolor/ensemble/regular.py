"""Random (K, L)-regular hypergraphs, plain and planted."""

import functools
import math
from collections.abc import Iterator

import numpy as np

from bicolor.hypergraph import Hypergraph, with_random_signs
from bicolor.inputs import DEGREE, EDGE_SIZE, SEED
from bicolor.numerics.jit import Array

from .base import Degrees, Ensemble


class Regular(Ensemble):
    """Every vertex lies in L hyperedges. A fractional L has no instances, but serves to find roots."""

    family = "regular"
    degree = DEGREE
    equal_degrees = True

    @property
    def cavity_mean(self) -> float:
        return self.L - 1

    def generating(self, z: Array, cavity: bool) -> Array:
        return z ** (self.L - cavity)

    def degrees(self, cavity: bool) -> Degrees:
        return _one_degree(self.L - cavity)

    def degrees_at(self, quantiles: Array, cavity: bool) -> Array:
        return np.full(len(quantiles), DEGREE.check(self.L) - cavity)

    def nearest_size(self, N: int, planted: bool = False) -> int:
        return nearest_size(self.K, DEGREE.check(self.L), N, planted)

    def hypergraph(self, N: int, seed: int = 1) -> Hypergraph:
        return regular_hypergraph(self.K, DEGREE.check(self.L), N, seed)

    def planted(self, N: int, seed: int = 1) -> tuple[Hypergraph, Array]:
        return planted_hypergraph(self.K, DEGREE.check(self.L), N, seed)


@functools.lru_cache(maxsize=256)
def _one_degree(degree: float) -> Degrees:
    """A fractional one is interpolated between the whole degrees around it."""
    if degree == int(degree):
        return Degrees(int(degree), 0, np.ones(1))
    first = max(int(degree) - 3, 0)
    near = range(first, first + 8)
    return Degrees(
        first, 1, np.array([math.prod((degree - b) / (a - b) for b in near if b != a) for a in near])
    )


def nearest_size(K: int, L: int, N: int, planted: bool = False) -> int:
    """The N closest to the given one for which the ensemble exists. A tie goes upwards.

    N·L must be a multiple of K. A hyperedge needs K vertices, and a planted one up to K − 1 of a colour.
    """
    step = K // math.gcd(K, L)
    return max(2 * K if planted else K, (2 * N + step) // (2 * step) * step)


def regular_hypergraph(K: int, L: int, N: int, seed: int = 1, *, signed: bool = False) -> Hypergraph:
    """A random hypergraph in which each hyperedge has K distinct vertices, and each vertex L hyperedges.

    With ``signed`` it is the same hypergraph, with a random sign on each link.
    """
    K, L, N = _checked(K, L, N, planted=False)
    rng = np.random.RandomState(SEED.check(seed))
    members = np.repeat(np.arange(N, dtype=np.int32), L)
    rng.shuffle(members)
    graph = _without_repeats(K, members, np.zeros(N, np.uint8), rng)
    return with_random_signs(graph, seed) if signed else graph


def planted_hypergraph(K: int, L: int, N: int, seed: int = 1) -> tuple[Hypergraph, Array]:
    """A random regular hypergraph built around a balanced colouring, and that colouring.

    Each hyperedge takes one of the 2^K − 2 allowed patterns with equal chance. Below L_c the planted
    colouring then behaves as a typical solution, in an m = 1 cluster.
    """
    K, L, N = _checked(K, L, N, planted=True)
    rng = np.random.RandomState(SEED.check(seed))
    colouring = rng.permutation(np.arange(N) % 2).astype(np.uint8)
    ones = _ones_per_edge(K, N * L // K, int(colouring.sum()) * L, rng)
    link_colour = (rng.random_sample((len(ones), K)).argsort(axis=1) < ones[:, None]).ravel()
    members = np.empty(N * L, np.int32)
    for colour in (0, 1):
        members[link_colour == colour] = rng.permutation(np.repeat(np.flatnonzero(colouring == colour), L))
    return _without_repeats(K, members, colouring, rng), colouring


def _checked(K: int, L: int, N: int, planted: bool) -> tuple[int, int, int]:
    K, L = EDGE_SIZE.check(K), DEGREE.check(L)
    return K, L, Regular(K, L).checked_size(N, planted)


def _ones_per_edge(K: int, M: int, total: int, rng: np.random.RandomState) -> Array:
    """M binomial counts in 1 to K − 1 that add up to the total: a few are redrawn until they do."""
    chance = np.array([math.comb(K, ones) for ones in range(1, K)]) / (2**K - 2)
    ones = 1 + rng.choice(K - 1, M, p=chance)
    excess = int(ones.sum()) - total
    while excess:
        edge, count = rng.randint(M, dtype=np.int64), 1 + rng.choice(K - 1, p=chance)
        if abs(moved := excess + count - ones[edge]) < abs(excess):
            ones[edge], excess = count, moved
    return ones


def _without_repeats(K: int, members: Array, colouring: Array, rng: np.random.RandomState) -> Hypergraph:
    _swap_repeats_away(K, members, colouring, int(rng.randint(1 << 62, dtype=np.int64)))
    return Hypergraph(len(colouring), np.arange(0, len(members) + 1, K, dtype=np.int64), members)


def _swap_repeats_away(K: int, members: Array, colouring: Array, seed: int) -> None:
    """Swap each repeated vertex into a random hyperedge that lacks it, for a vertex of its own colour.

    That keeps degrees and patterns, and makes no repeat elsewhere, so one pass is enough.
    """
    rows, draws = members.reshape(-1, K), _split_mix(seed)
    repeats = np.zeros(len(rows), bool)
    for place in range(1, K):
        for before in range(place):
            repeats |= rows[:, place] == rows[:, before]
    for edge in np.flatnonzero(repeats).tolist():
        for place in range(1, K):
            while (mine := int(rows[edge, place])) in rows[edge, :place].tolist():
                other = (next(draws) >> 32) * len(members) >> 32
                theirs = members[other]
                if colouring[mine] == colouring[theirs] and mine not in rows[other // K].tolist():
                    rows[edge, place], members[other] = theirs, mine


def _split_mix(state: int) -> Iterator[int]:
    """The bits of ``numerics.draws.advance``, with no kernel to compile."""
    while True:
        bits = state = (state + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield bits ^ bits >> 31

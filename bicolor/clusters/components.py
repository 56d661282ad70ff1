"""Exact clusters: the components of the set of solutions, when a step flips one variable."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, kernel

from .enumeration import MOST_SOLUTIONS, decode, search_solutions


@dataclass(frozen=True, eq=False)
class Clusters:
    """Clusters are numbered from 0 by falling size; among equals, by their lowest code."""

    N: int
    codes: Array  # every solution, in rising order
    cluster_of: Array  # for each solution
    sizes: Array
    frozen: Array  # for each cluster, the bits of the variables that have one colour throughout it
    lowest: Array  # for each cluster, its lowest code

    @property
    def frozen_variables(self) -> Array:
        return np.bitwise_count(self.frozen)

    def centre(self, cluster: int) -> int:
        """The member nearest to the colouring that gives each variable its commoner colour in the cluster."""
        members = self.codes[self.cluster_of == cluster]
        majority = sum(1 << i for i in range(self.N) if 2 * np.count_nonzero(members >> i & 1) > len(members))
        return int(members[np.bitwise_count(members ^ majority).argmin()])

    def pattern(self, cluster: int) -> str:
        """For each variable its frozen colour, or a dot if it takes both."""
        frozen, colours = decode(self.frozen[cluster], self.N), decode(self.lowest[cluster], self.N)
        return "".join(str(colour) if held else "." for held, colour in zip(frozen, colours, strict=True))


def stream_clusters(graph: Hypergraph, most: int = MOST_SOLUTIONS) -> Iterator[Clusters | None]:
    """Snapshots are None until the last. Raises InputError past the limits on N and on the solutions."""
    codes = yield from search_solutions(graph, most)
    yield (yield from group_solutions(codes, graph.N))


def group_solutions(codes: Array, N: int) -> Generator[None, None, Clusters]:
    """Group codes given in rising order, pausing often."""
    parents = np.arange(len(codes), dtype=np.int32)
    for vertex in range(N):
        _join_flips(codes, 1 << vertex, parents)
        yield
    sizes, moving = _flatten(codes, parents)
    roots = np.flatnonzero(sizes)
    roots = roots[np.argsort(-sizes[roots], kind="stable")]
    rank = np.empty(len(codes), np.int32)
    rank[roots] = np.arange(len(roots))
    return Clusters(N, codes, rank[parents], sizes[roots], moving[roots] ^ np.uint32(2**N - 1), codes[roots])


def entropy_by_distance(codes: Array, reference: int, N: int) -> tuple[tuple[float, float], ...]:
    """(d, s) with s = ln(solutions that differ from the reference in d·N variables)/N, if any."""
    counts = np.bincount(np.bitwise_count(codes ^ np.uint32(reference)))
    return tuple((flips / N, float(np.log(count)) / N) for flips, count in enumerate(counts) if count)


@kernel
def _join_flips(codes: Array, bit: int, parents: Array) -> None:
    """Setting one bit keeps the order of the codes that lack it, so one merge finds all their partners."""
    other = 0
    for one in range(len(codes)):
        if codes[one] & bit:
            continue
        partner = codes[one] | bit
        while other < len(codes) - 1 and codes[other] < partner:
            other += 1
        if codes[other] == partner:
            first, second = _root(parents, one), _root(parents, other)
            parents[max(first, second)] = min(first, second)


@kernel
def _root(parents: Array, member: int) -> int:
    while parents[member] != member:
        parents[member] = parents[parents[member]]
        member = parents[member]
    return member


@kernel
def _flatten(codes: Array, parents: Array) -> tuple[Array, Array]:
    """Point each solution at its root. Returns, at each root, the size and the bits that vary."""
    sizes, moving = np.zeros(len(codes), np.int32), np.zeros(len(codes), np.uint32)
    for member in range(len(codes)):
        root = parents[member] = parents[parents[member]]  # a parent comes earlier, so it is flat already
        sizes[root] += 1
        moving[root] |= codes[member] ^ codes[root]
    return sizes, moving

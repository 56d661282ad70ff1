"""The exact clusters of a small hypergraph, as random constraints are added one by one."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import SEED, InputError, Parameter
from bicolor.numerics.jit import Array

from .components import entropy_by_distance, group_solutions
from .enumeration import TooManySolutions, decode, edge_codes, search_solutions
from .profile import Profile, stream_profile

EDGE_SIZE = Parameter("K", 4, 3, 6, "Variables in each constraint")
VERTICES = Parameter("N", 20, 6, 30, "Variables")
CONSTRAINTS = Parameter("M", 77, 0, 1500, "Constraints")
RANK = Parameter("cluster", 1, 1, 100, "The cluster to study, counted from the largest")
MOST_SOLUTIONS = 2**20  # lower than for one file, since every M is grouped


class Cluster(NamedTuple):
    size: int
    frozen: int
    pattern: str  # for each variable its frozen colour, or a dot


class Headcount(NamedTuple):
    M: int
    solutions: int
    clusters: int = 0  # 0 also while the solutions are still to be grouped
    largest: int = 0


@dataclass(frozen=True)
class Census:
    """The largest clusters at one M, and s(d) around the central solution of the chosen one."""

    N: int
    tally: Headcount
    clusters: tuple[Cluster, ...]
    chosen: int = 0  # from 1; 0 if there is no solution
    exact: tuple[tuple[float, float], ...] = ()  # (d, s), over all solutions
    inside: tuple[tuple[float, float], ...] = ()  # over the chosen cluster alone
    profile: Profile | None = None


def growing_hypergraph(K: int, N: int, M: int, seed: int = 1) -> Hypergraph:
    """The first M of a sequence of independent random hyperedges, which K, N and the seed fix."""
    K, N, M = EDGE_SIZE.check(K), VERTICES.check(N), CONSTRAINTS.check(M)
    members = np.random.RandomState(SEED.check(seed)).random((M, N)).argsort(axis=1)[:, :K]
    return Hypergraph(N, np.arange(0, M * K + 1, K, dtype=np.int64), members.astype(np.int32).ravel())


def stream_census(K: int, N: int, M: int, seed: int = 1, rank: int = 1) -> Iterator[Census | None]:
    """Snapshots are None until the clusters are known. A rank past the last cluster means the last."""
    graph, rank = growing_hypergraph(K, N, M, seed), RANK.check(rank)
    try:
        codes = yield from search_solutions(graph, MOST_SOLUTIONS)
    except TooManySolutions:
        fewest, _ = yield from _first_that_fits(K, N, seed)
        raise InputError(
            f"M = {M} leaves more than {MOST_SOLUTIONS:,} solutions, too many to enumerate here: "
            f"take M at least {fewest}, or N at most {MOST_SOLUTIONS.bit_length() - 1}."
        ) from None
    found = yield from group_solutions(codes, N)
    sizes, frozen = found.sizes[: int(RANK.high)].tolist(), found.frozen_variables
    largest = tuple(Cluster(size, int(frozen[i]), found.pattern(i)) for i, size in enumerate(sizes))
    census = Census(N, _tally(M, found.sizes), largest, min(rank, len(largest)))
    if census.chosen:
        centre = found.centre(census.chosen - 1)
        exact = entropy_by_distance(codes, centre, N)
        inside = entropy_by_distance(codes[found.cluster_of == census.chosen - 1], centre, N)
        *_, profile = stream_profile(graph, decode(centre, N))
        census = replace(census, exact=exact, inside=inside, profile=profile)
    yield census


def stream_growth(K: int, N: int, seed: int = 1) -> Iterator[tuple[Headcount, ...] | None]:
    """A tally for each M, from the first with few enough solutions to the first with none.

    The solutions are counted first. Their clusters follow from the last M down, the cheapest first.
    """
    first, codes = yield from _first_that_fits(K, N, seed)
    lasts_until = np.full(len(codes), int(CONSTRAINTS.high), np.int16)
    alive, tallies = np.arange(len(codes)), [Headcount(first, len(codes))]
    edges = edge_codes(growing_hypergraph(K, N, int(CONSTRAINTS.high), seed))
    for M, (edge, negated) in enumerate(edges[first:], first):
        if not len(alive):
            break
        ones = (codes[alive] & edge) ^ negated
        violated = (ones == 0) | (ones == edge)
        lasts_until[alive[violated]], alive = M, alive[~violated]
        tallies.append(Headcount(M + 1, len(alive)))
        yield None
    for place, tally in reversed(list(enumerate(tallies))):
        grouping = group_solutions(codes[lasts_until >= tally.M], N)
        snapshot = tuple(tallies)
        try:
            while True:
                next(grouping)
                yield snapshot
        except StopIteration as end:
            tallies[place] = _tally(tally.M, end.value.sizes)
    yield tuple(tallies)


def _tally(M: int, sizes: Array) -> Headcount:
    return Headcount(M, int(sizes.sum()), len(sizes), int(sizes.max(initial=0)))


def _first_that_fits(K: int, N: int, seed: int) -> Generator[None, None, tuple[int, Array]]:
    """The least M within the limit, and its solutions. A new constraint never adds any, so bisect."""
    over, within = -1, int(CONSTRAINTS.high)
    codes = yield from search_solutions(growing_hypergraph(K, N, within, seed), MOST_SOLUTIONS)
    while within - over > 1:
        M = (over + within) // 2
        try:
            codes = yield from search_solutions(growing_hypergraph(K, N, M, seed), MOST_SOLUTIONS)
            within = M
        except TooManySolutions:
            over = M
    return within, codes

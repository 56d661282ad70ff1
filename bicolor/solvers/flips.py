"""The state that every local search shares: a colouring, and what each constraint charges for a flip.

A variable's ΔE is the sum of one byte from each of its constraints. Keeping ΔE itself up to date, as
``tabulated`` does, makes an accepted flip about three times dearer, and pays only where few are accepted.
"""

from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph, count_ones, incidence
from bicolor.numerics.draws import State, advance, below
from bicolor.numerics.jit import Array, helper, inline

from .protocol import Report

NOW, BEST, LISTED = range(3)
U = np.uint64  # an unsigned index spares the test for negative ones


class Flips(NamedTuple):
    offsets: Array
    members: Array
    starts: Array
    links: Array  # of each variable, as 2·constraint + sign
    colouring: Array
    sides: Array  # [2·constraint + value]: how many of its literals have that value
    costs: Array  # the same index: +1 if flipping one of them violates the constraint, −1 if that repairs it
    suspects: Array  # every violated constraint, and some that have been repaired since
    listed: Array  # whether a constraint is among the suspects
    order: Array  # of the variables in a sweep
    best: Array
    counts: Array  # [NOW] violated, [BEST] violated by ``best``, [LISTED] suspects
    chances: Array  # room for the chance of accepting each rise in energy


def flips_from(graph: Hypergraph, colouring: Array) -> Flips:
    starts, links = incidence(graph)
    colouring = colouring.astype(np.uint8)
    ones = count_ones(graph, colouring)
    zeros = np.subtract(graph.sizes, ones, dtype=np.int32)
    sides, costs = np.empty(2 * graph.M, np.int32), np.empty(2 * graph.M, np.int8)
    for value, (own, other) in enumerate(((zeros, ones), (ones, zeros))):
        sides[value::2], costs[value::2] = own, (own == 1).view(np.int8) - (other == 0).view(np.int8)
    listed = (zeros == 0) | (ones == 0)
    del zeros, ones, own, other
    suspects = np.zeros(2 * graph.M + 1, np.uint32)
    violated = np.flatnonzero(listed)
    suspects[: len(violated)] = violated
    return Flips(
        offsets=graph.offsets,
        members=graph.members.view(np.uint32),
        starts=starts.view(U),
        links=links,
        colouring=colouring,
        sides=sides,
        costs=costs,
        suspects=suspects,
        listed=listed.view(np.uint8),
        order=np.arange(graph.N, dtype=np.uint32),
        best=colouring.copy(),
        counts=np.full(3, len(violated), np.int64),
        chances=np.zeros(33),
    )


def random_colouring(graph: Hypergraph, rng: np.random.Generator) -> Array:
    return rng.integers(0, 2, graph.N, dtype=np.uint8)


def report(state: Flips, tries: int, stage: str) -> Report:
    now, best = int(state.counts[NOW]), int(state.counts[BEST])
    return Report(tries / len(state.colouring), now, state.best, best, stage)


@inline
def energy_change(state: Flips, vertex: int) -> int:
    colour, change = U(state.colouring[vertex]), 0
    for position in range(state.starts[vertex], state.starts[vertex + 1]):
        change += state.costs[state.links[position] ^ colour]
    return change


@inline
def break_count(state: Flips, vertex: int) -> int:
    colour, broken = U(state.colouring[vertex]), 0
    for position in range(state.starts[vertex], state.starts[vertex + 1]):
        broken += state.costs[state.links[position] ^ colour] > 0
    return broken


@inline
def flip(state: Flips, vertex: int, change: int, watch: bool) -> None:
    """Flip a variable whose ``energy_change`` is given. ``pick_violated`` needs ``watch`` on every flip."""
    sides, costs, listed, suspects = state.sides, state.costs, state.listed, state.suspects
    colour = U(state.colouring[vertex])
    state.colouring[vertex] = other = colour ^ U(1)
    length = U(state.counts[LISTED])
    for position in range(state.starts[vertex], state.starts[vertex + 1]):
        old, new = state.links[position] ^ colour, state.links[position] ^ other
        left, joined = sides[old] - 1, sides[new] + 1
        sides[old], sides[new] = left, joined
        costs[old], costs[new] = left == 1, np.int8(joined == 1) - np.int8(left == 0)
        if watch:
            suspects[length] = old >> U(1)  # kept only if the length moves on: no branch to mispredict
            length += U(left == 0)
    if watch:
        for place in range(state.counts[LISTED], np.int64(length)):
            edge = suspects[place]
            suspects[state.counts[LISTED]] = edge
            state.counts[LISTED] += 1 - listed[edge]
            listed[edge] = 1
    state.counts[NOW] += change
    keep_if_best(state.counts, state.colouring, state.best)


@helper
def keep_if_best(counts: Array, colouring: Array, best: Array) -> None:
    """A copy costs N, so a new best is taken only if it is 1.5 % better. Below 64 that is any gain."""
    if counts[NOW] < counts[BEST] - (counts[BEST] >> 6):
        counts[BEST] = counts[NOW]
        for vertex in range(len(best)):
            best[vertex] = colouring[vertex]


@inline
def pick_violated(state: Flips, random: State) -> tuple[State, np.int64]:
    """A violated constraint, each with equal chance. Repaired suspects are dropped as they turn up."""
    while True:
        random, bits = advance(random)
        place = below(bits, state.counts[LISTED])
        edge = np.int64(state.suspects[place])
        if state.costs[2 * edge] | state.costs[2 * edge + 1] < 0:
            return random, edge
        state.counts[LISTED] -= 1
        state.suspects[place] = state.suspects[state.counts[LISTED]]
        state.listed[edge] = 0

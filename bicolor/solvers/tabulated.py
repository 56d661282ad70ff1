"""Metropolis sweeps that keep every variable's ΔE in a table, so that a rejected flip costs one look-up.

Each side of a constraint, its variables whose literals have one value, is one word: the sum of their indices
above, and their number below. The word of a side with a single variable therefore names it, and that is the
variable whose flip would violate the constraint.
"""

from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.numerics.draws import advance, shuffled_to, unit
from bicolor.numerics.jit import Array, bare, inline

from .flips import NOW, Flips, U, keep_if_best
from .metropolis import set_acceptance


class Table(NamedTuple):
    """What has no comment is as in Flips."""

    offsets: Array
    members: Array
    starts: Array
    links: Array
    colouring: Array
    sides: Array  # [2·constraint + value]; the sum may wrap round
    shift: int  # the bits that hold a side's number of variables
    changes: Array  # each variable's ΔE, in a length of 2^n so that a mask makes any sum an index
    seen: Array  # room for the sides of one variable's constraints
    order: Array
    best: Array
    counts: Array
    chances: Array


def table_from(graph: Hypergraph, flips: Flips) -> Table:
    """The same chain, to be continued. It shares the colouring, the best one and the counts with ``flips``,
    which can still report, but no longer flip."""
    shift, index_bits = int(graph.sizes.max(initial=1)).bit_length(), graph.N.bit_length()
    state = Table(
        offsets=flips.offsets,
        members=flips.members,
        starts=flips.starts,
        links=flips.links,
        colouring=flips.colouring,
        sides=np.zeros(2 * graph.M, np.uint32 if shift + index_bits <= 32 else U),
        shift=shift,
        changes=np.zeros(2**index_bits, np.int32),
        seen=np.zeros((graph.degrees.max(initial=0), 2), U),
        order=flips.order,
        best=flips.best,
        counts=flips.counts,
        chances=flips.chances,
    )
    _fill(state)
    return state


@bare
def _fill(state: Table) -> None:
    number = U((1 << state.shift) - 1)
    for vertex in range(len(state.colouring)):
        for link in state.links[state.starts[vertex] : state.starts[vertex + 1]]:
            state.sides[link ^ state.colouring[vertex]] += U(vertex) << U(state.shift) | U(1)
    for vertex in range(len(state.colouring)):
        for link in state.links[state.starts[vertex] : state.starts[vertex + 1]]:
            own = U(link ^ state.colouring[vertex])
            alone, violated = state.sides[own] & number == U(1), state.sides[own ^ U(1)] & number == U(0)
            state.changes[vertex] += np.int32(alone) - np.int32(violated)


@inline
def _flip(state: Table, vertex: int) -> None:
    sides, changes, links, shift = state.sides, state.changes, state.links, U(state.shift)
    number, index = (U(1) << shift) - U(1), U(len(changes) - 1)
    old, own, change = U(state.colouring[vertex]), U(vertex) << shift | U(1), changes[vertex]
    state.colouring[vertex] = old ^ U(1)
    first, degree = state.starts[vertex], state.starts[vertex + 1] - state.starts[vertex]
    # One loop would make each constraint wait for the last one's words to arrive from memory.
    seen = state.seen
    for slot in range(degree):
        side = links[first + slot] ^ old
        seen[slot, 0], seen[slot, 1] = sides[side] - own, sides[side ^ U(1)]
    for slot in range(degree):
        side, left, joined = links[first + slot] ^ old, seen[slot, 0], seen[slot, 1]
        sides[side], sides[side ^ U(1)] = left, joined + own
        # Adding zero to an arbitrary entry is cheaper than a branch.
        changes[left >> shift & index] += left & number == U(1)
        changes[joined >> shift & index] -= joined & number == U(1)
        if left & number == U(0) or joined & number == U(0):  # it is now violated, or now repaired
            edge = side >> U(1)
            for link in range(state.offsets[edge], state.offsets[edge + U(1)]):
                changes[state.members[link]] += -1 if left & number == U(0) else 1
    changes[vertex] = -change
    state.counts[NOW] += change
    keep_if_best(state.counts, state.colouring, state.best)


@bare
def unfocused(state: Table, beta: float, increment: float, tries: int, seed: int) -> int:
    """The very moves of ``metropolis.unfocused``."""
    random, N = np.uint64(seed), len(state.colouring)
    for first in range(0, tries, N):
        set_acceptance(state.chances, beta + increment * (first // N))
        for done in range(first, min(first + N, tries)):
            if state.counts[NOW] == 0:
                return done
            random, bits = advance(random)
            vertex = shuffled_to(state.order, done - first, bits)
            if unit(bits) < state.chances[U(min(max(state.changes[vertex], 0), len(state.chances) - 1))]:
                _flip(state, vertex)
    return tries

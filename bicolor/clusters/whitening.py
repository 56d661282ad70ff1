"""Whitening: peel off the variables that are free to flip, and see whether a frozen core remains."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bicolor.hypergraph import Hypergraph, as_colouring, incidence
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, bare, helper


@dataclass(frozen=True, eq=False)
class Whitening:
    round_of: Array  # the round, from 1, in which each variable whitened; 0 if it is frozen

    @property
    def frozen_variables(self) -> int:
        return int(np.count_nonzero(self.round_of == 0))

    @property
    def rounds(self) -> int:
        """The rounds that whitened at least one variable."""
        return int(self.round_of.max(initial=0))

    @property
    def fractions(self) -> Array:
        """The fraction of the variables that whitened in each round."""
        return np.bincount(self.round_of)[1:] / max(len(self.round_of), 1)


def as_solution(graph: Hypergraph, colouring: ArrayLike) -> Array:
    if violated := graph.violated(colouring):
        raise InputError(f"The colouring violates {violated} constraints, so it lies in no cluster.")
    return as_colouring(graph, colouring)


def whiten(graph: Hypergraph, solution: ArrayLike) -> Whitening:
    """In each round, whiten every variable that no constraint holds.

    A constraint holds the variable that is alone in its colour, until any of its variables is white.
    """
    round_of, released = np.zeros(graph.N, np.int32), np.zeros(graph.M, bool)
    holds, queue = np.zeros((2, graph.N), np.int64)
    colours = as_solution(graph, solution)
    _peel(graph.offsets, graph.members, *incidence(graph), colours, holds, queue, released, round_of)
    return Whitening(round_of)


@bare
def _peel(
    offsets: Array,
    members: Array,
    starts: Array,
    edges: Array,
    solution: Array,
    holds: Array,
    queue: Array,
    released: Array,
    round_of: Array,
) -> None:
    for edge in range(len(offsets) - 1):
        _change_holds(members, offsets[edge], offsets[edge + 1], solution, holds, np.int64(1))
    position = length = 0
    for vertex in range(len(solution)):
        if holds[vertex] == 0:
            round_of[vertex], queue[length] = 1, vertex
            length += 1
    while position < length:
        white = queue[position]
        position += 1
        for place in range(starts[white], starts[white + 1]):
            edge = edges[place]
            if released[edge]:
                continue
            released[edge] = True
            _change_holds(members, offsets[edge], offsets[edge + 1], solution, holds, np.int64(-1))
            for link in range(offsets[edge], offsets[edge + 1]):
                vertex = members[link]
                if holds[vertex] == 0 and round_of[vertex] == 0:
                    round_of[vertex], queue[length] = round_of[white] + 1, vertex
                    length += 1


@helper
def _change_holds(
    members: Array, start: int, stop: int, solution: Array, holds: Array, change: np.int64
) -> None:
    """``change`` has a NumPy type because numba would compile this anew for each Python constant."""
    ones = 0
    for link in range(start, stop):
        ones += solution[members[link]]
    for link in range(start, stop):
        if (ones if solution[members[link]] else stop - start - ones) == 1:
            holds[members[link]] += change

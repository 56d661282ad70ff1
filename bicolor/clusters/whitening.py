"""Whitening: peel off the variables that are free to flip, and see whether a frozen core remains."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bicolor.hypergraph import Hypergraph, as_colouring, incidence
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, kernel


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
    return Whitening(_peel(graph.offsets, graph.members, *incidence(graph), as_solution(graph, solution)))


@kernel
def _peel(offsets: Array, members: Array, starts: Array, edges: Array, solution: Array) -> Array:
    holds = np.zeros(len(solution), np.int64)
    for edge in range(len(offsets) - 1):
        _change_holds(members[offsets[edge] : offsets[edge + 1]], solution, holds, 1)
    round_of = np.zeros(len(solution), np.int32)
    queue, length = np.empty(len(solution), np.int64), 0
    for vertex in range(len(solution)):
        if holds[vertex] == 0:
            round_of[vertex], queue[length] = 1, vertex
            length += 1
    released = np.zeros(len(offsets) - 1, np.bool_)
    for position in range(len(solution)):
        if position == length:
            break
        white = queue[position]
        for edge in edges[starts[white] : starts[white + 1]]:
            if released[edge]:
                continue
            released[edge] = True
            neighbours = members[offsets[edge] : offsets[edge + 1]]
            _change_holds(neighbours, solution, holds, -1)
            for vertex in neighbours:
                if holds[vertex] == 0 and round_of[vertex] == 0:
                    round_of[vertex], queue[length] = round_of[white] + 1, vertex
                    length += 1
    return round_of


@kernel
def _change_holds(vertices: Array, solution: Array, holds: Array, change: int) -> None:
    ones = 0
    for vertex in vertices:
        ones += solution[vertex]
    for vertex in vertices:
        if (ones if solution[vertex] else len(vertices) - ones) == 1:
            holds[vertex] += change

"""Whitening: peel off the variables that are free to flip, and see whether a frozen core remains."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bicolor.constraints import essential, tables
from bicolor.display import facts_html
from bicolor.hypergraph import Hypergraph, as_colouring, count_ones, incidence
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, bare


@dataclass(frozen=True, eq=False)
class Whitening:
    round_of: Array  # the round, from 1, in which each variable whitened; 0 if it is frozen

    def __repr__(self) -> str:
        return f"Whitening(frozen_variables={self.frozen_variables}, rounds={self.rounds})"

    def _repr_html_(self) -> str:
        facts = {"variables": len(self.round_of), "frozen": self.frozen_variables, "rounds": self.rounds}
        return facts_html("Whitening", facts)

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

    A constraint holds the variable whose literal differs from all its others, until any of its variables
    is white.
    """
    colours, graph = as_solution(graph, solution), essential(graph)
    ones, values = count_ones(graph, colours), np.column_stack((colours, colours ^ 1)).ravel()
    held = np.full(graph.M, -1, np.int32)
    holds = np.zeros(graph.N, np.int32)
    for edges, literals in tables(graph):
        size = literals.shape[1]
        for value, alone in enumerate((ones[edges] == size - 1, ones[edges] == 1)):
            rows = literals[alone]
            vertices = rows[values[rows] == value] >> 1
            np.add.at(holds, vertices, np.int32(1))
            if size > 2:  # a pair holds both its variables, so neither ever releases it
                held[edges[alone]] = vertices
    round_of, queue = (holds == 0).astype(np.int32), np.zeros(graph.N, np.int32)
    free = np.flatnonzero(round_of)
    queue[: len(free)] = free
    _peel(*incidence(graph), held, holds, queue, len(free), round_of)
    return Whitening(round_of)


@bare
def _peel(
    starts: Array, sides: Array, held: Array, holds: Array, queue: Array, length: int, round_of: Array
) -> None:
    """``held`` is the variable that each constraint holds, or −1; ``holds`` counts them by variable."""
    position = 0
    while position < length:
        white = queue[position]
        position += 1
        for place in range(starts[white], starts[white + 1]):
            vertex = held[sides[place] >> 1]
            if vertex >= 0:
                held[sides[place] >> 1] = -1
                holds[vertex] -= 1
                if holds[vertex] == 0:
                    round_of[vertex], queue[length] = round_of[white] + 1, vertex
                    length += 1

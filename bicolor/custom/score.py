"""Checks each colouring that a user's function gives, and counts the constraints that it violates."""

import reprlib
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph, as_colouring
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, bare, helper

from .arrays import Arrays, arrays_of
from .base import AlgorithmError


class Score:
    """Follows the changes from one colouring to the next, so that a function may yield after every flip."""

    def __init__(self, graph: Hypergraph, name: str) -> None:
        self._graph, self._name, self._arrays = graph, name, arrays_of(graph)
        self.colouring = np.zeros(graph.N, np.uint8)
        self.violated = graph.violated(self.colouring)

    def take(self, given: Any) -> None:
        self.violated = _recount(self._arrays, self.colouring, self._checked(given), self.violated)

    def _checked(self, given: Any) -> Array:
        if not isinstance(given, np.ndarray) and (hasattr(given, "items") or hasattr(given, "colouring")):
            try:
                return as_colouring(self._graph, given)
            except InputError as error:
                raise self._refusal(f"a {type(given).__name__} that is no colouring ({error})") from None
        try:
            values = np.asarray(given)
        except (ValueError, TypeError):  # ragged
            values = np.asarray(None)
        if values.dtype.kind not in "biuf" or values.ndim == 0:
            raise self._refusal(reprlib.repr(given))
        if values.shape != (self._graph.N,):
            shape = f"{len(values)} values" if values.ndim == 1 else f"an array of shape {values.shape}"
            raise self._refusal(shape)
        colours = values == 1
        if np.count_nonzero(values) != np.count_nonzero(colours):
            vertex = int(np.argmax(~colours & (values != 0)))
            hint = " For spins ±1, give spins > 0." if values[vertex] == -1 else ""
            raise self._refusal(f"the value {values[vertex]} at position {vertex}", hint)
        return colours.view(np.uint8)

    def _refusal(self, found: str, hint: str = "") -> AlgorithmError:
        expected = f"a colouring: {self._graph.N} values, one for each vertex, each 0 or 1"
        return AlgorithmError(f"{self._name} gave {found}. Expected {expected}.{hint}")


@bare
def _recount(graph: Arrays, held: Array, colours: Array, violated: int) -> int:
    """Turn ``held`` into ``colours``, and return how many hyperedges are then violated."""
    changed = 0
    for vertex in range(graph.N):
        changed += held[vertex] != colours[vertex]
    if 16 * changed > graph.N:
        violated = 0
        for vertex in range(graph.N):
            held[vertex] = colours[vertex]
        for edge in range(graph.M):
            violated += _is_violated(graph, held, edge)
        return violated
    for vertex in range(graph.N):
        if held[vertex] != colours[vertex]:
            for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
                violated -= _is_violated(graph, held, np.int64(graph.edges[place]))
            held[vertex] = colours[vertex]
            for place in range(graph.starts[vertex], graph.starts[vertex + 1]):
                violated += _is_violated(graph, held, np.int64(graph.edges[place]))
    return violated


@helper
def _is_violated(graph: Arrays, colours: Array, edge: Any) -> bool:
    ones = 0
    for link in range(graph.offsets[edge], graph.offsets[edge + 1]):
        ones += colours[graph.members[link]] != graph.signs[link]
    return ones == 0 or ones == graph.offsets[edge + 1] - graph.offsets[edge]

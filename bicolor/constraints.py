"""A hypergraph's constraints as tables of literals, and which of them restrict its colourings.

In a kernel a literal is 2·vertex, plus 1 if it is negated.
"""

import weakref
from collections.abc import Iterator

import numpy as np

from bicolor.hypergraph import Hypergraph, subgraph
from bicolor.numerics.jit import Array

_LINKS_AT_ONCE = 2**15  # so that temporary arrays stay in the cache

_reduced: weakref.WeakKeyDictionary[Hypergraph, tuple[Hypergraph, Array] | None] = weakref.WeakKeyDictionary()


def tables(graph: Hypergraph, multiple: int = 1) -> Iterator[tuple[Array, Array]]:
    """Some hyperedges of one size, and a row of literals for each: by rising size, and then in order.

    Every table but the last of its size has a multiple of ``multiple`` rows.
    """
    sizes = graph.sizes
    counts = np.bincount(sizes)
    order = None if np.count_nonzero(counts) == 1 else np.argsort(sizes, kind="stable")
    del sizes
    end = 0
    for size in np.flatnonzero(counts).tolist():
        begin, end = end, end + int(counts[size])
        stride = multiple * max(1, _LINKS_AT_ONCE // (size * multiple))
        for first in range(begin, end, stride):
            last = min(first + stride, end)
            links: slice | Array
            if order is None:
                edges, links = np.arange(first, last), slice(first * size, last * size)
            else:
                edges = order[first:last]
                links = graph.offsets[edges, None] + np.arange(size)
            literals = 2 * graph.members[links]
            if graph.signs is not None:
                literals += graph.signs[links]
            yield edges, literals.reshape(-1, size)


def always_held(graph: Hypergraph) -> Array:
    """Whether each hyperedge holds a vertex with both signs."""
    held = np.zeros(graph.M, bool)
    for edges, literals in tables(graph) if graph.signed else ():
        if (size := literals.shape[1]) <= 16:  # comparing whole columns is then faster than sorting
            columns = np.right_shift(literals.T, 1, order="C")
            for gap in range(1, size):
                if (same := columns[gap:] == columns[:-gap]).any():
                    held[edges[same.any(axis=0)]] = True
        else:
            held[edges] = (np.diff(np.sort(literals >> 1)) == 0).any(axis=1)
    return held


def repeated(graph: Hypergraph) -> Array:
    """Whether each hyperedge repeats an earlier one, in any order, as it is or with every sign changed."""
    again = np.zeros(graph.M, bool)
    if not (suspects := _sharing_vertices(graph)).size:
        return again
    by_size: dict[int, list[tuple[Array, Array]]] = {}
    for edges, literals in tables(subgraph(graph, suspects)):
        literals.sort()
        by_size.setdefault(literals.shape[1], []).append((suspects[edges], literals ^ literals[:, :1] & 1))
    for parts in by_size.values():
        edges, literals = map(np.concatenate, zip(*parts, strict=True))
        rows = literals.view(np.dtype((np.void, literals[0].nbytes))).ravel()
        again[edges] = True
        again[edges[np.unique(rows, return_index=True)[1]]] = False
    return again


def reduced(graph: Hypergraph) -> tuple[Hypergraph, Array] | None:
    """``essential``, and the index in ``graph`` of each of its hyperedges. None if that is all of them."""
    if graph not in _reduced:
        kept = ~(always_held(graph) | repeated(graph))
        if kept.all():
            _reduced[graph] = None
        else:
            part = subgraph(graph, kept)
            _reduced[graph], _reduced[part] = (part, np.flatnonzero(kept)), None
    return _reduced[graph]


def essential(graph: Hypergraph) -> Hypergraph:
    """A hypergraph with the same solutions: each constraint once, and none that always holds.

    A repeat makes the shortest of loops, so message passing would count it as fresh evidence.
    """
    return (reduced(graph) or (graph,))[0]


def annealed_entropy(graph: Hypergraph, smallest: int = 2) -> float:
    """ln(solutions)/N, if each constraint of at least that size cut their number independently."""
    counts = np.bincount(graph.sizes)[smallest:]
    sizes = smallest + np.arange(len(counts))
    return float(np.log(2) + counts @ np.log1p(-(0.5 ** (sizes - 1))) / graph.N)


def _sharing_vertices(graph: Hypergraph) -> Array:
    """The hyperedges that have the vertices of another, and by rare chance some more."""

    def sums() -> Array:
        found = np.empty(graph.M, np.uint64)
        for edges, literals in tables(graph):
            keys = np.right_shift(literals.T, 1, order="C").astype(np.uint64)
            keys *= np.uint64(0x9E3779B97F4A7C15)
            keys ^= keys >> np.uint64(29)  # so that a sum of keys is no key of a sum
            found[edges] = keys.sum(axis=0)
        return found

    ordered = sums()
    ordered.sort()
    shared = ordered[1:][ordered[1:] == ordered[:-1]]
    return np.flatnonzero(np.isin(sums(), shared)) if shared.size else np.empty(0, np.intp)

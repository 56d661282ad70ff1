"""What every reader ends with: a clean hypergraph, and notes on what was odd about it."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, kernel

from .limits import Limits

INTEGER = re.compile(r"-?[0-9]{1,18}")


def assemble(listed: Hypergraph, limits: Limits, notes: list[str]) -> Hypergraph:
    """From hyperedges as a file lists them, which may repeat a vertex."""
    limits.check_links(len(listed.members))
    limits.check_vertices(listed.N)
    offsets, members = distinct_members(listed.N, listed.offsets, listed.members)
    graph = replace(listed, offsets=offsets, members=members)

    def name(edge: int) -> str:
        return repr(graph.edge_names[edge]) if graph.edge_names else str(edge + 1)

    if (shrunk := np.flatnonzero(graph.sizes != listed.sizes)).size:
        notes.append(
            f"hyperedges with a repeated vertex, which counts once: {shrunk.size}. "
            f"The first is {name(shrunk[0])}."
        )
    prints = fingerprints(graph.N, offsets, members)
    order = np.argsort(prints, kind="stable")
    if (again := order[1:][np.diff(prints[order]) == 0]).size:
        notes.append(f"repeated hyperedges, which are kept: {again.size}. The first is {name(again.min())}.")
    if (alone := isolated(graph)).size:
        notes.append(
            f"isolated vertices, which take either colour: {alone.size} of {graph.N}. "
            f"The first is {graph.label(alone[0])!r}."
        )
    if singletons := graph.describe_singletons():
        notes.append(singletons)
    return replace(graph, notes=tuple(notes))


def in_label_order(labels: Sequence[str], members: Array) -> tuple[tuple[str, ...] | None, Array]:
    """Names and members, renumbered: whole numbers rising, then other labels by code point.

    So a vertex has the same number whatever the format, and whatever the order of the hyperedges.
    """
    numbers = {i: int(label) for i, label in enumerate(labels) if INTEGER.fullmatch(label)}
    order = sorted(numbers, key=numbers.__getitem__)
    order += sorted((i for i in range(len(labels)) if i not in numbers), key=labels.__getitem__)
    rank = np.empty(len(labels), np.int32)
    rank[order] = np.arange(len(labels))
    names = tuple(map(labels.__getitem__, order))
    plain = all(name == str(number) for number, name in enumerate(names, 1))
    return None if plain else names, rank[members]


def isolated(graph: Hypergraph) -> Array:
    unused = np.ones(graph.N, bool)
    unused[graph.members] = False
    return np.flatnonzero(unused)


def spelled(graph: Hypergraph, words: Sequence[str]) -> Iterator[list[str]]:
    """Each hyperedge, with a word for each vertex."""
    flat = np.array(words, object)[graph.members].tolist()
    return (flat[start:stop] for start, stop in itertools.pairwise(graph.offsets.tolist()))


def distinct_members(N: int, offsets: Array, members: Array) -> tuple[Array, Array]:
    return _distinct(np.full(N, -1, np.int32), offsets.astype(np.int64), members.astype(np.int32))


def fingerprints(N: int, offsets: Array, members: Array) -> Array:
    """64 bits for each non-empty set of vertices: a sum of random keys, so their order does not matter."""
    keys = np.random.default_rng(0).integers(2**64, size=N, dtype=np.uint64)
    return np.add.reduceat(keys[members], offsets[:-1])


@kernel
def _distinct(last_edge: Array, offsets: Array, members: Array) -> tuple[Array, Array]:
    """Works in place."""
    start = kept = 0
    for edge in range(len(offsets) - 1):
        for link in range(start, offsets[edge + 1]):
            if last_edge[members[link]] != edge:
                last_edge[members[link]] = edge
                members[kept] = members[link]
                kept += 1
        start, offsets[edge + 1] = offsets[edge + 1], kept
    return offsets, members[:kept]

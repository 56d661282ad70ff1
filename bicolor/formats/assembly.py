"""What every reader ends with: a clean hypergraph, and notes on what was odd about it."""

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import in_label_order, shown
from bicolor.numerics.jit import Array, kernel

from .limits import Limits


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


def from_sizes(
    labels: Sequence[str] | int,
    sizes: Array,
    members: Array,
    limits: Limits,
    notes: list[str],
    edge_names: Sequence[str] | None = None,
) -> Hypergraph:
    """From hyperedges that may be empty. ``members`` points into the labels; a number N stands for 1 to N."""
    N = labels if isinstance(labels, int) else len(labels)
    limits.check_vertices(N)
    names = None
    if not isinstance(labels, int):
        names, members = in_label_order(labels, members)
    if (empty := np.flatnonzero(sizes == 0)).size:
        first = repr(edge_names[empty[0]]) if edge_names else empty[0] + 1
        notes.append(f"empty hyperedges, which are ignored: {empty.size}. The first is {first}.")
    kept = None if edge_names is None else tuple(itertools.compress(edge_names, sizes.tolist()))
    offsets = np.append(0, np.cumsum(sizes[sizes > 0]))
    listed = Hypergraph(N, offsets, members, names, edge_names=kept, empty_edges=empty.size)
    return assemble(listed, limits, notes)


def grouped(owners: Array, members: Array, M: int) -> tuple[Array, Array]:
    """Sizes and members, from links in any order: link i puts ``members[i]`` in hyperedge ``owners[i]``."""
    return np.bincount(owners, minlength=M), members[np.argsort(owners, kind="stable")]


def note_lookalikes(labels: Sequence[str], notes: list[str], what: str = "vertices") -> None:
    """Names that differ only in case, spacing, a last full stop or their Unicode form."""
    text = "\0".join(labels)
    if text.replace("\0", "").isdigit() and text.isascii():
        return
    plain = unicodedata.normalize("NFKC", text).casefold().split("\0")
    if "." in text or len(text.split(maxsplit=1)) > 1:
        plain = [" ".join(label.rstrip(".").split()) for label in plain]
    if len(set(plain)) == len(plain) or len(plain) != len(labels):
        return
    seen: dict[str, str] = {}
    for key, label in zip(plain, labels, strict=True):
        if (other := seen.setdefault(key, label)) != label:
            notes.append(f"{shown(other)} and {shown(label)} look alike, but are different {what}.")
            return


def check_graph(graph: Hypergraph, format: str) -> None:
    if (other := np.flatnonzero(graph.sizes != 2)).size:
        raise InputError(
            f"{format} holds only edges of two vertices, and hyperedge {other[0] + 1} has "
            f"{graph.sizes[other[0]]}. Write hMETIS (.hgr) instead."
        )


def isolated(graph: Hypergraph) -> Array:
    unused = np.ones(graph.N, bool)
    unused[graph.members] = False
    return np.flatnonzero(unused)


def spelled(graph: Hypergraph, words: Sequence[str]) -> Iterator[list[str]]:
    """Each hyperedge, with a word for each vertex."""
    flat = np.array(words, object)[graph.members].tolist()
    return (flat[start:stop] for start, stop in itertools.pairwise(graph.offsets.tolist()))


def numbered_edges(graph: Hypergraph) -> Iterator[list[str]]:
    """Each hyperedge, with the vertices' numbers from 1."""
    return spelled(graph, list(map(str, range(1, graph.N + 1))))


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

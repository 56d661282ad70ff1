"""What every reader ends with: a clean hypergraph, and notes on what was odd about it."""

import itertools
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph, subgraph
from bicolor.labels import in_label_order, shown
from bicolor.numerics.jit import Array, kernel

from .source import Doubt, Source


def assemble(listed: Hypergraph, source: Source) -> Hypergraph:
    """From hyperedges as a file lists them, which may repeat a vertex."""
    source.limits.check_links(len(listed.members))
    signs = listed.signs if mixes_signs(listed) else None  # to negate a whole hyperedge changes nothing
    offsets, codes, prints, negations = distinct_literals(replace(listed, signs=signs))
    members, signs = (codes, None) if signs is None else (codes >> 1, codes & 1)
    graph = replace(listed, offsets=offsets, members=members, signs=signs)
    prints = np.minimum(prints, negations)
    order = np.argsort(prints, kind="stable")
    again, shrunk = order[1:][np.diff(prints[order]) == 0], np.flatnonzero(graph.sizes != listed.sizes)
    _note_edges(graph, shrunk, "hyperedges with a repeated vertex, which counts once", source)
    _note_edges(graph, again, "repeated hyperedges, which are kept", source)
    if (alone := isolated(graph)).size:
        source.notes.append(
            f"isolated vertices, which take either colour: {alone.size} of {graph.N}. "
            f"The first is {graph.label(alone[0])!r}."
        )
    return replace(graph, notes=(*source.notes, *filter(None, [graph.describe_singletons()])))


def from_sizes(
    labels: Sequence[str] | int,
    sizes: Array,
    members: Array,
    source: Source,
    edge_names: Sequence[str] | None = None,
    **fields: Any,
) -> Hypergraph:
    """From hyperedges that may be empty. ``members`` points into the labels; a number N stands for 1 to N."""
    source.limits.check_vertices(N := labels if isinstance(labels, int) else len(labels))
    names, members = (None, members) if isinstance(labels, int) else in_label_order(labels, members)
    fields["edge_names"] = None if edge_names is None else tuple(edge_names)
    listed = Hypergraph(N, np.append(0, np.cumsum(sizes)), members, names, **fields)
    if (empty := np.flatnonzero(sizes == 0)).size:
        _note_edges(listed, empty, "empty hyperedges, which are ignored", source)
        listed = replace(subgraph(listed, sizes > 0), empty_edges=empty.size)
    return assemble(listed, source)


def _note_edges(graph: Hypergraph, edges: Array, what: str, source: Source) -> None:
    if edges.size:
        first = repr(graph.edge_names[edges.min()]) if graph.edge_names else edges.min() + 1
        source.notes.append(f"{what}: {edges.size}. The first is {first}.")


def grouped(owners: Array, members: Array, M: int) -> tuple[Array, Array]:
    """Sizes and members, from links in any order: link i puts ``members[i]`` in hyperedge ``owners[i]``."""
    return np.bincount(owners, minlength=M), members[np.argsort(owners, kind="stable")]


def note_lookalikes(labels: Sequence[str], notes: list[str], what: str = "vertices") -> None:
    """Names that differ only in case, spacing, a sign, a last full stop or their Unicode form."""
    text = "\0".join(labels)
    if text.replace("\0", "").isdigit() and text.isascii():
        return
    plain = unicodedata.normalize("NFKC", text).casefold().split("\0")
    if re.search(r"[-~.\s]", text):
        plain = [" ".join(label.lstrip("-~").rstrip(".").split()) for label in plain]
    if len(set(plain)) == len(plain) or len(plain) != len(labels):
        return
    seen: dict[str, str] = {}
    for key, label in zip(plain, labels, strict=True):
        if (other := seen.setdefault(key, label)) != label:
            notes.append(Doubt(f"{shown(other)} and {shown(label)} look alike, but are different {what}."))
            return


def mixes_signs(graph: Hypergraph) -> bool:
    """Whether some hyperedge has both a negated link and a plain one."""
    if graph.signs is None:
        return False
    changes = graph.signs[1:] != graph.signs[:-1]
    changes[graph.offsets[1:-1] - 1] = False
    return bool(changes.any())


def isolated(graph: Hypergraph) -> Array:
    unused = np.ones(graph.N, bool)
    unused[graph.members] = False
    return np.flatnonzero(unused)


def spelled(graph: Hypergraph, words: Sequence[str]) -> Iterator[list[str]]:
    """Each hyperedge, with a word for each vertex."""
    flat = np.array(words, object)[graph.members].tolist()
    return (flat[start:stop] for start, stop in itertools.pairwise(graph.offsets.tolist()))


def numbered_lines(graph: Hypergraph, start: str = "") -> str:
    """A line for each hyperedge, with the vertices' numbers from 1."""
    rows = spelled(graph, list(map(str, range(1, graph.N + 1))))
    return "".join([start + " ".join(row) + "\n" for row in rows])


def distinct_literals(graph: Hypergraph) -> tuple[Array, Array, Array, Array]:
    """Offsets and literals without repeats, and 64 bits that stand for each hyperedge, and for its negation.

    A literal is its vertex, or with signs 2·vertex + sign. The bits are a sum of random keys, so the order of
    the literals does not matter.
    """
    codes = graph.members if graph.signs is None else 2 * graph.members + graph.signs
    unseen = np.full(count := graph.N * (1 + graph.signed), -1, np.int32)
    offsets, codes = _distinct(unseen, graph.offsets.astype(np.int64), codes.astype(np.int32))
    keys = np.random.default_rng(0).integers(2**64, size=count, dtype=np.uint64)
    prints = np.add.reduceat(keys[codes], offsets[:-1])
    return offsets, codes, prints, np.add.reduceat(keys[codes ^ 1], offsets[:-1]) if graph.signed else prints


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

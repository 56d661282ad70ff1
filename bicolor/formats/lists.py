"""Hyperedges that are already lists of Python objects, whether from JSON or from a program."""

import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import is_matrix, label_of, listed_edges, numbered, shown, spelled_out
from bicolor.numerics.jit import Array

from .assembly import from_sizes, note_lookalikes
from .delimited.headings import are_column_names
from .foreign import MATRIX
from .literals import IF_NEGATIVE, from_literals, note_negations
from .source import Source


def from_plain_lists(edges: Any, source: Source, declared: int | None = None) -> Hypergraph:
    """Lists with nothing to vouch that they are hyperedges, so what looks like something else is refused."""
    is_named = isinstance(edges, Mapping) and not isinstance(next(iter(edges), None), tuple | frozenset)
    if is_named and len(edges) < 10 and are_column_names(keys := list(map(str, edges))):
        raise InputError(f"the keys {shown(', '.join(keys))} look like a table's columns. Make a DataFrame.")
    rows = listed_edges(edges, source.limits.links)
    if not rows or not all(rows):
        raise InputError(f"hyperedge {rows.index([]) + 1} is empty." if rows else "there are no hyperedges.")
    if is_matrix(rows):
        raise InputError(MATRIX)
    return from_vertex_lists(rows, source, (), list(edges) if is_named else None, False, declared)


def from_vertex_lists(
    rows: list[list[Any]], source: Source, vertices: Iterable[Any] = (), *details: Any
) -> Hypergraph:
    """``vertices`` may add some that are in no hyperedge. The details are those of ``from_objects``."""
    sizes = np.fromiter(map(len, rows), np.int64, len(rows))
    source.limits.check_links(int(sizes.sum()))
    keys, members = numbered(itertools.chain.from_iterable(rows), vertices)
    return from_objects(keys, sizes, members, source, *details)


def from_objects(
    keys: list[Any],
    sizes: Array,
    members: Array,
    source: Source,
    edge_ids: Sequence[Any] | None = None,
    vouched: bool = True,
    declared: int | None = None,
) -> Hypergraph:
    """``members`` points into the keys. None and NaN are padding, and only a vouched vertex is negative."""
    if set(map(type, keys)) - {int, str} and source.chosen != "names":
        present = np.array(list(map(_is_vertex, keys)))
        source.notes.extend([] if present.all() else ["missing values, which are ignored, fill some rows."])
        sizes = np.bincount(np.repeat(np.arange(len(sizes)), sizes)[present[members]], minlength=len(sizes))
        keys, members = list(itertools.compress(keys, present)), members[present[members]]
        members = (np.cumsum(present) - 1)[members]
    if source.chosen == "nae":
        graph = from_literals(list(map(label_of, keys)), sizes, members, source, declared=declared)
        return replace(graph, keys=graph.names or tuple(range(1, graph.N + 1)))
    for key in () if vouched else keys:
        if isinstance(key, int | float | np.integer | np.floating) and key < 0:
            raise InputError(f"{key} is negative. {IF_NEGATIVE}")
    note_lookalikes(labels := spelled_out(keys), source.notes)
    note_negations(labels if source.text or not vouched else (), source.notes)
    edge_names = None if edge_ids is None else spelled_out(edge_ids)
    return with_keys(from_sizes(labels, sizes, members, source, edge_names), labels, keys)


def with_keys(graph: Hypergraph, labels: Iterable[str], keys: Iterable[Any]) -> Hypergraph:
    """With the object that each label was spelled from, so that a colouring can be given back by them."""
    objects = dict(zip(labels, keys, strict=True))
    return replace(graph, keys=tuple(_plain(objects.get(label, label)) for label in graph.labels))


def _plain(key: Any) -> Any:
    key = key.item() if isinstance(key, np.number | np.str_) else key
    return int(key) if isinstance(key, float) and key.is_integer() else key


def _is_vertex(key: Any) -> bool:
    """False for a missing value. A number that can be no vertex is refused."""
    if isinstance(key, float | np.floating) and not (np.isnan(key) or key.is_integer()):
        raise InputError(f"{key} is no whole number, and may be a weight.")
    return key is not None and type(key).__name__ != "NAType" and key == key

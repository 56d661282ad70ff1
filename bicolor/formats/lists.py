"""Hyperedges that are already lists of Python objects, whether from JSON or from a program."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import is_matrix, listed_edges, numbered, shown, spelled_out

from .assembly import from_sizes, note_lookalikes
from .delimited.headings import are_column_names
from .limits import Limits


def from_plain_lists(edges: Any, limits: Limits, notes: list[str]) -> Hypergraph:
    """Lists with nothing to vouch that they are hyperedges, so what looks like something else is refused."""
    names = None
    if isinstance(edges, Mapping) and not isinstance(next(iter(edges), None), tuple | frozenset):
        names = list(edges)
        if len(names) < 10 and are_column_names(list(map(str, names))):
            raise InputError(
                f"the keys {shown(', '.join(map(str, names)))} look like a table's columns, not like "
                "hyperedges. Make it a DataFrame or a CSV file."
            )
        edges = edges.values()
    rows = listed_edges(edges, limits.links)
    if not rows:
        raise InputError("there are no hyperedges.")
    if not all(rows):
        raise InputError(f"hyperedge {rows.index([]) + 1} is empty.")
    if is_matrix(rows):
        raise InputError(
            "this looks like a 0/1 matrix. Use --format matrix if a row is a hyperedge, "
            "or --format matrix-transposed if it is a vertex."
        )
    graph = from_vertex_lists(rows, limits, notes, edge_ids=names)
    for key in graph.keys or ():
        is_vertex(key, signed=False)
    return graph


def from_vertex_lists(
    rows: list[list[Any]],
    limits: Limits,
    notes: list[str],
    vertices: Iterable[Any] = (),
    edge_ids: Sequence[Any] | None = None,
) -> Hypergraph:
    """None and NaN are padding. ``vertices`` may add some that are in no hyperedge."""
    sizes = np.fromiter(map(len, rows), np.int64, len(rows))
    limits.check_links(int(sizes.sum()))
    keys, members = numbered(itertools.chain.from_iterable(rows), vertices)
    limits.check_vertices(len(keys))
    if set(map(type, keys)) - {int, str}:
        present = np.array([is_vertex(key) for key in keys])
        if not present.all():
            notes.append("missing values, which are ignored, fill some hyperedges.")
            sizes = np.bincount(np.repeat(np.arange(len(rows)), sizes)[present[members]], minlength=len(rows))
            keys, members = list(itertools.compress(keys, present)), members[present[members]]
            members = (np.cumsum(present) - 1)[members]
    labels = spelled_out(keys)
    note_lookalikes(labels, notes)
    edge_names = None if edge_ids is None else spelled_out(edge_ids)
    return with_keys(from_sizes(labels, sizes, members, limits, notes, edge_names), labels, keys)


def with_keys(graph: Hypergraph, labels: Iterable[str], keys: Iterable[Any]) -> Hypergraph:
    """With the object that each label was spelled from, so that a colouring can be given back by them."""
    objects = dict(zip(labels, keys, strict=True))
    return replace(graph, keys=tuple(_plain(objects.get(label, label)) for label in graph.labels))


def _plain(key: Any) -> Any:
    key = key.item() if isinstance(key, np.number | np.str_) else key
    return int(key) if isinstance(key, float) and key.is_integer() else key


def is_vertex(key: Any, signed: bool = True) -> bool:
    """False for a missing value. A number that can be no vertex is refused."""
    if not signed and isinstance(key, int | float | np.integer | np.floating) and key < 0:
        raise InputError(f"{key} is negative: it may be padding, or a literal of a formula.")
    if isinstance(key, float | np.floating):
        if not (math.isnan(key) or key.is_integer()):
            raise InputError(f"{key} is no whole number, and may be a weight.")
        return not math.isnan(key)
    return key is not None and type(key).__name__ != "NAType"

"""Hyperedges that are already lists of Python objects, whether from JSON or from a program."""

import itertools
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import is_matrix, label_of, listed_edges, numbered, shown, spelled_out
from bicolor.numerics.jit import Array

from .assembly import from_sizes, note_lookalikes
from .delimited.doubts import MATRIX, NEGATIVE_CAUSE
from .delimited.headings import are_column_names
from .limits import Limits
from .literals import from_literals, note_negations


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
        raise InputError(MATRIX)
    return from_vertex_lists(rows, limits, notes, edge_ids=names, vouched=False)


def from_vertex_lists(
    rows: list[list[Any]],
    limits: Limits,
    notes: list[str],
    vertices: Iterable[Any] = (),
    edge_ids: Sequence[Any] | None = None,
    vouched: bool = True,
) -> Hypergraph:
    """``vertices`` may add some that are in no hyperedge. Only if ``vouched`` may a vertex be negative."""
    keys, sizes, members = _numbered(rows, vertices, limits, notes)
    labels = spelled_out(keys)
    if not vouched:
        refuse_negatives(keys)
    note_negations(labels, notes)
    note_lookalikes(labels, notes)
    edge_names = None if edge_ids is None else spelled_out(edge_ids)
    return with_keys(from_sizes(labels, sizes, members, limits, notes, edge_names), labels, keys)


def from_clause_lists(
    rows: list[list[Any]], limits: Limits, notes: list[str], declared: int | None = None
) -> Hypergraph:
    if not all(rows):
        raise InputError(f"clause {rows.index([]) + 1} is empty.")
    keys, sizes, members = _numbered(rows, (), limits, notes)
    graph = from_literals(list(map(label_of, keys)), sizes, members, limits, notes, declared=declared)
    return replace(graph, format="nae", keys=graph.names or tuple(range(1, graph.N + 1)))


def _numbered(
    rows: list[list[Any]], vertices: Iterable[Any], limits: Limits, notes: list[str]
) -> tuple[list[Any], Array, Array]:
    """The distinct objects, the rows' sizes, and each cell's object. None and NaN are padding."""
    sizes = np.fromiter(map(len, rows), np.int64, len(rows))
    limits.check_links(int(sizes.sum()))
    keys, members = numbered(itertools.chain.from_iterable(rows), vertices)
    if set(map(type, keys)) - {int, str} and not (present := np.array(list(map(is_vertex, keys)))).all():
        notes.append("missing values, which are ignored, fill some hyperedges.")
        sizes = np.bincount(np.repeat(np.arange(len(rows)), sizes)[present[members]], minlength=len(rows))
        keys, members = list(itertools.compress(keys, present)), members[present[members]]
        members = (np.cumsum(present) - 1)[members]
    return keys, sizes, members


def with_keys(graph: Hypergraph, labels: Iterable[str], keys: Iterable[Any]) -> Hypergraph:
    """With the object that each label was spelled from, so that a colouring can be given back by them."""
    objects = dict(zip(labels, keys, strict=True))
    return replace(graph, keys=tuple(_plain(objects.get(label, label)) for label in graph.labels))


def _plain(key: Any) -> Any:
    key = key.item() if isinstance(key, np.number | np.str_) else key
    return int(key) if isinstance(key, float) and key.is_integer() else key


def refuse_negatives(keys: Iterable[Any]) -> None:
    for key in keys:
        if isinstance(key, int | float | np.integer | np.floating) and key < 0:
            raise InputError(f"{key} {NEGATIVE_CAUSE}")


def is_vertex(key: Any) -> bool:
    """False for a missing value. A number that can be no vertex is refused."""
    if isinstance(key, float | np.floating):
        if not (math.isnan(key) or key.is_integer()):
            raise InputError(f"{key} is no whole number, and may be a weight.")
        return not math.isnan(key)
    return key is not None and type(key).__name__ != "NAType"

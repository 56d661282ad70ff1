"""Vertices by the user's own labels: how they are spelled, ordered and looked up."""

import collections
import itertools
import json
import operator
import re
from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from typing import Any

import numpy as np

from bicolor.inputs import MAX_LINKS, InputError
from bicolor.numerics.jit import Array

INTEGER = re.compile(r"-?[0-9]{1,18}")


def shown(text: object) -> str:
    """A piece of a user's input, short enough for a message."""
    return repr(text if len(text := str(text)) <= 50 else text[:50] + "…")


def listed_edges(edges: Any, most: int = MAX_LINKS) -> list[list[Any]]:
    """Each hyperedge as a list. A mapping gives its values, unless its keys are the hyperedges."""
    if isinstance(edges, Mapping) and not isinstance(next(iter(edges), None), tuple | frozenset):
        edges = edges.values()
    if not _is_collection(edges):
        raise InputError(f"A hypergraph is a list of hyperedges, and this is of type {type(edges).__name__}.")
    too_many = InputError(f"The hypergraph is past the limit of {most} links (vertices in hyperedges).")
    if isinstance(edges, np.ndarray) and edges.size > most:
        raise too_many
    if isinstance(edges, Sized) and len(edges) > most:
        raise too_many
    rows: list[list[Any]] = []
    room = most
    for edge in edges:
        if type(edge) is not list:
            if not _is_collection(edge):
                raise InputError(f"Hyperedge {len(rows)} is {shown(edge)}, and must be a list of vertices.")
            if isinstance(edge, Sized) and len(edge) > room:
                raise too_many
            edge = _in_order(edge) if isinstance(edge, set | frozenset) else edge
            edge = list(itertools.islice(edge, room + 1))
        if (room := room - (len(edge) or 1)) < 0:
            raise too_many
        rows.append(edge)
    return rows


def is_matrix(rows: Sequence[Sequence[Any]]) -> bool:
    """Whether the rows are equally long and of 0s and 1s, too many of them to be the vertices 0 and 1."""
    if len(rows) < 2 or not all(
        len(row) == len(rows[0]) and all(np.isscalar(cell) and cell in (0, 1) for cell in row) for row in rows
    ):
        return False
    return len(rows[0]) > 2 or (len(rows) > 2 and [1, 1] in rows)


def numbered(keys: Iterable[Any], first: Iterable[Any] = ()) -> tuple[list[Any], Array]:
    """The distinct keys by first appearance, after those in ``first``, and each key's place among them."""
    try:
        known = dict(zip(dict.fromkeys(first), itertools.count()))
        index = collections.defaultdict(itertools.count(len(known)).__next__, known)
        places = np.fromiter(map(index.__getitem__, keys), np.int32)
    except TypeError as error:
        raise InputError(f"A vertex must be a name or a number ({error}).") from None
    return list(index), places


def spelled_out(keys: Sequence[Hashable]) -> list[str]:
    """A distinct label for each distinct key. Where 1 and "1" both occur, strings keep their quotes."""
    labels = list(map(str if set(map(type, keys)) <= {int, str} else label_of, keys))
    try:
        "".join(labels).encode()
    except UnicodeEncodeError:
        raise InputError("a label holds half of a surrogate pair, which is no character.") from None
    if len(set(labels)) < len(labels):
        labels = [
            json.dumps(key, ensure_ascii=False) if isinstance(key, str) else label_of(key) for key in keys
        ]
        if len(set(labels)) < len(labels):
            raise InputError(f"two different vertices are both written {shown(_commonest(labels))}.")
    return labels


def label_of(key: Hashable) -> str:
    return str(int(key) if isinstance(key, float | np.floating) and key.is_integer() else key)


def in_label_order(labels: Sequence[str], members: Array) -> tuple[tuple[str, ...] | None, Array]:
    """Names and members, renumbered: whole numbers rising, then other labels by code point.

    So a vertex has the same number whatever the format, and whatever the order of the hyperedges.
    """
    is_number = np.fromiter(map(bool, map(INTEGER.fullmatch, labels)), bool, len(labels))
    numbers = np.fromiter(map(int, itertools.compress(labels, is_number.tolist())), np.int64)
    order = np.flatnonzero(is_number)[np.argsort(numbers, kind="stable")].tolist()
    order += sorted(np.flatnonzero(~is_number).tolist(), key=labels.__getitem__)
    rank = np.empty(len(labels), np.int32)
    rank[order] = np.arange(len(labels))
    names = tuple(map(labels.__getitem__, order))
    plain = all(map(operator.eq, names, map(str, itertools.count(1))))
    return None if plain else names, rank[members]


def _is_collection(value: Any) -> bool:
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _in_order(vertices: Any) -> Any:
    """A set of names has another order in every process, and a seed must give the same search in each."""
    return (
        vertices
        if all(isinstance(vertex, int | np.integer) for vertex in vertices)
        else sorted(vertices, key=str)
    )


def _commonest(labels: list[str]) -> str:
    return collections.Counter(labels).most_common(1)[0][0]

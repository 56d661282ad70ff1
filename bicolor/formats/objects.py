"""Hypergraphs that a program holds: lists, dicts, DataFrames, matrices and other libraries' objects.

Each is known by what it offers, so none of those libraries is needed.
"""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import label_of, listed_edges, spelled_out

from .delimited import columns, doubts, edgelist, incidence
from .delimited.grid import Grid
from .limits import Limits
from .lists import (
    from_clause_lists,
    from_plain_lists,
    from_vertex_lists,
    is_vertex,
    refuse_negatives,
    with_keys,
)
from .literals import note_negations
from .matrix_market import TRANSPOSED, from_entries

_MATRICES = ("matrix", TRANSPOSED)


def from_object(value: Any, limits: Limits, format: str | None) -> Hypergraph:
    try:
        return _converted(value, limits, format, [])
    except InputError as error:
        raise InputError(_for_python(f"{type(value).__name__}: {error}")) from None


def _converted(value: Any, limits: Limits, format: str | None, notes: list[str]) -> Hypergraph:
    if isinstance(value, Hypergraph):
        _only(format)
        limits.check_links(len(value.members))
        Limits().check_vertices(value.N)
        return value
    if hasattr(value, "columns") and hasattr(value, "iloc") and format not in _MATRICES:
        graph = _from_frame(value, limits, format, notes)
    elif hasattr(value, "tocoo") or format in _MATRICES:
        _only(format, *_MATRICES)
        graph = _from_matrix(value, limits, format, notes)
    elif hasattr(value, "nodes") and hasattr(value, "edges"):
        _only(format)
        graph = _from_library(value, limits, notes)
    elif format == "incidence":
        import pandas as pd

        pairs = listed_edges(value, 2 * limits.links)
        if set(map(len, pairs)) - {2}:
            raise InputError("each incidence must be a pair of a vertex and its hyperedge.")
        graph = _from_frame(pd.DataFrame(pairs, dtype=object), limits, format, notes)
    else:
        _only(format, "list", "nae", "incidence", *_MATRICES)
        if isinstance(value, np.ndarray) and value.ndim == 2:
            limits.check_links(value.size)
            value = value.tolist()
        if format == "nae":
            graph = from_clause_lists(listed_edges(value, limits.links), limits, notes)
        elif format and not isinstance(value, Mapping):
            graph = from_vertex_lists(listed_edges(value, limits.links), limits, notes)
        else:
            graph = from_plain_lists(value, limits, notes)
    return replace(graph, format=format or graph.format, notes=tuple(map(_for_python, graph.notes)))


def _from_library(value: Any, limits: Limits, notes: list[str]) -> Hypergraph:
    if hasattr(value, "incidence_dict"):  # HyperNetX
        edges = value.incidence_dict
    elif hasattr(value.edges, "members"):  # XGI
        edges = value.edges.members(dtype=dict)
    elif hasattr(value, "is_directed"):  # networkx
        edges = None
    else:
        raise InputError("this is no hypergraph of XGI or HyperNetX, and no graph of networkx.")
    limits.check_vertices(len(value.nodes))
    if value.is_directed() if edges is None else hasattr(value.edges, "dimembers"):
        notes.append("the directions are ignored.")
    rows = listed_edges(value.edges() if edges is None else edges.values(), limits.links)
    return from_vertex_lists(rows, limits, notes, value.nodes, None if edges is None else list(edges))


def _from_matrix(value: Any, limits: Limits, format: str | None, notes: list[str]) -> Hypergraph:
    """Its vertices are labelled by a DataFrame's axis, or else by their index, from 0."""
    vertices = (
        getattr(value, "index" if format == TRANSPOSED else "columns") if hasattr(value, "iloc") else None
    )
    try:
        matrix: Any = value if vertices is None else value.astype(float).fillna(0)
        matrix = matrix if hasattr(matrix, "tocoo") else np.asarray(matrix)
    except (ValueError, TypeError):
        raise InputError(
            "a matrix has equally long rows of numbers. Their names belong in an index."
        ) from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError("a matrix has two dimensions, and holds numbers.")
    M, N = matrix.shape[:: -1 if format == TRANSPOSED else 1]
    limits.check_vertices(N)
    limits.check_links(max(M, matrix.nnz if hasattr(matrix, "tocoo") else int(np.count_nonzero(matrix))))
    if hasattr(matrix, "tocoo"):
        sparse = matrix.tocoo()
        rows, places, values = sparse.row, sparse.col, sparse.data
    else:
        rows, places = np.nonzero(matrix)
        values = matrix[rows, places]
    if np.isnan(values).any():
        raise InputError("the matrix has missing values. Fill them with 0.")
    if len(keys := list(dict.fromkeys(range(N) if vertices is None else vertices))) < N:
        raise InputError("two vertices have the same name.")
    labels = spelled_out(keys)
    graph = from_entries(matrix.shape, rows, places, values, format == TRANSPOSED, limits, notes, labels)
    return replace(with_keys(graph, labels, keys), format="matrix")


def _from_frame(frame: Any, limits: Limits, format: str | None, notes: list[str]) -> Hypergraph:
    """The rules are those of a table in a file. The index is ignored, unless it names a matrix's rows."""
    _only(format, "table", "list", "names", "indexed", "nae", "incidence", *_MATRICES)
    header = {column: label_of(name) for column, name in enumerate(frame.columns)}
    if frame.empty:
        raise InputError("there are no hyperedges.")
    limits.check_links(len(frame))
    nested = [c for c in header if isinstance(frame.iloc[0, c], list | tuple | set | frozenset | np.ndarray)]
    if len(nested) == 1 and format != "incidence":
        notes += [f"the column {header[c]!r} was ignored." for c in header if c != nested[0]]
        return _converted(
            frame.iloc[:, nested[0]].tolist(), limits, "nae" if format == "nae" else None, notes
        )
    if format != "incidence" and not incidence.has_roles(header):
        limits.check_links(frame.size)
    grid, keys = _grid(frame)
    if format == "incidence" or (not format and incidence.is_table_of_links(grid, header)):
        graph = incidence.from_grid(grid, header, format is not None, limits, notes)
    else:
        if not format:
            doubts.refuse_matrix(grid)
        if format == "indexed":
            grid = grid.where(grid.columns > 0)
        if format not in ("list", "names"):
            grid = columns.under_header(grid, header, notes, forced=format is not None)
        if format == "nae":
            return from_clause_lists(
                [[keys[word] for word in grid.words(r).values()] for r in range(len(grid))], limits, notes
            )
        if format != "names":
            refuse_negatives(filter(is_vertex, map(keys.get, grid.labels)))
            note_negations(grid.labels, notes)
        if not format:
            doubts.refuse_odd_column(grid, headed=True)
        graph = replace(edgelist.from_grid(grid, limits, notes), format="table")
    return with_keys(graph, keys, keys.values())


def _grid(frame: Any) -> tuple[Grid, dict[str, Any]]:
    """The cells, and the object for each label. As in a file, 1 and "1" are the same."""
    keys: dict[str, Any] = {}
    index: dict[str, int] = {"": -1}
    cells = np.empty(frame.shape, np.int32)
    for column in range(frame.shape[1]):
        try:
            codes, objects = frame.iloc[:, column].factorize()
        except TypeError:
            codes, objects = frame.iloc[:, column].astype(str).factorize()
        labels = list(map(label_of, objects := list(objects)))
        keys = dict(zip(labels, objects, strict=True)) | keys
        places = [index.setdefault(label, len(index) - 1) for label in labels]
        cells[:, column] = np.array([*places, -1])[codes]
    M, width = frame.shape
    return Grid.of(list(index)[1:], cells.ravel(), np.full(M, width), np.arange(M), "row"), keys


def _only(format: str | None, *allowed: str) -> None:
    if format and format not in allowed:
        advice = f"Choose from {', '.join(allowed)}" if allowed else "Leave it out"
        raise InputError(f"--format {format} does not apply to it. {advice}.")


def _for_python(message: str) -> str:
    return type(message)(re.sub(r"--format ([a-z-]+)", r'format="\1"', message))

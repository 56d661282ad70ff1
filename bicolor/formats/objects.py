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

from . import lists
from .delimited import columns, doubts, incidence
from .delimited.grid import Grid
from .limits import Limits
from .matrix_market import TRANSPOSED, from_entries
from .source import Source

_MATRICES = ("matrix", TRANSPOSED)


def from_object(value: Any, source: Source) -> Hypergraph:
    try:
        if isinstance(value, Hypergraph):
            _only(source)
            source.limits.check_links(len(value.members))
            Limits().check_vertices(value.N)
            return value
        graph = _converted(value, source)
    except InputError as error:
        raise InputError(_for_python(f"{type(value).__name__}: {error}")) from None
    return replace(graph, format=source.chosen or graph.format, notes=tuple(map(_for_python, graph.notes)))


def _converted(value: Any, source: Source) -> Hypergraph:
    if hasattr(value, "tocoo") or source.chosen in _MATRICES:
        return _from_matrix(value, _only(source, *_MATRICES))
    if hasattr(value, "columns") and hasattr(value, "iloc"):
        return _from_frame(value, _only(source, "table", "list", "names", "indexed", "nae", "incidence"))
    if hasattr(value, "nodes") and hasattr(value, "edges"):
        return _from_library(value, _only(source))
    _only(source, "list", "nae", "incidence", *_MATRICES)
    if source.chosen == "incidence":
        import pandas as pd

        pairs = listed_edges(value, 2 * source.limits.links)
        if set(map(len, pairs)) - {2}:
            raise InputError("each incidence must be a pair of a vertex and its hyperedge.")
        return _from_frame(pd.DataFrame(pairs, dtype=object), source)
    if isinstance(value, np.ndarray) and value.ndim == 2:
        source.limits.check_links(value.size)
        value = value.tolist()
    if source.chosen == "list" and not isinstance(value, Mapping):
        return lists.from_vertex_lists(listed_edges(value, source.limits.links), source)
    return lists.from_plain_lists(value, source)


def _from_library(value: Any, source: Source) -> Hypergraph:
    if hasattr(value, "incidence_dict"):  # HyperNetX
        edges = value.incidence_dict
    elif hasattr(value.edges, "members"):  # XGI
        edges = value.edges.members(dtype=dict)
    elif hasattr(value, "is_directed"):  # networkx
        edges = None
    else:
        raise InputError("this is no hypergraph of XGI or HyperNetX, and no graph of networkx.")
    source.limits.check_vertices(len(value.nodes))
    if value.is_directed() if edges is None else hasattr(value.edges, "dimembers"):
        source.notes.append("the directions are ignored.")
    rows = listed_edges(value.edges() if edges is None else edges.values(), source.limits.links)
    return lists.from_vertex_lists(rows, source, value.nodes, None if edges is None else list(edges))


def _from_matrix(value: Any, source: Source) -> Hypergraph:
    """Its vertices are labelled by a DataFrame's axis, or else by their index, from 0."""
    from scipy.sparse import coo_array

    is_frame, axis = hasattr(value, "iloc"), int(source.chosen != TRANSPOSED)
    try:
        table: Any = value.astype(float).fillna(0) if is_frame else value
        table = table if hasattr(table, "tocoo") else np.asarray(table)
        matrix = (
            coo_array(table, dtype=np.float64) if table.ndim == 2 and table.dtype.kind in "biuf" else None
        )
    except (ValueError, TypeError):
        matrix = None
    if matrix is None or np.isnan(matrix.data).any():
        raise InputError(
            "a matrix has equally long rows of numbers, with 0 in any gap and names in an index."
        )
    source.limits.check_vertices(N := matrix.shape[axis])
    source.limits.check_links(max(matrix.shape[1 - axis], matrix.nnz))
    if len(keys := list(dict.fromkeys(value.axes[axis] if is_frame else range(N)))) < N:
        raise InputError("two vertices have the same name.")
    graph = from_entries(
        matrix.shape, matrix.row, matrix.col, matrix.data, source, labels := spelled_out(keys)
    )
    return replace(lists.with_keys(graph, labels, keys), format="matrix")


def _from_frame(frame: Any, source: Source) -> Hypergraph:
    """The rules are those of a table in a file. The index is ignored."""
    header, format = dict(enumerate(map(label_of, frame.columns))), source.chosen
    if frame.empty:
        raise InputError("there are no hyperedges.")
    nested = [c for c in header if isinstance(frame.iloc[0, c], list | tuple | set | frozenset | np.ndarray)]
    if len(nested) == 1 and format != "incidence":
        source.notes.extend(f"the column {header[c]!r} was ignored." for c in header if c != nested[0])
        return lists.from_plain_lists(frame.iloc[:, nested[0]], source)
    source.limits.check_links(
        len(frame) if format == "incidence" or incidence.has_roles(header) else frame.size
    )
    grid, keys = _grid(frame)
    if format == "incidence" or (not format and incidence.is_table_of_links(grid, header)):
        return lists.with_keys(incidence.from_grid(grid, header, source), keys, keys.values())
    if not format:
        doubts.refuse_matrix(grid)
    grid = grid.where(grid.columns >= (format == "indexed"))
    if format not in ("list", "names"):
        grid = columns.under_header(grid, header, source.notes, forced=format is not None)
    objects = [keys[label] for label in grid.labels]
    graph = lists.from_objects(objects, grid.sizes, grid.values, source, vouched=format == "names")
    return replace(graph, format="table")


def _grid(frame: Any) -> tuple[Grid, dict[str, Any]]:
    """The cells, and the object for each label. As in a file, 1 and "1" are the same."""
    keys: dict[str, Any] = {}
    index, cells = {"": -1}, np.empty(frame.shape, np.int32)
    for column in range(frame.shape[1]):
        try:
            codes, objects = frame.iloc[:, column].factorize()
        except TypeError:
            codes, objects = frame.iloc[:, column].astype(str).factorize()
        labels = list(map(label_of, objects := list(objects)))
        keys = dict(zip(labels, objects, strict=True)) | keys
        cells[:, column] = np.array([*(index.setdefault(each, len(index) - 1) for each in labels), -1])[codes]
    return Grid.of(list(index)[1:], cells.ravel(), np.full(len(frame), frame.shape[1])), keys


def _only(source: Source, *allowed: str) -> Source:
    if source.chosen not in (None, *allowed):
        advice = f"Choose from {', '.join(allowed)}" if allowed else "Leave it out"
        raise InputError(f"--format {source.chosen} does not apply to it. {advice}.")
    return source


def _for_python(message: str) -> str:
    return type(message)(re.sub(r"--format ([a-z-]+)", r'format="\1"', message))

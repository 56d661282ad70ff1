"""Matrix Market: a row is a hyperedge, a column is a vertex, and an entry that is not 0 joins them."""

import io
import re
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown
from bicolor.numerics.jit import Array

from .assembly import from_sizes, grouped
from .limits import Budget
from .source import Doubt, Source
from .text import count_words, line_at, lines

TRANSPOSED = "matrix-transposed"
BANNER = re.compile(r"(?i)\s*%%?MatrixMarket\b")

_HEADER = re.compile(
    BANNER.pattern
    + r"[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(pattern|integer|unsigned-integer|real|double)"
    r"[ \t]+(general|symmetric)[ \t]*\n(?:\s*+%.*+)*+"
    r"\s*+([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+([0-9]{1,18}))?[ \t]*(?=\n|\Z)"
)
_NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"


def budget(source: Source) -> Budget:
    *_, entries, width = _header(source)
    return Budget(entries * width, "%")


def parse(source: Source) -> Hypergraph:
    end, shape, is_symmetric, entries, width = _header(source)
    table = _entries(source, end, entries, width)
    if width > 1:
        places = table[:, :2]
        if (bad := np.flatnonzero(((places < 1) | (places > shape) | (places % 1 > 0)).any(1))).size:
            raise InputError(f"entry {bad[0] + 1} lies outside the {shape[0]} × {shape[1]} matrix.")
        rows, columns = places.astype(np.int64).T - 1
    else:
        columns, rows = np.triu_indices(shape[0]) if is_symmetric else np.divmod(np.arange(entries), shape[0])
    values = np.ones(entries) if width == 2 else table[:, -1]
    twice = (rows != columns) & is_symmetric
    rows, columns = np.append(rows, columns[twice]), np.append(columns, rows[twice])
    return from_entries(shape, rows, columns, np.append(values, values[twice]), source)


def from_entries(
    shape: tuple[int, ...], rows: Array, columns: Array, values: Array, source: Source, labels: Any = None
) -> Hypergraph:
    """The hypergraph of a sparse matrix. Without labels, its vertices are 1 to N."""
    rows, columns, values = (each[values != 0] for each in (rows.astype(int), columns.astype(int), values))
    if (values != 1).any():
        source.notes.append("entries other than 0 and 1 count as 1.")
    is_loopless = shape[0] == shape[1] and len(rows) and (rows != columns).all()
    if is_loopless and (np.sort(rows * shape[0] + columns) == np.sort(columns * shape[0] + rows)).all():
        source.notes.append(
            Doubt("each row was read as a hyperedge, though this may be an adjacency matrix.")
        )
    (M, owners), (N, members) = [(shape[0], rows), (shape[1], columns)][
        :: -1 if source.chosen == TRANSPOSED else 1
    ]
    return from_sizes(labels or int(N), *grouped(owners, members, M), source)


def render(graph: Hypergraph) -> str:
    rows = np.repeat(np.arange(1, graph.M + 1), graph.sizes).tolist()
    body = "".join(map("{} {}\n".format, rows, (graph.members + 1).tolist()))
    return f"%%MatrixMarket matrix coordinate pattern general\n{graph.M} {graph.N} {len(rows)}\n{body}"


def _header(source: Source) -> tuple[int, tuple[int, int], bool, int, int]:
    """Its end, the shape, the symmetry, the entries, and the numbers in each: 1 if dense, 2 in a pattern."""
    found = _HEADER.match(source.text)
    if found is None or (found[1].lower() == "array") != (found[6] is None):
        raise InputError(
            "Matrix Market starts with a line such as '%%MatrixMarket matrix coordinate pattern general' "
            "and a line of sizes. The matrix must be real, and general or symmetric."
        )
    height, breadth, line = int(found[4]), int(found[5]), line_at(source.text, found.start(4))
    if (is_symmetric := found[3].lower() == "symmetric") and height != breadth:
        raise InputError(f"line {line}: a symmetric matrix must be square.")
    entries = int(found[6] or (height * (height + 1) // 2 if is_symmetric else height * breadth))
    M, N = (breadth, height) if source.chosen == TRANSPOSED else (height, breadth)
    source.limits.check_header(line, N, M, entries)
    width = 1 if found[6] is None else 2 if found[2].lower() == "pattern" else 3
    return found.end(), (height, breadth), is_symmetric, entries, width


def _entries(source: Source, start: int, entries: int, width: int) -> Array:
    body, line = source.text[start:], line_at(source.text, start)
    if "%" not in body and count_words(body, " \t", 3 * source.limits.links) > 3 * source.limits.links:
        raise source.limits.too_many_links()
    try:  # a first row of zeros fixes the width, also of an empty table
        table = np.loadtxt(io.StringIO("0 " * width + body), comments="%", ndmin=2)[1:]
        np.asarray_chkfinite(table)
    except ValueError:
        entry = re.compile(r"%.*|" + r"[ \t]+".join([_NUMBER] * width))
        number, text = next(((n, text) for n, text in lines(body) if not entry.fullmatch(text)), (1, ""))
        raise InputError(f"line {line + number - 1}: {shown(text)} is no entry of {width} numbers.") from None
    if len(table) != entries:
        raise InputError(f"line {line}: the header declares {entries} entries, but {len(table)} follow.")
    return table

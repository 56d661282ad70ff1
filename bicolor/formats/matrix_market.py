"""Matrix Market: a row is a hyperedge, a column is a vertex, and an entry that is not 0 joins them."""

import io
import re
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.labels import shown
from bicolor.numerics.jit import Array

from .assembly import from_sizes, grouped
from .limits import Budget, Limits
from .source import Doubt, Source
from .text import count_words, line_at, lines

TRANSPOSED = "matrix-transposed"

_BANNER = re.compile(r"\s*%%?MatrixMarket\b", re.IGNORECASE)
_HEADER = re.compile(
    _BANNER.pattern
    + r"[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(pattern|integer|unsigned-integer|real|double)"
    r"[ \t]+(general|symmetric)[ \t]*\n(?:\s*+%.*+)*+"
    r"\s*+([0-9]{1,18})[ \t]+([0-9]{1,18})(?:[ \t]+([0-9]{1,18}))?[ \t]*(?:\n|\Z)",
    re.IGNORECASE,
)


class _Header(NamedTuple):
    shape: tuple[int, int]
    entries: int
    width: int  # numbers in an entry: 1 in a dense array, 2 in a pattern, else 3
    symmetric: bool
    line: int
    end: int


def recognises(source: Source) -> bool:
    return _BANNER.match(source.text) is not None


def budget(source: Source) -> Budget:
    header = _header(source)
    return Budget(header.entries * header.width, "%")


def parse(source: Source) -> Hypergraph:
    header = _header(source)
    table = _entries(source.text[header.end :], header, source.limits)
    (height, breadth), size = header.shape, max(header.shape[0], 1)
    if header.width > 1:
        places = table[:, :2]
        if (bad := np.flatnonzero(((places < 1) | (places > header.shape) | (places % 1 > 0)).any(1))).size:
            raise InputError(
                f"entry {bad[0] + 1} lies outside the {height} × {breadth} matrix of the header."
            )
        rows, columns = places.astype(np.int64).T - 1
    elif header.symmetric:
        columns, rows = np.triu_indices(height)
    else:
        columns, rows = np.divmod(np.arange(len(table)), size)
    values = np.ones(len(table)) if header.width == 2 else table[:, -1]
    if header.symmetric:
        twice = rows != columns
        rows, columns = np.append(rows, columns[twice]), np.append(columns, rows[twice])
        values = np.append(values, values[twice])
    transposed = source.chosen == TRANSPOSED
    return from_entries(header.shape, rows, columns, values, transposed, source.limits, source.notes)


def from_entries(
    shape: tuple[int, int],
    rows: Array,
    columns: Array,
    values: Array,
    transposed: bool,
    limits: Limits,
    notes: list[str],
    labels: list[str] | None = None,
) -> Hypergraph:
    """The hypergraph of a sparse matrix. Without labels, its vertices are 1 to N."""
    rows, columns, values = (each[values != 0] for each in (rows, columns, values))
    if (values != 1).any():
        notes.append("entries other than 0 and 1 count as 1.")
    if shape[0] == shape[1] and len(rows) and not (rows == columns).any():
        here, mirrored = (
            np.sort(a.astype(np.int64) * shape[0] + b) for a, b in ((rows, columns), (columns, rows))
        )
        if np.array_equal(here, mirrored):
            notes.append(Doubt("each row was read as a hyperedge, though this may be an adjacency matrix."))
    (M, N), owners, members = (shape[::-1], columns, rows) if transposed else (shape, rows, columns)
    return from_sizes(labels or int(N), *grouped(owners, members, M), limits, notes)


def render(graph: Hypergraph) -> str:
    rows = np.repeat(np.arange(1, graph.M + 1), graph.sizes).tolist()
    return f"%%MatrixMarket matrix coordinate pattern general\n{graph.M} {graph.N} {len(rows)}\n" + "".join(
        map("{} {}\n".format, rows, (graph.members + 1).tolist())
    )


def _header(source: Source) -> _Header:
    found = _HEADER.match(source.text)
    if found is None or (found[1].lower() == "array") != (found[6] is None):
        raise InputError(
            "Matrix Market starts with a line such as '%%MatrixMarket matrix coordinate pattern general' "
            "and a line of sizes. The matrix must be real, and general or symmetric."
        )
    height, breadth, line = int(found[4]), int(found[5]), line_at(source.text, found.start(4))
    symmetric = found[3].lower() == "symmetric"
    if symmetric and height != breadth:
        raise InputError(f"line {line}: a symmetric matrix must be square.")
    if found[6] is None:
        entries, width = height * (height + 1) // 2 if symmetric else height * breadth, 1
    else:
        entries, width = int(found[6]), 2 if found[2].lower() == "pattern" else 3
    M, N = (breadth, height) if source.chosen == TRANSPOSED else (height, breadth)
    source.limits.check_header(line, N, M, entries)
    return _Header((height, breadth), entries, width, symmetric, line, found.end())


def _entries(body: str, header: _Header, limits: Limits) -> Array:
    if "%" not in body and count_words(body, " \t", 3 * limits.links) > 3 * limits.links:
        raise limits.too_many_links()
    try:
        is_empty = re.search(r"^[^\S\n]*[^%\s]", body, re.MULTILINE) is None
        table = (
            np.empty((0, header.width)) if is_empty else np.loadtxt(io.StringIO(body), comments="%", ndmin=2)
        )
    except ValueError:
        table = None
    if table is None or table.shape[1] != header.width or not np.isfinite(table).all():
        number = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?"
        entry = re.compile(r"%.*|" + r"[ \t]+".join([number] * header.width))
        line, text = next(((n, text) for n, text in lines(body) if not entry.fullmatch(text)), (1, ""))
        raise InputError(f"line {header.line + line}: {shown(text)} is no entry of {header.width} numbers.")
    if len(table) != header.entries:
        raise InputError(
            f"line {header.line}: the header declares {header.entries} entries, but {len(table)} follow."
        )
    return table

"""A 0/1 incidence matrix, with or without names for its rows and columns."""

import re

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from ..assembly import from_sizes, grouped
from ..limits import Budget
from ..matrix_market import TRANSPOSED
from ..source import Source
from .grid import FLOAT, Grid
from .layout import lay_out

_TRUTHS = {"0": 0, "1": 1, "false": 0, "true": 1, "no": 0, "yes": 1, "x": 1}


def bits_of(grid: Grid) -> Array:
    """For each label, 0 or 1 if it is one of these, and else −1."""
    labels = (
        f"{abs(float(label)):g}" if kind == FLOAT else label.lower()
        for label, kind in zip(grid.labels, grid.kinds.tolist(), strict=True)
    )
    return np.array([_TRUTHS.get(label, -1) for label in labels], np.int8)


def budget(source: Source) -> Budget:
    return Budget(source.limits.links, "#%", lay_out(source.text, False, []).separators)


def parse(source: Source) -> Hypergraph:
    text = source.text
    if re.match(r"\s*\[\s*\[", text):  # a list of rows, as JSON or NumPy prints it
        text = text.translate(str.maketrans("\n,[]", "   \n"))
    layout = lay_out(text, False, source.notes)
    grid = layout.grid(source.limits)
    while len(grid) > 1 and _is_title(grid):
        source.notes.append(f"{grid.at(0)} was skipped as a title.")
        grid = grid.below(1)
    if not len(grid):
        raise InputError("the file holds no matrix.")
    header, is_bit = None, bits_of(grid)[grid.values] >= 0
    shift = int(len(grid) > 1 and (grid.widths[1:] == grid.widths[0] + 1).all())  # R leaves the corner out
    in_first = is_bit[: grid.offsets[1]]
    has_gap = grid.columns[0] > 0 and len(grid) > 1 and len(grid.column(0)) == len(grid) - 1
    if shift or has_gap or not in_first[1:].all() or (not in_first[0] and is_bit[grid.offsets[1] :].all()):
        header = {column + shift: word for column, word in grid.words(0).items()}
        grid = grid.below(1)
    row_names = None
    if (header and 0 not in header and len(grid.column(0))) or (bits_of(grid)[grid.column(0)] < 0).any():
        if not grid.is_key(0):
            raise InputError("the first column is neither 0s and 1s, nor a name for each row.")
        row_names = [grid.labels[i] for i in grid.column(0)]
    first = int(row_names is not None)  # the first column of bits; an empty cell counts as 0
    bits, inside = bits_of(grid)[grid.values], grid.columns >= first
    if (bad := np.flatnonzero(inside & (bits < 0))).size:
        raise InputError(f"{grid.place(grid.values[bad[0]])} is neither 0 nor 1.")
    if len(grid) and (other := np.flatnonzero(grid.widths != grid.widths[0])).size:
        raise InputError(f"{grid.at(other[0])} has {grid.widths[other[0]]} cells, unlike {grid.at(0)}.")
    breadth = int(max([grid.columns.max(initial=0), *(header or ())])) + 1 - first
    column_names = None if header is None else [header.get(c + first, "") for c in range(breadth)]
    if column_names and (not all(column_names) or len(set(column_names)) < breadth):
        raise InputError("the first row is neither 0s and 1s, nor a name for each column.")
    transposed = source.chosen == TRANSPOSED
    lines, ones = None if transposed else grid.lines, inside & (bits == 1)
    sides = [
        (row_names, len(grid), np.repeat(np.arange(len(grid)), grid.sizes)[ones]),
        (column_names, breadth, grid.columns[ones] - first),
    ]
    (edge_names, M, owners), (labels, N, members) = sides[:: -1 if transposed else 1]
    return from_sizes(labels or N, *grouped(owners, members, M), source, edge_names, lines=lines)


def _is_title(grid: Grid) -> bool:
    """A first row that is no bits, and too short to name the columns."""
    is_short = grid.lines[0] < 20 and grid.sizes[0] + 1 < grid.sizes[-1]
    return bool(is_short and (bits_of(grid)[grid.row(0)] < 0).any())

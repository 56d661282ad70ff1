"""A table's cells as arrays: each distinct cell is a label, and each place holds a label's index."""

import functools
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from bicolor.labels import numbered, shown
from bicolor.numerics.jit import Array

_NUMBER = re.compile(r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]+)(?:[eE][-+][0-9]{1,3})?")
_MISSING = {"NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NAN", "None", "null", "NULL"}
# The kinds of cell. FLOAT is a whole number written as 3.0 or 3e+00.
KINDS = WHOLE, FLOAT, NEGATIVE, DECIMAL, MISSING, WORD = range(6)


def kind_of(label: str) -> int:
    if label.isdigit() and label.isascii():
        return WHOLE
    if label[:1] not in "0123456789+-." or not _NUMBER.fullmatch(label):
        return MISSING if label in _MISSING else WORD
    number = Decimal(label)
    if number != number.to_integral_value() or label[0] == "+" or number.adjusted() > 17:
        return DECIMAL
    return NEGATIVE if number < 0 else FLOAT


@dataclass(frozen=True)
class Grid:
    """Row r is ``values[offsets[r]:offsets[r + 1]]``. Empty cells and empty rows are left out."""

    labels: list[str]
    kinds: Array  # of each label
    values: Array
    columns: Array  # of each value
    offsets: Array
    lines: Array  # of each row: its line in a file, or its place from 0 in a table
    widths: Array  # of each row, with its empty cells
    unit: str = "line"  # what a message calls a row

    @classmethod
    def of(cls, labels: list[str], cells: Array, widths: Array, lines: Array | None = None) -> "Grid":
        """From every cell in reading order, where a negative value is an empty one."""
        lines, unit = (np.arange(len(widths)), "row") if lines is None else (lines, "line")
        starts = np.append(0, np.cumsum(widths))
        columns = (np.arange(len(cells)) - np.repeat(starts[:-1], widths)).astype(np.int32)
        grid = cls(labels, kinds_of(labels), cells, columns, starts, lines, widths, unit)
        return grid.where(cells >= 0)

    def __len__(self) -> int:
        return len(self.lines)

    @functools.cached_property
    def sizes(self) -> Array:
        return np.diff(self.offsets)

    @functools.cached_property
    def census(self) -> Array:
        """How many cells of each kind each column holds."""
        breadth = int(self.columns.max(initial=-1)) + 1
        places = self.columns.astype(np.int64) * len(KINDS) + self.kinds[self.values]
        return np.bincount(places, minlength=breadth * len(KINDS)).reshape(breadth, len(KINDS))

    def row(self, row: int) -> Array:
        return self.values[self.offsets[row] : self.offsets[row + 1]]

    def words(self, row: int) -> dict[int, str]:
        """A row's cells by column."""
        columns = self.columns[self.offsets[row] : self.offsets[row + 1]]
        return dict(zip(columns.tolist(), map(self.labels.__getitem__, self.row(row).tolist()), strict=True))

    def column(self, column: int) -> Array:
        return self.values[self.columns == column]

    def recurs(self, row: int) -> Array:
        """For each cell of a row, whether its label occurs further down."""
        below = np.zeros(len(self.labels), bool)
        below[self.values[self.offsets[row + 1] :]] = True
        return below[self.row(row)]

    def cells_of(self, label: str) -> Array:
        """For each cell, whether it holds the label."""
        return self.values == (self.labels.index(label) if label in self.labels else -1)

    def per_row(self, flags: Array) -> Array:
        return np.add.reduceat(flags, self.offsets[:-1], dtype=np.int32)

    def counts_rows(self, column: int) -> bool:
        """Whether a column holds 0, 1, 2, … or 1, 2, 3, …, one in each row."""
        cells = self.column(column)
        first = int(self.labels[cells[0]] == "1") if len(cells) == len(self) > 0 else None
        return first is not None and all(self.labels[c] == str(n) for n, c in enumerate(cells, first))

    def is_key(self, column: int) -> bool:
        """Whether every row has a cell of its own in a column."""
        return np.count_nonzero(np.bincount(self.column(column))) == len(self)

    def at(self, row: int) -> str:
        return f"{self.unit} {self.lines[row]}"

    def place(self, label: int) -> str:
        """Where a label first stands, and the label, for a message."""
        row = np.searchsorted(self.offsets, (self.values == label).argmax(), side="right") - 1
        return f"{self.at(int(row))}: {shown(self.labels[label])}"

    def top(self, rows: int) -> "Grid":
        if rows >= len(self):
            return self
        end = self.offsets[rows]
        cells = self.values[:end], self.columns[:end], self.offsets[: rows + 1]
        return self._with(*cells, slice(rows))

    def below(self, rows: int) -> "Grid":
        return self.where(np.arange(len(self.values)) >= self.offsets[rows])

    def where(self, keep: Array) -> "Grid":
        """The cells that a mask keeps, and the rows that still have some."""
        if keep.all() and self.sizes.all():
            return self
        ends = np.append(0, np.cumsum(keep))[self.offsets]
        rows = np.diff(ends) > 0
        return self._with(self.values[keep], self.columns[keep], np.append(0, ends[1:][rows]), rows)

    def _with(self, values: Array, columns: Array, offsets: Array, rows: Array | slice) -> "Grid":
        """A part, with only the labels that it uses."""
        used = np.flatnonzero(np.bincount(values))
        places = np.empty(len(self.labels), np.int32)
        places[used] = np.arange(len(used))
        labels = [self.labels[i] for i in used.tolist()], self.kinds[used]
        return Grid(*labels, places[values], columns, offsets, self.lines[rows], self.widths[rows], self.unit)

    def renamed(self, labels: Sequence[str]) -> "Grid":
        """With a new spelling for each label. Those that become equal are made one."""
        distinct, places = numbered(labels)
        return replace(self, labels=distinct, kinds=kinds_of(distinct), values=places[self.values])


def kinds_of(labels: list[str]) -> Array:
    if all(map(str.isdigit, labels)) and "".join(labels).isascii():
        return np.full(len(labels), WHOLE, np.int8)
    if not re.search(r"\0[-+.0-9]", "\0" + "\0".join(labels)) and _MISSING.isdisjoint(labels):
        return np.full(len(labels), WORD, np.int8)
    return np.fromiter(map(kind_of, labels), np.int8, len(labels))

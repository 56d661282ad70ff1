"""Rows of cells that are more likely another format than one hyperedge a line.

Each refusal names what the file looks like, and the option that settles it.
"""

import re

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown

from .grid import MISSING, NEGATIVE, WHOLE, WORD, Grid
from .headings import Header, names_vertices
from .layout import Layout
from .matrix import bits_of

NAMED_LINE = re.compile(r"^([^:,;\t\n]{1,200}):[ \t]+(?=\S)", re.MULTILINE)  # "Finance: Ann Bob"
_ELSE = "If every line is a hyperedge, use --format list."


def refuse_matrix(grid: Grid) -> None:
    """Cells of 0 and 1 that repeat in a row, perhaps under a header and beside the rows' names."""
    if len(grid) < 2 or np.count_nonzero(bits_of(grid.top(2)) >= 0) == 0:
        return
    bits = bits_of(grid)[grid.values]
    inner = (grid.columns > 0) & (np.arange(len(bits)) >= grid.offsets[1])
    if (bits[inner] < 0).any() or np.ptp(grid.widths[1:]):
        return
    repeats = any((np.add.reduceat(bits == bit, grid.offsets[:-1], dtype=int) > 1).any() for bit in (0, 1))
    if repeats:
        raise InputError(
            "this looks like a 0/1 matrix. Use --format matrix if a row is a hyperedge, "
            "or --format matrix-transposed if it is a vertex."
        )


def refuse_wording(layout: Layout) -> None:
    sample = layout.sample
    if len(sample) > 1 and all(map(NAMED_LINE.match, sample)):
        raise InputError(f"each line starts with a name and a colon, which takes --format indexed. {_ELSE}")
    if 2 * sum(len(line.split()) > 5 and bool(re.search(r"[a-z]{2}[.!?]$", line)) for line in sample) > len(
        sample
    ):
        raise InputError(f"the file looks like prose. {_ELSE}")


def review_table(grid: Grid, headed: bool) -> None:
    """What applies to a DataFrame as to a file."""
    if len(grid) < 2:
        return
    if (grid.sizes == 1).all():
        if grid.kinds.max() == WHOLE and not headed:
            raise InputError(
                "each line holds one number. If these are Benson's simplices, put the nverts file beside "
                f"them, and use --format benson. {_ELSE}"
            )
        raise InputError(
            f"each {grid.unit} holds one label, such as {shown(grid.labels[0])}. "
            f"Separate vertices by commas, semicolons, tabs or spaces. {_ELSE}"
        )
    _odd_column(grid, headed)


def review(grid: Grid, header: Header, separator: str | None, notes: list[str]) -> None:
    review_table(grid, bool(header))
    if not header:
        _closing_zeros(grid, notes)
    if len(grid) > 1 and not header:
        _counts_first(grid, notes)
        _remarks_last(grid)
    if len(grid) < 3 or (header and all(map(names_vertices, filter(None, header.values())))):
        return
    used = np.flatnonzero(grid.census.any(axis=1))
    if (
        len(used) == 2
        and (grid.sizes == 2).all()
        and not np.isin(grid.column(used[0]), grid.column(used[1])).any()
    ):
        notes.append(
            "each line was read as an edge, though the two columns share no label. "
            "If a line is a vertex and its hyperedge, use --format incidence."
        )
    elif not header and grid.sizes.min() > 2:
        if separator and grid.counts_rows(0):
            notes.append(
                "column 1 was read as vertices, though it counts the rows. "
                "If it is an index, use --format indexed."
            )
        elif (grid.sizes == 3).all() and _may_be_weighted(grid):
            notes.append(
                "column 3 was read as vertices, though it may hold a graph's weights. "
                "If so, add the header 'source target weight'."
            )


def _may_be_weighted(grid: Grid) -> bool:
    """Whole numbers in the third column that are all alike, or unlike the vertices, or repeat an end."""
    first, second, third = grid.values.reshape(-1, 3).T
    if (grid.kinds[third] != WHOLE).any() or (first == second).any():
        return False
    repeats = ((third == first) | (third == second)).any()
    return bool(repeats or not np.ptp(third) or not np.isin(third, (first, second)).any())


def _remarks_last(grid: Grid) -> None:
    """A last column of phrases, each longer than any name in the others."""
    top = grid.top(100)
    last = int(top.columns.max())
    words = np.array([len(label.split()) for label in top.labels])[top.values]
    phrases, names = words[top.columns == last], words[top.columns < last]
    if last > 1 and np.median(phrases) > max(2, names.max(initial=0) + 1):
        raise InputError(
            f"column {last + 1} looks like notes, such as {shown(top.labels[top.column(last)[0]])}. "
            f"If so, add a header and call it 'note'. {_ELSE}"
        )


def _closing_zeros(grid: Grid, notes: list[str]) -> None:
    if "0" not in grid.labels or grid.sizes.max() < 3:
        return
    zero = grid.values == grid.labels.index("0")
    ends = zero[grid.offsets[1:] - 1]
    if (
        ends.all()
        and zero.sum() > 1
        and not zero[grid.offsets[:-1]].any()
        and not (zero[1:] & zero[:-1]).any()
    ):
        raise InputError(
            "every line ends in 0, as a clause does. If that closing 0 is no vertex, "
            f"use --format {'cnf' if NEGATIVE in grid.kinds else 'nae'}. {_ELSE}"
        )
    inside = zero[:-1] & ~zero[1:]
    inside[grid.offsets[1:-1] - 1] = False
    if not inside.any() and zero.sum() > 1:
        notes.append("0 was read as a vertex, though it only ends rows. If it is padding, empty its cells.")


def _counts_first(grid: Grid, notes: list[str]) -> None:
    """A first line that counts the lines below it, the vertices, or both."""
    row = grid.row(0)
    if len(row) > 3 or (grid.kinds[row] != WHOLE).any() or any(len(grid.labels[i]) > 18 for i in row):
        return
    first, rows = [int(grid.labels[i]) for i in row], len(grid) - 1
    M, N, form = [*first, 0, 0][:3]
    weighted = form in (10, 11) and rows == M + N
    if len(first) > 1 and rows not in first[:2] and not weighted:
        return
    body = grid.below(1).top(M if weighted else rows)
    if form in (1, 11) and len(body) == M:
        body = body.where(body.columns > 0)
    numbers = [int(label) for label in body.labels if label.isascii() and label.isdigit() and len(label) < 19]
    least = max([len(body.labels), *numbers]) if len(numbers) == len(body.labels) else len(body.labels)
    is_hmetis = False
    if len(first) == 1:
        if M not in (rows, least) or (grid.sizes[2:] == 1).any():
            return
    else:
        is_hmetis = form in (0, 1, 10, 11) and len(body) == M and least <= N
        is_count = form in (0, len(body.values), *body.sizes[:1]) and rows in (M, N) and M + N - rows >= least
        if not (is_hmetis or is_count):
            return
    line = f"{grid.at(0)}, {shown(' '.join(map(str, first)))},"
    option = "--format hmetis" if is_hmetis else "--format table"
    header = "an hMETIS header" if is_hmetis else "a count of the vertices and hyperedges"
    # In a small list, an ordinary first row often fits by chance.
    is_exact = rows > 2 and not grid.recurs(0).all() and min(abs(n - least) for n in first) <= 1
    if len(set(first)) == len(first) and (rows == 1 or not (np.ptp(grid.sizes) or is_exact)):
        notes.append(
            f"{line} was read as a hyperedge, though it would fit as {header}. If it is one, use {option}."
        )
    else:
        raise InputError(f"{line} looks like {header}, which takes {option}. {_ELSE}")


def _odd_column(grid: Grid, headed: bool) -> None:
    """One column of words beside numbers, or of numbers beside words."""
    census = grid.census
    numbers, words = census[:, :MISSING].sum(axis=1), census[:, WORD]
    if np.count_nonzero(numbers + words) < 3 or ((numbers > 0) & (words > 0)).any():
        return
    of_words = np.count_nonzero(words) <= np.count_nonzero(numbers)
    odd = np.flatnonzero(words if of_words else numbers)
    if not odd.size or census[odd[0]].sum() < 2:
        return
    held = "words, and the others numbers" if of_words else "numbers, and the others names"
    if odd[0] == 0:
        advice = "If it names the hyperedges, use --format indexed."
    else:
        advice = (
            f"If it holds notes or weights, {'head it' if headed else 'add a header and call it'} 'note'."
        )
    raise InputError(f"column {odd[0] + 1} holds {held}. {advice} If it holds vertices, use --format names.")

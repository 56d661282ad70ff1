"""Rows of cells that may be something else than one hyperedge a line.

A row that could be a hyperedge stays one, and a doubt names the option for the other reading. The rules of
``refuse_*`` stop at rows that could not, and ``_counts`` holds the one exception.
"""

import re
from collections.abc import Iterator

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown

from ..foreign import COUPLINGS
from ..literals import variable_of
from .grid import DECIMAL, MISSING, NEGATIVE, WHOLE, WORD, Grid
from .headings import numbers_columns
from .matrix import bits_of

MATRIX = (
    "this looks like a 0/1 matrix. Use --format matrix if a row is a hyperedge, "
    "or --format matrix-transposed if it is a vertex."
)
NEGATIVE_CAUSE = (
    "is negative, and vertices are numbered from 0 or 1. "
    "If each row is a not-all-equal clause, use --format nae. If it is padding, take it out."
)


def refuse_matrix(grid: Grid) -> None:
    """Cells of 0 and 1 that repeat in a row, perhaps under a header and beside the rows' names."""
    if len(grid) < 2 or (bits_of(grid.top(2)) < 0).all():
        return
    bits = bits_of(grid)[grid.values]
    inner = (grid.columns > 0) & (np.arange(len(bits)) >= grid.offsets[1])
    if (bits[inner] < 0).any() or np.ptp(grid.widths[1:]):
        return
    if any((np.add.reduceat(bits == bit, grid.offsets[:-1], dtype=int) > 1).any() for bit in (0, 1)):
        raise InputError(MATRIX)


def refuse_literals(grid: Grid) -> None:
    """Negative numbers among numbers, or several clauses on a line."""
    if grid.kinds.max(initial=WHOLE) not in (NEGATIVE, DECIMAL):
        zeros, ends = _zeros(grid)
        if ends.all() and zeros.sum() > len(grid) and not (zeros[1:] & zeros[:-1]).any() and not zeros[0]:
            raise InputError("a 0 seems to close each of several clauses on a line. If so, use --format nae.")
    elif (negative := np.array([label[0] == "-" for label in grid.labels])).any():
        third = grid.where(grid.columns == 2)
        is_coupling = len(grid.census) == 3 and not negative[grid.values[grid.columns < 2]].any()
        if is_coupling and (
            "0" in grid.labels[:2] or "." in "".join(third.labels) or {*third.labels} == {"1", "-1"}
        ):
            raise InputError(f"the third column looks like {COUPLINGS}")
        if grid.kinds.max() == NEGATIVE:
            # A formula that lists each clause with its twin has as many minus signs as others.
            may_have_twins = _zeros(grid)[1].all() and 2 * negative[grid.values].sum() + len(grid) == len(
                grid.values
            )
            twins = "If each clause is listed with its twin, use --format cnf. " * bool(may_have_twins)
            raise InputError(
                f"{grid.place(int(negative.argmax()))} {NEGATIVE_CAUSE.replace('If each', twins + 'If each')}"
            )


def refuse_odd_column(grid: Grid, headed: bool) -> None:
    """Of three or more columns, some hold only words and the others only numbers."""
    numbers, words = grid.census[:, :MISSING].sum(axis=1), grid.census[:, WORD]
    if np.count_nonzero(numbers + words) < 3 or ((numbers > 0) & (words > 0)).any():
        return
    of_words = np.count_nonzero(words) <= np.count_nonzero(numbers)
    odd = np.flatnonzero(words if of_words else numbers)
    if odd.size and grid.census[odd[0]].sum() > 1:
        held = "words, and the others numbers" if of_words else "numbers, and the others names"
        advice = (
            f"If it holds notes or weights, {'head it' if headed else 'add a header and call it'} 'note'."
        )
        if odd.tolist() == [0] and grid.is_key(0):
            advice = "If it names the hyperedges, use --format indexed."
        raise InputError(f"column {odd[0] + 1} holds {held}. {advice}")


def about_rows(grid: Grid, separator: str | None, chosen: str | None = None) -> Iterator[str]:
    """Doubts about a first row that no rule took for a heading, and about a 0 at the ends of rows."""
    if len(grid) > 1:
        yield from _counts(grid, separator in (",", ";"), chosen)
    if chosen or not len(grid):
        return
    kept = f"{grid.at(0)} was read as a hyperedge, though"
    recurs, width = grid.recurs(0), grid.widths[0]
    if numbers_columns(grid.words(0).values()) and len(grid) > 1 and (grid.widths <= width).all():
        if separator or (not recurs[0] and width > 2 and (grid.widths == width).all()):
            yield f"{kept} it may number the columns, as pandas does. If it is a header, use --format table."
    elif len(grid) > 1 and (grid.kinds[grid.row(0)] >= MISSING).all() and not recurs.any():
        yield f"{kept} none of its names occurs again. If it is a title or a header, use --format table."
    zeros, ends = _zeros(grid)
    if ends.all() and len(grid) > 1 and grid.sizes.min() > 1:
        yield "0 was read as a vertex, though it ends every line. If it closes clauses, use --format nae."
    elif zeros.sum() > 1 and grid.sizes.max() > 2 and (zeros[:-1] > zeros[1:]).sum() == ends[:-1].sum():
        yield "0 was read as a vertex, though it only ends rows. If it is padding, empty its cells."
    if len(grid) > 1 and (grid.sizes == 1).all():
        if odd := next(filter(re.compile(r"\w[|:/&+>-]+\w").search, grid.labels), None):
            raise InputError(f"each line holds one label, such as {shown(odd)}. Separate vertices by commas.")
        yield "each line holds one label. Benson's simplices need their nverts file, and --format benson."


def about_columns(grid: Grid, separator: str | None) -> Iterator[str]:
    """Doubts about a column that no header vouches for."""
    if len(grid) < 2 or grid.sizes.min() < 2:
        return
    last, read = len(grid.census) - 1, "was read as vertices, though"
    if grid.words(0).get(0, "").lower() == "n" and not np.ptp(grid.column(0)):
        yield f"column 1 {read} it is always 'n'. If that marks a not-all-equal clause, use --format nae."
    elif last == 1:
        if len(grid) > 2 and not np.isin(grid.column(0), grid.column(1)).any():
            yield "the columns share no label. If they are vertex and hyperedge, use --format incidence."
    elif separator and len(grid) > 2 and grid.sizes.min() > 2 and grid.counts_rows(0):
        yield f"column 1 {read} it counts the rows. If it is an index, use --format indexed."
    elif len(grid) > 2 and last == 2 and grid.sizes.min() == 3 and _may_be_weighted(grid):
        yield f"column 3 {read} it may hold a graph's weights. If so, add the header 'source target weight'."
    elif (
        all(grid.labels[i].count(" ") > 1 for i in grid.column(last)[:100]) and grid.labels[0].count(" ") < 2
    ):
        yield f"column {last + 1} {read} it looks like notes. If so, add a header and call it 'note'."


def _zeros(grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """Whether each cell is 0, and whether the last of each row is."""
    zeros = grid.values == (grid.labels.index("0") if "0" in grid.labels else -1)
    return zeros, zeros[grid.offsets[1:] - 1]


def _may_be_weighted(grid: Grid) -> bool:
    """Whole numbers in the third column that are all alike, or unlike the vertices, or repeat an end."""
    first, second, third = grid.values.reshape(-1, 3).T
    if (grid.kinds[third] != WHOLE).any() or (first == second).any():
        return False
    repeats = ((third == first) | (third == second)).any()
    return bool(repeats or not np.ptp(third) or not np.isin(third, (first, second)).any())


def _counts(grid: Grid, has_commas: bool, chosen: str | None) -> Iterator[str]:
    """A first line that counts the lines below it, the vertices, or both."""
    if grid.sizes[0] > 3 or not all(re.fullmatch("[0-9]{1,18}", word) for word in grid.words(0).values()):
        return
    first, rows = list(map(int, grid.words(0).values())), len(grid) - 1
    M, N, form = [*first, 0, 0][:3]
    edges = M if form in (10, 11) and rows == M + N else rows  # the vertices' weights may follow
    if len(first) > 1 and edges not in (M, N):
        return
    body = grid.below(1).top(edges)
    if form in (1, 11) and edges == M:
        body = body.where(body.columns > 0)
    labels = {variable_of(label) for label in body.labels} if chosen else set(body.labels)
    are_numbers = all(re.fullmatch("[0-9]{1,18}", label) for label in labels)
    vertices = max([len(labels), *(map(int, labels) if are_numbers else ())])
    is_hmetis = len(first) > 1 and form in (0, 1, 10, 11) and len(body) == M and vertices <= N
    if len(first) == 1:
        agrees = M in (rows, vertices) and not (grid.sizes[2:] == 1).any()
    else:
        agrees = (
            form in (0, len(body.values), *body.sizes[:1]) and rows in (M, N) and M + N - rows >= vertices
        )
    if not (agrees or is_hmetis):
        return
    line = f"{grid.at(0)}, {shown(' '.join(map(str, first)))},"
    if chosen:
        header, advice = "counts of variables and clauses", "put # before it"
    elif is_hmetis and are_numbers and "0" not in labels:
        header, advice = "an hMETIS header", "use --format hmetis"
    else:
        header, advice = "counts of vertices and hyperedges", "use --format table"
    # In a small list, an ordinary first row often fits by chance.
    is_exact = rows > 2 and not grid.recurs(0).all() and min(abs(n - vertices) for n in first) <= 1
    is_distinct = len(set(first)) == len(first)
    if not has_commas and not (is_distinct and (rows == 1 or not (np.ptp(grid.sizes) or is_exact))):
        other = "end every line with 0" if chosen else "use --format list"
        raise InputError(f"{line} looks like {header}. If so, {advice}." + f" If not, {other}." * is_distinct)
    yield f"{line} was read as a hyperedge, though it would fit as {header}. If it is that, {advice}."

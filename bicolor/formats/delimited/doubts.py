"""Rows of cells that may be something else than one hyperedge a line.

A row that could be a hyperedge stays one, and a doubt names the option for the other reading. The rules
``refuse_*`` stop at rows that could not, and ``about_counts`` holds the one exception.
"""

import re
from collections.abc import Iterator

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown

from ..foreign import COUPLINGS, MATRIX
from ..literals import variable_of
from .grid import DECIMAL, MISSING, NEGATIVE, WHOLE, WORD, Grid
from .headings import numbers_columns, stem_of
from .matrix import bits_of

_NUMBER = re.compile("[0-9]{1,18}")


def refuse_matrix(grid: Grid) -> None:
    """Cells of 0 and 1 that repeat in a row, perhaps under a header and beside the rows' names."""
    if len(grid) < 2 or (bits_of(grid.top(2)) < 0).all() or np.ptp(grid.widths[1:]):
        return
    bits = bits_of(grid)[grid.values]
    inner = bits[grid.offsets[1] :][grid.columns[grid.offsets[1] :] > 0]
    if (inner >= 0).all() and max(grid.per_row(bits == bit).max() for bit in (0, 1)) > 1:
        raise InputError(MATRIX)


def refuse_literals(grid: Grid) -> None:
    """Among numbers: a third column of couplings, or closing zeros beside a minus or a further 0."""
    if grid.kinds.max() > DECIMAL:
        return
    minus = np.isin(grid.values, [i for i in np.flatnonzero(grid.kinds) if grid.labels[i][0] == "-"])
    if minus.any() and (grid.sizes[1:] == 3).all() and (grid.columns[minus] == 2).all():
        third = grid.where(grid.columns == 2)
        if grid.cells_of("0").any() or "." in "".join(third.labels) or {*third.labels} == {"1", "-1"}:
            raise InputError(f"the third column looks like {COUPLINGS}")
    zeros = grid.cells_of("0")
    are_closed = zeros[grid.offsets[1:] - 1].all() and not zeros[0] and not (zeros[1:] & zeros[:-1]).any()
    if are_closed and grid.kinds.max() <= NEGATIVE and (minus.any() or zeros.sum() > len(grid)):
        has_twins = 2 * minus.sum() == np.count_nonzero(~zeros)
        option = "listed with its twin, use --format cnf" if has_twins else "not-all-equal, use --format nae"
        raise InputError(f"these look like clauses, each with its closing 0. If each is {option}.")


def about_rows(grid: Grid, separator: str | None) -> Iterator[str]:
    """Doubts about a first row that no rule took for a heading, and about a 0 at the ends of rows."""
    yield from about_counts(grid, separator)
    words, is_apart = list(grid.words(0).values()), not grid.recurs(0).any()
    kept, advice = f"{grid.at(0)} was read as a hyperedge, though", "If it is a header, use --format table."
    if len(grid) == 1:
        if separator and stem_of(words):
            yield f"{kept} it may name the columns of an empty table. If so, there is no hyperedge."
        return
    if numbers_columns(words) and (grid.widths <= grid.widths[0]).all():
        if separator or (len(words) > 2 and not grid.recurs(0)[0] and not np.ptp(grid.widths)):
            yield f"{kept} it may number the columns, as pandas does. {advice}"
    elif is_apart and (grid.kinds[grid.row(0)] >= MISSING).all():
        yield f"{kept} none of its names occurs again. {advice}"
    zeros = grid.cells_of("0")
    ends = zeros[grid.offsets[1:] - 1]
    if ends.all() and grid.sizes.min() > 1:
        yield "0 was read as a vertex, though it ends every line. If it closes clauses, use --format nae."
    elif zeros.sum() > 1 and grid.sizes.max() > 2 and (zeros[:-1] > zeros[1:]).sum() == ends[:-1].sum():
        yield "0 was read as a vertex, though it only ends rows. If it is padding, empty its cells."
    if (grid.sizes == 1).all():
        if odd := next(filter(re.compile(r"\w[|:/&+>-]+\w").search, grid.labels), None):
            raise InputError(f"each line holds one label, such as {shown(odd)}. Separate vertices by commas.")
        yield "each line holds one label. Benson's simplices need their nverts file, and --format benson."


def about_columns(grid: Grid, separator: str | None) -> Iterator[str]:
    """Doubts about a first or a last column that no header vouches for."""
    if len(grid) < 2 or grid.sizes.min() < 2:
        return
    last, read = len(grid.census) - 1, "was read as vertices, though"
    ends, is_uniform = grid.values[grid.offsets[1:] - 1], len(grid) > 2 and (grid.sizes == last + 1).all()
    is_apart = is_uniform and not np.isin(ends, grid.values[grid.columns < last]).any()
    spaces = [grid.labels[i].count(" ") for i in (grid.values[0], *grid.column(last)[:100])]
    if grid.cells_of("n")[grid.offsets[:-1]].all():
        yield f"column 1 {read} it is always 'n'. If that marks a not-all-equal clause, use --format nae."
    elif last == 1 and is_apart:
        yield "the columns share no label. If they are vertex and hyperedge, use --format incidence."
    elif separator and len(grid) > 2 and grid.sizes.min() > 2 and grid.counts_rows(0):
        yield f"column 1 {read} it counts the rows. If it is an index, use --format indexed."
    elif is_uniform and last == 2 and grid.census[last, WHOLE] == len(grid):
        first, second = grid.column(0), grid.column(1)
        repeats = ((ends == first) | (ends == second)).any() and (first != second).all()
        if is_apart or repeats or not np.ptp(ends):
            yield f"column 3 {read} it may hold weights. If so, add the header 'source target weight'."
    elif (is_apart and grid.census[last, WORD]) or min(spaces[1:], default=0) > spaces[0] + 1:
        yield f"column {last + 1} {read} it looks like notes. If so, add a header and call it 'note'."


def about_counts(grid: Grid, separator: str | None, signed: bool = False) -> Iterator[str]:
    """A first line that counts the lines below it, the vertices, or both."""
    if len(grid) < 2 or grid.sizes[0] > 3 or not all(map(_NUMBER.fullmatch, grid.words(0).values())):
        return
    first, rows = list(map(int, grid.words(0).values())), len(grid) - 1
    M, N, form = [*first, 0, 0][:3]
    edges = M if form in (10, 11) and rows == M + N else rows  # the vertices' weights may follow
    if len(first) > 1 and edges not in (M, N):
        return
    body = grid.below(1).top(edges)
    body = body.where(body.columns > 0) if form in (1, 11) and edges == M else body
    labels = set(map(variable_of, body.labels) if signed else body.labels)
    are_numbers = all(map(_NUMBER.fullmatch, labels))
    vertices = max([len(labels), *(map(int, labels) if are_numbers else ())])
    is_hmetis = len(first) > 1 and form in (0, 1, 10, 11) and len(body) == M and vertices <= N
    is_one_count = len(first) == 1 and M in (rows, vertices) and (grid.sizes[2:] > 1).all()
    are_counts = (
        rows in (M, N) and M + N - rows >= vertices and form in (0, len(body.values), *body.sizes[:1])
    )
    if not (is_hmetis or is_one_count or are_counts):
        return
    header, advice, other = "counts of vertices and hyperedges", "use --format table", "use --format list"
    if signed:
        advice, other = "put # before it", "end every line with 0"
    elif is_hmetis and are_numbers and "0" not in labels:
        header, advice = "an hMETIS header", "use --format hmetis"
    line = f"{grid.at(0)}, {shown(' '.join(map(str, first)))},"
    # In a small list, an ordinary first row often fits by chance.
    is_exact = rows > 2 and not grid.recurs(0).all() and min(abs(n - vertices) for n in first) <= 1
    is_set, stands_out = len(set(first)) == len(first), rows > 1 and (np.ptp(grid.sizes) or is_exact)
    if separator not in (",", ";") and (stands_out or not is_set):
        raise InputError(f"{line} looks like {header}. If so, {advice}." + f" If not, {other}." * is_set)
    yield f"{line} was read as a hyperedge, though it would fit as {header}. If it is that, {advice}."

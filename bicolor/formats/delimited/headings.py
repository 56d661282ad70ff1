"""Titles and headers: which first rows are no hyperedges, and what a column's heading says of it.

A row that may be either stays, with a note. One hyperedge too many cannot make a wrong colouring right.
"""

import re
from collections.abc import Collection

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown

from .grid import DECIMAL, FLOAT, MISSING, WHOLE, WORD, Grid, kind_of
from .layout import MOST_HEADINGS, Layout

Header = dict[int, str]  # by column; an index column has the empty heading

_SAMPLE = 1000
_ID = r"s?(?:[ _.-]?(?:ids?|names?|index|label|no))?"
_REMARK = r"notes?|comments?|remarks?|description|weight"
VERTEX = re.compile(
    rf"(?:node|vertex|vertices|member|item|name|author|person|variable|actor|user|student|player|gene){_ID}",
    re.IGNORECASE,
)
EDGE = re.compile(
    rf"(?:(?:hyper[ _-]?)?edge|net|group|clause|constraint|set|team|committee|paper|simplex){_ID}",
    re.IGNORECASE,
)
OTHER = re.compile(
    r"id|index|idx|row|key|(?:cell[ _]|edge[ _])?weights?|size|count|time|timestamp|date|year|unnamed: 0"
    r"|label|title|type|category|value|score|cost|capacity|distance|length|" + _REMARK,
    re.IGNORECASE,
)
_SERIAL = re.compile(
    r"(?:nodes?|vertex|vertices|members?|source|target|from|to|col|column|field|item|names?|author|person"
    r"|var|variable|first|second|third|v|n|x)[ _.-]?(?:[0-9]+|[a-z]\b|ids?)?",
    re.IGNORECASE,
)


def names_vertices(heading: str) -> bool:
    return bool(_SERIAL.fullmatch(heading) or VERTEX.fullmatch(heading) or heading.isdigit())


def are_column_names(words: Collection[str]) -> bool:
    """Whether two or more words are plainly headings, as opposed to names like Tom or v1."""
    plain = [
        word
        for word in words
        if _is_known(word) and re.fullmatch(r"[^\W\d_]{4,}(?:[ _][^\W\d]{2,})?|to|id", word)
    ]
    return len(plain) >= 2 and not all(map(EDGE.fullmatch, words))


def split_off(
    grid: Grid, layout: Layout, notes: list[str], *, forced: bool = False, numbered: bool = True
) -> tuple[Header | None, Grid]:
    """The header and the rows below it. It is empty where there is only a title, and None with neither.

    With ``forced`` there is one. Without ``numbered``, a row 0, 1, 2 over numbers is never taken for one.
    """
    top = grid.top(_SAMPLE)
    count = _above_numbers(top) or _above_names(grid, layout.separator)
    if count + 1 < len(grid) and (grid.sizes[:count] == 1).all():
        rest = grid.below(count)
        count += _heads_columns(rest, layout) or _is_numbered(rest, layout, numbered and not forced, notes)
    count = count or int(forced and len(grid) > 0)
    if not count:
        if len(grid) > 1 and (grid.kinds[grid.row(0)] >= MISSING).all() and not grid.recurs(0).any():
            notes.append(
                f"{grid.at(0)} was read as a hyperedge, though none of its names occurs again. "
                "If it is a title or a header, put # before it."
            )
        return None, grid
    for row in range(count):
        words = shown(" ".join(grid.words(row).values()))
        notes.append(f"{grid.at(row)} was skipped as a title or a header: {words}.")
    # The header may stand above a row of units.
    known = (row for row in reversed(range(count)) if are_column_names(grid.words(row).values()))
    last = next((row for row in known if grid.sizes[row] >= grid.sizes[count - 1]), count - 1)
    header, body = grid.words(last), grid.below(count)
    if _lacks_corner(header, body, layout):
        return {0: "", **{column + 1: word for column, word in header.items()}}, body
    fits = bool((body.widths == grid.widths[last]).all())
    is_known = all(map(_is_known, header.values()))
    if len(header) < 2 - (0 not in header and fits) or not (layout.separator or is_known or fits):
        return {}, body
    if 0 not in header and len(body.column(0)) == len(body):
        header[0] = ""
    return header, body


def _is_known(word: str) -> bool:
    return any(pattern.fullmatch(word) for pattern in (_SERIAL, VERTEX, EDGE, OTHER))


def _above_numbers(top: Grid) -> int:
    """Rows of words that do not recur, over numbers. A few words among those are reported later."""
    count = 0
    while count < min(MOST_HEADINGS, len(top) - 1):
        wordy = top.kinds[top.row(count)] == WORD
        if 2 * wordy.sum() < len(wordy) or top.recurs(count)[wordy].any():
            break
        if not wordy.all() and count and are_column_names(top.words(count - 1).values()):
            break  # under a header, the data begin
        census = top.below(count + 1).census
        named = set(np.flatnonzero((census[:, WORD] > 0) & (census[:, :MISSING].sum(axis=1) == 0)).tolist())
        if not wordy.all() and {c for c, word in top.words(count).items() if kind_of(word) == WORD} <= named:
            break  # its words stand where every row has one
        count += 1
    below = top.kinds[top.values[top.offsets[count] :]]
    return count if (below < MISSING).sum() >= 3 * (below == WORD).sum() and (below < MISSING).any() else 0


def _above_names(grid: Grid, separator: str | None) -> int:
    """A row of the usual column names under any shorter rows, or else titles of several words in one cell.

    None of their words may recur.
    """
    titles, top = 0, grid.top(_SAMPLE)
    for count in range(min(MOST_HEADINGS, len(grid) - 1)):
        row = list(grid.words(count).values())
        if grid.recurs(count).any():
            break
        if (grid.sizes[titles:count] < len(row)).all() and _reads_as_header(row, top.below(count + 1)):
            return count + 1
        titles += titles == count and bool(separator) and len(row) == 1 and " " in row[0]
    return titles


def _reads_as_header(row: list[str], below: Grid) -> bool:
    """v1, v2, v3 is a header, unless the other vertices are named likewise."""
    series = [word for word in row if word[-1].isdigit() and _SERIAL.fullmatch(word)]
    stem = series[0].rstrip("0123456789") if series else ""
    if len(series) > 1 and any(
        series == [f"{stem}{first + i}" for i in range(len(series))] for first in (0, 1)
    ):
        return not any(label.rstrip("0123456789") == stem for label in below.labels)
    if are_column_names(row) or (len(row) > 2 and re.fullmatch(_REMARK, row[-1], re.IGNORECASE)):
        return True
    return all(map(_is_known, row)) and not any(map(_SERIAL.fullmatch, below.words(0).values()))


def _heads_columns(grid: Grid, layout: Layout) -> bool:
    """Whether the first row stands over an index, or is words over two columns of numbers."""
    first, wordy = grid.words(0), grid.kinds[grid.row(0)] == WORD
    body = grid.top(_SAMPLE).below(1)
    if 0 not in first and len(body) > 1 and body.counts_rows(0) and body.words(0)[0] == "0":
        return True
    if not wordy.all() or grid.recurs(0).any():
        return False
    if (0 not in first and body.counts_rows(0)) or _lacks_corner(first, body, layout):
        return True
    census = body.census
    numeric = (census[:, WORD] == 0) & (census[:, :MISSING].sum(axis=1) > 0)
    return len(first) == len(census) and numeric.sum() >= 2


def _is_numbered(grid: Grid, layout: Layout, may_judge: bool, notes: list[str]) -> bool:
    """Whether the first row is 0, 1, 2, …, as pandas heads the columns that have no names."""
    first = grid.words(0)
    numbers = {
        column: word for column, word in first.items() if not (OTHER.fullmatch(word) or EDGE.fullmatch(word))
    }
    if len(numbers) < 2 or any(word != str(number) for number, word in enumerate(numbers.values())):
        return False
    body = grid.below(1)
    if _lacks_corner(first, body, layout):
        return True
    if (body.widths > grid.widths[0]).any() or (layout.separator and (body.widths < grid.widths[0]).any()):
        return False
    census = body.census
    other_kind = (census[:, WHOLE] == 0) & (census[:, [FLOAT, DECIMAL, WORD]].sum(axis=1) > 0)
    if len(numbers) < len(first) or other_kind.any() or (0 not in first and body.is_key(0)):
        return True
    if not may_judge:
        return False
    recurs = grid.recurs(0)
    # Data numbered from 1 have no vertex 0, and a list numbered from 0 leaves no number out.
    is_unbroken = set(grid.labels) == set(map(str, range(len(grid.labels))))
    if layout.separator and not recurs[0] and (recurs[1:].all() or not is_unbroken):
        if len(first) > 2 and len(grid) > 2 and grid.counts_rows(0):
            raise InputError(
                f"{grid.at(0)} may number the columns, which takes --format table. Or column 1 numbers the "
                "rows, which takes --format indexed. If every cell is a vertex, use --format list."
            )
        notes.append(
            f"{grid.at(0)} numbers the columns, as pandas does. If it is a hyperedge, use --format list."
        )
        return True
    if layout.separator or (not recurs[0] and len(first) > 2 and (body.widths == len(first)).all()):
        notes.append(
            f"{grid.at(0)} was read as a hyperedge, though it may number the columns, as pandas does. "
            "If it is a header, use --format table."
        )
    return False


def _lacks_corner(header: Header, body: Grid, layout: Layout) -> bool:
    """Whether the rows start with their names, which have no heading, as in R or a printed DataFrame."""
    if len(header) < 2 or 0 not in header or not len(body) or (body.widths != len(header) + 1).any():
        return False
    words = list(header.values())
    if words == list(map(str, range(len(words)))):
        return body.counts_rows(0) and re.match(r"\n* +0 ", layout.text) is not None
    if layout.sample[0].startswith('"') and layout.sample[-1].startswith('"'):
        return body.counts_rows(0) or (body.is_key(0) and not layout.sample[-1].endswith('"'))
    return body.counts_rows(0) and (all(map(_is_known, words)) or re.match(r"\n* ", layout.text) is not None)

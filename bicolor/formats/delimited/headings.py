"""Titles and headers: the first rows that can be no hyperedges, and what a column's heading says of it."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from bicolor.labels import shown
from bicolor.numerics.jit import Array

from ..source import Doubt
from .grid import DECIMAL, FLOAT, MISSING, WHOLE, WORD, Grid
from .layout import MOST_HEADINGS, SAMPLE, Layout

Header = dict[int, str]  # by column; an index column has the empty heading

_ID = r"s?(?:[ _.-]?(?:ids?|names?|index|label|no))?"
_PLAIN = re.compile(r"[^\W\d_]{4,}(?:[ _][^\W\d]{2,})?|to|id")
_REMARK = r"(?i)notes?|comments?|remarks?|description|weight"
_VERTICES = "node|vertex|vertices|member|item|name|author|person|variable|actor|user|student|player|gene"
_EDGES = "(?:hyper[ _-]?)?edge|net|group|clause|constraint|set|team|committee|paper|simplex"
VERTEX, EDGE = (re.compile(f"(?i)(?:{words}){_ID}") for words in (_VERTICES, _EDGES))
OTHER = re.compile(
    _REMARK + r"|id|index|idx|row|key|(?:cell[ _]|edge[ _])?weights?|size|count|time|timestamp|date|year"
    r"|unnamed: 0|label|title|type|category|value|score|cost|capacity|distance|length"
)
SERIAL = re.compile(
    r"(?i)(?:nodes?|vertex|vertices|members?|source|target|from|to|col|column|field|item|names?|author|person"
    r"|var|variable|first|second|third|v|n|x)[ _.-]?(?:[0-9]+|[a-z]\b|ids?)?"
)


class _Row(NamedTuple):
    """A row that may be a heading."""

    cells: Header
    is_word: Array  # of each cell
    is_apart: bool  # none of its labels occurs further down
    width: int
    body: Grid  # the first rows below it
    layout: Layout


def split_off(grid: Grid, layout: Layout, notes: list[str], force: bool) -> tuple[Header | None, Grid]:
    """The header and the rows below it. It is empty where there is only a title, and None with neither."""
    count = _count(grid, layout) or int(force and len(grid) > 0)
    if not count:
        return None, grid
    rows, body = [grid.words(row) for row in range(count)], grid.below(count)
    for row, words in enumerate(rows):
        notes.append(f"{grid.at(row)} was skipped as a title or a header: {shown(' '.join(words.values()))}.")
    is_weak = len(rows[0]) == 1 or all(len(word) == 1 and _is_known(word) for word in rows[0].values())
    is_odd = [not (word.isdigit() or _is_known(word)) for word in rows[-1].values()]
    if any(is_odd) and any(map(str.isdigit, rows[-1].values())) and len(is_odd) in body.sizes and not force:
        notes[-1] = Doubt(f"{notes[-1]} If it is a hyperedge with a slip, mend that.")
    elif count == 1 and is_weak and body.census[:, WORD].any() and not force:
        notes[-1] = Doubt(f"{notes[-1]} If it is a hyperedge, use --format list.")
    # The header may stand above a row of units.
    named = [r for r in range(count) if are_column_names(rows[r].values()) and len(rows[r]) >= len(rows[-1])]
    last = max(named, default=count - 1)
    header, fits = rows[last], bool((body.widths == grid.widths[last]).all())
    if _lacks_corner(header, body, layout):
        return {0: "", **{column + 1: word for column, word in header.items()}}, body
    is_phrase = len(header) == 2 and re.match(r"[0-9]+ ", header.get(1, ""))  # "Teams, 2024 edition"
    is_aligned = layout.separator or fits or all(map(_is_known, header.values()))
    if len(header) < 2 - (0 not in header and fits) or is_phrase or not is_aligned:
        return {}, body
    return {0: ""} | header if len(body.column(0)) == len(body) else header, body


def are_column_names(words: Collection[str]) -> bool:
    """Whether two or more words are plainly headings, as opposed to names like Tom or v1."""
    count = sum(_is_known(word) and bool(_PLAIN.fullmatch(word)) for word in words)
    return count >= 2 and not all(map(EDGE.fullmatch, words))


def numbers_columns(words: Collection[str]) -> bool:
    """Whether they are 0, 1, 2, …, as pandas heads the columns that have no names."""
    return len(words) > 1 and all(word == str(number) for number, word in enumerate(words))


def stem_of(words: Collection[str]) -> str:
    """The v of a series v1, v2, v3 among the words, or nothing."""
    series = [word for word in words if word[-1].isdigit() and SERIAL.fullmatch(word)]
    stem = series[0][:-1] if len(series) > 1 else ""
    return stem * any(series == [f"{stem}{first + i}" for i in range(len(series))] for first in (0, 1))


def _count(grid: Grid, layout: Layout) -> int:
    """The rows down to the last that a rule takes for a heading."""
    top, count, are_words, is_headed = grid.top(SAMPLE), 0, True, False
    for place in range(min(MOST_HEADINGS, len(grid))):
        is_word, recurs, above = grid.kinds[grid.row(place)] == WORD, grid.recurs(place), grid.sizes[:place]
        body = top.below(place + 1)
        row = _Row(grid.words(place), is_word, not recurs.any(), grid.widths[place], body, layout)
        are_words &= is_word.mean() >= (1 if is_headed else 0.5) and not recurs[is_word].any()
        is_under_titles = count == place and (above == 1).all()
        if (
            (are_words and _is_over_numbers(row))
            or (row.is_apart and (above < len(is_word)).all() and _names_columns(row))
            or (
                is_under_titles and len(body) and (_is_title(row) or _heads_columns(row) or _is_numbered(row))
            )
        ):
            count = place + 1
        if not (are_words or row.is_apart):
            break
        is_headed = are_column_names(row.cells.values())
    return count


def _is_over_numbers(row: _Row) -> bool:
    """Three quarters of the cells below are numbers. A row with numbers and the usual words is no heading."""
    numbers, words = row.body.census[:, :MISSING].sum(axis=1), row.body.census[:, WORD]
    usual = np.isin(list(row.cells), np.flatnonzero((words > 0) & (numbers == 0)))
    is_unusual = bool(row.is_word.all() or not usual[row.is_word].all())
    return is_unusual and numbers.sum() >= max(1, 3 * words.sum())


def _names_columns(row: _Row) -> bool:
    """Such words as 'source' and 'target'. v1, v2, v3 count unless the other vertices are named likewise."""
    words, stem = list(row.cells.values()), stem_of(row.cells.values())
    if not len(row.body):
        return are_column_names(words) or stem.endswith((" ", "_"))
    if stem and not any(label.rstrip("0123456789") == stem for label in row.body.labels):
        return True
    if are_column_names(words) or (len(words) > 2 and re.fullmatch(_REMARK, words[-1])):
        return True
    is_like_the_next = stem or any(map(SERIAL.fullmatch, row.body.words(0).values()))
    return all(map(_is_known, words)) and not is_like_the_next


def _is_title(row: _Row) -> bool:
    """A phrase or a column's name, alone in its row."""
    word, *others = row.cells.values()
    is_phrase = " " in word and row.layout.separator is not None
    is_heading = _is_known(word) and not any(map(SERIAL.fullmatch, row.body.words(0).values()))
    return not others and row.is_apart and (is_phrase or is_heading)


def _heads_columns(row: _Row) -> bool:
    """Words over two columns of numbers or over an index, or any row over an index from 0."""
    body, is_worded = row.body, bool(row.is_word.all()) and row.is_apart
    if 0 not in row.cells and body.counts_rows(0):
        return is_worded or (len(body) > 1 and body.words(0)[0] == "0")
    numeric = (body.census[:, WORD] == 0) & body.census[:, :MISSING].any(axis=1)
    is_over_numbers = len(row.cells) == len(numeric) and numeric.sum() >= 2
    return is_worded and (is_over_numbers or _lacks_corner(row.cells, body, row.layout))


def _is_numbered(row: _Row) -> bool:
    """0, 1, 2, … beside an index or a named column, or over a column that has no plain whole number."""
    numbers = [word for word in row.cells.values() if not (OTHER.fullmatch(word) or EDGE.fullmatch(word))]
    body, census = row.body, row.body.census
    fits = (body.widths == row.width if row.layout.separator else body.widths <= row.width).all()
    is_unlike = ((census[:, WHOLE] == 0) & census[:, [FLOAT, DECIMAL, WORD]].any(axis=1)).any()
    is_header = len(numbers) < len(row.cells) or is_unlike or (0 not in row.cells and body.is_key(0))
    return numbers_columns(numbers) and ((fits and is_header) or _lacks_corner(row.cells, body, row.layout))


def _lacks_corner(header: Header, body: Grid, layout: Layout) -> bool:
    """Whether the rows start with their names, which have no heading, as in R or a printed DataFrame."""
    if len(header) < 2 or 0 not in header or not len(body) or (body.widths != len(header) + 1).any():
        return False
    if numbers_columns(header.values()):
        return body.counts_rows(0) and re.match(r"\n* +0 ", layout.text) is not None
    if layout.sample[0].startswith('"') and layout.sample[-1].startswith('"'):
        return body.counts_rows(0) or (body.is_key(0) and not layout.sample[-1].endswith('"'))
    is_indented = re.match(r"\n* ", layout.text) is not None
    return body.counts_rows(0) and (is_indented or all(map(_is_known, header.values())))


def _is_known(word: str) -> bool:
    return any(pattern.fullmatch(word) for pattern in (SERIAL, VERTEX, EDGE, OTHER))

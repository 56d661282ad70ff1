"""Titles and headers: the first rows that can be no hyperedges, and what a column's heading says of it."""

import re
from collections.abc import Collection
from typing import NamedTuple

from bicolor.labels import shown
from bicolor.numerics.jit import Array

from ..source import Doubt
from .grid import MISSING, NEGATIVE, WHOLE, WORD, Grid
from .layout import MOST_HEADINGS, SAMPLE, Layout

Header = dict[int, str]  # by column; an index column has the empty heading

_ID = r"s?(?:[ _.-]?(?:ids?|names?|index|label|no))?"
_REMARK = r"(?i)notes?|comments?|remarks?|description|weight"
VERTEX = re.compile(
    rf"(?i)(?:node|vertex|vertices|member|item|name|author|person|variable|actor|user|student|player|gene){_ID}"
)
EDGE = re.compile(
    rf"(?i)(?:(?:hyper[ _-]?)?edge|net|group|clause|constraint|set|team|committee|paper|simplex){_ID}"
)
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
    recurs: Array  # whether each cell's label occurs further down
    width: int
    body: Grid  # the first rows below it
    layout: Layout


def split_off(
    grid: Grid, layout: Layout, notes: list[str], forced: bool = False
) -> tuple[Header | None, Grid]:
    """The header and the rows below it. It is empty where there is only a title, and None with neither."""
    count = _count(grid, layout) or int(forced and len(grid) > 0)
    if not count:
        return None, grid
    for row in range(count):
        note = (
            f"{grid.at(row)} was skipped as a title or a header: {shown(' '.join(grid.words(row).values()))}."
        )
        is_like_a_name = (
            count == 1 and grid.sizes[0] == 1 and grid.kinds[grid.values[-1]] == WORD and not forced
        )
        notes.append(Doubt(f"{note} If it is a hyperedge, use --format list.") if is_like_a_name else note)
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
    return {0: ""} | header if len(body.column(0)) == len(body) else header, body


def are_column_names(words: Collection[str], more: str = "") -> bool:
    """Whether two or more words are plainly headings, as opposed to names like Tom or v1."""
    plain = rf"[^\W\d_]{{4,}}(?:[ _][^\W\d]{{2,}}{more})?|to|id"
    count = sum(_is_known(word) and bool(re.fullmatch(plain, word)) for word in words)
    return count >= 2 and not all(map(EDGE.fullmatch, words))


def numbers_columns(words: Collection[str]) -> bool:
    """Whether they are 0, 1, 2, …, as pandas heads the columns that have no names."""
    return len(words) > 1 and all(word == str(number) for number, word in enumerate(words))


def _count(grid: Grid, layout: Layout) -> int:
    """The rows down to the last that a rule takes for a heading."""
    top, count, all_wordy = grid.top(SAMPLE), 0, True
    for place in range(min(MOST_HEADINGS, len(grid))):
        is_word = grid.kinds[grid.row(place)] == WORD
        row = _Row(
            grid.words(place), is_word, grid.recurs(place), grid.widths[place], top.below(place + 1), layout
        )
        above = grid.sizes[:place]
        is_wordy = 2 * is_word.sum() >= len(is_word) and not row.recurs[is_word].any()
        all_wordy &= is_wordy and (
            is_word.all() or not place or not are_column_names(grid.words(place - 1).values())
        )
        if (
            (all_wordy and _is_over_numbers(row))
            or ((above < len(is_word)).all() and _names_columns(row))
            or (count == place and (above == 1).all() and any(rule(row) for rule in _UNDER_TITLES))
        ):
            count = place + 1
        if not all_wordy and row.recurs.any():
            break
    return count


def _is_over_numbers(row: _Row) -> bool:
    """Three quarters of the cells below are numbers. A row with numbers and the usual words is no heading."""
    numbers, words = row.body.census[:, :MISSING].sum(axis=1), row.body.census[:, WORD]
    columns = [column for column, is_word in zip(row.cells, row.is_word, strict=True) if is_word]
    is_usual = not row.is_word.all() and all(c < len(words) and words[c] and not numbers[c] for c in columns)
    return numbers.sum() >= max(1, 3 * words.sum()) and not is_usual


def _names_columns(row: _Row) -> bool:
    """Such words as 'source' and 'target'. v1, v2, v3 count unless the other vertices are named likewise."""
    words = list(row.cells.values())
    if row.recurs.any() or not len(row.body):
        return not row.recurs.any() and are_column_names(words, more="|[ _]?[0-9]")
    series = [word for word in words if word[-1].isdigit() and SERIAL.fullmatch(word)]
    stem = series[0].rstrip("0123456789") if series else ""
    if len(series) > 1 and any(series == [f"{stem}{i + j}" for j in range(len(series))] for i in (0, 1)):
        return not any(label.rstrip("0123456789") == stem for label in row.body.labels)
    if are_column_names(words) or (len(words) > 2 and re.fullmatch(_REMARK, words[-1])):
        return True
    return all(map(_is_known, words)) and not any(map(SERIAL.fullmatch, row.body.words(0).values()))


def _is_title(row: _Row) -> bool:
    """Several words in a single cell."""
    is_phrase = len(row.cells) == 1 and " " in next(iter(row.cells.values())) and row.is_word.all()
    return bool(is_phrase and row.layout.separator and len(row.body) and not row.recurs.any())


def _heads_columns(row: _Row) -> bool:
    """Words over two columns of numbers or over an index, or any row over an index from 0."""
    body, is_apart = row.body, row.is_word.all() and not row.recurs.any()
    if (
        0 not in row.cells
        and body.counts_rows(0)
        and (is_apart or (len(body) > 1 and body.words(0)[0] == "0"))
    ):
        return True
    numeric = (body.census[:, WORD] == 0) & body.census[:, :MISSING].any(axis=1)
    is_over_numbers = len(row.cells) == len(numeric) and numeric.sum() >= 2
    return bool(is_apart and (is_over_numbers or _lacks_corner(row.cells, body, row.layout)))


def _is_from_pandas(row: _Row) -> bool:
    """0, 1, 2, … beside an index or a named column, or over a column that has no plain whole number."""
    numbers = [word for word in row.cells.values() if not (OTHER.fullmatch(word) or EDGE.fullmatch(word))]
    body = row.body
    if not numbers_columns(numbers) or not len(body) or _lacks_corner(row.cells, body, row.layout):
        return numbers_columns(numbers) and len(body) > 0
    fits = (body.widths == row.width if row.layout.separator else body.widths <= row.width).all()
    is_unlike = (body.census[:, WHOLE] == 0) & (body.census.sum(axis=1) > body.census[:, MISSING])
    is_unlike &= body.census[:, NEGATIVE] == 0
    return bool(
        fits and (len(numbers) < len(row.cells) or is_unlike.any() or (0 not in row.cells and body.is_key(0)))
    )


_UNDER_TITLES = (_is_title, _heads_columns, _is_from_pandas)


def _lacks_corner(header: Header, body: Grid, layout: Layout) -> bool:
    """Whether the rows start with their names, which have no heading, as in R or a printed DataFrame."""
    if len(header) < 2 or 0 not in header or not len(body) or (body.widths != len(header) + 1).any():
        return False
    if numbers_columns(header.values()):
        return body.counts_rows(0) and re.match(r"\n* +0 ", layout.text) is not None
    if layout.sample[0].startswith('"') and layout.sample[-1].startswith('"'):
        return body.counts_rows(0) or (body.is_key(0) and not layout.sample[-1].endswith('"'))
    return body.counts_rows(0) and (
        all(map(_is_known, header.values())) or layout.text.lstrip("\n")[0] == " "
    )


def _is_known(word: str) -> bool:
    return any(pattern.fullmatch(word) for pattern in (SERIAL, VERTEX, EDGE, OTHER))

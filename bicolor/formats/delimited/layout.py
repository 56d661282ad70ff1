"""From text to a grid of cells: comments, the separator and quotes."""

import csv
import itertools
import re
import unicodedata
from typing import NamedTuple

import numpy as np

from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

from ..limits import Limits
from ..text import blocks, count_words, line_at, lines
from .grid import Grid, kinds_of

MOST_HEADINGS = 5
SAMPLE = 1000  # lines that decide the separator and the headings

_EMPTY, _END = -1, -2
_LINE_END, _BREAK = "\0", "\1"  # no decoded text holds these; the second is a line break inside quotes
_ODD_QUOTES = re.compile(r'^(?:[^"\n]*+"[^"\n]*+")*+[^"\n]*+"[^"\n]*+$', re.MULTILINE)
_QUOTED_ROW = re.compile(
    r'^(?![ \t]*(?:[#%]|//))(?:[^"\n]++|(?<![^,;\t\n ])(?:"[^"]*+")++(?![^,;\t\n]))++$', re.MULTILINE
)
_QUOTED = re.compile(r'"[^"]*"')
_COMMENT = re.compile(r"\n[ \t]*(?:#|%|//).*")
_LATE_COMMENT = re.compile(r'# (?<=[ \t]# )[^"\n]*("?)')
_HASHTAGS = re.compile(r"\n[ \t]*#\w+[ \t,;]+#\w")
_ERROR_CELL = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)(?![^,;\t\n])")
_DECLARED = re.compile(r'\s*"?sep=([,;\t|])"?(?=\n)')  # Excel's way to name the separator
_BRACKETED = re.compile(r"^[ \t]*[\[{(](.*)[\]})],?[ \t]*$", re.MULTILINE)
_PYTHON_STRING = re.compile(r"""(?<![^\s,])'([^'"\n]*)'(?![^\s,])""")
_ATTRIBUTES = re.compile(r"\{(?<=[ \t,;]\{)(?:\}|['\"][^\n'\"{]*['\"]: .*)")  # as networkx ends each line


class Layout(NamedTuple):
    text: str  # with its comments blanked
    separator: str | None  # None stands for any white space
    sample: list[str]  # the first lines
    pairs: bool  # each line was an edge with its attributes

    @property
    def separators(self) -> str:
        return self.separator or " \t,;"

    def grid(self, limits: Limits, cells_per_link: int = 1) -> Grid:
        # Slack for a title, and for separators inside quotes. The exact count follows.
        most = 1000 + limits.links * cells_per_link * (4 if '"' in self.text else 1)
        if count_words(self.text, self.separators, most) > most:
            raise limits.too_many_links()
        grid = _split(self.text, self.separator)
        if self.pairs and (other := np.flatnonzero(grid.sizes != 2)).size:
            raise InputError(
                f"{grid.at(other[0])} must be an edge's two ends before its attributes. "
                "Where names hold spaces or commas, write the list with tabs."
            )
        return grid


def lay_out(text: str, literal: bool, notes: list[str]) -> Layout:
    separator = None
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    if not literal:
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
    if '"' in text and _ODD_QUOTES.search(
        text
    ):  # each row goes on its first line, and leaves the others blank
        text = _QUOTED_ROW.sub(lambda row: row[0].replace("\n", _BREAK) + "\n" * row[0].count("\n"), text)
        if _BREAK in text:
            notes.append(f"line {line_at(text, text.index(_BREAK))} has a line break inside a quoted name.")
    if any(mark in text for mark in "#%/"):
        if not literal and (error := _ERROR_CELL.search(text)):
            raise InputError(f"line {line_at(text, error.start())} holds a spreadsheet's error, {error[0]}.")
        if tags := _HASHTAGS.search("\n" + text):
            raise InputError(
                f"line {line_at(text, tags.start())} may be a comment, or names that start with #. "
                "Put a space after a comment's #, and such names in quotes."
            )
        text = _COMMENT.sub("\n", "\n" + text)[1:]
        text = _LATE_COMMENT.sub(lambda found: found[0] if found[1] else "", text)  # unless inside quotes
    sample = _sample(text)
    pairs = not literal and bool(sample) and all(map(_ATTRIBUTES.search, sample))
    if pairs:
        if any(not line.endswith("{}") for line in sample):
            notes.append("the edges' attributes are ignored.")
        sample = _sample(text := _ATTRIBUTES.sub("", text))
    elif not literal and sample and all(map(_BRACKETED.match, sample[len(sample) > 2 :])):
        text = _BRACKETED.sub(r"\1", text)
        sample = _sample(text := _PYTHON_STRING.sub(r'"\1"', text) if "'" in text else text)
    return Layout(text, separator or _separator(sample, text, literal), sample, pairs)


def _sample(text: str) -> list[str]:
    return [line[:10_000] for _, line in itertools.islice(lines(text), SAMPLE)]


def _separator(sample: list[str], text: str, literal: bool) -> str | None:
    """The one that the most lines use. Spaces count only on lines that have no other."""
    bare = [_QUOTED.sub("q", line).strip(",; \t") for line in sample]
    numeric = [line for line in bare if re.fullmatch(r"[0-9\s,;]+", line)]
    has_say = not literal and not all(map(str.isdigit, numeric))
    if has_say and len(numeric) >= len(bare) - MOST_HEADINGS and bare[-1] == numeric[-1]:
        bare = numeric  # a title has no say
        if not any("," in line or ";" in line for line in bare):
            body = text[max(text.find(bare[0]), 0) :]
            has_spaces = "\t" not in body or (" " in body and re.search(r" (?<=[0-9] ) *[0-9]", body))
            return None if has_spaces else "\t"
    votes: dict[str | None, int] = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    votes[None] = sum(len(line.split()) > 1 and not re.search("[\t;,]", line) for line in bare)
    best = max(votes, key=votes.__getitem__)
    return best if votes[best] else None


def _split(text: str, separator: str | None) -> Grid:
    index = _Labels()
    parts: list[tuple[Array, ...]] = [(np.empty(0, np.int32),) * 5]
    for first, block in blocks(text):
        words = _cells(block + "\n", separator, first)
        cells = np.fromiter(map(index.__getitem__, words), np.int32, len(words))
        cells = cells if separator else cells[cells != _EMPTY]
        ends, filled = np.flatnonzero(cells == _END), np.flatnonzero(cells >= 0)
        starts, sizes = np.append(0, ends[:-1] + 1), np.diff(np.searchsorted(filled, ends), prepend=0)
        used, columns = np.flatnonzero(sizes), filled - np.repeat(starts, sizes)
        part = cells[filled], columns, sizes[used], first + used, (ends - starts)[used]
        parts.append(tuple(each.astype(np.int32) for each in part))
    values, columns, sizes, numbers, widths = map(np.concatenate, zip(*parts, strict=True))
    offsets = np.append(0, np.cumsum(sizes))
    return Grid(index.labels, kinds_of(index.labels), values, columns, offsets, numbers, widths)


class _Labels(dict[str, int]):
    """From a cell as it is written to its label's index. Each distinct cell is trimmed only once."""

    def __init__(self) -> None:
        super().__init__({"": _EMPTY, _LINE_END: _END})
        self.labels: list[str] = []

    def __missing__(self, cell: str) -> int:
        if (label := cell.replace(_BREAK, "\n").strip()) == cell:
            self.labels.append(label)
        self[cell] = len(self.labels) - 1 if label == cell else self[label]
        return self[cell]


def _cells(block: str, separator: str | None, first_line: int) -> list[str]:
    """The cells of several lines, untrimmed and perhaps empty, with a mark after each line."""
    gap = separator or " "
    if separator is None and any(mark in block for mark in '",;'):
        block = "\n".join(line.rstrip(",; \t").replace("\t", " ") for line in block.split("\n"))
    if '"' not in block:
        return block.replace("\n", gap + _LINE_END + gap).split(separator)
    lines, cells, number = block.split("\n"), [], 0
    try:
        for row in (reader := csv.reader(lines, delimiter=gap, skipinitialspace=True)):
            if reader.line_num > number + 1 or lines[number].count('"') % 2:
                raise InputError(f"line {first_line + number} has a quotation mark that is not closed.")
            cells += [*row, _LINE_END]
            number += 1
    except csv.Error as error:
        raise InputError(f"line {first_line + number}: {error}.") from None
    return cells

"""Lines of whole numbers, which is all that most formats with a header hold."""

import re
from typing import NamedTuple

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown
from bicolor.numerics.jit import Array, kernel

from .limits import Limits
from .text import count_words

_SPACE, _LINE_FEED, _PLUS, _MINUS, _ZERO = b" \n+-0"
_WORD = re.compile(rb"\S+")


class Rows(NamedTuple):
    """Row r is ``values[offsets[r]:offsets[r + 1]]``, and stands on line ``lines[r]``. None is empty."""

    values: Array
    offsets: Array
    lines: Array

    def line_of(self, position: int) -> int:
        return int(self.lines[np.searchsorted(self.offsets, position, side="right") - 1])


def scan(text: str, first_line: int, most: int, limits: Limits) -> Rows:
    """The numbers in a text that has no comments. More than ``most`` of them are past the limits."""
    text = text.replace("\xa0", " ").replace("\u2212", "-")
    if "," in text or ";" in text:  # a spreadsheet pads its rows; between numbers a comma may be decimal
        text = re.sub(r"(?m)[,;][,; \t]*+(?:$|())", lambda found: "" if found[1] is None else found[0], text)
    count = count_words(text, " \t\v\f", most)
    if count > most:
        raise limits.too_many_links()
    data = text.encode() + b"\n"
    values, offsets = np.empty(count, np.int64), np.zeros(count + 1, np.int64)
    lines = np.empty(count, np.int32)
    rows, line, bad = _scan(np.frombuffer(data, np.uint8), first_line, values, offsets, lines)
    if bad >= 0:
        word = _WORD.findall(data, bad, bad + 200)[0].decode(errors="ignore")
        raise InputError(f"line {line}: {shown(word)} is not a whole number of at most 18 digits.")
    return Rows(values, offsets[: rows + 1], lines[:rows].copy())


@kernel
def _scan(data: Array, line: int, values: Array, offsets: Array, lines: Array) -> tuple[int, int, int]:
    """Fills the arrays. Returns the rows, the last line, and where a bad word starts, or −1."""
    count = rows = at = 0
    while at < len(data):
        if data[at] > _SPACE:
            start, value = at, 0
            if data[at] == _MINUS or data[at] == _PLUS:
                at += 1
            first = at
            while _ZERO <= data[at] <= _ZERO + 9:
                value = 10 * value + (data[at] - _ZERO)
                at += 1
            if data[at] > _SPACE or not 0 < at - first <= 18:
                return rows, line, start
            values[count] = -value if data[start] == _MINUS else value
            count += 1
        if data[at] == _LINE_FEED:
            if count > offsets[rows]:
                lines[rows] = line
                rows += 1
                offsets[rows] = count
            line += 1
        at += 1
    return rows, line, -1

"""How a file of one hyperedge a line is laid out: its comments, its separator, its title and header."""

import csv
import itertools
import re
import unicodedata

import numpy as np

from bicolor.inputs import InputError

from .integers import Rows
from .text import line_at, lines, shown

LINE_END = "\0"  # no decoded text holds it

_SAMPLE = 1000  # lines that decide the separator
_MOST_HEADINGS = 5
_QUOTED = re.compile(r'"[^"]*"')
_COMMENT = re.compile(r"\n[ \t]*(?:#|%|//).*")
_LATE_COMMENT = re.compile(r'# (?<=[ \t]# )[^"\n]*("?)')
_HASHTAGS = re.compile(r"\n[ \t]*#\w+[ \t,;]+#\w")
_ERROR_CELL = re.compile(r"#(?:N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!)(?![^,;\t\n])")
_DECLARED = re.compile(r'\s*"?sep=([,;\t|])"?(?=\n)')  # Excel's way to name the separator
_BRACKETED = re.compile(r"^[ \t]*[\[{(](.*)[\]})],?[ \t]*$", re.MULTILINE)
_NUMBER = re.compile(r"[-+]?[0-9]+(?:\.[0-9]+)?")
_VERTEX_COLUMN = re.compile(
    r"(?:nodes?|vertex|vertices|members?|source|target|from|to|col|column|field|item|names?|author|person"
    r"|var|variable|first|second|third|v|n|x)[ _.-]?(?:[0-9]+|[a-z]\b|ids?)?",
    re.IGNORECASE,
)
_OTHER_COLUMN = re.compile(
    r"(?:hyper)?edge[ _-]?(?:id|name)?|id|index|weight|size|count|group|time|timestamp|date|unnamed: 0",
    re.IGNORECASE,
)


def prepare(text: str, literal: bool) -> tuple[str, str | None]:
    """The text with its comments blanked, and its separator. None stands for any white space."""
    separator = None
    if declared := _DECLARED.match(text):
        separator, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    if not literal:
        text = unicodedata.normalize("NFC", text).replace("\xa0", " ")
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
    sample = [line[:10_000] for _, line in itertools.islice(lines(text), _SAMPLE)]
    if not literal and sample and all(map(_BRACKETED.match, sample)):
        text = _BRACKETED.sub(r"\1", text)
    if not literal:
        _refuse_index_column(sample)
    return text, separator or _separator(sample, literal)


def cells(block: str, separator: str | None, first_line: int) -> list[str]:
    """The cells of several lines, untrimmed and perhaps empty, with LINE_END between the lines."""
    if '"' not in block and (separator or not ("," in block or ";" in block)):
        gap = separator or " "
        return block.replace("\n", gap + LINE_END + gap).split(separator)
    found = []
    for number, line in enumerate(block.split("\n"), first_line):
        found += [*_line_cells(line, separator, number), LINE_END]
    return found


def _line_cells(line: str, separator: str | None, number: int) -> list[str]:
    if separator is None:
        line = line.rstrip(",; \t").replace("\t", " ")
    if '"' not in line:
        return line.split(separator)
    if line.count('"') % 2:
        raise InputError(f"line {number} has a quotation mark that is not closed.")
    try:
        return next(csv.reader([line], delimiter=separator or " ", skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {number}: {error}.") from None


def heading_rows(labels: list[str], rows: Rows, separator: str | None, notes: list[str]) -> int:
    """How many of the first rows are a title or a header. Each gets a note, and so does a doubt."""
    top = [rows.values[start:stop] for start, stop in itertools.pairwise(rows.offsets[: _MOST_HEADINGS + 1])][
        : len(rows.lines) - 1
    ]
    words = [[labels[i] for i in row[:_SAMPLE]] for row in top]
    count = _above_numbers(labels, rows, words) or _above_names(labels, rows, words, separator)
    for line, row in zip(rows.lines, words[:count], strict=False):
        others = [word for word in row if _OTHER_COLUMN.fullmatch(word)]
        if others and len(row) > 1 and (separator or _is_header(row)):
            raise InputError(
                f"line {line} is a header with the column {shown(others[0])}, which holds no vertices. "
                "Each line must be one hyperedge's vertices, and nothing else."
            )
        notes.append(f"line {line} was skipped as a title or a header: {shown(' '.join(row))}.")
    if count == 0 and words and _is_apart(rows, 0) and not any(map(_NUMBER.fullmatch, words[0])):
        notes.append(
            f"line {rows.lines[0]} was read as a hyperedge, though none of its names occurs again. "
            "If it is a title or a header, put # before it."
        )
    return count


def _separator(sample: list[str], literal: bool) -> str | None:
    """The one that the most lines use. Spaces count only on lines that have no other."""
    bare = [_QUOTED.sub("q", line).strip(",; \t") for line in sample]
    numeric = [line for line in bare if re.fullmatch(r"[0-9\s,;]+", line)]
    has_say = not literal and not all(map(str.isdigit, numeric))
    if has_say and len(numeric) >= len(bare) - _MOST_HEADINGS and bare[-1] == numeric[-1]:
        bare = numeric  # a title has no say
        if not any("," in line or ";" in line for line in bare):
            return None
    votes: dict[str | None, int] = {mark: sum(mark in line for line in bare) for mark in "\t;,"}
    votes[None] = sum(len(line.split()) > 1 and not re.search("[\t;,]", line) for line in bare)
    best = max(votes, key=votes.__getitem__)
    return best if votes[best] else None


def _refuse_index_column(sample: list[str]) -> None:
    """A DataFrame saved with its index has an empty first heading, over the row numbers."""
    firsts = [re.split("[,;]", line, maxsplit=1)[0] for line in sample[:4]]
    if len(firsts) > 1 and firsts == ["", "0", "1", "2"][: len(firsts)] and sample[0].strip(",;"):
        raise InputError(
            "the first column numbers the rows, and holds no vertices. Save the table without it."
        )


def _above_numbers(labels: list[str], rows: Rows, words: list[list[str]]) -> int:
    """Rows of words that do not recur, over numbers. A few words among those are reported later."""
    count = 0
    for row in words:
        wordy = {word for word in row if not _NUMBER.fullmatch(word)}
        below = [labels[i] for i in rows.values[rows.offsets[count + 1] :][:_SAMPLE]]
        if 2 * sum(word in wordy for word in row) < len(row) or not wordy.isdisjoint(below):
            break
        count += 1
    below = [labels[i] for i in rows.values[rows.offsets[count] :][:_SAMPLE]]
    return count if len(list(filter(_NUMBER.fullmatch, below))) >= 0.75 * len(below) else 0


def _above_names(labels: list[str], rows: Rows, words: list[list[str]], separator: str | None) -> int:
    """Titles in a single cell, then a row of the usual column names. None of their words may recur."""
    for count, row in enumerate(words):
        if not _is_apart(rows, count):
            return count
        if _is_header(row):
            # v1, v2, v3 is no header where the other vertices are named likewise.
            following = rows.values[rows.offsets[count + 1] : rows.offsets[count + 2]]
            return count + (not any(_VERTEX_COLUMN.fullmatch(labels[i]) for i in following))
        if not (separator and len(row) == 1 and " " in row[0]):
            return count
    return len(words)


def _is_header(row: list[str]) -> bool:
    return all(_VERTEX_COLUMN.fullmatch(word) or _OTHER_COLUMN.fullmatch(word) for word in row)


def _is_apart(rows: Rows, row: int) -> bool:
    """Whether none of a row's labels occurs further down."""
    start, stop = rows.offsets[row : row + 2]
    return not np.isin(rows.values[stop:], rows.values[start:stop]).any()

"""The one place where bytes become text: encodings and line ends."""

import codecs
import io
import json
import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from bicolor.inputs import InputError
from bicolor.labels import shown

from .limits import Limits
from .packing import unpack

_CHUNK = 2**18
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_CONTAINERS = {
    (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"): "a zip archive or a spreadsheet's workbook",
    (b"BZh91AY", b"\xfd7zXZ", b"\x1f\x8b"): "compressed twice",
    (b"7z\xbc\xaf", b"\x28\xb5\x2f\xfd"): "compressed with 7z or zstd",
    (b"\x93NUMPY", b"\x89HDF", b"PAR1\x15", b"MATLAB 5.0"): "binary data of NumPy, HDF5, Parquet or MATLAB",
    (b"%PDF-", b"{\\rtf"): "a PDF or rich text",
}
_CONTROLS = [chr(code) for code in range(32) if chr(code) not in "\t\n\v\f\r"]
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def decode(data: bytes, limits: Limits) -> tuple[str, list[str]]:
    """The text of a file that may be compressed, and notes for the user."""
    return characters(unpack(io.BytesIO(data), limits))


def characters(data: bytes) -> tuple[str, list[str]]:
    """The text, with every line ending in a line feed, and notes for the user."""
    _refuse_container(data)
    text, notes = _decoded(data)
    # Files joined end to end keep their byte-order marks, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if "\x1b" in text:  # copied from a terminal
        text = _COLOUR_CODE.sub("", text)
    if text.startswith("```") and text.rstrip().endswith("\n```"):  # copied from Markdown
        text = text[text.index("\n") :].rstrip().removesuffix("```")
    for control in _CONTROLS:
        if (position := text.find(control)) >= 0:
            raise InputError(f"line {line_at(text, position)} holds binary data, not text.")
    if not text or text.isspace():
        raise InputError("the file is empty.")
    return text, notes


def first_lines(start: bytes) -> str:
    """The whole lines in the first bytes of a file, which may end inside a character."""
    _refuse_container(start)
    text = start.decode(_wide_encoding(start) or "utf-8", "ignore")
    text = characters(text.encode() + b"\n#")[0].removesuffix("\n#")  # the mark keeps it from being empty
    return text[: text.rfind("\n") + 1] or text


def load_json(text: str, limits: Limits) -> Any:
    if sum(map(text.count, ",{[")) > limits.json_values:
        raise InputError(f"the JSON holds too many values for the limit of {limits.links} links.")
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno} is not JSON: {error.msg}.") from None
    except (RecursionError, ValueError):
        raise InputError("the JSON is nested too deeply, or holds a number that is too long.") from None


def line_at(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def blocks(text: str) -> Iterator[tuple[int, str]]:
    """Runs of whole lines, each with its first line's number, so that no list of all lines is ever held."""
    start, number = 0, 1
    while start < len(text):
        stop = text.find("\n", start + 2**16) + 1 or len(text)
        block = text[start:stop]
        if not block.isspace():
            yield number, block
        start, number = stop, number + block.count("\n")


def lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped, each with its number."""
    for number, block in blocks(text):
        yield from (entry for entry in enumerate(map(str.strip, block.split("\n")), number) if entry[1])


def skip_title(text: str, notes: list[str]) -> None:
    """Note any text above a format's header."""
    if title := next(lines(text), None):
        notes.append(f"the text above the header was skipped, from line {title[0]}: {shown(title[1])}.")


def without_comments(text: str, marks: str) -> str:
    """Blank out from each word that starts with one of the marks to the end of its line."""
    if not any(mark in text for mark in marks):
        return text
    return re.sub(rf"[{marks}](?<!\S.).*", "", text)


def count_words(text: str, separators: str, most: int) -> int:
    """The runs of characters between separators and line ends. Counting stops soon after ``most``."""
    count, before = 0, False
    for start in range(0, len(text), _CHUNK):
        data = np.frombuffer(text[start : start + _CHUNK].encode(), np.uint8)
        flags = data != ord("\n")
        for separator in separators.encode():
            flags &= data != separator
        count += int(np.count_nonzero(flags[1:] > flags[:-1])) + bool(flags[0] > before)
        before = flags[-1]
        if count > most:
            break
    return count


def _refuse_container(data: bytes) -> None:
    for start, kind in _CONTAINERS.items():
        if data.startswith(start):
            raise InputError(f"the file is {kind}. Save it as plain text or CSV, which may be compressed.")


def _wide_encoding(data: bytes) -> str | None:
    """By its mark. Or separators and digits are ASCII, so in UTF-16 their zero bytes all fall on one side."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    is_wide = max(even, odd) > max(1, min(len(data), 4096) / 16, 4 * min(even, odd))
    unmarked = ("utf-16-be" if even > odd else "utf-16-le") if is_wide else None
    return next((name for marks, name in _MARKS if data.startswith(marks)), unmarked)


def _decoded(data: bytes) -> tuple[str, list[str]]:
    if encoding := _wide_encoding(data):
        try:
            return data.decode(encoding), []
        except UnicodeDecodeError as error:
            raise InputError(f"the {encoding.upper()} text is damaged at byte {error.start}.") from None
    data = data.removeprefix(codecs.BOM_UTF8)
    try:
        return data.decode(), []
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    note = f"line {line} is not UTF-8, so Windows-1252 was assumed. If names look wrong, save it as UTF-8."
    # Only the bytes that are not UTF-8 change, as a file that two programs have edited holds both.
    return data.decode(errors="surrogateescape").translate(_LEGACY), [note]

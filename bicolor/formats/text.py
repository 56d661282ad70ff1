"""The one place where bytes become text: compression, encodings and line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator

import numpy as np

from bicolor.inputs import InputError

from .limits import Limits

_CHUNK = 2**22
_MARKS = (  # UTF-32's little-endian mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTAINERS = {
    b"PK\x03\x04": "a zip archive or a spreadsheet's workbook",
    b"\xd0\xcf\x11\xe0": "a spreadsheet's workbook",
    b"BZh91AY": "compressed with bzip2",
    b"\xfd7zXZ": "compressed with xz",
    b"\x28\xb5\x2f\xfd": "compressed with zstd",
    b"\x1f\x8b": "gzipped twice",
    b"%PDF-": "a PDF",
    b"{\\rtf": "rich text",
}
_CONTROLS = [chr(code) for code in range(32) if chr(code) not in "\t\n\v\f\r"]
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*m")
_LEGACY = {0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(128, 256)}


def decode(data: bytes, limits: Limits) -> tuple[str, list[str]]:
    """The text, with every line ending in a line feed, and notes for the user."""
    limits.check_size(len(data))
    if data.startswith(b"\x1f\x8b"):
        data = _unpack(data, limits)
    for start, kind in _CONTAINERS.items():
        if data.startswith(start):
            raise InputError(f"the file is {kind}. Save it as plain text or CSV, which may be gzipped.")
    text, notes = _characters(data)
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


def without_comments(text: str, marks: str) -> str:
    """Blank out from each word that starts with one of the marks to the end of its line."""
    if not any(mark in text for mark in marks):
        return text
    return re.sub(rf"[{marks}](?<!\S.).*", "", text)


def count_words(text: str, separators: str, most: int) -> int:
    """The runs of characters between separators and line ends. Counting stops soon after ``most``."""
    inside = np.ones(256, bool)
    inside[list(f"{separators}\n".encode())] = False
    count, before = 0, False
    for start in range(0, len(text), _CHUNK):
        flags = inside[np.frombuffer(text[start : start + _CHUNK].encode(), np.uint8)]
        count += int(np.count_nonzero(flags[1:] > flags[:-1])) + bool(flags[0] > before)
        before = flags[-1]
        if count > most:
            break
    return count


def shown(text: object) -> str:
    """A piece of a user's file, short enough for a message."""
    return repr(text if len(text := str(text)) <= 50 else text[:50] + "…")


def _unpack(data: bytes, limits: Limits) -> bytes:
    try:
        # Measure first and keep nothing, so that a small file cannot fill the memory before it is refused.
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            size = 0
            while chunk := file.read(2**18):
                limits.check_size(size := size + len(chunk))
            file.seek(0)
            return file.read(size)
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip data is damaged or cut short.") from None


def _characters(data: bytes) -> tuple[str, list[str]]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if encoding:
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


def _unmarked_utf16(data: bytes) -> str | None:
    """Separators and digits are ASCII, so in UTF-16 their zero bytes all fall on one side."""
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) <= max(1, min(len(data), 4096) / 16, 4 * min(even, odd)):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"

"""gzip, xz and bz2, and the first pass that refuses a large file before any of it is kept."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

import numpy as np

from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, kernel

from .limits import Budget, Limits

PACKERS: dict[str, Callable[[bytes], bytes]] = {
    ".gz": lambda data: gzip.compress(data, compresslevel=3, mtime=0),
    ".xz": lambda data: lzma.compress(data, preset=1),
    ".bz2": bz2.compress,
}
_OPENERS: dict[str, tuple[bytes, Callable[[IO[bytes]], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "xz": (rb"\xfd7zXZ\0", lzma.open),
    "bz2": (rb"BZh[1-9](?:1AY&SY|\x17rE8P)", bz2.open),
}
_CHUNK = 2**18
_SMALL = 48 * 2**20  # up to here a text is cheap to hold, and its reader applies the limits
_LARGE, _MOST_EXPANSION = 2**27, 250  # only endless repetition packs that much text that well
_SLACK = 1000  # cells of titles and headers
_BITS = 2**29
_CELL, _SEPARATOR, _LINE_END, _NOTHING, _COMMENT = range(5)


def is_packed(file: IO[bytes]) -> bool:
    return _compression(file) is not None


def unpack(file: IO[bytes], limits: Limits, budget: Callable[[bytes], Budget | None] | None = None) -> bytes:
    """The file's unpacked bytes. ``budget`` says from the first of them what the whole may hold."""
    start = file.tell()
    kept, size = [], 0
    chunks = unpacked_chunks(file, limits)
    for chunk in chunks:
        kept.append(chunk)
        if (size := size + len(chunk)) > _SMALL:
            break
    else:
        return b"".join(kept)
    allowed = budget and budget(kept[0])
    tally = _Tally(allowed, limits) if allowed else lambda chunk: None
    while kept:
        tally(kept.pop(0))
    for chunk in chunks:
        tally(chunk)
    file.seek(start)
    return b"".join(unpacked_chunks(file, limits))


def unpacked_chunks(file: IO[bytes], limits: Limits) -> Iterator[bytes]:
    start, size, kind = file.tell(), 0, None
    try:
        kind = _compression(file)
        stream = _OPENERS[kind][1](file) if kind else file
        while chunk := stream.read(_CHUNK):
            limits.check_size(size := size + len(chunk))
            # Unpacking is too slow to go on to the limit for the sake of a few bytes.
            if size > _LARGE and size > _MOST_EXPANSION * (file.tell() - start):
                raise InputError(
                    f"the {kind} data is past the limit of {_MOST_EXPANSION} times its packed size."
                )
            yield chunk
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        cause = f"the {kind} data is damaged or cut short" if kind else f"the file cannot be read: {error}"
        raise InputError(cause + ".") from None


def _compression(file: IO[bytes]) -> str | None:
    place, start = file.tell(), file.read(10)
    file.seek(place)
    return next((name for name, (magic, _) in _OPENERS.items() if re.match(magic, start)), None)


class _Tally:
    """Counts a text's cells as it goes by, and raises once they are past the budget."""

    def __init__(self, budget: Budget, limits: Limits) -> None:
        self.budget, self.limits = budget, limits
        self.roles = np.full(256, _CELL, np.uint8)
        self.roles[list(budget.comments.encode())] = _COMMENT
        self.roles[list(b'\0 "[](){}')] = _NOTHING
        self.roles[list(budget.separators.encode())] = _SEPARATOR
        self.roles[list(b"\r\n")] = _LINE_END
        self.seen = np.zeros(0 if budget.distinct is None else _BITS // 8, np.uint8)
        self.state = np.array([0, 0, 0, _LINE_END], np.int64)

    def __call__(self, chunk: bytes) -> None:
        _count(np.frombuffer(chunk, np.uint8), self.roles, self.seen, self.state)
        if self.state[0] > self.budget.cells + _SLACK:
            raise self.limits.too_many_links()
        if self.budget.distinct is not None and self.state[1] > self.budget.distinct:
            raise InputError(f"the file is past the limit of {self.limits.vertices} vertices.")


@kernel
def _count(data: Array, roles: Array, seen: Array, state: Array) -> None:
    """``state`` holds the cells, the different hashes among them, the open cell's hash and the last role.

    Cells that share a hash count once, so the second figure is never too high. A number is its own hash.
    """
    cells, distinct, code, last = state[0], state[1], state[2], state[3]
    for byte in data:
        role = roles[byte]
        if role == _NOTHING or (last == _COMMENT and role != _LINE_END):
            continue
        if role == _CELL or (role == _COMMENT and last != _LINE_END):
            code = (code * (10 if 48 <= byte <= 57 else 1_000_003) + byte - 48) & (_BITS - 1)
            last = _CELL
            continue
        if last == _CELL:
            cells += 1
            if len(seen):
                distinct += 1 - (seen[code >> 3] >> (code & 7) & 1)
                seen[code >> 3] |= 1 << (code & 7)
        code, last = 0, role
    state[0], state[1], state[2], state[3] = cells, distinct, code, last

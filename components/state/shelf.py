"""Finished results on disk, shared by pages, processes and restarts.

The folder's name holds a digest of the code that fills it. Any file may be deleted at any time, and one
that fails its checksum counts as missing.
"""

import contextlib
import functools
import hashlib
from pathlib import Path

from bicolor.formats.files import write_atomically
from bicolor.inputs import InputError
from bicolor.numerics.fingerprint import cache_root, source_digest

_MOST_IN_MEMORY = 2000


class Shelf:
    """Texts by name. With no folder, or one that cannot be written, they last as long as the process."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._memory: dict[str, str] = {}

    def get(self, name: str) -> str | None:
        if (text := self._memory.get(name)) is None and self._folder:
            with contextlib.suppress(OSError, UnicodeError):
                checksum, _, data = (self._folder / name).read_bytes().partition(b"\n")
                if checksum == _checksum(data):
                    self._remember(name, text := data.decode())
        return text

    def put(self, name: str, text: str, lasting: bool = True) -> str:
        """A text that is not ``lasting`` stays in memory only."""
        self._remember(name, text)
        if self._folder and lasting:
            with contextlib.suppress(OSError, InputError):
                self._folder.mkdir(parents=True, exist_ok=True)
                write_atomically(self._folder / name, _checksum(data := text.encode()) + b"\n" + data)
        return text

    def _remember(self, name: str, text: str) -> None:
        if len(self._memory) >= _MOST_IN_MEMORY:
            self._memory = {}
        self._memory[name] = text


def _checksum(data: bytes) -> bytes:
    return hashlib.sha256(data).hexdigest().encode()


@functools.cache
def shared_shelf() -> Shelf:
    root = cache_root()
    return Shelf(root and root / f"curves-{source_digest('bicolor.components.state.diagrams')}")

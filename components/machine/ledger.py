"""What the processes of one server know of each other, so that quotas hold for all of them together.

They share a private folder. Each declares its own use in a small file, and reads the others'.
"""

import contextlib
import functools
import os
import shutil
import stat
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from filelock import FileLock
from tornado.process import task_id


class Ledger:
    """With no folder, the server is this one process."""

    def __init__(self, folder: Path | None, process: int | None = None) -> None:
        self.folder = folder
        self._process = process or os.getpid()
        self._declared: dict[str, int] = {}

    def locked(self) -> contextlib.AbstractContextManager[Any]:
        """Hold this from reading the others' use until declaring one's own."""
        return FileLock(self.folder / "lock") if self.folder else contextlib.nullcontext()

    def declare(self, resource: str, amount: int) -> None:
        if self.folder and self._declared.get(resource) != amount:
            self._declared[resource] = amount
            self.put(f"{resource}.{self._process}", str(amount).encode())

    def elsewhere(self, resource: str) -> int:
        return sum(amount for process, amount in self.users(resource) if process != self._process)

    def users(self, resource: str) -> Iterator[tuple[int, int]]:
        """Each living process that has declared the resource, with its amount."""
        for path in self.folder.glob(f"{resource}.*") if self.folder else ():
            with contextlib.suppress(OSError):
                os.kill(process := int(path.suffix[1:]), 0)  # raises if it has ended
                yield process, int(path.read_text())

    def put(self, name: str, data: bytes) -> None:
        """Leave a file for the others, whole or not at all."""
        if self.folder:
            with contextlib.suppress(FileNotFoundError):  # the server is stopping
                (draft := self.folder / f"draft-{self._process}-{name}").write_bytes(data)
                draft.replace(self.folder / name)

    def take(self, name: str) -> bytes | None:
        if self.folder:
            with contextlib.suppress(FileNotFoundError):
                data = (self.folder / name).read_bytes()
                (self.folder / name).unlink()
                return data
        return None

    def end_if_orphaned(self, parent: int) -> None:
        """End this worker if the process that forked it has gone without doing so."""
        if self.folder and os.getppid() != parent:
            self.remove()
            os._exit(0)

    def remove(self) -> None:
        if self.folder:
            shutil.rmtree(self.folder, ignore_errors=True)


def ledger_of(parent: int) -> Ledger:
    """The ledger of the processes that ``parent`` has forked."""
    folder = Path(tempfile.gettempdir()) / f"bicolor-{os.getuid()}-{parent}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise PermissionError(f"{folder} is open to another user. Remove it, or set TMPDIR.")
    return Ledger(folder)


@functools.cache
def shared_ledger() -> Ledger:
    return Ledger(None) if task_id() is None else ledger_of(os.getppid())

"""What the forked workers of one server know of each other, so that quotas hold for all of them together.

They share a private folder. Each declares its own use in a small file, and reads the others'. A server of
one process has no folder, and then nothing here needs POSIX.
"""

import contextlib
import functools
import hashlib
import logging
import multiprocessing
import os
import shutil
import stat
import tempfile
from collections.abc import Iterator
from pathlib import Path

from filelock import FileLock
from tornado.process import task_id


def is_alive(process: int) -> bool:
    """Only for a worker: on Windows, which has none, signal 0 is Ctrl-C."""
    try:
        os.kill(process, 0)
    except OSError:
        return False
    return True


class Ledger:
    """While its folder is open to another user, or its disk is full, each worker counts only for itself."""

    def __init__(self, folder: Path | None, process: int | None = None) -> None:
        self.folder = folder
        self._process = process or os.getpid()
        self._declared: dict[str, int] = {}
        self._warned = False

    def _path(self, name: str = "") -> Path:
        """The folder is checked at each use, since a cleaner may remove it, and anyone may then make it."""
        if self.folder is None:
            raise FileNotFoundError
        with contextlib.suppress(FileExistsError):
            self.folder.mkdir(mode=0o700)
        found = self.folder.lstat()
        if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
            if not self._warned:
                logging.getLogger("bicolor").warning("%s is open to another user, and not used.", self.folder)
            self._warned = True
            raise PermissionError
        return self.folder / name

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Hold this from reading the others' use until declaring one's own."""
        with contextlib.ExitStack() as stack:
            with contextlib.suppress(OSError, NotImplementedError):  # the second, on a disk with no locks
                stack.enter_context(FileLock(self._path("lock"), poll_interval=0.002))
            yield

    def declare(self, resource: str, amount: int) -> None:
        name = f"{resource}.{self._process}"
        if self.folder and (self._declared.get(resource) != amount or not (self.folder / name).exists()):
            self._declared[resource] = amount
            self.put(name, str(amount).encode())

    def elsewhere(self, resource: str) -> int:
        return sum(amount for process, amount in self.users(resource) if process != self._process)

    def users(self, resource: str) -> Iterator[tuple[int, int]]:
        """Each living process that has declared the resource, with its amount."""
        for process in self.endings(f"{resource}."):
            if is_alive(int(process)) and (amount := self.read(f"{resource}.{process}")):
                yield int(process), int(amount)

    def endings(self, start: str) -> list[str]:
        """Of the names that start so."""
        with contextlib.suppress(OSError):
            names = os.listdir(self._path())  # noqa: PTH208 (a path for each name would cost far more)
            return [name.removeprefix(start) for name in names if name.startswith(start)]
        return []

    def put(self, name: str, data: bytes) -> bool:
        """Leave a file for the others, whole or not at all."""
        draft = f"draft-{self._process}-{name}"
        try:
            self._path(draft).write_bytes(data)
            self._path(draft).replace(self._path(name))
        except OSError:
            self.take(draft)
            return False
        return True

    def read(self, name: str) -> bytes | None:
        with contextlib.suppress(OSError):
            return self._path(name).read_bytes()
        return None

    def take(self, name: str) -> bytes | None:
        if (data := self.read(name)) is not None:
            with contextlib.suppress(OSError):
                self._path(name).unlink()
        return data

    def end_if_orphaned(self, parent: int) -> None:
        """End this worker if the process that forked it has gone without doing so."""
        if self.folder and os.getppid() != parent:
            self.remove()
            os._exit(0)

    def remove(self) -> None:
        folder, self.folder = self.folder, None
        if folder:
            shutil.rmtree(folder, ignore_errors=True)


def family_ledger() -> Ledger:
    """The same in a process and in all that it forks. They share a random key, which names the folder."""
    name = hashlib.sha256(multiprocessing.current_process().authkey).hexdigest()[:32]
    return Ledger(Path(tempfile.gettempdir()) / f"bicolor-{name}")


@functools.cache
def shared_ledger() -> Ledger:
    return Ledger(None) if task_id() is None else family_ledger()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=shared_ledger.cache_clear)

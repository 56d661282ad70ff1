"""Compiled kernels on disk. No state of these files can cost more than the time to compile again.

numba's own cache trusts its files: one that is cut short raises an error, and one with a changed byte can
crash the process. Here each signature has a file of its own, which opens with the digest of the rest.
"""

import contextlib
import hashlib
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import filelock
import numba
from numba.core import serialize, sigutils
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target

_LONGEST_WAIT = 60.0  # seconds, after which the process that holds a lock is taken to be stuck
_DIGEST_BYTES = hashlib.sha256().digest_size


class MachineCode(NullCache):
    """The cache of one function. The caller chooses a folder that changes with the function's source."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self.function, self.folder = function, folder
        self.lock_file = folder / f"{function.__name__}.lock"

    def holds(self, signature: Any) -> bool:
        return self._read(signature) is not None

    def load_overload(self, signature: Any, context: Any) -> CompileResult | None:
        context.refresh()
        if (data := self._read(signature)) is None:
            return None
        arguments, parts = pickle.loads(data)
        # Two types can share a name, and so a file.
        return CompileResult._rebuild(context, *parts) if arguments == _arguments(signature) else None

    def save_overload(self, signature: Any, compiled: CompileResult) -> None:
        if compiled.library.has_dynamic_globals:  # addresses, which hold only in this process
            return
        data = serialize.dumps((_arguments(signature), compiled._reduce()))
        draft = self.folder / f"{uuid.uuid4().hex}.part"
        with contextlib.suppress(OSError):
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(hashlib.sha256(data).digest() + data)
                draft.replace(self._file(signature))
            finally:
                draft.unlink(missing_ok=True)

    @contextlib.contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other processes waiting meanwhile, so that one compiles and the others load the result."""
        with contextlib.ExitStack() as held:
            with contextlib.suppress(OSError, NotImplementedError):  # a timeout, or no locks on this disk
                held.enter_context(filelock.FileLock(self.lock_file, timeout=_LONGEST_WAIT))
            yield

    def _read(self, signature: Any) -> bytes | None:
        try:
            stored = self._file(signature).read_bytes()
        except OSError:
            return None
        digest, data = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
        return data if hashlib.sha256(data).digest() == digest else None

    def _file(self, signature: Any) -> Path:
        function = self.function
        key = (
            (function.__module__, function.__qualname__, function.__code__.co_firstlineno),
            serialize.dumps([cell.cell_contents for cell in function.__closure__ or ()]),
            [kind.name for kind in _arguments(signature)],
            (numba.__version__, sys.implementation.cache_tag),
            cpu_target.target_context.codegen().magic_tuple(),  # the processor and its features
        )
        return self.folder / f"{function.__name__}-{hashlib.sha256(repr(key).encode()).hexdigest()[:16]}.code"


def _arguments(signature: Any) -> tuple[Any, ...]:
    return tuple(sigutils.normalize_signature(signature)[0])

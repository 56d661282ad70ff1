"""How kernels are compiled and where they are cached.

Every kernel releases the GIL, so callers get parallelism from plain threads. None uses
``parallel=True``, which can abort the process when called from several threads.
"""

import functools
import hashlib
import os
import signal
import tempfile
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.core.event
import platformdirs
from numba.core.registry import CPUDispatcher
from numpy.typing import NDArray

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Enough freedom to vectorise, while infinities (frozen fields) keep their meaning.
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "nsz", "arcp"}}


def inline(function: Function) -> Function:
    """Compile a helper into the kernels that call it."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """Compile on first call, and cache on disk if any cache folder is writable."""
    compiled = _cached(function, _OPTIONS)
    if isinstance(compiled, CPUDispatcher):  # not so under NUMBA_DISABLE_JIT
        compiled.__class__ = _Interruptible
    return compiled


def bare(function: Function) -> Function:
    """A kernel that allocates nothing, and so needs no reference counts.

    They are atomic, and cost more than the work itself where an inner loop passes arrays to helpers.
    """
    return _cached(function, _OPTIONS | {"_nrt": False})


class _Interruptible(CPUDispatcher):
    """numba runs Python code to hand back an array, and crashes if Ctrl-C raises there. So that waits."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        handler = threading.current_thread() is threading.main_thread() and signal.getsignal(signal.SIGINT)
        if not callable(handler):
            return super().__call__(*arguments, **keywords)
        heard = []

        def defer(*details: Any) -> None:
            heard.append(details)
            if is_compiling():  # which takes too long to wait for
                handler(*details)

        signal.signal(signal.SIGINT, defer)
        try:
            return super().__call__(*arguments, **keywords)
        finally:
            signal.signal(signal.SIGINT, handler)
            if heard:
                handler(*heard[0])


def _cached(function: Function, options: dict[str, Any]) -> Function:
    root = _cache_root()
    if root is None:
        return cast(Function, numba.njit(**options)(function))
    # numba watches only the kernel's own file, so its helpers' files go into the folder's name.
    digest = hashlib.sha256()
    for path in sorted(_helper_files(function, {__file__})):
        digest.update(Path(path).read_bytes())
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(root / digest.hexdigest()[:12])
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    finally:
        numba.config.CACHE_DIR = previous


def is_compiling() -> bool:
    """Whether any thread is compiling a kernel now. Loading one from the cache does not count."""
    return _compilations.depth > 0


def _helper_files(function: Callable[..., Any], found: set[str]) -> set[str]:
    for value in list(function.__globals__.values()):
        if not isinstance(value, numba.core.dispatcher.Dispatcher):
            continue
        path = value.py_func.__code__.co_filename
        if path != function.__code__.co_filename and path not in found:
            found.add(path)
            _helper_files(value.py_func, found)
    return found


@functools.cache
def _cache_root() -> Path | None:
    for folder in filter(None, (os.environ.get("NUMBA_CACHE_DIR"), platformdirs.user_cache_dir("bicolor"))):
        try:
            Path(folder).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return Path(folder)
    return None


class _Compilations(numba.core.event.Listener):
    depth = 0  # numba's compiler lock serialises the updates

    def on_start(self, event: object) -> None:
        self.depth += 1

    def on_end(self, event: object) -> None:
        self.depth -= 1


_compilations = _Compilations()
numba.core.event.register("numba:compile", _compilations)

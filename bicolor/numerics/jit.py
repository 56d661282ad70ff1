"""How kernels are compiled and where they are cached.

Every kernel releases the GIL, so callers get parallelism from plain threads. None uses
``parallel=True``, which can abort the process when called from several threads.
"""

import signal
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numba.core.event
from numba.core.registry import CPUDispatcher
from numpy.typing import NDArray

from bicolor.numerics.fingerprint import cache_root, source_digest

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
    root = cache_root()
    if root is None or not Path(function.__code__.co_filename).is_file():
        return cast(Function, numba.njit(**options)(function))
    # numba watches only the kernel's own file, but compiles in helpers and constants from others.
    previous = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(root / source_digest(function.__module__))
    try:
        return cast(Function, numba.njit(cache=True, **options)(function))
    finally:
        numba.config.CACHE_DIR = previous


def is_compiling() -> bool:
    """Whether any thread is compiling a kernel now. Loading one from the cache does not count."""
    return _compilations.depth > 0


class _Compilations(numba.core.event.Listener):
    depth = 0  # numba's compiler lock serialises the updates

    def on_start(self, event: object) -> None:
        self.depth += 1

    def on_end(self, event: object) -> None:
        self.depth -= 1


_compilations = _Compilations()
numba.core.event.register("numba:compile", _compilations)

"""How kernels are compiled and where they are cached.

Every kernel releases the GIL, so callers get parallelism from plain threads. None uses
``parallel=True``, which can abort the process when called from several threads.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numpy.typing import NDArray

from bicolor.numerics.compilations import is_compiling as is_compiling
from bicolor.numerics.dispatchers import Interruptible, Kernel
from bicolor.numerics.fingerprint import cache_root, source_digest

Array = NDArray[Any]
Function = TypeVar("Function", bound=Callable[..., Any])

# Enough freedom to vectorise, while infinities (frozen fields) keep their meaning.
_FAST_MATH = {"contract", "nsz", "arcp"}
_OPTIONS = {"nogil": True, "error_model": "numpy", "fastmath": _FAST_MATH, "no_cfunc_wrapper": True}


def inline(function: Function) -> Function:
    """Copy a function's body into each call, and compile it there. This suits one that is called once."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def helper(function: Function) -> Function:
    """Compile a function that allocates nothing once, and merge its machine code into every caller."""
    return cast(Function, numba.njit(forceinline=True, _nrt=False, **_OPTIONS)(function))


def kernel(function: Function) -> Function:
    """Compile on first call, and cache on disk if any cache folder is writable."""
    return _cached(function, Interruptible, _OPTIONS)


def bare(function: Function) -> Function:
    """A kernel that allocates nothing, and so needs no reference counts.

    They are atomic, and cost more than the work itself where an inner loop passes arrays to helpers.
    Such a kernel also compiles in about half the time.
    """
    return _cached(function, Kernel, _OPTIONS | {"_nrt": False})


def _cached(function: Function, kind: type[Kernel], options: dict[str, Any]) -> Function:
    if numba.config.DISABLE_JIT:
        return function
    folder = None
    if (root := cache_root()) and Path(function.__code__.co_filename).is_file():
        # Helpers and constants from other modules are compiled in, so their source counts too.
        folder = root / source_digest(function.__module__)
    return cast(Function, kind.of(function, options, folder))

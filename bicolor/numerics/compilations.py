"""Follows numba's compiler: whether it is at work, and how much of a thread's time it takes."""

import contextlib
import gc
import threading
import time
from collections.abc import Iterator

from numba.core import event

_depth = 0  # of the compilations under way; numba's compiler lock serialises the updates


def is_compiling() -> bool:
    """Whether a kernel is being compiled for this process now. Loading one from the cache does not count."""
    return _depth > 0


@contextlib.contextmanager
def compiling() -> Iterator[None]:
    """Count one of our kernels as being compiled, and meanwhile pause the collection of cyclic garbage.

    The compiler makes millions of objects, and the collector would spend a tenth of its time on them.
    """
    global _depth
    collecting = gc.isenabled()
    gc.disable()
    _depth += 1
    try:
        yield
    finally:
        _depth -= 1
        if collecting:
            gc.enable()


def running_time() -> float:
    """A clock in seconds that stands still while this thread compiles or loads a kernel, or waits to."""
    return time.perf_counter() - _waits.seconds


class _Waits(threading.local):
    depth = 0
    since = seconds = 0.0


class _CompilerLock(event.Listener):
    """Adds up, for each thread, the time that it holds numba's compiler lock or waits for it."""

    def on_start(self, event: object) -> None:
        if _waits.depth == 0:
            _waits.since = time.perf_counter()
        _waits.depth += 1

    def on_end(self, event: object) -> None:
        _waits.depth -= 1
        if _waits.depth == 0:
            _waits.seconds += time.perf_counter() - _waits.since


_waits = _Waits()
event.register("numba:compiler_lock", _CompilerLock())

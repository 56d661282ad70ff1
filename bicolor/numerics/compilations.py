"""Follows numba's compiler: whether it is at work, and how much of a thread's time it takes."""

import contextlib
import gc
import threading
import time
from collections.abc import Iterator

from numba.core import event


def is_compiling() -> bool:
    """Whether a kernel is being compiled for this process now. Loading one from the cache does not count."""
    return _compilations.depth > 0


@contextlib.contextmanager
def compiling_elsewhere() -> Iterator[None]:
    """Count a wait for another process as a compilation. The caller holds numba's compiler lock."""
    _compilations.on_start(None)
    try:
        yield
    finally:
        _compilations.on_end(None)


def running_time() -> float:
    """A clock in seconds that stands still while this thread compiles or loads a kernel, or waits to."""
    return time.perf_counter() - _waits.seconds


class _Compilations(event.Listener):
    """Counts the compilations under way, and meanwhile pauses the collection of cyclic garbage.

    The compiler makes millions of objects, and the collector would spend a tenth of its time on them.
    """

    depth = 0  # numba's compiler lock serialises the updates
    collecting = False

    def on_start(self, event: object) -> None:
        if self.depth == 0:
            self.collecting = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, event: object) -> None:
        self.depth -= 1
        if self.depth == 0 and self.collecting:
            gc.enable()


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


_compilations, _waits = _Compilations(), _Waits()
event.register("numba:compile", _compilations)
event.register("numba:compiler_lock", _CompilerLock())

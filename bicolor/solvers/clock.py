"""The time that counts against a search's limit. Compiling never does."""

import threading
import time
from collections.abc import Callable

from bicolor.numerics.compilations import running_time


class _Thread(threading.local):
    by_processor = False
    delegated = 0.0


_thread = _Thread()


def count_processor_time() -> None:
    """From now on a search on this thread loses nothing while other threads or processes have its core."""
    _thread.by_processor = True


def add_delegated(seconds: float) -> None:
    """Count the processor time that a child process has spent on this thread's search."""
    _thread.delegated += seconds


def stopwatch() -> Callable[[], float]:
    """Start one, and get the function that reads it. Both must happen on one thread."""
    wall, processor = running_time(), time.thread_time() + _thread.delegated

    def read() -> float:
        passed = running_time() - wall
        if not _thread.by_processor:
            return passed
        return min(
            passed, time.thread_time() + _thread.delegated - processor
        )  # the second includes compiling

    return read

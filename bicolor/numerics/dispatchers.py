"""What kernels add to numba's dispatcher. All that rests on its internals is here, and has a test."""

import contextlib
import signal
import threading
from pathlib import Path
from typing import Any

import filelock
import numba
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from bicolor.numerics.compilations import compiling_elsewhere, is_compiling

_LONGEST_WAIT = 60.0  # seconds, after which the other process is taken to be stuck


class Kernel(CPUDispatcher):
    """One process at a time compiles it, and the others then load the result.

    numba numbers a kernel's files without a lock. Two processes that save different signatures at once
    can take the same number, and leave one signature with the other's machine code.
    """

    lock_file: Path | None = None

    def cache_in(self, folder: Path) -> None:
        previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            self.enable_caching()
        finally:
            numba.config.CACHE_DIR = previous
        self.lock_file = folder / f"{self.py_func.__name__}.lock"

    def compile(self, signature: Any) -> Any:
        # Every process takes its own compiler's lock first, then a caller's file before a callee's.
        with global_compiler_lock, contextlib.ExitStack() as held:
            if self.lock_file:
                with contextlib.suppress(OSError, NotImplementedError):  # a timeout, or no locks on this disk
                    held.enter_context(_acquired(filelock.FileLock(self.lock_file)))
            return super().compile(signature)


def _acquired(lock: filelock.BaseFileLock) -> filelock.AcquireReturnProxy:
    try:
        return lock.acquire(0)
    except filelock.Timeout:
        with compiling_elsewhere():
            return lock.acquire(_LONGEST_WAIT)


class Interruptible(Kernel):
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

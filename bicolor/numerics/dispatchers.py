"""What kernels add to numba's dispatcher.

This module and ``machine_code`` hold all that rests on numba's internals. Each such point has a test, and
``pyproject.toml`` admits no version of numba that is newer than those tested.
"""

import contextlib
import signal
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from bicolor.numerics.compilations import compiling, is_compiling
from bicolor.numerics.machine_code import MachineCode


class Kernel(CPUDispatcher):
    """A compiled function that reports its compilations, and can keep their results in a folder."""

    stored: MachineCode | None = None

    @classmethod
    def of(cls, function: Callable[..., Any], options: dict[str, Any], folder: Path | None) -> "Kernel":
        compiled = cls(function, {}, {"nopython": True, "boundscheck": None} | options)
        if folder:
            compiled._cache = compiled.stored = MachineCode(function, folder)
        return compiled

    def compile(self, signature: Any) -> Any:
        # Every process takes its own compiler's lock first, then a caller's file before a callee's.
        with global_compiler_lock:
            if signature in self.overloads or (self.stored and self.stored.holds(signature)):
                return super().compile(signature)
            with compiling(), self.stored.locked() if self.stored else contextlib.nullcontext():
                return super().compile(signature)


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

"""Starts a command under a guardian, and ends it."""

import contextlib
import signal
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

from . import guardian

Process = subprocess.Popen[bytes]


def start(command: Sequence[str], folder: str = "", **options: Any) -> Process:
    """Ctrl-C in a terminal does not reach it: the lab hears that, and calls ``end``."""
    return subprocess.Popen(
        [sys.executable, "-I", "-S", guardian.__file__, folder, *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **options,
    )


def end(process: Process) -> int:
    """Returns the command's exit status, once it and its own children have been ended."""
    assert process.stdin
    with contextlib.suppress(OSError):
        process.stdin.close()
    return process.wait()


def ending(status: int) -> str:
    with contextlib.suppress(ValueError):
        return f"was ended by the signal {signal.Signals(status - 128).name}"
    return f"ended with exit status {status}"

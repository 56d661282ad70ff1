"""The process in which users' functions run, one search after another.

It reads pickles, and answers with (kind, value):

- "clock": True when a function's time starts to count, False when it stops for a compilation;
- "attempt": a snapshot, after which it waits to be told to go on;
- "end": None, or the message of an error.
"""

import os
import pickle
import threading
import traceback
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from numba.core import event

from .base import AlgorithmError
from .digest import is_users_file
from .function import Function

_FRAMES, _LONGEST = 6, 2000  # of a traceback, and characters of an exception's text


class _Compilations(event.Listener):
    def __init__(self, send: Callable[[str, Any], None]) -> None:
        self.send, self.depth, self.timing = send, 0, False

    def on_start(self, event: object) -> None:
        self._move(1)

    def on_end(self, event: object) -> None:
        self._move(-1)

    def _move(self, step: int) -> None:
        if threading.current_thread() is threading.main_thread():
            before, self.depth = self.depth, self.depth + step
            if self.timing and 0 in (before, self.depth):
                self.send("clock", self.depth == 0)


def main() -> None:
    # What the function prints goes to standard error, and it has no input.
    orders, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    def send(kind: str, value: Any) -> None:
        answers.write(pickle.dumps((kind, value)))
        answers.flush()

    event.register("numba:compiler_lock", compilations := _Compilations(send))
    while orders.peek(1):
        name, parcel, graph, seed, limit, values = pickle.load(orders)
        try:
            for attempt in Function(parcel.open(), name).attempts(graph, seed, limit, values.open()):
                send("attempt", attempt)
                pickle.load(orders)
                compilations.timing = True
                send("clock", True)
            failure = None
        except AlgorithmError as error:
            failure = str(error)
        except BaseException as error:  # sys.exit too
            failure = _described(error, name, parcel.cells)
        compilations.timing = False
        send("end", failure)


def _described(error: BaseException, name: str, cells: Mapping[str, list[str]]) -> str:
    """The exception, and the user's own lines that led to it."""
    lines = [f"{name} raised {type(error).__name__}: {str(error)[:_LONGEST]}".rstrip(": ")]
    frames = traceback.extract_tb(error.__traceback__)
    for frame in [each for each in frames if each.filename in cells or is_users_file(each.filename)][
        -_FRAMES:
    ]:
        number, source = frame.lineno or 0, cells.get(frame.filename, [])
        text = source[number - 1].strip() if 0 < number <= len(source) else frame.line
        lines.append(f'  File "{Path(frame.filename).name}", line {number}, in {frame.name}\n    {text}')
    return "\n".join(lines)


if __name__ == "__main__":
    main()

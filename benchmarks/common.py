"""What the benchmarks share. Run them from the top of the repository: ``python -m benchmarks.NAME``."""

import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import TypeVar

Item = TypeVar("Item")


def seconds(action: Callable[[], object], repeats: int = 1) -> float:
    """The shortest of several timings."""
    timings = []
    for _ in range(repeats):
        started = time.perf_counter()
        action()
        timings.append(time.perf_counter() - started)
    return min(timings)


def last(snapshots: Iterable[Item]) -> Item:
    return deque(snapshots, 1)[0]

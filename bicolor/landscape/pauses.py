"""Long searches pause often, so that whoever streams their result can stop them."""

from collections.abc import Generator
from typing import TypeVar

Snapshot = TypeVar("Snapshot")
Result = TypeVar("Result")


def meanwhile(snapshot: Snapshot, work: Generator[None, None, Result]) -> Generator[Snapshot, None, Result]:
    """Repeat a snapshot at each of the work's pauses, and return the work's result."""
    try:
        while True:
            yield snapshot
            next(work)
    except StopIteration as end:
        return end.value

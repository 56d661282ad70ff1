"""A whole sweep: skip what the folder already holds, run the rest, and keep the table current."""

import contextlib
import time
from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from .cluster import run_on_cluster
from .folder import Folder, opened
from .local import run_locally
from .task import Supply, Task


@dataclass(frozen=True)
class Tally:
    resumed: int  # tasks that were finished before this run
    computed: int = 0
    failures: tuple[str, ...] = ()  # these tasks are not recorded, so the next run tries them again


def stream_sweep(
    tasks: Sequence[Task], path: Path, workers: int = 1, scheduler: str | None = None
) -> Generator[Tally, None, None]:
    """A tally after each task, once its result is on disk. To close the generator is to cancel."""
    with opened(path) as folder:
        yield from stream_into(folder, tasks, workers, scheduler)


def stream_into(
    folder: Folder, tasks: Sequence[Task], workers: int, scheduler: str | None, more: Supply | None = None
) -> Generator[Tally, None, None]:
    """``more`` may choose further tasks from what the folder holds by then."""
    missing = [task for task in tasks if task not in folder]
    results = (
        run_on_cluster(missing, scheduler, more)
        if scheduler and missing
        else run_locally(missing, workers, more)
    )
    try:
        folder.write_table()
        yield (tally := Tally(len(tasks) - len(missing)))
        due = 0.0
        with contextlib.closing(results):
            for task, rows, failure in results:
                if failure:
                    tally = replace(tally, failures=(*tally.failures, f"a task failed ({task}): {failure}."))
                else:
                    folder.add(task, rows)
                    tally = replace(tally, computed=tally.computed + 1)
                if (now := time.monotonic()) >= due:
                    folder.write_table()
                    # However large the table grows, rewriting it takes a twentieth of the time at most.
                    due = now + 20 * (time.monotonic() - now)
                yield tally
    finally:
        folder.write_table()

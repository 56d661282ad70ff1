"""A whole sweep: skip what the folder already holds, run the rest, and keep the table current."""

import contextlib
import time
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from bicolor.custom.base import Custom

from .cluster import run_on_cluster
from .folder import Folder, opened
from .local import run_locally
from .task import Supply, Task


@dataclass(frozen=True)
class Headway:
    resumed: int  # tasks that were finished before this run
    computed: int = 0
    failures: tuple[str, ...] = ()  # these tasks are not recorded, so the next run tries them again


def stream_sweep(
    tasks: Sequence[Task], path: Path, workers: int = 1, scheduler: str | None = None
) -> Generator[Headway, None, None]:
    """The headway after each task, once its result is on disk. To close the generator is to cancel."""
    with opened(path) as folder:
        set_aside(folder, [task.algorithm for task in tasks])
        yield from stream_into(folder, tasks, workers, scheduler)


def set_aside(folder: Folder, algorithms: Iterable[object]) -> None:
    """Move the results of other versions of these users' algorithms out of the table, into ``superseded``."""
    codes = {each.name: each.code for each in algorithms if isinstance(each, Custom)}
    for key, (row, *_) in list(folder.rows.items()):
        if (code := row.get("code")) and code != codes.get(row["algorithm"], code):
            (aside := folder.records.with_name("superseded")).mkdir(exist_ok=True)
            (folder.records / f"{key}.json").replace(aside / f"{key}.json")
            del folder.rows[key]


def stream_into(
    folder: Folder, tasks: Sequence[Task], workers: int, scheduler: str | None, more: Supply | None = None
) -> Generator[Headway, None, None]:
    """``more`` may choose further tasks from what the folder holds by then."""
    missing = [task for task in tasks if task not in folder]
    results = (
        run_on_cluster(missing, scheduler, more)
        if scheduler and missing
        else run_locally(missing, workers, more)
    )
    try:
        folder.write_table()
        yield (headway := Headway(len(tasks) - len(missing)))
        due = 0.0
        with contextlib.closing(results):
            for task, rows, failure in results:
                if failure:
                    headway = replace(
                        headway, failures=(*headway.failures, f"a task failed ({task}): {failure}")
                    )
                else:
                    folder.add(task, rows)
                    headway = replace(headway, computed=headway.computed + 1)
                if (now := time.monotonic()) >= due:
                    folder.write_table()
                    # However large the table grows, rewriting it takes a twentieth of the time at most.
                    due = now + 20 * (time.monotonic() - now)
                yield headway
    finally:
        folder.write_table()

"""One unit of a sweep. Its rows depend on nothing but its settings, wherever it runs."""

import dataclasses
import hashlib
import json
import time
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

from bicolor.custom.base import AlgorithmError, Custom
from bicolor.ensemble import ensemble_of
from bicolor.experiment import Drawn, Trial, stream_trial
from bicolor.inputs import TIME_LIMIT
from bicolor.landscape.methods import Method, compile_method, stream_complexity
from bicolor.success.search import stream_run

Row = dict[str, Any]
Snapshot = TypeVar("Snapshot")

FRONTIER = "frontier"  # the method of a search that is fitted to its time limit, and has no s(d)
ATTEMPTS = 3  # a task that loses this many workers is probably what kills them
LOST = "it lost its worker on every attempt; it may need more memory"


@dataclass(frozen=True)
class Task:
    """A setting that does not affect the result is None. A landscape with no m is a whole curve."""

    kind: Literal["landscape", "solve"]
    K: int
    L: float
    N: int | None = None
    method: str | None = None
    population: int | None = None
    algorithm: str | Custom | None = None
    time_limit: float | None = None
    m: float | None = None
    seed: int | None = None
    ensemble: str = "regular"

    @property
    def settings(self) -> Row:
        """A user's algorithm has its name, and under ``code`` its digest."""
        settings = {name: value for name, value in vars(self).items() if value is not None}
        if isinstance(self.algorithm, Custom):
            settings |= {"algorithm": self.algorithm.name, "code": self.algorithm.code}
        return settings

    @property
    def key(self) -> str:
        """The regular ensemble goes unnamed, as in format 1, so that such a folder resumes."""
        named = {name: value for name, value in self.settings.items() if value != "regular"}
        return hashlib.sha256(json.dumps(named, sort_keys=True).encode()).hexdigest()[:24]

    def __str__(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.settings.items())


# Asked whenever a worker is free: a further task, or None if there is none for now.
Supply = Callable[[], Task | None]


class Done(NamedTuple):
    """A task's rows, or why there are none."""

    task: Task
    rows: list[Row]
    failure: str = ""


def run_task(task: Task, cancelled: Callable[[], bool] = lambda: False) -> Done:
    try:
        results = (_solve if task.kind == "solve" else _landscape)(task, cancelled)
    except AlgorithmError as error:
        return Done(task, [], str(error))
    except Exception as error:  # one task's fault must not end the sweep
        return Done(task, [], f"{type(error).__name__}: {error}")
    return Done(task, [task.settings | result for result in results])


def _landscape(task: Task, cancelled: Callable[[], bool]) -> list[Row]:
    assert task.method
    how = Method(task.method, task.population, task.N, 1 if task.seed is None else task.seed)
    compile_method(how.name, how.sampler, task.ensemble)
    started = time.perf_counter()
    ms = None if task.m is None else [task.m]
    curve = _last(stream_complexity(ensemble_of(task.K, task.L, task.ensemble), ms, how), cancelled)
    seconds = time.perf_counter() - started
    return [dataclasses.asdict(point) | {"seconds": seconds / len(curve.points)} for point in curve.points]


def trial_of(row: Row) -> Trial:
    """From the settings of a search, or from its row. A user's algorithm comes without its code."""
    source = Drawn(ensemble_of(row["K"], row["L"], row["ensemble"]), row["N"])
    algorithm = Custom(row["algorithm"], row["code"]) if row.get("code") else row["algorithm"]
    return Trial(source, algorithm, row["seed"], time_limit=row.get("time_limit", TIME_LIMIT.default))


def _solve(task: Task, cancelled: Callable[[], bool]) -> list[Row]:
    assert task.algorithm
    stream = stream_run if task.method == FRONTIER else stream_trial
    outcome = _last(stream(dataclasses.replace(trial_of(task.settings), algorithm=task.algorithm)), cancelled)
    attempt = outcome.attempt
    return [
        {
            "solved": attempt.solved,
            "violated": attempt.violated,
            "sweeps": attempt.sweeps,
            "s_star": outcome.s_star,
            "frozen_variables": outcome.frozen_variables,
            "failure": attempt.failure or None,
            "seconds": attempt.seconds,
        }
    ]


def _last(snapshots: Iterable[Snapshot], cancelled: Callable[[], bool]) -> Snapshot:
    for snapshot in snapshots:  # noqa: B007
        if cancelled():
            raise CancelledError
    return snapshot

"""One unit of a sweep. Its rows depend on nothing but its settings, wherever it runs."""

import dataclasses
import hashlib
import json
import time
from collections.abc import Callable, Iterable
from concurrent.futures import CancelledError
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

from bicolor.experiment import Trial, stream_trial
from bicolor.landscape.methods import compile_method, stream_curve

Row = dict[str, Any]
Snapshot = TypeVar("Snapshot")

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
    algorithm: str | None = None
    time_limit: float | None = None
    m: float | None = None
    seed: int | None = None
    ensemble: str = "regular"

    @property
    def settings(self) -> Row:
        return {name: value for name, value in vars(self).items() if value is not None}

    @property
    def key(self) -> str:
        """The regular ensemble goes unnamed, as in format 1, so that such a folder resumes."""
        named = {name: value for name, value in self.settings.items() if value != "regular"}
        return hashlib.sha256(json.dumps(named, sort_keys=True).encode()).hexdigest()[:24]

    def __str__(self) -> str:
        return ", ".join(f"{name} = {value}" for name, value in self.settings.items())


class Done(NamedTuple):
    """A task's rows, or why there are none."""

    task: Task
    rows: list[Row]
    failure: str = ""


def run_task(task: Task, cancelled: Callable[[], bool] = lambda: False) -> Done:
    try:
        results = (_solve if task.kind == "solve" else _landscape)(task.settings, cancelled)
    except Exception as error:  # one task's fault must not end the sweep
        return Done(task, [], f"{type(error).__name__}: {error}")
    return Done(task, [task.settings | result for result in results])


def _landscape(settings: Row, cancelled: Callable[[], bool]) -> list[Row]:
    request: Row = {
        name: [value] if name == "m" else value for name, value in settings.items() if name != "kind"
    }
    compile_method(settings["method"], "efficient", settings["ensemble"])
    started = time.perf_counter()
    curve = _last(stream_curve(**request), cancelled)
    seconds = time.perf_counter() - started
    return [dataclasses.asdict(point) | {"seconds": seconds / len(curve.points)} for point in curve.points]


def _solve(settings: Row, cancelled: Callable[[], bool]) -> list[Row]:
    own = {name: value for name, value in settings.items() if name not in ("kind", "ensemble")}
    trial = Trial(**own, family=settings["ensemble"])
    outcome = _last(stream_trial(trial), cancelled)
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

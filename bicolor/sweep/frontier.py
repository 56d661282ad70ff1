"""A frontier as a sweep whose tasks are chosen one by one, from the results so far."""

import contextlib
import hashlib
import shutil
from collections.abc import Generator
from dataclasses import dataclass
from pathlib import Path

from bicolor.display import table_html
from bicolor.experiment import Trial
from bicolor.inputs import WORKERS, InputError
from bicolor.numerics.cores import CORES
from bicolor.numerics.fingerprint import cache_root, source_digest
from bicolor.success.estimate import Estimate, estimates
from bicolor.success.plan import next_trials
from bicolor.success.question import Question
from bicolor.success.search import Result

from .folder import Folder, opened
from .run import set_aside, stream_into
from .task import FRONTIER, Row, Task, trial_of


@dataclass(frozen=True, repr=False)
class Frontier:
    """Where each algorithm stops."""

    question: Question
    algorithms: tuple[Estimate, ...]
    resumed: int  # runs that the folder already held
    failures: tuple[str, ...]  # runs that raised an error; they count neither way, and are not recorded

    @property
    def runs(self) -> int:
        return sum(each.runs for each in self.algorithms)

    def __repr__(self) -> str:
        found = ", ".join(f"{each.algorithm}: {each.summary}" for each in self.algorithms)
        return f"Frontier(K={self.question.K}, N={self.question.N}, {found})"

    def _repr_html_(self) -> str:
        asked = self.question
        title = f"Where they stop: K = {asked.K}, N = {asked.N}, {asked.family}, {asked.time_limit:g} s a run"
        title += f". Runs that raised an error: {len(self.failures)}" if self.failures else ""
        rows = [(e.algorithm, e.summary, e.solved, e.runs, e.cut, e.message or "") for e in self.algorithms]
        return table_html(title, ("algorithm", "L_half", "solved", "runs", "out of time", ""), rows)


def stream_frontier(
    question: Question, path: Path | None = None, workers: int | None = None, scheduler: str | None = None
) -> Generator[Frontier, None, None]:
    """A snapshot after each run, once it is on disk. To close the generator is to cancel.

    With no path the runs are kept in the cache until the last has finished, so that they resume too.
    """
    if workers is not None and scheduler:
        raise InputError("Give workers or a scheduler, not both.")
    workers = CORES if workers is None else WORKERS.check(workers)
    place = path or _scratch(question)
    with opened(place) as folder:
        set_aside(folder, question.algorithms)
        planner = Planner(question, folder)
        resumed = len(planner.results())
        first = planner.next_task()
        states = stream_into(folder, [first] if first else [], workers, scheduler, planner.next_task)
        with contextlib.closing(states):
            for state in states:
                yield Frontier(question, estimates(question, planner.results()), resumed, state.failures)
    if path is None and not state.failures:
        shutil.rmtree(place, ignore_errors=True)


class Planner:
    """Chooses tasks from what a folder holds."""

    def __init__(self, question: Question, folder: Folder) -> None:
        self.question, self.folder = question, folder
        self.started: list[Trial] = []
        self.read: dict[str, Result | None] = {}

    def results(self) -> list[Result]:
        for key in self.folder.rows.keys() - self.read.keys():
            result = _result(self.folder.rows[key][0])
            self.read[key] = result if result and self.question.includes(result.trial) else None
        return list(filter(None, self.read.values()))

    def next_task(self) -> Task | None:
        """A run that failed stays among the started ones, and so is not planned again."""
        trials = next_trials(self.question, self.results(), self.started)
        self.started += trials
        return _task(trials[0]) if trials else None


def _task(trial: Trial) -> Task:
    assert trial.ensemble
    return Task(
        "solve",
        trial.ensemble.K,
        trial.ensemble.L,
        trial.N,
        FRONTIER,
        algorithm=trial.algorithm,
        time_limit=trial.time_limit,
        seed=trial.seed,
        ensemble=trial.ensemble.family,
    )


def _result(row: Row) -> Result | None:
    """None for a row of an ordinary sweep, whose annealing is not fitted to the time."""
    if row.get("method") != FRONTIER:
        return None
    return Result.of(trial_of(row), row["solved"], row["frozen_variables"], row["seconds"])


def _scratch(question: Question) -> Path:
    if (root := cache_root()) is None:
        raise InputError("No cache folder is writable, so name a folder for the runs.")
    codes = [getattr(each, "code", "") for each in question.algorithms]
    identity = f"{question!r} {codes} {source_digest('bicolor.success.search')}"
    return root / "frontiers" / hashlib.sha256(identity.encode()).hexdigest()[:16]

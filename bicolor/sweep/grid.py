"""A sweep's axes, checked and laid out as tasks before anything runs."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from bicolor.custom.choice import Choice, algorithm_of
from bicolor.ensemble import Ensemble, ensemble_of
from bicolor.experiment import PLANTED
from bicolor.inputs import (
    MAX_LINKS,
    PARISI,
    SEED,
    TIME_LIMIT,
    VERTICES,
    InputError,
)
from bicolor.landscape.methods import population_of
from bicolor.landscape.single_graph.dynamics import check_fits

from .task import Task

MOST_TASKS = 100_000


@dataclass(frozen=True)
class TaskGrid:
    """At each (K, L): Σ(s) at each m, and each algorithm with each seed. With neither, the whole curve."""

    K: Sequence[int]
    L: Sequence[float] | None = None
    m: Sequence[float] | None = None
    algorithms: Sequence[Choice] = ()
    seeds: Sequence[int] = (1,)
    N: int = int(VERTICES.default)
    method: str = "quadrature"
    population: int | None = None
    time_limit: float = TIME_LIMIT.default
    family: str = "regular"
    alpha: Sequence[float] | None = None  # in place of L

    def tasks(self) -> list[Task]:
        axes = itertools.product(self.K, *([None] if axis is None else axis for axis in (self.L, self.alpha)))
        ensembles = (ensemble_of(K, L, self.family, alpha) for K, L, alpha in axes)
        every = (
            task for each in ensembles for task in itertools.chain(self._points(each), self._searches(each))
        )
        tasks = list(itertools.islice(every, MOST_TASKS + 1))
        if len(tasks) > MOST_TASKS:
            raise InputError(f"The grid has more than {MOST_TASKS} tasks. Split it into several sweeps.")
        return list(dict.fromkeys(tasks))

    def _points(self, ensemble: Ensemble) -> Iterator[Task]:
        if self.m is None and self.algorithms:
            return
        method, declared = self.method, population_of(ensemble, self.method)
        N = size = None
        seeds: Sequence[int | None] = [None]
        if declared:
            size = declared.check(declared.default if self.population is None else self.population)
            seeds = list(map(SEED.check, self.seeds))
            if method == "single-graph":
                N = self._size(ensemble, planted=False)
                check_fits(round(N * ensemble.L), size)
        # Adding zero turns −0.0 into 0.0, so that both name one task.
        ms = [None] if self.m is None else [PARISI.check(m) + 0.0 for m in self.m]
        for m, seed in itertools.product(ms, seeds):
            yield _task("landscape", ensemble, N=N, method=method, population=size, m=m, seed=seed)

    def _searches(self, ensemble: Ensemble) -> Iterator[Task]:
        for seed, name in itertools.product(self.seeds, self.algorithms):
            planted = algorithm_of(name, also=[PLANTED]) == PLANTED
            N, limit = self._size(ensemble, planted), None if planted else TIME_LIMIT.check(self.time_limit)
            yield _task("solve", ensemble, N=N, algorithm=name, time_limit=limit, seed=SEED.check(seed))

    def _size(self, ensemble: Ensemble, planted: bool) -> int:
        N, L = VERTICES.check(ensemble.nearest_size(VERTICES.check(self.N), planted)), ensemble.L
        if N * L > MAX_LINKS:
            raise InputError(
                f"At L = {L:.12g}, N must be at most {int(MAX_LINKS // L)}: the limit is {MAX_LINKS} links."
            )
        return N


def _task(kind: Literal["landscape", "solve"], ensemble: Ensemble, **settings: Any) -> Task:
    return Task(kind, ensemble.K, ensemble.L, ensemble=ensemble.family, **settings)

"""A sweep's axes, checked and laid out as tasks before anything runs."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bicolor.ensemble import nearest_size
from bicolor.experiment import PLANTED
from bicolor.inputs import (
    DEGREE,
    EDGE_SIZE,
    MAX_LINKS,
    PARISI,
    POPULATION,
    SEED,
    TIME_LIMIT,
    VERTICES,
    InputError,
    choose,
)
from bicolor.landscape.methods import LINK_POPULATION, METHODS
from bicolor.landscape.single_graph.dynamics import check_fits
from bicolor.solvers.registry import ALGORITHMS

from .task import Task

MOST_TASKS = 100_000
SOLVERS = (*ALGORITHMS, PLANTED)
_SAMPLING = {"population": POPULATION, "single-graph": LINK_POPULATION}


@dataclass(frozen=True)
class TaskGrid:
    """At each (K, L): Σ(s) at each m, and each algorithm with each seed. With neither, the whole curve."""

    K: Sequence[int]
    L: Sequence[int]
    m: Sequence[float] | None = None
    algorithms: Sequence[str] = ()
    seeds: Sequence[int] = (1,)
    N: int = int(VERTICES.default)
    method: str = "quadrature"
    population: int | None = None
    time_limit: float = TIME_LIMIT.default

    def tasks(self) -> list[Task]:
        pairs = itertools.product(map(EDGE_SIZE.check, self.K), map(DEGREE.check, self.L))
        every = (task for K, L in pairs for task in itertools.chain(self._points(K, L), self._searches(K, L)))
        tasks = list(itertools.islice(every, MOST_TASKS + 1))
        if len(tasks) > MOST_TASKS:
            raise InputError(f"The grid has more than {MOST_TASKS} tasks. Split it into several sweeps.")
        return list(dict.fromkeys(tasks))

    def _points(self, K: int, L: int) -> Iterator[Task]:
        if self.m is None and self.algorithms:
            return
        method = choose("method", self.method, METHODS)
        N = size = None
        seeds: Sequence[int | None] = [None]
        if declared := _SAMPLING.get(method):
            size = declared.check(declared.default if self.population is None else self.population)
            seeds = list(map(SEED.check, self.seeds))
            if method == "single-graph":
                N = self._size(K, L, planted=False)
                check_fits(N * L, size)
        # Adding zero turns −0.0 into 0.0, so that both name one task.
        ms = [None] if self.m is None else [PARISI.check(m) + 0.0 for m in self.m]
        for m, seed in itertools.product(ms, seeds):
            yield Task("landscape", K, L, N, method, size, m=m, seed=seed)

    def _searches(self, K: int, L: int) -> Iterator[Task]:
        for seed, name in itertools.product(self.seeds, self.algorithms):
            planted = choose("algorithm", name, SOLVERS) == PLANTED
            N, limit = self._size(K, L, planted), None if planted else TIME_LIMIT.check(self.time_limit)
            yield Task("solve", K, L, N, algorithm=name, time_limit=limit, seed=SEED.check(seed))

    def _size(self, K: int, L: int, planted: bool) -> int:
        N = VERTICES.check(nearest_size(K, L, VERTICES.check(self.N), planted))
        if N * L > MAX_LINKS:
            raise InputError(
                f"At L = {L}, N must be at most {MAX_LINKS // L}: the limit is {MAX_LINKS} links."
            )
        return N

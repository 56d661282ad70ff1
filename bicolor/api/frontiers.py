"""Where algorithms stop."""

import contextlib
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path

from bicolor.formats.files import StrPath
from bicolor.success.question import ALLOWANCE, BUDGET, CONTENDERS, ask
from bicolor.sweep.frontier import Frontier, stream_frontier


def frontier(
    K: int,
    N: int,
    algorithms: str | Iterable[str] = CONTENDERS,
    *,
    runs: int = int(ALLOWANCE.default),
    time_limit: float = BUDGET.default,
    L_min: float | None = None,
    L_max: float | None = None,
    seed: int = 1,
    ensemble: str = "regular",
    folder: StrPath | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[Frontier], object] | None = None,
) -> Frontier:
    """For each algorithm, the degree L at which half of its runs succeed, and the error of that.

    Each gets ``runs`` searches of ``time_limit`` seconds, on hypergraphs of their own. They run on a process
    for each core, or on the Dask cluster at ``scheduler``. The same call resumes after an interruption, and
    ``folder`` keeps the runs for good. ``progress`` is called with each intermediate result.
    """
    question = ask(K, N, algorithms, runs, time_limit, L_min, L_max, seed, ensemble)
    states = stream_frontier(question, None if folder is None else Path(folder), workers, scheduler)
    with contextlib.closing(states):
        for state in states:
            if progress:
                progress(state)
    for failure in state.failures:
        warnings.warn(failure, stacklevel=2)
    return state

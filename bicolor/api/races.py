"""Algorithms against each other: at one degree, and to the degree at which each stops."""

import collections
import contextlib
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bicolor.comparison import errors_of, row_of, stream_comparison, trials_of
from bicolor.custom.choice import Given
from bicolor.ensemble import ensemble_of
from bicolor.formats.files import StrPath
from bicolor.inputs import RUNS
from bicolor.success.question import ALLOWANCE, BUDGET, CONTENDERS, ask
from bicolor.sweep.frontier import Frontier, stream_frontier

if TYPE_CHECKING:
    import pandas as pd


def compare(
    K: int,
    L: float,
    N: int,
    algorithms: Given | Iterable[Given] = ("bpr", "bpr-tuned"),
    *,
    runs: int = int(RUNS.default),
    seed: int = 1,
    time_limit: float | None = None,
    ensemble: str = "regular",
    one_hypergraph: bool = False,
    workers: int | None = None,
    **parameters: Any,
) -> "pd.DataFrame":
    """Run each algorithm ``runs`` times, and measure the cluster of each solution. A row for each run.

    Run r of every algorithm has the seed ``seed + r``, which also draws its hypergraph. Each algorithm gets
    those of the ``parameters`` that it takes. A fault in your own fails that run alone, with a warning.
    """
    import pandas as pd

    drawn = ensemble_of(K, L, ensemble)
    trials = trials_of(
        drawn,
        N,
        algorithms,
        runs=runs,
        seed=seed,
        time_limit=time_limit,
        one_hypergraph=one_hypergraph,
        parameters=parameters,
    )
    with contextlib.closing(stream_comparison(trials, workers, fit=time_limit is not None)) as growing:
        (outcomes,) = collections.deque(growing, 1)
    for error in errors_of(outcomes):
        warnings.warn(error, stacklevel=2)
    kinds: dict[str, Any] = {
        "beta_step": float,
        "s_star": float,
        "s_star_is_lower_estimate": "boolean",
        "frozen_variables": "Int64",
    }
    frame = pd.DataFrame(map(row_of, outcomes)).astype(kinds)
    frame.attrs.update(K=drawn.K, L=drawn.L, N=trials[0].N, ensemble=drawn.family)
    return frame


def frontier(
    K: int,
    N: int,
    algorithms: Given | Iterable[Given] = CONTENDERS,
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

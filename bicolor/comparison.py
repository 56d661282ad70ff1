"""Several algorithms on the same hypergraphs, each run with its own seed."""

import contextlib
import threading
from collections.abc import Generator, Mapping
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from typing import Any

from bicolor.custom.base import AlgorithmError, Custom, unstarted
from bicolor.custom.choice import algorithms_of
from bicolor.custom.isolated import end_idle
from bicolor.ensemble import Ensemble
from bicolor.experiment import PLANTED, Drawn, Outcome, Trial, batches, stream_batch
from bicolor.inputs import RUNS, SEED, TIME_LIMIT, WORKERS, InputError
from bicolor.numerics.cores import CORES
from bicolor.solvers.driver import checked_parameters
from bicolor.solvers.registry import ALGORITHMS


def trials_of(
    ensemble: Ensemble,
    N: int,
    algorithms: Any,
    *,
    runs: int,
    seed: int,
    time_limit: float | None,
    one_hypergraph: bool,
    parameters: Mapping[str, Any],
) -> list[Trial]:
    """Everything is checked before anything runs. Each algorithm gets those parameters that it takes."""
    chosen = {each: _share(each, parameters) for each in algorithms_of(algorithms, also=[PLANTED])}
    if unused := set(parameters).difference(*chosen.values()):
        raise InputError(f"None of {', '.join(map(str, chosen))} takes the parameter {min(unused)}.")
    if one_hypergraph and PLANTED in chosen:
        raise InputError(
            "A planted solution brings its own hypergraph: leave out planted or --one-hypergraph."
        )
    runs, seed, N = RUNS.check(runs), SEED.check(seed), ensemble.checked_size(N, PLANTED in chosen)
    if seed + runs - 1 > SEED.high:
        raise InputError(f"seed = {seed} is too large: the last of {runs} runs would pass {SEED.high}.")
    limit = TIME_LIMIT.default if time_limit is None else TIME_LIMIT.check(time_limit)
    source = ensemble.hypergraph(N, seed) if one_hypergraph else Drawn(ensemble, N)
    return [
        Trial(source, algorithm, seed + run, tuple(own.items()), limit)
        for run in range(runs)
        for algorithm, own in chosen.items()
    ]


def _share(algorithm: str | Custom, parameters: Mapping[str, Any]) -> dict[str, Any]:
    if algorithm == PLANTED:
        return {}
    if isinstance(algorithm, Custom):
        return algorithm.checked({key: value for key, value in parameters.items() if algorithm.takes(key)})
    own = {p.name: parameters[p.name] for p in ALGORITHMS[algorithm].parameters if p.name in parameters}
    return {key: value for key, value in checked_parameters(algorithm, own).items() if key in own}


def stream_comparison(
    trials: list[Trial], workers: int | None, fit: bool
) -> Generator[list[Outcome], None, None]:
    """The runs that have finished so far. A fault in a user's algorithm fails that run alone."""
    stop = threading.Event()

    def run(batch: list[Trial]) -> list[Outcome]:
        outcomes: list[Outcome] = []
        try:
            with contextlib.closing(stream_batch(batch, fit)) as snapshots:
                for outcomes in snapshots:  # noqa: B007
                    if stop.is_set():
                        break
        except AlgorithmError as error:
            attempt = outcomes[0].attempt if outcomes else unstarted(batch[0].hypergraph())
            return [Outcome(batch[0], replace(attempt, failure=str(error)), error=True)]
        return outcomes

    pool, done = ThreadPoolExecutor(CORES if workers is None else WORKERS.check(workers)), list[Outcome]()
    try:
        for future in [pool.submit(run, batch) for batch in batches(trials)]:
            while not wait([future], 0.5).done:  # on Windows, Ctrl-C does not end a wait
                pass
            yield (done := done + future.result())
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)
        end_idle()


def row_of(outcome: Outcome) -> dict[str, Any]:
    attempt, profile = outcome.attempt, outcome.analysis and outcome.analysis.profile
    return {
        "algorithm": outcome.trial.name,
        "seed": outcome.trial.seed,
        "solved": attempt.solved,
        "violated": attempt.violated,
        "seconds": attempt.seconds,
        "beta_step": outcome.beta_step,
        "s_star": outcome.s_star,
        "s_star_is_lower_estimate": not profile.reached_maximum if profile else None,
        "frozen_variables": outcome.frozen_variables,
        "impossible": attempt.impossible,
        "timed_out": attempt.timed_out,
        "error": outcome.error,
        "failure": attempt.failure or None,
    }


def errors_of(outcomes: list[Outcome]) -> list[str]:
    """Each distinct fault once, with the seeds of the runs that it ended."""
    seeds: dict[str, list[str]] = {}
    for outcome in outcomes:
        if outcome.error:
            seeds.setdefault(outcome.attempt.failure, []).append(str(outcome.trial.seed))
    return [f"with seed {', '.join(own)}: {message}" for message, own in seeds.items()]

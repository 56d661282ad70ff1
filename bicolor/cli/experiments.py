"""The command that compares algorithms."""

import dataclasses
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import click

from bicolor.ensemble import Ensemble
from bicolor.experiment import PLANTED, Drawn, Outcome, Summary, Trial, batches, stream_batch, summarise
from bicolor.inputs import RUNS, SEED, TIME_LIMIT, VERTICES, WORKERS, InputError, choose
from bicolor.numerics.cores import CORES
from bicolor.solvers.driver import checked_parameters
from bicolor.solvers.registry import ALGORITHMS

from .ensemble import ensemble_flags
from .options import algorithm_flags, declared, given, json_flag, time_limit_flag
from .output import follow, print_json, print_table


@click.command()
@ensemble_flags
@declared(VERTICES, "-N", "N", required=True)
@click.option("--algorithms", default="bpr,bpr-tuned", help=f"Any of {', '.join([*ALGORITHMS, PLANTED])}.")
@declared(RUNS, "--runs")
@declared(SEED, "--seed", help="Seed of the first run; each run takes the next, and its own hypergraph.")
@click.option(
    "--one-hypergraph",
    is_flag=True,
    help="Make every run on the first one's hypergraph, as the paper does. sa then makes 64 runs at a time.",
)
@time_limit_flag
@declared(WORKERS, "--workers", default=None, help="Runs at a time.  [default: one on each core]")
@json_flag
@algorithm_flags
def compare(
    ensemble: Ensemble,
    N: int,
    algorithms: str,
    runs: int,
    seed: int,
    one_hypergraph: bool,
    time_limit: float | None,
    workers: int | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Find solutions with several algorithms, and compare the entropies of their clusters."""
    chosen = _share_out(algorithms.split(","), given(flags))
    if one_hypergraph and PLANTED in dict(chosen):
        raise InputError(
            "A planted solution brings its own hypergraph: leave out planted or --one-hypergraph."
        )
    source = ensemble.hypergraph(N, seed) if one_hypergraph else Drawn(ensemble, N)
    trials = [
        Trial(source, name, seed + run, parameters, time_limit or TIME_LIMIT.default)
        for run in range(runs)
        for name, parameters in chosen
    ]
    outcomes = _run_all(trials, workers, fit=time_limit is not None)
    summaries = [dataclasses.asdict(summary) for summary in summarise(outcomes)]
    if as_json:
        print_json({"algorithms": summaries, "runs": list(map(_row, outcomes))})
    else:
        print_table(
            [field.name for field in dataclasses.fields(Summary)], (list(s.values()) for s in summaries)
        )


def _share_out(names: list[str], flags: dict[str, Any]) -> list[tuple[str, tuple[tuple[str, float], ...]]]:
    """Each algorithm with those of the flags that it takes."""
    chosen: list[tuple[str, tuple[tuple[str, float], ...]]] = []
    unused = set(flags)
    for name in dict.fromkeys(names):
        if choose("algorithm", name, [*ALGORITHMS, PLANTED]) == PLANTED:
            chosen.append((name, ()))
            continue
        own = {p.name: flags[p.name] for p in ALGORITHMS[name].parameters if p.name in flags}
        unused -= own.keys()
        chosen.append((name, tuple(item for item in checked_parameters(name, own).items() if item[0] in own)))
    if unused:
        raise InputError(f"None of {', '.join(names)} takes the parameter {min(unused)}.")
    return chosen


def _run_all(trials: list[Trial], workers: int | None, fit: bool) -> list[Outcome]:
    stop = threading.Event()

    def run(batch: list[Trial]) -> list[Outcome]:
        for outcomes in stream_batch(batch, fit):  # noqa: B007
            if stop.is_set():
                break
        return outcomes

    pool = ThreadPoolExecutor(workers or CORES)
    try:
        growing = itertools.accumulate(pool.map(run, batches(trials)))
        return follow(growing, lambda done: f"{len(done)} of {len(trials)} runs done")
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _row(outcome: Outcome) -> dict[str, Any]:
    return {
        "algorithm": outcome.trial.algorithm,
        "seed": outcome.trial.seed,
        "solved": outcome.attempt.solved,
        "violated": outcome.attempt.violated,
        "seconds": outcome.attempt.seconds,
        "beta_step": outcome.beta_step,
        "s_star": outcome.s_star,
        "frozen_variables": outcome.frozen_variables,
    }

"""The command that compares algorithms."""

import contextlib
import dataclasses
import sys
from typing import Any

import click

from bicolor.comparison import errors_of, row_of, stream_comparison, trials_of
from bicolor.custom.choice import Choice
from bicolor.ensemble import Ensemble
from bicolor.experiment import PLANTED, Summary, summarise
from bicolor.inputs import RUNS, SEED, VERTICES, WORKERS

from .ensemble import ensemble_flags
from .options import algorithm_flags, algorithms_flag, declared, given, json_flag, time_limit_flag
from .output import follow, note, print_json, print_table


@click.command()
@ensemble_flags
@declared(VERTICES, "-N", "N", required=True)
@algorithms_flag("bpr,bpr-tuned", PLANTED)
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
    algorithms: tuple[Choice, ...],
    runs: int,
    seed: int,
    one_hypergraph: bool,
    time_limit: float | None,
    workers: int | None,
    as_json: bool,
    **flags: Any,
) -> None:
    """Find solutions with several algorithms, and compare the entropies of their clusters."""
    trials = trials_of(
        ensemble,
        N,
        algorithms,
        runs=runs,
        seed=seed,
        time_limit=time_limit,
        one_hypergraph=one_hypergraph,
        parameters=given(flags),
    )
    with contextlib.closing(stream_comparison(trials, workers, fit=time_limit is not None)) as growing:
        outcomes = follow(growing, lambda done: f"{len(done)} of {len(trials)} runs done")
    summaries = [dataclasses.asdict(summary) for summary in summarise(outcomes)]
    if as_json:
        print_json({"algorithms": summaries, "runs": list(map(row_of, outcomes))})
    else:
        print_table(
            [field.name for field in dataclasses.fields(Summary)], (list(s.values()) for s in summaries)
        )
    for error in (errors := errors_of(outcomes)):
        note(error)
    sys.exit(3 if errors else 0)

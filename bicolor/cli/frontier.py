"""The command that finds where algorithms stop."""

import contextlib
import sys
from pathlib import Path
from typing import Any

import click

from bicolor.inputs import EDGE_SIZE, SEED, VERTICES, WORKERS
from bicolor.success.question import ALLOWANCE, BUDGET, CONTENDERS, ask
from bicolor.sweep.frontier import Frontier, stream_frontier

from .ensemble import family_flag
from .options import algorithms_flag, declared, json_flag
from .output import follow, note, print_json, print_table

_COUNTS = ("solved", "runs", "frozen", "cut")


@click.command()
@declared(EDGE_SIZE, "-K", "K", required=True)
@declared(VERTICES, "-N", "N", required=True, help="Variables; each L takes the nearest N that works.")
@algorithms_flag(",".join(CONTENDERS))
@declared(ALLOWANCE, "--runs")
@declared(BUDGET, "--time-limit")
@click.option("--L-min", "L_min", metavar="NUMBER", help="The least L to try.  [default: about L_s/10]")
@click.option("--L-max", "L_max", metavar="NUMBER", help="The greatest L to try.  [default: about 1.2 L_s]")
@family_flag
@declared(SEED, "--seed", help="Seed of the first run; each run takes the next, and its own hypergraph.")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path, file_okay=False),
    help="A folder that keeps the runs, as a sweep's does.",
)
@declared(WORKERS, "--workers", default=None, help="Local processes.  [default: one on each core]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@json_flag
def frontier(
    output: Path | None, workers: int | None, scheduler: str | None, as_json: bool, **settings: Any
) -> None:
    """Find the L at which half of each algorithm's runs succeed. Run it again to resume."""
    try:
        with contextlib.closing(stream_frontier(ask(**settings), output, workers, scheduler)) as states:
            found = follow(states, _progress)
    except KeyboardInterrupt:
        note("finished runs are kept, and the same command resumes.")
        raise
    if as_json:
        print_json(_json(found))
    else:
        rows = ([e.algorithm, e.summary, *(getattr(e, n) for n in _COUNTS)] for e in found.algorithms)
        print_table(["algorithm", "L_half", "solved", "runs", "frozen solutions", "out of time"], rows)
    for each in found.algorithms:
        if each.message:
            note(f"{each.algorithm}: {each.message}")
    for failure in found.failures:
        note(failure)
    sys.exit(3 if found.failures else 0)


def _progress(state: Frontier) -> str:
    so_far = "; ".join(f"{each.algorithm} {each.summary}" for each in state.algorithms)
    return f"{state.runs} of {state.question.runs * len(state.algorithms)} runs: {so_far}"


def _json(found: Frontier) -> dict[str, Any]:
    keys = ("algorithm", "L_half", "L_half_error", "status", "message", *_COUNTS)
    return {
        **{name: getattr(found.question, name) for name in ("K", "N", "time_limit", "L_min", "L_max")},
        "ensemble": found.question.family,
        "algorithms": [
            {key: getattr(each, key) for key in keys} | {"points": [p._asdict() for p in each.points]}
            for each in found.algorithms
        ],
        "resumed": found.resumed,
        "computed": found.runs - found.resumed,
        "failed": len(found.failures),
    }

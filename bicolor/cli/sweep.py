"""The command that runs a grid."""

import contextlib
import sys
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress

from bicolor.custom.choice import Choice
from bicolor.ensemble import FAMILIES
from bicolor.experiment import PLANTED
from bicolor.inputs import (
    DEGREE,
    EDGE_SIZE,
    PARISI,
    POPULATION,
    SEED,
    TIME_LIMIT,
    VERTICES,
    WORKERS,
    InputError,
    Parameter,
)
from bicolor.landscape.methods import METHODS
from bicolor.numerics.cores import CORES
from bicolor.sweep.folder import newest_table
from bicolor.sweep.grid import MOST_TASKS, TaskGrid
from bicolor.sweep.run import stream_sweep

from .ensemble import DEGREE_HELP, check_one_degree, family_flag
from .options import Declared, Decorator, algorithms_flag, declared, json_flag
from .output import note, print_json, print_table

_ALPHA = Parameter("alpha", 1.0, 0.001, DEGREE.high, "")  # its true range depends on K, so the grid checks it


class Axis(Declared):
    """A comma-separated list, in which FIRST:LAST and FIRST:LAST:STEP stand for ranges."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        return [number for item in str(value).split(",") for number in self._expand(item)]

    def _expand(self, item: str) -> list[float]:
        check, parts = self.parameter.check, item.split(":", 2)
        if len(parts) == 1:
            return [check(item)]
        first, last = map(check, parts[:2])
        stride = (
            Parameter("step", 1, 1, 2**32, "")
            if self.parameter.integer
            else Parameter("step", 1.0, 1e-6, max(100, self.parameter.high), "")
        )
        step = stride.check(parts[2] if parts[2:] else 1)
        if not 0 <= (last - first) / step < MOST_TASKS:
            raise InputError(f"The range {item} must rise, and hold at most {MOST_TASKS} values.")
        return [check(round(first + i * step, 10)) for i in range(int((last - first) / step + 1e-9) + 1)]


class DegreeAxis(Axis):
    """Whole or not, as the ensemble has it."""

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        return Axis(FAMILIES[ctx.params["family"]].degree).convert(value, param, ctx)


def _axis(parameter: Parameter, *names: str, **settings: Any) -> Decorator:
    settings.setdefault("help", f"{parameter.meaning}: each {parameter.allowed}.")
    return click.option(*names, type=Axis(parameter, many=True), **settings)


@click.command()
@_axis(EDGE_SIZE, "-K", "K", required=True)
@click.option("-L", "L", type=DegreeAxis(DEGREE, many=True), help=DEGREE_HELP)
@_axis(_ALPHA, "--alpha", help="Constraints per variable, in place of L = K·alpha.")
@family_flag
@_axis(PARISI, "--m", "m", help="Points of Σ(s).  [default: the whole curve, or none with --algorithms]")
@algorithms_flag(None, PLANTED)
@_axis(SEED, "--seeds", "--seed", default="1", help="Seeds of the searches, and of the methods that sample.")
@declared(VERTICES, "-N", "N", help="Variables; each (K, L) takes the nearest N that works.")
@click.option("--method", type=click.Choice(METHODS), default="quadrature")
@declared(
    POPULATION,
    "--population",
    default=None,
    help="N_p.  [default: 20000; 100 for single-graph; 64 laws for poisson]",
)
@declared(TIME_LIMIT, "--time-limit")
@click.option(
    "-o", "--output", type=click.Path(path_type=Path, file_okay=False), required=True, help="A folder."
)
@declared(WORKERS, "--workers", default=None, help="Local processes.  [default: one on each core]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster instead.")
@json_flag
def sweep(
    algorithms: tuple[Choice, ...] | None,
    output: Path,
    workers: int | None,
    scheduler: str | None,
    as_json: bool,
    **axes: Any,
) -> None:
    """Run a grid of Σ(s) points and searches into one table. Run it again to resume.

    An axis is a list such as 17,19, a range such as 17:20 or 0:1:0.25, or both.
    """
    if workers and scheduler:
        raise InputError("Give --workers or --scheduler, not both.")
    check_one_degree(axes["L"], axes["alpha"])
    tasks = TaskGrid(algorithms=algorithms or (), **axes).tasks()
    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(stderr=True),
        disable=not sys.stderr.isatty(),
    )
    states = stream_sweep(tasks, output, workers or CORES, scheduler)
    try:
        with bar, contextlib.closing(states):
            line = bar.add_task("tasks", total=len(tasks))
            for state in states:
                bar.update(line, completed=state.resumed + state.computed + len(state.failures))
    except KeyboardInterrupt:
        note("finished tasks are kept, and the same command resumes.")
        raise
    for failure in state.failures:
        note(failure)
    result = {
        "table": str(newest_table(output)),
        "tasks": len(tasks),
        "resumed": state.resumed,
        "computed": state.computed,
        "failed": len(state.failures),
    }
    if as_json:
        print_json(result)
    else:
        print_table(None, result.items())
    sys.exit(3 if state.failures else 0)

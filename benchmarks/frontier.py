"""Where annealing, local search, decimation and reinforcement stop, by size and by budget.

It makes the runs of ``bicolor frontier``, one at a time, but counts processor time, so that other work on the
machine takes nothing from a budget. Run it again to resume.
"""

import functools
import itertools
from dataclasses import replace
from pathlib import Path

import click

from bicolor.solvers.clock import count_processor_time
from bicolor.success.estimate import Estimate, estimates
from bicolor.success.question import Question, ask
from bicolor.success.search import stream_run
from bicolor.sweep.folder import Folder, opened
from bicolor.sweep.frontier import Planner
from bicolor.sweep.task import run_task

from .common import last

ALGORITHMS = ("sa", "walksat", "bpd", "bpr-tuned")
EDGE_SIZES, SIZES, BUDGETS = (5, 6, 7), (250, 1000, 4000), (0.125, 0.5, 2)
LONG = [ask(K, 4000, ("sa", "bpd", "bpr-tuned"), runs=20, time_limit=32) for K in (6, 7)]


def measure(question: Question, folder: Folder) -> tuple[Estimate, ...]:
    count_processor_time()
    planner = Planner(question, folder)
    while task := planner.next_task():
        # The processor's clock would count the loading of kernels, so a short search loads them first.
        compile_for(task.K, task.algorithm)
        done = run_task(task)
        if done.failure:
            raise click.ClickException(f"{task}: {done.failure}")
        folder.add(task, done.rows)
    return estimates(question, planner.results())


@functools.cache
def compile_for(K: int, algorithm: str) -> None:
    question = ask(K, 100, time_limit=0.3)
    last(stream_run(question.trial(algorithm, question.L_max, 1)))


def cell(found: Estimate) -> str:
    """A star marks a frontier that the budget sets: it ended most of the failures."""
    if found.status != "ok":
        return found.status
    digits = 1 if found.L_half_error < 3 else 0
    star = "*" if 2 * found.cut > found.runs - found.solved else ""
    return f"{found.L_half:.{digits}f} ± {found.L_half_error:.{digits}f}{star}"


@click.command()
@click.argument("path", type=click.Path(path_type=Path, file_okay=False))
@click.option("--runs", default=16, help="Runs of each algorithm in each row of the grid.")
def main(path: Path, runs: int) -> None:
    settings = itertools.product(EDGE_SIZES, SIZES, BUDGETS)
    grid = [ask(K, N, ALGORITHMS, runs, budget) for K, N, budget in settings]
    print("| K | N | Seconds |", " | ".join(ALGORITHMS), "| Frozen solutions |")
    with opened(path) as folder:
        for place, asked in enumerate(grid + LONG):
            question = replace(asked, seed=1 + 1000 * place)  # no two rows share a hypergraph
            found = {each.algorithm: each for each in measure(question, folder)}
            cells = [cell(found[name]) if name in found else "" for name in ALGORITHMS]
            frozen = f"{sum(e.frozen for e in found.values())} of {sum(e.solved for e in found.values())}"
            row = [str(question.K), str(question.N), f"{question.time_limit:g}", *cells, frozen]
            print("|", " | ".join(row), "|", flush=True)
        folder.write_table()


if __name__ == "__main__":
    main()

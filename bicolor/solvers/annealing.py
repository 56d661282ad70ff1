"""Simulated annealing, plain and focused: β rises by a fixed step after each sweep of N tries."""

import functools
import math
from collections.abc import Callable, Iterator

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.draws import kernel_seed

from .flips import Flips, flips_from, random_colouring, report
from .metropolis import focused, tries_per_step, unfocused
from .protocol import Algorithm, Search

COLD_END = "no convergence: the schedule reached β = {:g} with constraints still violated"


def stages(
    graph: Hypergraph, beta_start: float, beta_step: float, beta_end: float
) -> Iterator[tuple[float, int]]:
    """The schedule in steps of some tens of milliseconds: (first β, sweeps)."""
    total = max(1, math.ceil((beta_end - beta_start) / beta_step))
    stride = max(1, min(tries_per_step(graph) // graph.N, total // 100))
    for sweep in range(0, total, stride):
        yield beta_start + sweep * beta_step, min(stride, total - sweep)


def anneal(
    move: Callable[[Flips, float, float, int, int], int],
    graph: Hypergraph,
    rng: np.random.Generator,
    **schedule: float,
) -> Search:
    state = flips_from(graph, random_colouring(graph, rng))
    for beta, sweeps in stages(graph, **schedule):
        tries = move(state, beta, schedule["beta_step"], sweeps * graph.N, kernel_seed(rng))
        yield report(state, tries, f"β = {beta:.2f}")
    return COLD_END.format(schedule["beta_end"])


def _schedule(step: float, end: float) -> tuple[Parameter, ...]:
    return (
        Parameter("beta_start", 0.1, 0, 50, "First inverse temperature β"),
        Parameter("beta_step", step, 1e-9, 1, "Rise Δβ after each sweep; the paper has 0.00001"),
        Parameter("beta_end", end, 0.01, 50, "β at which the search gives up"),
    )


SA = Algorithm(
    "sa", "Simulated annealing", functools.partial(anneal, unfocused), _schedule(1e-5, 12.0), 10_000
)
FSA = Algorithm(
    "fsa", "Focused simulated annealing", functools.partial(anneal, focused), _schedule(1e-5, 4.0), 10_000
)

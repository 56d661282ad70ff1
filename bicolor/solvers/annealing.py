"""Simulated annealing, plain and focused: β rises by a fixed step after each sweep of N tries."""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import partial

import numpy as np

from bicolor.constraints import essential
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.draws import kernel_seed

from . import tabulated
from .flips import flips_from, random_colouring, report
from .metropolis import focused, tries_per_step, unfocused
from .protocol import Algorithm, Search

COLD_END = "no convergence: the schedule reached β = {:g} with constraints still violated"
_COLD = 2.0  # from this β on, under a fifth of the flips are accepted, and a table of ΔE pays
# Of the time limit, for a fitted schedule. A slower core cuts off the frozen end, which is of least use.
_SHARE = 0.8


def stages(
    graph: Hypergraph, beta_start: float, beta_step: float, beta_end: float
) -> Iterator[tuple[float, int]]:
    """The schedule in steps of some tens of milliseconds: (first β, sweeps)."""
    total = max(1, math.ceil((beta_end - beta_start) / beta_step))
    stride = max(1, min(tries_per_step(graph) // graph.N, total // 100))
    for sweep in range(0, total, stride):
        yield beta_start + sweep * beta_step, min(stride, total - sweep)


def anneal(graph: Hypergraph, rng: np.random.Generator, **schedule: float) -> Search:
    state, table = flips_from(graph, random_colouring(graph, rng)), None
    for beta, sweeps in stages(graph, **schedule):
        moves = beta, schedule["beta_step"], sweeps * graph.N, kernel_seed(rng)
        if table is None and beta >= _COLD:
            table = tabulated.table_from(graph, state)
        tries = unfocused(state, *moves) if table is None else tabulated.unfocused(table, *moves)
        yield report(state, tries, f"β = {beta:.2f}")
    return COLD_END.format(schedule["beta_end"])


def anneal_focused(graph: Hypergraph, rng: np.random.Generator, **schedule: float) -> Search:
    state = flips_from(graph, random_colouring(graph, rng))
    for beta, sweeps in stages(graph, **schedule):
        tries = focused(state, beta, schedule["beta_step"], sweeps * graph.N, kernel_seed(rng))
        yield report(state, tries, f"β = {beta:.2f}")
    return COLD_END.format(schedule["beta_end"])


def plain_cost(graph: Hypergraph, start: float, end: float) -> float:
    """The integral over β of the nanoseconds that a try takes on a typical core.

    It is a model and no measurement, so that a seed gives the same run anywhere.
    """
    L = len(graph.members) / graph.N
    return _integral(graph, start, end, hot=25 + 1.75 * L, cold=8 + 0.17 * L)


def _focused_cost(graph: Hypergraph, start: float, end: float) -> float:
    L = (graph.degrees**2.0).sum() / len(graph.members)  # a variable is picked in proportion to its degree
    return _integral(graph, start, end, hot=50 + 2.5 * L, cold=27 + L)


def _integral(graph: Hypergraph, start: float, end: float, hot: float, cold: float) -> float:
    switch = min(max(start, _COLD), end)
    cache_misses = min(max(graph.N / 1000, 1) ** 0.42, 12)
    return cache_misses * ((switch - start) * hot + (end - switch) * cold)


def _fit(
    cost: Callable[[Hypergraph, float, float], float],
    graph: Hypergraph,
    seconds: float,
    schedule: Mapping[str, float],
) -> dict[str, float]:
    """The Δβ that fills most of the time, but no finer than the schedule's own."""
    if not (graph := essential(graph)).M:
        return {}
    step = (
        1e-9 * cost(graph, schedule["beta_start"], schedule["beta_end"]) * (graph.N + 10) / (_SHARE * seconds)
    )
    return {"beta_step": min(max(float(f"{step:.1e}"), schedule["beta_step"]), 1.0)}


def _schedule(step: float, end: float) -> tuple[Parameter, ...]:
    return (
        Parameter("beta_start", 0.1, 0, 50, "First inverse temperature β"),
        Parameter("beta_step", step, 1e-9, 1, "Rise Δβ after each sweep; the paper has 0.00001"),
        Parameter("beta_end", end, 0.01, 50, "β at which the search gives up"),
    )


SA = Algorithm("sa", "Simulated annealing", anneal, _schedule(1e-5, 12.0), fit=partial(_fit, plain_cost))
FSA = Algorithm(
    "fsa",
    "Focused simulated annealing",
    anneal_focused,
    _schedule(1e-5, 4.0),
    fit=partial(_fit, _focused_cost),
)

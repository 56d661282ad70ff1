"""Runs any algorithm: checks its inputs, keeps the clock and the best colouring, and verifies the result."""

import contextlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import SEED, TIME_LIMIT, InputError, Parameter, choose
from bicolor.numerics.compilations import running_time
from bicolor.numerics.jit import Array

from .flips import random_colouring
from .registry import ALGORITHMS

OUT_OF_TIME = "the time limit of {:g} s ran out"
THREADS = Parameter("threads", 1, 1, 16, "Threads that share one search")


@dataclass(frozen=True, eq=False)
class Attempt:
    """A search so far. Only its last snapshot can be solved, or have a reason for failing."""

    colouring: Array  # the best so far
    violated: int  # by that colouring
    current: int  # violated by the search's present state
    sweeps: float
    seconds: float  # without compilation, and without the time that the consumer takes
    stage: str
    solved: bool = False
    failure: str = ""


def checked_parameters(algorithm: str, given: Mapping[str, Any]) -> dict[str, Any]:
    """All of an algorithm's parameters: the given ones, and defaults for the rest."""
    declared = {p.name: p for p in ALGORITHMS[choose("algorithm", algorithm, ALGORITHMS)].parameters}
    if unknown := sorted(given.keys() - declared.keys()):
        takes = ", ".join(declared) or "no parameters"
        raise InputError(f"{unknown[0]} is no parameter of {algorithm}, which takes {takes}.")
    return {name: p.check(given.get(name, p.default)) for name, p in declared.items()}


def fitted_parameters(
    graph: Hypergraph, algorithm: str, time_limit: float | None, given: Mapping[str, Any]
) -> dict[str, Any]:
    """As ``checked_parameters``, but what is not given suits the time limit, if there is one.

    Annealing then takes a Δβ with which its schedule ends in time, if the paper's would not.
    """
    values = checked_parameters(algorithm, given)
    fit = ALGORITHMS[algorithm].fit
    if time_limit is None or fit is None or graph.M == 0:
        return values
    fitted = fit(graph, TIME_LIMIT.check(time_limit), values)
    return values | {name: value for name, value in fitted.items() if name not in given}


def stream_search(
    graph: Hypergraph,
    algorithm: str = "auto",
    seed: int = 1,
    time_limit: float = TIME_LIMIT.default,
    threads: float = 1,
    **parameters: float,
) -> Iterator[Attempt]:
    """Search for a colouring. The last snapshot is the result; to stop iterating is to cancel.

    The same seed and number of threads give the same colouring.
    """
    values = checked_parameters(algorithm, parameters)
    if (count := THREADS.check(threads)) > 1:
        if not ALGORITHMS[algorithm].threaded:
            able = " and ".join(name for name, each in ALGORITHMS.items() if each.threaded)
            raise InputError(f"threads = {count} is not allowed: {algorithm} runs on one, unlike {able}.")
        values["threads"] = count
    return _run(
        graph, algorithm, np.random.default_rng(SEED.check(seed)), TIME_LIMIT.check(time_limit), values
    )


def _run(
    graph: Hypergraph, algorithm: str, rng: np.random.Generator, time_limit: float, values: dict[str, Any]
) -> Iterator[Attempt]:
    colouring = random_colouring(graph, rng)
    violated = graph.violated(colouring)
    state = Attempt(colouring, violated, violated, 0, 0, "start")
    if (single := np.flatnonzero(graph.sizes == 1)).size:
        cause = f"a contradiction: hyperedge {single[0] + 1} has a single vertex, so no colouring exists"
        yield replace(state, failure=cause)
        return
    failure = ""
    if violated:
        yield state
        search = ALGORITHMS[algorithm].search
        started = running_time()
        with contextlib.closing(search(graph, rng, **values)) as steps:
            while state.violated and not failure:
                try:
                    step = next(steps)
                except StopIteration as end:
                    failure = end.value
                    break
                if step.best_violated < state.violated:
                    state = replace(state, colouring=step.best.copy(), violated=step.best_violated)
                seconds, sweeps = state.seconds + running_time() - started, state.sweeps + step.sweeps
                state = replace(
                    state, current=step.violated, sweeps=sweeps, seconds=seconds, stage=step.stage
                )
                if seconds >= time_limit:
                    failure = OUT_OF_TIME.format(time_limit)
                yield state
                started = running_time()
    violated = graph.violated(state.colouring)
    if violated != state.violated:
        raise RuntimeError(f"{algorithm} reported {state.violated} violated constraints, not {violated}")
    yield replace(state, solved=violated == 0, failure=failure if violated else "")

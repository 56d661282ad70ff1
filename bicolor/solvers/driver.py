"""Runs any algorithm: checks its inputs, keeps the clock and the best colouring, and verifies the result."""

import contextlib
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from bicolor.custom.base import Attempts, Custom
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import SEED, TIME_LIMIT, InputError, Parameter, choose

from .attempt import Attempt
from .clock import stopwatch
from .flips import random_colouring
from .protocol import Conflict
from .registry import ALGORITHMS

THREADS = Parameter("threads", 1, 1, 16, "Threads that share one search")
_PROVED = "it is proved that no colouring exists, and the time limit ended the search for a smaller conflict"


def checked_parameters(algorithm: str | Custom, given: Mapping[str, Any]) -> dict[str, Any]:
    """The given parameters, and for a built-in algorithm the defaults of the rest."""
    if isinstance(algorithm, Custom):
        return algorithm.checked(given)
    declared = {p.name: p for p in ALGORITHMS[choose("algorithm", algorithm, ALGORITHMS)].parameters}
    if unknown := sorted(given.keys() - declared.keys()):
        takes = ", ".join(declared) or "no parameters"
        raise InputError(f"{unknown[0]} is no parameter of {algorithm}, which takes {takes}.")
    return {name: p.check(given.get(name, p.default)) for name, p in declared.items()}


def fitted_parameters(
    graph: Hypergraph, algorithm: str | Custom, time_limit: float | None, given: Mapping[str, Any]
) -> dict[str, Any]:
    """As ``checked_parameters``, but what is not given suits the time limit, if there is one.

    Annealing then takes a Δβ with which its schedule ends in time, if the paper's would not.
    """
    values = checked_parameters(algorithm, given)
    fit = None if isinstance(algorithm, Custom) else ALGORITHMS[algorithm].fit
    if time_limit is None or fit is None or graph.M == 0:
        return values
    fitted = fit(graph, TIME_LIMIT.check(time_limit), values)
    return values | {name: value for name, value in fitted.items() if name not in given}


def stream_search(
    graph: Hypergraph,
    algorithm: str | Custom = "auto",
    seed: int = 1,
    time_limit: float = TIME_LIMIT.default,
    threads: float = 1,
    **parameters: Any,
) -> Attempts:
    """Search for a colouring. The last snapshot is the result; to close the generator is to cancel.

    The same seed and number of threads give the same colouring.
    """
    values = checked_parameters(algorithm, parameters)
    if (count := THREADS.check(threads)) > 1:
        if isinstance(algorithm, Custom) or not ALGORITHMS[algorithm].threaded:
            able = " and ".join(name for name, each in ALGORITHMS.items() if each.threaded)
            raise InputError(f"threads = {count} is not allowed: {algorithm} runs on one, unlike {able}.")
        values["threads"] = count
    return _verified(graph, algorithm, SEED.check(seed), TIME_LIMIT.check(time_limit), values)


def _verified(
    graph: Hypergraph, algorithm: str | Custom, seed: int, time_limit: float, values: dict[str, Any]
) -> Attempts:
    if (single := np.flatnonzero(graph.sizes == 1)).size:
        cause = f"a contradiction: hyperedge {single[0] + 1} has a single vertex, so no colouring exists"
        start = _start(graph, np.random.default_rng(seed))
        yield replace(start, failure=cause, conflict=Conflict((int(single[0]),), True))
        return
    if isinstance(algorithm, Custom):
        attempts = algorithm.attempts(graph, seed, time_limit, values)
    else:
        attempts = _built_in(graph, algorithm, np.random.default_rng(seed), time_limit, values)
    with contextlib.closing(attempts):
        for state in attempts:
            yield replace(state, failure="", timed_out=False) if state.failure else state
    violated = graph.violated(state.colouring)
    if violated != state.violated:
        raise RuntimeError(f"{algorithm} reported {state.violated} violated constraints, not {violated}")
    yield state if violated else replace(state, solved=True, failure="", timed_out=False)


def _start(graph: Hypergraph, rng: np.random.Generator) -> Attempt:
    colouring = random_colouring(graph, rng)
    violated = graph.violated(colouring)
    return Attempt(colouring, violated, violated, 0, 0, "start")


def _built_in(
    graph: Hypergraph, algorithm: str, rng: np.random.Generator, time_limit: float, values: dict[str, Any]
) -> Attempts:
    """The clock runs only inside a step, so a search that waits for its turn loses nothing."""
    yield (state := _start(graph, rng))
    elapsed = stopwatch()
    with contextlib.closing(ALGORITHMS[algorithm].search(graph, rng, **values)) as steps:
        while state.violated and not state.timed_out:
            try:
                step = next(steps)
            except StopIteration as end:
                yield replace(state, failure=end.value)
                return
            if step.best_violated < state.violated:
                state = replace(state, colouring=step.best.copy(), violated=step.best_violated)
            state = replace(
                state,
                current=step.violated,
                sweeps=state.sweeps + step.sweeps,
                seconds=state.seconds + elapsed(),
                stage=step.stage,
                conflict=step.conflict or state.conflict,
            )
            if state.seconds >= time_limit:
                state = state.out_of_time(time_limit)
            yield replace(state, failure=_PROVED) if state.timed_out and state.impossible else state
            elapsed = stopwatch()

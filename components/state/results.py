"""What a lab shows, as the types of the Python API."""

import functools
from typing import Any

from bicolor.api.compute import Solution
from bicolor.experiment import Outcome
from bicolor.hypergraph import Hypergraph

from .bench import Bench
from .feeds import curve_of


class _Found(Solution):
    """Its hypergraph is drawn again when it is asked for, so that a hundred pages need not each hold one."""

    def __init__(self, outcome: Outcome) -> None:
        attempt, conflict = outcome.attempt, outcome.attempt.conflict
        vars(self).update(
            {
                name: getattr(attempt, name)
                for name in ("colouring", "solved", "violated", "seconds", "timed_out")
            },
            failure=attempt.failure or None,
            beta_step=outcome.beta_step,
            algorithm=outcome.trial.name,
            conflict=conflict.edges if conflict else (),
            conflict_is_minimal=bool(conflict and conflict.minimal),
            _outcome=outcome,
        )

    @functools.cached_property
    def graph(self) -> Hypergraph:
        return vars(self)["_outcome"].trial.hypergraph()


def results_of(bench: Bench, curve: Any, solution: Any) -> dict[str, Any]:
    """Only finished ones. Those on show now are passed in, and stay while they are the same."""
    own = bench.settings.view == "data"
    states = [bench.state(name) for name in (("own curve", "own ensemble") if own else ("curve",))]
    if found := next((state.snapshot for state in states if state.done and not state.error), None):
        curve = curve_of(found) if isinstance(found, str) else found
    elif own:
        curve = None
    outcome = bench.held.outcomes.get(bench.featured()[0])
    if getattr(solution, "_outcome", None) is not outcome:
        solution = outcome and _Found(outcome)
    return {"curve": curve, "solution": solution, "analysis": outcome and outcome.analysis}

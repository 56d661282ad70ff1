"""One run of a frontier: a search that is fitted to its time, and the whitening of what it finds."""

from collections.abc import Iterator
from dataclasses import dataclass

from bicolor.clusters.analysis import Analysis
from bicolor.clusters.whitening import whiten
from bicolor.experiment import Outcome, Trial
from bicolor.solvers.driver import fitted_parameters, stream_search


@dataclass(frozen=True)
class Result:
    """What a frontier keeps of a finished run."""

    trial: Trial
    solved: bool
    frozen: bool = False  # whether the solution has frozen variables
    cut: bool = False  # whether the time limit ended a search that had not given up

    @property
    def L(self) -> float:
        assert self.trial.ensemble
        return self.trial.ensemble.L

    @classmethod
    def of(cls, trial: Trial, solved: bool, frozen_variables: int | None, seconds: float) -> "Result":
        return cls(trial, solved, bool(frozen_variables), not solved and seconds >= trial.time_limit)


def stream_run(trial: Trial) -> Iterator[Outcome]:
    """As ``stream_trial``, but with no trace, and no s(d), which can cost more than the search."""
    graph = trial.hypergraph()
    parameters = fitted_parameters(graph, trial.algorithm, trial.time_limit, dict(trial.parameters))
    for attempt in stream_search(graph, trial.algorithm, trial.seed, trial.time_limit, **parameters):
        analysis = Analysis(0, whiten(graph, attempt.colouring)) if attempt.solved else None
        yield Outcome(trial, attempt, analysis=analysis)


def result_of(outcome: Outcome) -> Result:
    """From the last snapshot of a run."""
    return Result.of(outcome.trial, outcome.attempt.solved, outcome.frozen_variables, outcome.attempt.seconds)

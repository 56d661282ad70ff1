"""The paper's experiment: draw a hypergraph, search it, and measure the cluster that the search lands in."""

import statistics
from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bicolor.clusters.analysis import Analysis, stream_analysis
from bicolor.custom.base import Custom
from bicolor.ensemble import Ensemble
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import TIME_LIMIT
from bicolor.numerics.jit import Array
from bicolor.solvers import replicas
from bicolor.solvers.attempt import Attempt
from bicolor.solvers.driver import fitted_parameters, stream_search

PLANTED = "planted"  # in place of an algorithm: the hypergraph is built around its solution
UPLOADED = "uploaded"  # likewise: the user brought the colouring
_TRACE_POINTS = 400


@dataclass(frozen=True)
class Drawn:
    """Hypergraphs of N vertices from an ensemble, one for each seed."""

    ensemble: Ensemble
    N: int


@dataclass(frozen=True)
class Trial:
    """One run. The seed drives the search, and draws the hypergraph unless that is the user's own."""

    source: Drawn | Hypergraph
    algorithm: str | Custom  # a built-in name, PLANTED, UPLOADED, or a user's algorithm
    seed: int
    parameters: tuple[tuple[str, Any], ...] = ()
    time_limit: float = TIME_LIMIT.default
    colouring: bytes = b""  # for UPLOADED

    @property
    def name(self) -> str:
        """Of the algorithm."""
        return str(self.algorithm)

    @property
    def N(self) -> int:
        return self.source.N

    @property
    def ensemble(self) -> Ensemble | None:
        return self.source.ensemble if isinstance(self.source, Drawn) else None

    @property
    def graph(self) -> Hypergraph | None:
        """The user's own hypergraph, if the run is on one."""
        return None if isinstance(self.source, Drawn) else self.source

    @property
    def links(self) -> int:
        """Known without drawing the hypergraph."""
        source = self.source
        return round(source.N * source.ensemble.L) if isinstance(source, Drawn) else len(source.members)

    def hypergraph(self) -> Hypergraph:
        if isinstance(self.source, Hypergraph):
            return self.source
        if self.algorithm == PLANTED:
            return self.source.ensemble.planted(self.N, self.seed)[0]
        return self.source.ensemble.hypergraph(self.N, self.seed)


@dataclass(frozen=True)
class Outcome:
    trial: Trial
    attempt: Attempt
    trace: tuple[tuple[float, int], ...] = ()  # (sweeps, violated), thinned as it grows
    analysis: Analysis | None = None
    beta_step: float | None = None  # that an annealing ran with
    error: bool = False  # a fault in a user's algorithm ended the run, and the attempt's failure describes it

    @property
    def s_star(self) -> float | None:
        """The cluster's entropy, once s(d) is complete."""
        profile = self.analysis and self.analysis.profile
        return profile.s_star if profile and profile.ending else None

    @property
    def frozen_variables(self) -> int | None:
        whitening = self.analysis and self.analysis.whitening
        return whitening.frozen_variables if whitening else None


def stream_trial(trial: Trial, fit: bool = False) -> Iterator[Outcome]:
    """With ``fit``, the parameters that the trial leaves out suit its time limit."""
    values: dict[str, Any] = {}
    if trial.algorithm == PLANTED and trial.ensemble:
        graph, colouring = trial.ensemble.planted(trial.N, trial.seed)
        attempts = _given(graph, colouring, PLANTED)
    elif trial.algorithm == UPLOADED:
        graph = trial.hypergraph()
        attempts = _given(graph, np.frombuffer(trial.colouring, np.uint8), UPLOADED)
    else:
        graph = trial.hypergraph()
        limit = trial.time_limit if fit else None
        values = fitted_parameters(graph, trial.algorithm, limit, dict(trial.parameters))
        attempts = stream_search(graph, trial.algorithm, trial.seed, trial.time_limit, **values)
    for outcome in _analysed(trial, graph, attempts):
        yield replace(
            outcome, beta_step=None if isinstance(trial.algorithm, Custom) else values.get("beta_step")
        )


def batches(trials: Iterable[Trial]) -> list[list[Trial]]:
    """Runs of ``sa`` on one hypergraph go together, to share machine words. Any other is a batch of one."""
    groups: dict[Trial | int, list[Trial]] = {}
    for place, trial in enumerate(trials):
        shares = trial.algorithm == "sa" and trial.graph is not None and replicas.fits(trial.graph)
        groups.setdefault(replace(trial, seed=0) if shares else place, []).append(trial)
    width = replicas.WIDTH
    return [
        group[first : first + width] for group in groups.values() for first in range(0, len(group), width)
    ]


def stream_batch(batch: list[Trial], fit: bool = False) -> Generator[list[Outcome], None, None]:
    """The last snapshot holds an outcome for each trial. Replicas are all driven by the first one's seed."""
    first, outcomes = batch[0], []
    if len(batch) == 1:
        yield from ([outcome] for outcome in stream_trial(first, fit))
        return
    graph = first.hypergraph()
    limit = first.time_limit / replicas.slowdown(graph) if fit else None
    schedule = fitted_parameters(
        graph, "sa", limit and min(max(limit, TIME_LIMIT.low), TIME_LIMIT.high), dict(first.parameters)
    )
    for attempts in replicas.stream_replicas(graph, len(batch), first.seed, first.time_limit, **schedule):
        yield (
            outcomes := [
                Outcome(*run, beta_step=schedule["beta_step"]) for run in zip(batch, attempts, strict=True)
            ]
        )
    for place, searched in enumerate(outcomes):
        for outcome in _analysed(searched.trial, graph, [searched.attempt]):
            analysed = replace(outcome, beta_step=searched.beta_step)
            yield (outcomes := [*outcomes[:place], analysed, *outcomes[place + 1 :]])


def _analysed(trial: Trial, graph: Hypergraph, attempts: Iterable[Attempt]) -> Iterator[Outcome]:
    trace: tuple[tuple[float, int], ...] = ()
    stride = 1
    for step, attempt in enumerate(attempts):
        if len(trace) >= _TRACE_POINTS:
            trace, stride = trace[::2], 2 * stride
        if step % stride == 0 or attempt.solved:
            trace += ((attempt.sweeps, attempt.current),)
        yield (outcome := Outcome(trial, attempt, trace))
    if outcome.attempt.solved:
        for analysis in stream_analysis(graph, outcome.attempt.colouring):
            yield replace(outcome, analysis=analysis)


def _given(graph: Hypergraph, colouring: Array, stage: str) -> Iterator[Attempt]:
    violated = graph.violated(colouring)
    failure = f"the colouring violates {violated} constraints, so it lies in no cluster" if violated else ""
    yield Attempt(colouring, violated, violated, 0, 0, stage, solved=not violated, failure=failure)


@dataclass(frozen=True)
class Summary:
    """Finished runs of one algorithm. Entropies are over the solved ones."""

    algorithm: str
    runs: int
    solved: int
    frozen: int
    s_mean: float | None
    s_spread: float | None  # standard deviation
    seconds: float  # median


def summarise(outcomes: Iterable[Outcome]) -> list[Summary]:
    groups: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        groups.setdefault(outcome.trial.name, []).append(outcome)
    summaries = []
    for algorithm, group in groups.items():
        entropies = [s for outcome in group if (s := outcome.s_star) is not None]
        summaries.append(
            Summary(
                algorithm,
                runs=len(group),
                solved=sum(outcome.attempt.solved for outcome in group),
                frozen=sum(bool(outcome.frozen_variables) for outcome in group),
                s_mean=statistics.mean(entropies) if entropies else None,
                s_spread=statistics.stdev(entropies) if len(entropies) > 1 else None,
                seconds=statistics.median(outcome.attempt.seconds for outcome in group),
            )
        )
    return summaries

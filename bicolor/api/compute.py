"""Computations that run to their end and return the result."""

import collections
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from bicolor.clusters.analysis import Analysis, stream_analysis
from bicolor.custom.choice import algorithm_of
from bicolor.formats import read_hypergraph, read_solution
from bicolor.formats.files import is_file
from bicolor.hypergraph import Hypergraph, as_colouring
from bicolor.inputs import TIME_LIMIT
from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import stream_curve, stream_graph_curve
from bicolor.numerics.jit import Array
from bicolor.solvers.driver import fitted_parameters, stream_search

Snapshot = TypeVar("Snapshot")


@dataclass(frozen=True, eq=False)
class Solution:
    """The best colouring that a search found. If it is not ``solved``, ``failure`` says why."""

    graph: Hypergraph
    colouring: Array = field(repr=False)  # 0 or 1 for each vertex, in the order of ``graph.labels``
    solved: bool
    violated: int
    seconds: float
    failure: str | None
    beta_step: float | None = None  # that an annealing ran with

    @property
    def colours(self) -> dict[Hashable, int]:
        """Each vertex's colour, by the object that stood for it, or else by its label."""
        return dict(zip(self.graph.keys or self.graph.labels, self.colouring.tolist(), strict=True))


def complexity(
    K: int,
    L: float,
    m: float | Iterable[float] | None = None,
    *,
    method: str = "quadrature",
    population: int | None = None,
    N: int | None = None,
    seed: int = 1,
    branch: str = "frozen",
    ensemble: str = "regular",
) -> Curve:
    """Σ(s) of a random ensemble: there are e^(N·Σ) clusters of e^(N·s) solutions.

    It is computed at the given Parisi parameters m, or else along the whole curve. ``population`` and
    ``seed`` matter to the methods "population" and "single-graph", and N to the latter only.
    ``branch="soft"`` starts from weak fields. With ``ensemble="poisson"`` L is the mean degree, and the curve
    is sampled, from a population of laws.
    """
    return _last(
        stream_curve(K, L, _listed(m), method, population, N, seed, branch=branch, ensemble=ensemble)
    )


def graph_complexity(
    graph: Any,
    m: float | Iterable[float] | None = None,
    *,
    population: int = 100,
    seed: int = 1,
    format: str | None = None,
) -> Curve:
    """Σ(s) of one hypergraph, from a population of cavity fields on each link. It assumes few short loops."""
    return _last(stream_graph_curve(read_hypergraph(graph, format=format), _listed(m), population, seed))


def solve(
    graph: Any,
    algorithm: Any = "auto",
    *,
    seed: int = 1,
    time_limit: float | None = None,
    threads: int = 1,
    format: str | None = None,
    **parameters: float,
) -> Solution:
    """Search for a colouring with no single-coloured hyperedge. Failing proves nothing."""
    graph = read_hypergraph(graph, format=format)
    algorithm = algorithm_of(algorithm, here=True)
    values = fitted_parameters(graph, algorithm, time_limit, parameters)
    limit = TIME_LIMIT.default if time_limit is None else time_limit
    found = _last(stream_search(graph, algorithm, seed, limit, threads, **values))
    failure = graph.describe_singletons() or found.failure or None
    return Solution(
        graph, found.colouring, found.solved, found.violated, found.seconds, failure, values.get("beta_step")
    )


def analyse(graph: Any, colouring: Any, *, format: str | None = None) -> Analysis:
    """A solution's frozen variables, and the entropy s(d) of the solutions at distance d from it."""
    graph = read_hypergraph(graph, format=format)
    colours = read_solution(colouring, graph) if is_file(colouring) else as_colouring(graph, colouring)
    return _last(stream_analysis(graph, colours))


def _listed(m: float | Iterable[float] | None) -> list[float] | None:
    if m is None:
        return None
    return list(m) if isinstance(m, Iterable) and not isinstance(m, str) else [m]


def _last(snapshots: Iterable[Snapshot]) -> Snapshot:
    return collections.deque(snapshots, maxlen=1)[0]

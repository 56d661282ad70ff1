"""Computations that run to their end and return the result."""

import collections
import contextlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from bicolor.clusters.analysis import Analysis, stream_analysis
from bicolor.custom.choice import Given, algorithm_of
from bicolor.display import facts_html, table_html
from bicolor.ensemble import ensemble_of
from bicolor.formats import read_solution
from bicolor.formats.files import is_file
from bicolor.formats.listing import listed_hyperedges
from bicolor.hypergraph import Hypergraph, as_colouring
from bicolor.inputs import TIME_LIMIT
from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import Method, stream_complexity, stream_graph_curve
from bicolor.numerics.jit import Array
from bicolor.solvers.driver import fitted_parameters, stream_search

from .graphs import graph_of

Snapshot = TypeVar("Snapshot")
_SHOWN = 8  # vertices of each colour, in a notebook


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """The best colouring that a search found. If it is not ``solved``, ``failure`` says why."""

    graph: Hypergraph
    colouring: Array  # 0 or 1 for each vertex, in the order of ``graph.labels``
    solved: bool
    violated: int
    seconds: float
    failure: str | None
    beta_step: float | None = None  # that an annealing ran with
    algorithm: str = ""
    timed_out: bool = False
    conflict: tuple[int, ...] = ()  # hyperedges, from 0, that are proved to have no colouring together
    conflict_is_minimal: bool = False

    @property
    def impossible(self) -> bool:
        """Whether it is proved that no colouring exists."""
        return bool(self.conflict)

    @property
    def colours(self) -> dict[Hashable, int]:
        """Each vertex's colour, by the object that stood for it, or else by its label."""
        return dict(zip(self.graph.keys or self.graph.labels, self.colouring.tolist(), strict=True))

    def __repr__(self) -> str:
        verdict = "impossible=True" if self.impossible else f"violated={self.violated}"
        return f"Solution({self.algorithm}, solved={self.solved}, {verdict}, seconds={self.seconds:.3g})"

    def _repr_html_(self) -> str:
        graph = self.graph
        verdict = "A solution" if self.solved else "No colouring exists" if self.impossible else "Not solved"
        facts = {
            "algorithm": self.algorithm,
            "violated": f"{self.violated} of {graph.M} hyperedges",
            "seconds": f"{self.seconds:.3g}",
            "why": self.failure,
        }
        if not self.conflict:
            for colour in (0, 1):
                own = np.flatnonzero(self.colouring == colour)
                listed = ", ".join(graph.label(vertex) for vertex in own[:_SHOWN])
                more = f" and {len(own) - _SHOWN} more" if len(own) > _SHOWN else ""
                facts[f"colour {colour}"] = listed + more
            return facts_html(verdict, facts)
        rows = [
            (name or place, ", ".join(own)) for place, _, name, own in listed_hyperedges(graph, self.conflict)
        ]
        title = "A minimal conflict" if self.conflict_is_minimal else "A conflict"
        return facts_html(verdict, facts) + table_html(title, ("hyperedge", "vertices"), rows)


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
    ``branch="soft"`` starts from weak fields. With ``ensemble="poisson"`` L is the mean degree.
    """
    how = Method(method, population, N, seed, branch=branch)
    return _last(stream_complexity(ensemble_of(K, L, ensemble), _listed(m), how))


def graph_complexity(
    graph: Any,
    m: float | Iterable[float] | None = None,
    *,
    population: int = 100,
    seed: int = 1,
    format: str | None = None,
) -> Curve:
    """Σ(s) of one hypergraph, from a population of cavity fields on each link. It assumes few short loops."""
    return _last(stream_graph_curve(graph_of(graph, format), _listed(m), population, seed))


def solve(
    graph: Any,
    algorithm: Given = "auto",
    *,
    seed: int = 1,
    time_limit: float | None = None,
    threads: int = 1,
    format: str | None = None,
    **parameters: Any,
) -> Solution:
    """Search for a colouring with no single-coloured hyperedge. Failing proves nothing unless ``impossible``.

    ``algorithm`` is a built-in name, an ``external`` program, or a ``function(graph, rng, **parameters)``
    that returns a colouring or yields colourings. A function runs in this process, so the time limit can stop
    it only when it yields.
    """
    graph, chosen = graph_of(graph, format), algorithm_of(algorithm, here=True)
    values = fitted_parameters(graph, chosen, time_limit, parameters)
    limit = TIME_LIMIT.default if time_limit is None else time_limit
    with contextlib.closing(stream_search(graph, chosen, seed, limit, threads, **values)) as attempts:
        found = _last(attempts)
    return Solution(
        graph,
        found.colouring,
        found.solved,
        found.violated,
        found.seconds,
        failure=graph.describe_singletons() or found.failure or None,
        beta_step=values.get("beta_step") if isinstance(chosen, str) else None,
        algorithm=str(chosen),
        timed_out=found.timed_out,
        conflict=found.conflict.edges if found.conflict else (),
        conflict_is_minimal=bool(found.conflict and found.conflict.minimal),
    )


def analyse(graph: Any, colouring: Any, *, format: str | None = None) -> Analysis:
    """A solution's frozen variables, and the entropy s(d) of the solutions at distance d from it."""
    graph = graph_of(graph, format)
    colours = read_solution(colouring, graph) if is_file(colouring) else as_colouring(graph, colouring)
    return _last(stream_analysis(graph, colours))


def _listed(m: float | Iterable[float] | None) -> list[float] | None:
    if m is None:
        return None
    return list(m) if isinstance(m, Iterable) and not isinstance(m, str) else [m]


def _last(snapshots: Iterable[Snapshot]) -> Snapshot:
    return collections.deque(snapshots, maxlen=1)[0]

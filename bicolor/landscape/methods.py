"""Σ(s) and the thresholds by any method: the one entry that checks the inputs."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from bicolor.ensemble import nearest_size, regular_hypergraph
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import DEGREE, EDGE_SIZE, PARISI, POPULATION, SEED, VERTICES, InputError, choose
from bicolor.theory.interpolation import NODES
from bicolor.theory.thresholds import Thresholds, paper_thresholds

from .approximations import all_frozen_curve, interpolated_curve, none_frozen_curve
from .curve import LADDER, Branch, Curve, is_past_the_end
from .full_thresholds import full_thresholds
from .point import Point
from .population.dynamics import SAMPLERS, population_point
from .quadrature.solver import quadrature_point
from .quadrature.tracing import trace
from .single_graph.dynamics import Populations, check_fits

METHODS = ("quadrature", "population", "single-graph", "pi0", "pi1", "interpolation")
BRANCHES = get_args(Branch)
THRESHOLD_METHODS = {"paper": paper_thresholds, "full": full_thresholds}
LINK_POPULATION = replace(
    POPULATION, default=100, meaning="Cavity fields on each link of a single hypergraph"
)


def thresholds(K: int, method: str = "paper") -> Thresholds:
    """The thresholds of K, by the paper's approximations or from the full one-link equation."""
    return THRESHOLD_METHODS[choose("method", method, THRESHOLD_METHODS)](EDGE_SIZE.check(K))


def stream_curve(
    K: int,
    L: int,
    m: Sequence[float] | None = None,
    method: str = "quadrature",
    population: int | None = None,
    N: int | None = None,
    seed: int = 1,
    sampler: str = "efficient",
    nodes: int = 10,
    branch: str = "frozen",
) -> Iterator[Curve]:
    """Σ(s) at the given values of m, or else the whole curve. The last snapshot is the result."""
    K, L, seed, nodes = EDGE_SIZE.check(K), DEGREE.check(L), SEED.check(seed), NODES.check(nodes)
    choose("method", method, METHODS)
    choose("sampler", sampler, SAMPLERS)
    ms = _checked(m)
    declared = LINK_POPULATION if method == "single-graph" else POPULATION
    size = declared.check(declared.default if population is None else population)
    start: Any = choose("branch", branch, BRANCHES)
    if start == "soft" and method != "quadrature":
        raise InputError(f"The soft branch needs the method quadrature, not {method}.")
    curve = Curve(K, L, method, branch=start)
    if method == "quadrature":
        if ms is None:
            return trace(K, L, start)
        return _one_by_one(curve, ms, lambda m: iter([quadrature_point(K, L, m, start)]))
    if method == "population":
        return _one_by_one(curve, ms, lambda m: population_point(K, L, m, size, sampler, _generator(seed, m)))
    if method == "single-graph":
        N = nearest_size(K, L, int(VERTICES.default)) if N is None else VERTICES.check(N)
        check_fits(N * L, size)
        graph = regular_hypergraph(K, L, N, seed)
        return (replace(found, K=K, L=L) for found in stream_graph_curve(graph, ms, size, seed))
    if method == "interpolation":
        return iter([interpolated_curve(K, L, ms, nodes)])
    return iter([(all_frozen_curve if method == "pi0" else none_frozen_curve)(K, L, ms)])


def stream_graph_curve(
    graph: Hypergraph, m: Sequence[float] | None = None, population: int = 100, seed: int = 1
) -> Iterator[Curve]:
    """Σ(s) of any one hypergraph. The curve's K and L are 0."""
    populations, seed = Populations(graph, LINK_POPULATION.check(population)), SEED.check(seed)
    return _one_by_one(
        Curve(0, 0, "single-graph"), _checked(m), lambda m: populations.point(m, _generator(seed, m))
    )


@functools.cache
def compile_method(method: str, sampler: str) -> None:
    """Compile a method's kernels on a tiny problem, so that a timing can leave that out."""
    for _ in stream_curve(4, 12, [1.0], method, 20, 12, sampler=sampler):
        pass


def _checked(m: Sequence[float] | None) -> list[float] | None:
    return None if m is None else list(dict.fromkeys(PARISI.check(value) + 0.0 for value in m))


def _generator(seed: int, m: float) -> np.random.Generator:
    """A point's random numbers do not depend on which other points are asked for."""
    return np.random.default_rng([seed, int(np.float64(m).view(np.uint64))])


def _one_by_one(
    curve: Curve, ms: list[float] | None, solve: Callable[[float], Iterator[Point | None]]
) -> Iterator[Curve]:
    for done, m in enumerate(LADDER if ms is None else ms):
        progress = done / max(done + 2, 12) if ms is None else done / len(ms)
        for point in solve(m):
            curve = curve if point is None else curve.including([point], progress)
            yield curve
        if ms is None and is_past_the_end(curve.points):
            break
    yield replace(curve, progress=1.0)

"""Σ(s) and the thresholds by any method: the one entry that checks the inputs."""

import functools
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from bicolor.ensemble import Ensemble, Regular, ensemble_of, family_of
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import EDGE_SIZE, PARISI, POPULATION, SEED, VERTICES, InputError, Parameter, choose
from bicolor.theory.interpolation import NODES
from bicolor.theory.thresholds import Thresholds, paper_thresholds

from .approximations import all_frozen_curve, interpolated_curve, none_frozen_curve
from .curve import LADDER, Branch, Curve, is_past_the_end
from .equilibrium import Equilibrium, equilibrium
from .full_thresholds import full_thresholds
from .irregular.dynamics import LAWS, laws_point
from .irregular.phase import stream_equilibrium as irregular_equilibrium
from .irregular.thresholds import stream_thresholds as irregular_thresholds
from .irregular.tracing import with_landmarks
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


def thresholds(K: int, method: str | None = None, *, ensemble: str = "regular") -> Thresholds:
    """The thresholds of K, by the paper's approximations ("paper") or from the full equation ("full").

    The regular ensemble has both, and takes the paper's by default. "poisson" has the full ones only.
    """
    return deque(stream_thresholds(K, method, ensemble), 1)[0]


def stream_thresholds(K: int, method: str | None = None, ensemble: str = "regular") -> Iterator[Thresholds]:
    """Where degrees vary L_f is sampled, and only the last snapshot has it."""
    K, kind, method = EDGE_SIZE.check(K), family_of(ensemble), threshold_method(method, ensemble)
    return iter([THRESHOLD_METHODS[method](K)]) if kind is Regular else irregular_thresholds(kind, K)


def threshold_method(method: str | None, family: str) -> str:
    if method is None:
        return "paper" if family == Regular.family else "full"
    if choose("method", method, THRESHOLD_METHODS) == "paper" and family != Regular.family:
        raise InputError(
            f"The paper's thresholds are for the regular ensemble: {family} needs the method full."
        )
    return method


def stream_equilibrium(ensemble: Ensemble) -> Iterator[Equilibrium | None]:
    """The phase. None while it is sought, and at the end if it cannot be decided."""
    if isinstance(ensemble, Regular):
        yield equilibrium(ensemble.K, ensemble.L)
    else:
        yield from irregular_equilibrium(ensemble)


def curve_method(family: str, method: str) -> tuple[str, Parameter | None]:
    """The method that serves a request, and its population if it samples.

    Where degrees vary there is no one law, so quadrature and population dynamics are one method.
    """
    if choose("method", method, METHODS) == "single-graph":
        return method, LINK_POPULATION
    if family == Regular.family:
        return method, POPULATION if method == "population" else None
    if method not in ("quadrature", "population"):
        raise InputError(
            f"The method {method} is for the regular ensemble: {family} needs population or single-graph."
        )
    return "population", LAWS


def stream_curve(
    K: int,
    L: float,
    m: Sequence[float] | None = None,
    method: str = "quadrature",
    population: int | None = None,
    N: int | None = None,
    seed: int = 1,
    sampler: str = "efficient",
    nodes: int = 10,
    branch: str = "frozen",
    ensemble: str = "regular",
) -> Iterator[Curve]:
    """Σ(s) at the given values of m, or else the whole curve. The last snapshot is the result."""
    chosen, seed, nodes = ensemble_of(K, L, ensemble), SEED.check(seed), NODES.check(nodes)
    method, declared = curve_method(ensemble, method)
    choose("sampler", sampler, SAMPLERS)
    ms, declared = _checked(m), declared or POPULATION
    size = declared.check(declared.default if population is None else population)
    start: Any = choose("branch", branch, BRANCHES)
    if start == "soft" and method != "quadrature":
        raise InputError("The soft branch needs the regular ensemble and the method quadrature.")
    curve = Curve(chosen.K, chosen.L, method, branch=start, family=ensemble)
    if method == "single-graph":
        N = chosen.nearest_size(int(VERTICES.default)) if N is None else VERTICES.check(N)
        check_fits(round(N * chosen.L), size)
        snapshots = stream_graph_curve(chosen.hypergraph(N, seed), ms, size, seed)
        return (replace(curve, points=found.points, progress=found.progress) for found in snapshots)
    if isinstance(chosen, Regular):
        return _regular_curve(curve, ms, size, seed, sampler, nodes)
    if sampler != "efficient":
        raise InputError(f"The sampler {sampler} is for the regular ensemble, not for {ensemble}.")
    return _irregular_curve(curve, ms, size, seed)


def _regular_curve(
    curve: Curve, ms: list[float] | None, size: int, seed: int, sampler: str, nodes: int
) -> Iterator[Curve]:
    K, L, method = curve.K, int(curve.L), curve.method
    if method == "quadrature":
        if ms is None:
            return trace(K, L, curve.branch)
        return _one_by_one(curve, ms, lambda m: iter([quadrature_point(K, L, m, curve.branch)]))
    if method == "population":
        return _one_by_one(curve, ms, lambda m: population_point(K, L, m, size, sampler, _generator(seed, m)))
    if method == "interpolation":
        return iter([interpolated_curve(K, L, ms, nodes)])
    return iter([(all_frozen_curve if method == "pi0" else none_frozen_curve)(K, L, ms)])


def _irregular_curve(curve: Curve, ms: list[float] | None, size: int, seed: int) -> Iterator[Curve]:
    ensemble = curve.ensemble
    for found in _one_by_one(curve, ms, lambda m: laws_point(ensemble, m, size, _generator(seed, m))):
        yield found if ms is not None else replace(found, progress=0.85 * found.progress)
    if ms is None:
        yield from with_landmarks(found, size, np.random.default_rng(seed))


def stream_graph_curve(
    graph: Hypergraph, m: Sequence[float] | None = None, population: int = 100, seed: int = 1
) -> Iterator[Curve]:
    """Σ(s) of any one hypergraph. The curve's K and L are 0."""
    populations, seed = Populations(graph, LINK_POPULATION.check(population)), SEED.check(seed)
    return _one_by_one(
        Curve(0, 0, "single-graph"), _checked(m), lambda m: populations.point(m, _generator(seed, m))
    )


@functools.cache
def compile_method(method: str, sampler: str, ensemble: str = "regular") -> None:
    """Compile a method's kernels on a tiny problem, so that a timing can leave that out."""
    for _ in stream_curve(4, 12, [1.0], method, 20, 12, sampler=sampler, ensemble=ensemble):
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

"""Σ(s) and the thresholds by any method: the one entry that checks the inputs."""

import functools
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, get_args

import numpy as np

from bicolor.ensemble import Ensemble, ensemble_of, family_of
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import EDGE_SIZE, PARISI, POPULATION, SEED, VERTICES, InputError, Parameter, choose
from bicolor.theory.interpolation import NODES
from bicolor.theory.thresholds import Thresholds, paper_thresholds

from .approximations import all_frozen_curve, interpolated_curve, none_frozen_curve
from .curve import LADDER, Branch, Curve, is_past_the_end
from .full_thresholds import full_thresholds
from .irregular.dynamics import LAWS, laws_point
from .irregular.tracing import with_landmarks
from .point import Point
from .population.dynamics import SAMPLERS, population_point
from .quadrature.solver import quadrature_point
from .quadrature.tracing import breaks_of, trace
from .single_graph.dynamics import Populations, check_fits

_APPROXIMATIONS = ("pi0", "pi1", "interpolation")
METHODS = ("quadrature", "population", "single-graph", *_APPROXIMATIONS)
BRANCHES = get_args(Branch)
THRESHOLD_METHODS = ("paper", "full")
LINK_POPULATION = replace(
    POPULATION, default=100, meaning="Cavity fields on each link of a single hypergraph"
)


@dataclass(frozen=True)
class Method:
    """How Σ(s) is computed. A setting that the method has no use for is ignored."""

    name: str = "quadrature"
    population: int | None = None  # by default, that of ``population_of``
    N: int | None = None  # of the single graph
    seed: int = 1
    sampler: str = "efficient"
    nodes: int = 10  # of the interpolation
    branch: str = "frozen"


QUADRATURE = Method()


def thresholds(K: int, method: str | None = None, *, ensemble: str = "regular") -> Thresholds:
    """The thresholds of K, by the paper's approximations ("paper") or from the full equation ("full").

    The regular ensemble has both, and takes the paper's by default. "poisson" has the full ones only.
    """
    K, kind = EDGE_SIZE.check(K), family_of(ensemble)
    return paper_thresholds(K) if threshold_method(method, kind) == "paper" else full_thresholds(kind, K)


def threshold_method(method: str | None, kind: type[Ensemble]) -> str:
    if method is None:
        return "paper" if kind.equal_degrees else "full"
    if choose("method", method, THRESHOLD_METHODS) == "paper" and not kind.equal_degrees:
        raise InputError(
            f"The paper's thresholds are for the regular ensemble: {kind.family} needs the method full."
        )
    return method


def population_of(ensemble: Ensemble, method: str) -> Parameter | None:
    """The population of a method that samples. Raises InputError if the ensemble lacks the method."""
    if choose("method", method, METHODS) in _APPROXIMATIONS and not ensemble.equal_degrees:
        raise InputError(
            f"The method {method} is for the regular ensemble: "
            f"{ensemble.family} needs quadrature, population or single-graph."
        )
    one_link = POPULATION if ensemble.equal_degrees else LAWS
    return {"population": one_link, "single-graph": LINK_POPULATION}.get(method)


def stream_complexity(
    ensemble: Ensemble, m: Sequence[float] | None = None, method: Method = QUADRATURE
) -> Iterator[Curve]:
    """Σ(s) at the given values of m, or else the whole curve. The last snapshot is the result."""
    name, seed, nodes, ms = method.name, SEED.check(method.seed), NODES.check(method.nodes), _checked(m)
    declared = population_of(ensemble, name) or (POPULATION if ensemble.equal_degrees else LAWS)
    size = declared.check(declared.default if method.population is None else method.population)
    if choose("sampler", method.sampler, SAMPLERS) != "efficient" and not ensemble.equal_degrees:
        raise InputError(
            f"The sampler {method.sampler} is for the regular ensemble, not for {ensemble.family}."
        )
    branch: Any = choose("branch", method.branch, BRANCHES)
    if branch == "soft" and name != "quadrature":
        raise InputError(f"The soft branch needs the method quadrature, not {name}.")
    curve = Curve.of(ensemble, name, branch)
    if name == "quadrature" and ms is None:
        return trace(ensemble, branch)
    if name in ("quadrature", "population") and (ms is None or len(ms) > 1):
        curve = replace(curve, breaks=breaks_of(ensemble, branch))
    if name == "quadrature":
        return _one_by_one(curve, ms, lambda m: iter([quadrature_point(ensemble, m, branch)]))
    if name == "single-graph":
        N = ensemble.nearest_size(int(VERTICES.default)) if method.N is None else VERTICES.check(method.N)
        check_fits(round(N * ensemble.L), size)
        snapshots = stream_graph_curve(ensemble.hypergraph(N, seed), ms, size, seed)
        return (replace(curve, points=found.points, progress=found.progress) for found in snapshots)
    if name == "interpolation":
        return iter([interpolated_curve(ensemble, ms, nodes)])
    if name in _APPROXIMATIONS:
        return iter([(all_frozen_curve if name == "pi0" else none_frozen_curve)(ensemble, ms)])
    if not ensemble.equal_degrees:
        return _curve_of_laws(ensemble, curve, ms, size, seed)
    return _one_by_one(
        curve, ms, lambda m: population_point(ensemble, m, size, method.sampler, _generator(seed, m))
    )


def _curve_of_laws(
    ensemble: Ensemble, curve: Curve, ms: list[float] | None, size: int, seed: int
) -> Iterator[Curve]:
    for found in _one_by_one(curve, ms, lambda m: laws_point(ensemble, m, size, _generator(seed, m))):
        yield found if ms is not None else replace(found, progress=0.85 * found.progress)
    if ms is None:
        yield from with_landmarks(ensemble, found, size, np.random.default_rng(seed))


def stream_graph_curve(
    graph: Hypergraph, m: Sequence[float] | None = None, population: int = 100, seed: int = 1
) -> Iterator[Curve]:
    """Σ(s) of any one hypergraph. The curve has no ensemble."""
    populations, seed = Populations(graph, LINK_POPULATION.check(population)), SEED.check(seed)
    return _one_by_one(
        Curve.of(None, "single-graph"), _checked(m), lambda m: populations.point(m, _generator(seed, m))
    )


@functools.cache
def compile_method(method: str, sampler: str, ensemble: str = "regular") -> None:
    """Compile a method's kernels on a tiny problem, so that a timing can leave that out."""
    deque(stream_complexity(ensemble_of(4, 12, ensemble), [1.0], Method(method, 20, 12, sampler=sampler)), 0)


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

"""The measure on solutions, exactly and by belief propagation: what a student checks their own BP against."""

import collections
import functools
import math
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.special import entr, logsumexp

from bicolor.clusters.components import Clusters, stream_clusters
from bicolor.display import facts_html, table_html
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError, Parameter
from bicolor.labels import label_of, shown
from bicolor.numerics.jit import Array

from .bethe import Messages
from .graphs import graph_of

_DAMPING = Parameter("damping", 0.2, 0, 0.999, "Share of each old message that a sweep keeps")
_TOLERANCE = Parameter("tolerance", 1e-10, 0, 1, "Largest change of a message at a fixed point")
_SWEEPS = Parameter("max_sweeps", 1000, 1, 10**9, "Sweeps after which BP gives up")


@dataclass(frozen=True, eq=False, repr=False)
class Enumeration:
    """Every solution of a small hypergraph, and the clusters that single flips join them into.

    ``marginals`` and ``entropy`` are those of the measure that the fields weight. The rest ignores them.
    """

    graph: Hypergraph
    marginals: Array  # each vertex's chance of colour 1; NaN if no solution has any weight
    entropy: float  # for each vertex; with no fields it is ln(count)/N
    _found: Clusters

    @property
    def count(self) -> int:
        return len(self._found.codes)

    @functools.cached_property
    def solutions(self) -> Array:
        """A row of N colours for each."""
        bytewise = self._found.codes.astype("<u4").view(np.uint8).reshape(-1, 4)
        return np.unpackbits(bytewise, axis=1, count=self.graph.N, bitorder="little")

    @property
    def clusters(self) -> Array:
        """Their sizes, largest first."""
        return self._found.sizes

    @property
    def cluster_of(self) -> Array:
        """For each solution, the place of its cluster in ``clusters``."""
        return self._found.cluster_of

    @property
    def frozen_variables(self) -> Array:
        """For each cluster, how many variables have one colour throughout it."""
        return self._found.frozen_variables.astype(int)

    def __repr__(self) -> str:
        return f"Enumeration(N={self.graph.N}, count={self.count}, clusters={len(self.clusters)})"

    def _repr_html_(self) -> str:
        rows = ((i, self.clusters[i], n, self._found.pattern(i)) for i, n in enumerate(self.frozen_variables))
        title = f"Solutions: {self.count}. Clusters: {len(self.clusters)}."
        return table_html(title, ("cluster", "size", "frozen", "frozen colours"), rows, len(self.clusters))


@dataclass(frozen=True, eq=False)
class Beliefs:
    """Where belief propagation ended. Unless it has ``converged``, its numbers are not to be quoted."""

    graph: Hypergraph
    marginals: Array = field(repr=False)  # each vertex's chance of colour 1
    entropy: float  # Bethe's, for each vertex
    converged: bool
    sweeps: int

    def _repr_html_(self) -> str:
        facts = {"converged": self.converged, "sweeps": self.sweeps, "Bethe entropy": self.entropy}
        rows = ((self.graph.label(i), chance) for i, chance in enumerate(self.marginals))
        marginals = table_html("Marginals", ("vertex", "chance of colour 1"), rows, self.graph.N)
        return facts_html("Belief propagation", facts) + marginals


def enumerate_solutions(graph: Any, fields: Any = None, *, format: str | None = None) -> Enumeration:
    """All solutions of a hypergraph of at most 32 vertices, with their clusters and exact marginals.

    ``fields`` weight the solutions as in ``belief_propagation``.
    """
    graph = graph_of(graph, format)
    priors = _log_priors(graph, fields)
    found = collections.deque(stream_clusters(graph), 1)[0]
    assert found is not None
    logs = np.zeros(len(found.codes))
    for vertex in np.flatnonzero(priors[:, 0] != priors[:, 1]).tolist():
        logs += priors[vertex][found.codes >> vertex & 1]
    if not np.isfinite(logs).any():
        return Enumeration(graph, np.full(graph.N, math.nan), -math.inf, found)
    weights = np.exp(logs - logsumexp(logs))
    marginals = np.array([weights @ (found.codes >> vertex & 1) for vertex in range(graph.N)])
    return Enumeration(graph, marginals, float(entr(weights).sum()) / max(graph.N, 1), found)


def belief_propagation(
    graph: Any,
    fields: Any = None,
    *,
    damping: float = _DAMPING.default,
    tolerance: float = _TOLERANCE.default,
    max_sweeps: int = int(_SWEEPS.default),
    format: str | None = None,
) -> Beliefs:
    """BP's marginals and the Bethe entropy, for solutions σ weighted by exp(Σ_i h_i·σ_i) with σ_i = 0 or 1.

    ``fields`` gives h as an array, or as a dict by label. A field of +inf pins a vertex to 1, and −inf to 0.
    With no fields every marginal is ½, by symmetry. On a tree the results are exact.
    """
    graph = graph_of(graph, format)
    damping, tolerance = _DAMPING.check(damping), _TOLERANCE.check(tolerance)
    if cause := graph.describe_singletons():
        raise InputError(f"There are no marginals: {cause}")
    messages, sweeps, converged = Messages(graph, _log_priors(graph, fields)), 0, False
    while sweeps < _SWEEPS.check(max_sweeps) and not converged:
        sweeps, converged = sweeps + 1, messages.sweep(damping) <= tolerance
    return Beliefs(graph, messages.marginals(), messages.entropy() / max(graph.N, 1), converged, sweeps)


def _log_priors(graph: Hypergraph, fields: Any) -> Array:
    """For each vertex, the logarithms of the chances that its field alone gives to colours 0 and 1."""
    values, vertices = np.zeros(graph.N), np.arange(graph.N).tolist()
    if hasattr(fields, "items"):
        index = dict(zip(graph.keys or (), vertices, strict=False)) | dict(
            zip(graph.labels, vertices, strict=True)
        )
        vertices = [index.get(key, index.get(label_of(key), -1)) for key, _ in fields.items()]
        if -1 in vertices:
            raise InputError(
                f"{shown(list(fields.keys())[vertices.index(-1)])} names no vertex of this hypergraph."
            )
        fields = [value for _, value in fields.items()]
    if fields is not None:
        try:
            values[vertices] = np.asarray(fields, float).reshape(len(vertices))
        except (ValueError, TypeError):
            values[:] = math.nan
    if np.isnan(values).any():
        raise InputError(
            f"fields must be {graph.N} numbers, one for each vertex, or a dict of numbers by label."
        )
    return -np.logaddexp(0, np.column_stack((values, -values)))

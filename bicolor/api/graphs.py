"""The hypergraph that a public function is given."""

from typing import Any

from bicolor.custom.arrays import Arrays, arrays_of, unsealed
from bicolor.formats import read_hypergraph
from bicolor.hypergraph import Hypergraph


def graph_of(graph: Any, format: str | None = None) -> Hypergraph:
    """It may be the read-only one that a user's algorithm was given."""
    return unsealed(read_hypergraph(graph, format=format))


def arrays(graph: Any, *, format: str | None = None) -> Arrays:
    """A hypergraph as a named tuple of read-only arrays, by hyperedge and by vertex, which numba can take."""
    return graph if isinstance(graph, Arrays) else arrays_of(read_hypergraph(graph, format=format))

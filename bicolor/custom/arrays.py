"""A hypergraph as a user's function gets it."""

from typing import NamedTuple

import numpy as np
import scipy.sparse

from bicolor.hypergraph import Hypergraph, private_copy
from bicolor.numerics.jit import Array


class Arrays(NamedTuple):
    """A hypergraph as read-only arrays, in a tuple that a numba function can take.

    Hyperedge a has the links ``offsets[a]`` to ``offsets[a + 1] − 1``.
    Vertex i has the links ``links[starts[i]:starts[i + 1]]``, in the hyperedges ``edges[…]`` of that slice.
    """

    N: int
    M: int
    offsets: Array  # int64
    members: Array  # int32: the vertex of each link
    signs: Array  # uint8: 1 if the link is negated
    starts: Array  # int64
    edges: Array  # int32
    links: Array  # int32

    def __repr__(self) -> str:
        return f"Arrays(N={self.N}, M={self.M}, {', '.join(self._fields[2:])})"


def arrays_of(graph: Hypergraph) -> Arrays:
    count = len(graph.members)
    by_vertex = scipy.sparse.csr_array(
        (np.arange(count, dtype=np.int32), graph.members, graph.offsets), shape=(graph.M, graph.N)
    ).tocsc()
    return Arrays(
        int(graph.N),
        graph.M,
        _sealed(graph.offsets, np.int64),
        _sealed(graph.members, np.int32),
        _sealed(np.zeros(count, np.uint8) if graph.signs is None else graph.signs, np.uint8),
        _sealed(by_vertex.indptr, np.int64),
        _sealed(by_vertex.indices, np.int32),
        _sealed(by_vertex.data, np.int32),
    )


def _sealed(values: Array, kind: type) -> Array:
    copy: Array = values.astype(kind)
    copy.flags.writeable = False
    return copy


def sealed(graph: Hypergraph) -> Hypergraph:
    """A read-only copy, so that a write by mistake raises an error, and one by force harms nothing."""
    copy = private_copy(graph)
    for value in vars(copy).values():
        if isinstance(value, np.ndarray):
            value.flags.writeable = False
    return copy


def unsealed(graph: Hypergraph) -> Hypergraph:
    """For our own kernels, which numba would compile again for read-only arrays."""
    return graph if graph.members.flags.writeable else private_copy(graph)

"""An instance of the problem: which variables each constraint joins."""

import functools
import itertools
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from bicolor.inputs import InputError
from bicolor.numerics.jit import Array, bare


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Vertices 0 to N − 1, and hyperedges of any sizes, each of distinct vertices.

    Hyperedge a is ``members[offsets[a]:offsets[a + 1]]``. A position in ``members`` is a *link*.
    """

    N: int
    offsets: Array
    members: Array
    names: tuple[str, ...] | None = None  # the user's label of each vertex; None means 1 to N
    notes: tuple[str, ...] = ()  # what a reader noticed, for the user
    edge_names: tuple[str, ...] | None = None  # the user's label of each hyperedge; None means 1 to M
    empty_edges: int = 0  # hyperedges that a file lists with no vertex; they are left out of M

    @classmethod
    def from_edges(cls, edges: Iterable[Iterable[int]], N: int | None = None) -> "Hypergraph":
        """Build from lists of vertices, numbered from 0. A vertex repeated in a hyperedge counts once."""
        rows = [list(dict.fromkeys(edge)) for edge in edges]
        flat = list(itertools.chain.from_iterable(rows))
        if not all(rows):
            raise InputError(f"Hyperedge {rows.index([])} is empty.")
        for vertex in flat:
            if not isinstance(vertex, int | np.integer) or not 0 <= vertex < (2**31 if N is None else N):
                raise InputError(f"Vertex {vertex!r} is not allowed: it must be an integer from 0 to N − 1.")
        offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
        return cls(int(max(flat, default=-1)) + 1 if N is None else N, offsets, np.array(flat, np.int32))

    def __repr__(self) -> str:
        return f"Hypergraph(N={self.N}, M={self.M}, links={len(self.members)})"

    @property
    def M(self) -> int:
        """The number of hyperedges."""
        return len(self.offsets) - 1

    @property
    def labels(self) -> tuple[str, ...]:
        return self.names or tuple(map(str, range(1, self.N + 1)))

    @property
    def sizes(self) -> Array:
        return np.diff(self.offsets)

    @property
    def degrees(self) -> Array:
        return np.bincount(self.members, minlength=self.N)

    @property
    def regular(self) -> tuple[int, int] | None:
        """(K, L), if every hyperedge has K vertices and every vertex lies in L hyperedges."""
        if self.M == 0 or np.ptp(self.sizes) or np.ptp(self.degrees):
            return None
        return int(self.sizes[0]), int(self.degrees[0])

    def label(self, vertex: int) -> str:
        return self.names[vertex] if self.names else str(vertex + 1)

    def describe_singletons(self) -> str | None:
        """A sentence that names the first hyperedges with a single vertex, if there are any."""
        single = np.flatnonzero(self.sizes == 1)
        if not single.size:
            return None
        named = ", ".join(
            f"hyperedge {repr(self.edge_names[edge]) if self.edge_names else edge + 1} "
            f"(vertex {self.label(self.members[self.offsets[edge]])!r})"
            for edge in single[:3]
        )
        more = f" and {single.size - 3} more" if single.size > 3 else ""
        return f"no colouring exists, as a hyperedge with a single vertex has one colour: {named}{more}."

    def without_singletons(self) -> "Hypergraph":
        """The same vertices, and the hyperedges that have two or more."""
        sizes = self.sizes
        kept = sizes > 1
        if kept.all():
            return replace(self, empty_edges=0) if self.empty_edges else self
        obsolete = self.describe_singletons()
        dropped = f"hyperedges with a single vertex were dropped: {np.count_nonzero(~kept)} of {self.M}."
        return Hypergraph(
            self.N,
            np.concatenate(([0], np.cumsum(sizes[kept]))),
            self.members[np.repeat(kept, sizes)],
            self.names,
            (*(note for note in self.notes if note != obsolete), dropped),
            self.edge_names and tuple(itertools.compress(self.edge_names, kept)),
        )

    def edges(self) -> Iterator[list[int]]:
        for start, stop in itertools.pairwise(self.offsets.tolist()):
            yield self.members[start:stop].tolist()

    def violated(self, colouring: ArrayLike) -> int:
        """How many hyperedges have one colour only. Plain NumPy, independent of every solver."""
        colours = as_colouring(self, colouring)
        if self.M == 0:
            return 0
        ones = np.add.reduceat(colours[self.members], self.offsets[:-1], dtype=np.int32)
        return int(np.count_nonzero((ones == 0) | (ones == self.sizes)))

    @functools.cached_property
    def _incidence(self) -> tuple[Array, Array]:
        starts, edges = np.zeros(self.N + 1, np.int64), np.empty(len(self.members), np.int32)
        _transpose(self.offsets, self.members, starts, edges)
        return starts, edges


def incidence(graph: Hypergraph) -> tuple[Array, Array]:
    """``(starts, edges)``: vertex i lies in the hyperedges ``edges[starts[i]:starts[i + 1]]``."""
    return graph._incidence


def as_colouring(graph: Hypergraph, colouring: ArrayLike) -> Array:
    """One colour for each vertex, as uint8."""
    colours = np.asarray(colouring)
    if colours.shape != (graph.N,):
        raise InputError(f"The colouring has {colours.size} values, and the hypergraph {graph.N} vertices.")
    if not ((colours == 0) | (colours == 1)).all():
        raise InputError("A colouring holds only the values 0 and 1.")
    return colours.astype(np.uint8)


@bare
def _transpose(offsets: Array, members: Array, starts: Array, edges: Array) -> None:
    """Each vertex's stretch fills from its end, which leaves ``starts`` at its beginning."""
    for link in range(len(members)):
        starts[members[link]] += 1
    for vertex in range(1, len(starts)):
        starts[vertex] += starts[vertex - 1]
    for edge in range(len(offsets) - 2, -1, -1):
        for link in range(offsets[edge], offsets[edge + 1]):
            starts[members[link]] -= 1
            edges[starts[members[link]]] = edge

"""An instance of the problem: which variables each constraint joins."""

import functools
import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bicolor.display import facts_html, table_html
from bicolor.inputs import SEED, VERTICES, InputError
from bicolor.labels import in_label_order, is_matrix, label_of, listed_edges, numbered, shown, spelled_out
from bicolor.numerics.jit import Array, bare

_EDGES_AT_ONCE = 2**13  # so that temporary arrays stay in the cache


@dataclass(frozen=True, eq=False)
class Hypergraph:
    """Vertices 0 to N − 1, and hyperedges of any sizes, each of distinct literals.

    Hyperedge a is ``members[offsets[a]:offsets[a + 1]]``. A position in ``members`` is a *link*. Its
    *literal* is its vertex's colour, or the other colour if the link is negated. A hyperedge forbids that all
    its literals are equal, so one that holds a vertex with both signs is never violated.
    """

    N: int
    offsets: Array
    members: Array
    names: tuple[str, ...] | None = None  # the user's label of each vertex; None means 1 to N
    notes: tuple[str, ...] = ()  # what a reader noticed, for the user
    edge_names: tuple[str, ...] | None = None  # the user's label of each hyperedge; None means 1 to M
    empty_edges: int = 0  # hyperedges that a file lists with no vertex; they are left out of M
    format: str | None = None  # how a file or a table was read
    keys: tuple[Hashable, ...] | None = None  # the Python objects that the labels stand for
    signs: Array | None = None  # uint8 for each link, 1 if it is negated; None if none is
    places: Array | None = None  # of each hyperedge among those of its file, from 1; None means 1 to M
    lines: Array | None = None  # on which each hyperedge starts in its file, if that is known

    def __post_init__(self) -> None:
        if self.signs is not None:
            signs = np.asarray(self.signs)
            if signs.shape != self.members.shape or not ((signs == 0) | (signs == 1)).all():
                raise InputError(f"signs must hold a 0 or a 1 for each of the {len(self.members)} links.")
            object.__setattr__(self, "signs", np.ascontiguousarray(signs, np.uint8) if signs.any() else None)

    @classmethod
    def from_edges(cls, edges: Iterable[Iterable[Any]], N: int | None = None) -> "Hypergraph":
        """Build from lists of names, or of vertices numbered from 0. A repeated vertex counts once."""
        if hasattr(edges, "columns") or hasattr(edges, "tocoo") or hasattr(edges, "nodes"):
            raise InputError(f"from_edges takes lists. Pass the {type(edges).__name__} to read_hypergraph.")
        rows = listed_edges(edges)
        if not all(rows):
            raise InputError(f"Hyperedge {rows.index([])} is empty.")
        if is_matrix(rows) and (N is None or 2 < N == len(rows[0])):
            raise InputError('This looks like a 0/1 matrix. Pass it to read_hypergraph with format="matrix".')
        keys, _ = numbered(itertools.chain.from_iterable(rows))
        rows = [list(dict.fromkeys(row)) for row in rows]
        offsets = np.cumsum([0, *map(len, rows)], dtype=np.int64)
        flat = itertools.chain.from_iterable(rows)
        if N is None and keys and all(isinstance(key, str) for key in keys):
            check_vertices(len(keys))
            names, members = in_label_order(spelled_out(keys), numbered(flat)[1])
            return cls(len(keys), offsets, members, names)
        if N is not None and not (isinstance(N, int | np.integer) and N >= 0):
            raise InputError(f"N = {shown(N)} is not allowed: it must be the number of vertices.")
        for vertex in keys:
            if not isinstance(vertex, int | np.integer) or vertex < 0 or (N is not None and vertex >= N):
                raise InputError(f"Vertex {vertex!r} is not allowed: it must be an integer from 0 to N − 1.")
        N = int(max(keys, default=-1)) + 1 if N is None else N
        check_vertices(N)
        return cls(N, offsets, np.fromiter(flat, np.int32))

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]], N: int | None = None) -> "Hypergraph":
        """Build from not-all-equal clauses, whose literals are ±1 to ±N. A repeated literal counts once."""
        if N is not None and not (isinstance(N, int | np.integer) and N >= 0):
            raise InputError(f"N = {shown(N)} is not allowed: it must be the number of variables.")
        rows = listed_edges(clauses)
        for number, row in enumerate(rows, 1):
            if not row:
                raise InputError(f"Clause {number} is empty.")
            for literal in row:
                whole = isinstance(literal, int | np.integer) and not isinstance(literal, bool)
                if not whole or literal == 0 or (N is not None and abs(int(literal)) > N):
                    raise InputError(
                        f"Clause {number} has {shown(literal)}, and a literal must be an integer "
                        f"from 1 to {'N' if N is None else N}, or its negative."
                    )
        rows = [list(dict.fromkeys(map(int, row))) for row in rows]
        N = max(map(abs, itertools.chain.from_iterable(rows)), default=0) if N is None else int(N)
        check_vertices(N)
        literals = np.fromiter(itertools.chain.from_iterable(rows), np.int32)
        return cls(N, np.cumsum([0, *map(len, rows)], dtype=np.int64), abs(literals) - 1, signs=literals < 0)

    def __repr__(self) -> str:
        signed = ", signed=True" if self.signed else ""
        return f"Hypergraph(N={self.N}, M={self.M}, links={len(self.members)}{signed})"

    def _repr_html_(self) -> str:
        facts = {"vertices": self.N, "hyperedges": self.M, "links": len(self.members), "signed": self.signed}
        rows = (
            (self.edge_names[edge] if self.edge_names else edge + 1, ", ".join(_spelled(self, edge, 100)))
            for edge in range(self.M)
        )
        notes = {"notes": " ".join(self.notes) or None}
        return facts_html("Hypergraph", facts | notes) + table_html(
            "", ("hyperedge", "vertices"), rows, self.M
        )

    @property
    def signed(self) -> bool:
        """Whether any link is negated."""
        return self.signs is not None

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
        # In pieces, since bincount first copies its input to 64 bits.
        degrees, stride = np.zeros(self.N, np.intp), max(self.N, 2**17)
        for first in range(0, len(self.members), stride):
            degrees += np.bincount(self.members[first : first + stride], minlength=self.N)
        return degrees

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
        notes = (*(note for note in self.notes if note != obsolete), dropped)
        return replace(subgraph(self, kept), notes=notes, empty_edges=0)

    def edges(self) -> Iterator[list[int]]:
        """The vertices of each hyperedge, from 0, without their signs."""
        for start, stop in itertools.pairwise(self.offsets.tolist()):
            yield self.members[start:stop].tolist()

    def clauses(self) -> list[list[int]]:
        """The literals of each hyperedge: its vertices from 1, negative where they are negated."""
        literals = signed_literals(self).tolist()
        return [literals[start:stop] for start, stop in itertools.pairwise(self.offsets.tolist())]

    def violated(self, colouring: Any) -> int:
        """How many hyperedges have all their literals equal. Plain NumPy, independent of every solver."""
        colours = as_colouring(self, colouring)
        ones = count_ones(self, colours)
        return int(np.count_nonzero((ones == 0) | (ones == self.sizes)))

    @functools.cached_property
    def _incidence(self) -> tuple[Array, Array]:
        starts, sides = np.zeros(self.N + 1, np.int64), np.empty(len(self.members), np.uint32)
        signs = np.empty(0, np.uint8) if self.signs is None else self.signs
        _transpose(self.offsets, self.members, signs, starts, sides)
        return starts, sides


def literal_colours(graph: Hypergraph, colours: Array) -> Array:
    """For each link, its vertex's colour, swapped if the link is negated."""
    values = colours[graph.members]
    if graph.signs is not None:
        values ^= graph.signs
    return values


def count_ones(graph: Hypergraph, colours: Array) -> Array:
    """For each hyperedge, how many of its literals are 1."""
    ones = np.empty(graph.M, np.int32)
    for first in range(0, graph.M, _EDGES_AT_ONCE):
        offsets = graph.offsets[first : first + _EDGES_AT_ONCE + 1]
        links = slice(offsets[0], offsets[-1])
        values = colours.take(graph.members[links])
        if graph.signs is not None:
            values ^= graph.signs[links]
        sizes, part = np.diff(offsets), ones[first : first + _EDGES_AT_ONCE]
        if sizes.min() == sizes.max() <= 16:  # then adding whole columns is several times as fast
            part[:] = functools.reduce(np.add, values.reshape(len(sizes), -1).T)
        else:
            np.add.reduceat(values, offsets[:-1] - offsets[0], dtype=np.int32, out=part)
    return ones


def signed_literals(graph: Hypergraph) -> Array:
    """For each link, its literal as DIMACS writes it."""
    numbers = graph.members + 1
    return numbers if graph.signs is None else np.where(graph.signs, -numbers, numbers)


def _spelled(graph: Hypergraph, edge: int, most: int) -> list[str]:
    """The labels of a hyperedge's first vertices, with ¬ before a negated one."""
    return [
        "¬" * int(graph.signs is not None and graph.signs[link]) + graph.label(graph.members[link])
        for link in range(graph.offsets[edge], graph.offsets[edge + 1])[:most]
    ]


def subgraph(graph: Hypergraph, edges: Any) -> Hypergraph:
    """The same vertices, and the hyperedges that a mask or a list of indices picks, in their old order.

    Each keeps its name, place and line.
    """
    kept, sizes = np.zeros(graph.M, bool), graph.sizes
    kept[edges if isinstance(edges, np.ndarray) else list(edges)] = True
    links = np.repeat(kept, sizes)
    return replace(
        graph,
        offsets=np.concatenate(([0], np.cumsum(sizes[kept]))),
        members=graph.members[links],
        edge_names=graph.edge_names and tuple(itertools.compress(graph.edge_names, kept)),
        signs=None if graph.signs is None else graph.signs[links],
        places=np.flatnonzero(kept) + 1 if graph.places is None else graph.places[kept],
        lines=None if graph.lines is None else graph.lines[kept],
    )


def with_random_signs(graph: Hypergraph, seed: int) -> Hypergraph:
    """Each link negated with chance ½, by a stream apart from the one that draws the seed's hypergraph."""
    rng = np.random.RandomState([SEED.check(seed), 1])
    return replace(graph, signs=rng.randint(2, size=len(graph.members), dtype=np.uint8))


def gauged(graph: Hypergraph, flipped: Array) -> Hypergraph:
    """Every link of the marked vertices negated. ``solution ^ flipped`` then solves the result."""
    return replace(graph, signs=literal_colours(graph, as_colouring(graph, flipped)))


def private_copy(graph: Hypergraph) -> Hypergraph:
    """A copy that shares no array, for code that might write to one."""
    arrays: dict[str, Any] = {
        name: value.copy() for name, value in vars(graph).items() if isinstance(value, np.ndarray)
    }
    return replace(graph, **arrays)


def incidence(graph: Hypergraph) -> tuple[Array, Array]:
    """``(starts, sides)``: vertex i has the links ``sides[starts[i]:starts[i + 1]]``.

    Each is 2·hyperedge + sign, so an exclusive or with the vertex's colour gives 2·hyperedge + literal.
    """
    return graph._incidence


def check_vertices(N: int) -> None:
    if VERTICES.high < N:
        raise InputError(f"The hypergraph has {N} vertices, and the limit is {VERTICES.high:.0f}.")


def as_colouring(graph: Hypergraph, colouring: Any) -> Array:
    """One colour for each vertex, as uint8.

    A list or an array goes by position. A mapping, a Series, a table of vertex and colour, and a search's
    result go by label.
    """
    if hasattr(colouring, "colouring"):
        own = getattr(colouring, "graph", graph)
        colouring = colouring.colouring
        if own.names != graph.names:
            colouring = dict(zip(own.labels, colouring, strict=True))
    elif hasattr(colouring, "columns") and "colour" in colouring.columns:
        has_labels = "vertex" in colouring.columns
        colouring = (colouring.set_index("vertex") if has_labels else colouring)["colour"]
    if hasattr(colouring, "items") and not hasattr(colouring, "columns"):
        return colours_by_label(graph, list(colouring.items()), _may_be_numbered(graph, colouring))
    colours = _colours(colouring)
    if colours.shape != (graph.N,):
        raise InputError(f"The colouring has {colours.size} values, and the hypergraph {graph.N} vertices.")
    return colours


def colours_by_label(graph: Hypergraph, pairs: list[tuple[Any, Any]], or_number: bool = False) -> Array:
    """From pairs of a label and a colour. A vertex in no hyperedge may be left out, and gets colour 0.

    With ``or_number``, the keys 0 to N − 1 are positions, unless they are the labels themselves.
    """
    index: dict[Hashable, int] = dict(zip(graph.labels, itertools.count()))
    keys = [key for key, _ in pairs]
    if not all(key in index for key in keys):
        index.update(zip(graph.keys or (), itertools.count()))
    vertices = [index[key] if key in index else index.get(label_of(key), -1) for key in keys]
    if -1 in vertices:
        if not (or_number and set(keys) == set(range(graph.N))):
            raise InputError(f"{shown(keys[vertices.index(-1)])} names no vertex of this hypergraph.")
        vertices = keys
    colours = _colours([colour for _, colour in pairs])
    if colours.ndim != 1:
        raise InputError("A colouring gives each vertex one colour, 0 or 1.")
    return assigned(graph, np.array(vertices, np.intp), colours)


def assigned(graph: Hypergraph, vertices: Array, colours: Array) -> Array:
    """The colouring in which these vertices have these colours, if that settles every hyperedge."""
    given = np.zeros((2, graph.N), bool)
    given[colours.astype(np.intp), vertices] = True
    if (both := np.flatnonzero(given.all(axis=0))).size:
        raise InputError(f"vertex {graph.label(both[0])!r} is given both colours.")
    if (missing := np.flatnonzero(~given.any(axis=0) & (graph.degrees > 0))).size:
        raise InputError(
            f"{missing.size} of the hypergraph's {graph.N} vertices have no colour. "
            f"The first is {graph.label(missing[0])!r}."
        )
    return given[1].astype(np.uint8)


def _may_be_numbered(graph: Hypergraph, colouring: Any) -> bool:
    """A Series has the index 0 to N − 1 by default, and ``from_edges`` takes vertices so numbered."""
    return graph.names is None or not isinstance(colouring, Mapping)


def _colours(values: Any) -> Array:
    try:
        colours = np.asarray(values)
        if ((colours == 0) | (colours == 1)).all():
            return colours.astype(np.uint8)
    except (ValueError, TypeError):  # ragged, or with missing values
        pass
    raise InputError("A colouring holds only the values 0 and 1.")


@bare
def _transpose(offsets: Array, members: Array, signs: Array, starts: Array, sides: Array) -> None:
    """Each vertex's stretch fills from its end, which leaves ``starts`` at its beginning."""
    for link in range(len(members)):
        starts[members[link]] += 1
    for vertex in range(1, len(starts)):
        starts[vertex] += starts[vertex - 1]
    for edge in range(len(offsets) - 2, -1, -1):
        for link in range(offsets[edge], offsets[edge + 1]):
            starts[members[link]] -= 1
            sides[starts[members[link]]] = 2 * edge + (signs[link] if len(signs) else 0)

"""Hyperedges as their owner wrote them: by label, sign, place and line."""

from collections.abc import Iterable
from typing import NamedTuple

from bicolor.hypergraph import Hypergraph, subgraph


class Listed(NamedTuple):
    place: int  # among the hyperedges of the file, from 1
    line: int | None
    name: str | None
    literals: list[str]  # labels, with a minus before those that are negated

    @property
    def where(self) -> str:
        edge = f"hyperedge {self.place if self.name is None else repr(self.name)}"
        return edge if self.line is None else f"{edge}, line {self.line}"

    def __str__(self) -> str:
        return f"{self.where}: {', '.join(self.literals)}"


def listed_hyperedges(graph: Hypergraph, edges: Iterable[int]) -> list[Listed]:
    """The hyperedges with these indices from 0, such as those of a conflict, in the order of the file."""
    part = subgraph(graph, edges)
    assert part.places is not None
    return [
        Listed(
            int(part.places[edge]),
            None if part.lines is None else int(part.lines[edge]),
            part.edge_names[edge] if part.edge_names else None,
            ["-" * (literal < 0) + part.label(abs(literal) - 1) for literal in clause],
        )
        for edge, clause in enumerate(part.clauses())
    ]


def first_hyperedges(graph: Hypergraph, count: int = 5, most: int = 20) -> list[list[str]]:
    """The first hyperedges, each cut to its first ``most`` literals."""
    return [edge.literals[:most] for edge in listed_hyperedges(graph, range(min(count, graph.M)))]

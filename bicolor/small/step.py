"""What every dynamics shows after one step."""

from collections.abc import Sequence
from dataclasses import dataclass

from bicolor.hypergraph import Hypergraph

MOST_STEPS = 60


@dataclass(frozen=True)
class Moment:
    """A *lean* is a chance of colour 1, and is ½ where nothing is known."""

    sentence: str
    leans: tuple[float, ...]  # of each variable
    labels: tuple[str, ...]  # of each variable
    violated: frozenset[int] = frozenset()  # constraints
    conflicts: frozenset[int] = frozenset()  # variables that are forced both ways
    messages: tuple[tuple[int, float, str], ...] = ()  # (link, lean, label)
    to_variables: bool = True  # the direction of the messages
    populations: tuple[tuple[float, ...], ...] = ()  # the leans of each link's fields
    updated: frozenset[int] = frozenset()  # links whose population the step drew for
    sources: frozenset[int] = frozenset()  # links that it drew from


class Wiring:
    """Which links meet, as plain lists."""

    def __init__(self, graph: Hypergraph) -> None:
        self.vertex: list[int] = graph.members.tolist()
        links = range(len(self.vertex))
        self.of_vertex = [[link for link in links if self.vertex[link] == i] for i in range(graph.N)]
        edges = [range(graph.offsets[a], graph.offsets[a + 1]) for a in range(graph.M)]
        # For each link, the other links of its constraint and of its variable.
        self.at_constraint = [[k for k in edge if k != link] for edge in edges for link in edge]
        self.at_variable = [[k for k in self.of_vertex[self.vertex[link]] if k != link] for link in links]


def single_coloured(graph: Hypergraph, leans: Sequence[float]) -> frozenset[int]:
    """The constraints whose variables are all sure of one colour."""
    return frozenset(a for a, edge in enumerate(graph.edges()) if {leans[i] for i in edge} in ({0}, {1}))


def counted(count: int, noun: str) -> str:
    return f"{count or 'no'} {noun}{'' if count == 1 else 's'}"

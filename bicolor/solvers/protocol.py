"""What an algorithm is: a generator of steps, with declared parameters."""

import contextlib
from collections.abc import Callable, Generator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from bicolor.constraints import reduced
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.jit import Array

# Link visits between two steps: some tens of milliseconds. It counts work, not time, so that a seed
# gives the same run on a busy machine.
WORK_PER_STEP = 8_000_000


class Conflict(NamedTuple):
    """Hyperedges that are proved to have no colouring together."""

    edges: tuple[int, ...]  # indices from 0, rising
    minimal: bool  # whether it is also proved that any one fewer have a colouring


class Report(NamedTuple):
    """Progress since the last step. The driver copies ``best`` if it wants to keep it."""

    sweeps: float  # sweeps made since the last step; N tries count as one
    violated: int  # constraints violated now
    best: Array  # a colouring, the best that this search has seen
    best_violated: int
    stage: str
    conflict: Conflict | None = None  # given only by a proof that no colouring exists


# A search may stop at its first solution. If it ends without one, it returns the reason.
# After a proof it may go on, to report smaller conflicts: the last one counts.
Search = Generator[Report, None, str]


@dataclass(frozen=True)
class Algorithm:
    """``search(graph, rng, **parameters)`` gets a hypergraph whose hyperedges have two vertices or more."""

    name: str
    title: str
    search: Callable[..., Search]
    parameters: tuple[Parameter, ...] = ()
    # From the hypergraph, the seconds and the parameters: new values that make the search end in that time.
    fit: Callable[[Hypergraph, float, Mapping[str, float]], dict[str, float]] | None = None
    threaded: bool = False  # whether the search takes ``threads``


def search_essential(
    search: Callable[..., Search], graph: Hypergraph, rng: np.random.Generator, **parameters: float
) -> Search:
    """Search the ``essential`` hypergraph, and report its best colouring and conflict as the whole one's.

    The count of constraints violated now stays that of the essential ones.
    """
    if (reduction := reduced(graph)) is None:
        return (yield from search(graph, rng, **parameters))
    part, indices = reduction
    with contextlib.closing(search(part, rng, **parameters)) as reports:
        while True:
            try:
                report = next(reports)
            except StopIteration as end:
                return end.value
            if conflict := report.conflict:
                conflict = conflict._replace(edges=tuple(indices[list(conflict.edges)].tolist()))
            yield report._replace(best_violated=graph.violated(report.best), conflict=conflict)


def sweeps_per_step(links: int) -> int:
    return max(1, min(100, WORK_PER_STEP // links))

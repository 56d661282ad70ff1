"""The paper's population dynamics on one hypergraph, with populations small enough to see."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph

from .messages import allowed
from .step import MOST_STEPS, Moment, Wiring, counted

MEMBERS = 5
SINGLE_UPDATES = 6  # the first steps; each later one makes as many updates as there are links


class Draw(NamedTuple):
    lean: float
    chance: float  # w/w_max; 0 for a contradiction
    accepted: bool


class LinkPopulations:
    """A population of fields on each link i → a. All start frozen, to either colour with equal chance."""

    def __init__(self, graph: Hypergraph, m: float, seed: int, members: int = MEMBERS) -> None:
        self.wiring, self.m, self.rng = Wiring(graph), m, np.random.RandomState(seed)
        self.fields = self.rng.randint(2, size=(len(graph.members), members)).astype(float).tolist()
        self._w_max = [0.0] * len(self.fields)

    def sources(self, link: int) -> list[list[int]]:
        """The links j → b that feed i → a, for each other constraint b of i."""
        return [self.wiring.at_constraint[other] for other in self.wiring.at_variable[link]]

    def update(self, link: int) -> Draw:
        """Make a field from one member of each source, and keep it with chance w/w_max, where w = Z^m."""
        factors = [allowed([self.fields[k][self._member()] for k in links]) for links in self.sources(link)]
        zero, one = math.prod(pair[0] for pair in factors), math.prod(pair[1] for pair in factors)
        if zero + one == 0:
            return Draw(0.5, 0.0, False)
        lean, weight = one / (zero + one), (zero + one) ** self.m
        self._w_max[link] = max(self._w_max[link], weight)
        chance = weight / self._w_max[link]
        if accepted := self.rng.random() < chance:
            self.fields[link][self._member()] = lean
        return Draw(lean, chance, accepted)

    def _member(self) -> int:
        return int(self.rng.random() * len(self.fields[0]))


def population_steps(graph: Hypergraph, m: float, seed: int) -> Iterator[Moment]:
    state = LinkPopulations(graph, m, seed)
    links = len(state.fields)

    def step(sentence: str, link: int | None = None) -> Moment:
        frozen = sum(lean in (0, 1) for fields in state.fields for lean in fields)
        return Moment(
            f"{sentence} Frozen fields: {frozen} of {links * MEMBERS}.",
            (0.5,) * graph.N,
            ("",) * graph.N,
            populations=tuple(map(tuple, state.fields)),
            updated=frozenset(() if link is None else (link,)),
            sources=frozenset(() if link is None else (k for group in state.sources(link) for k in group)),
        )

    yield step(f"The start: each link holds {MEMBERS} fields, frozen to a random colour.")
    for link in state.rng.randint(links, size=SINGLE_UPDATES).tolist():
        draw, used = state.update(link), counted(sum(map(len, state.sources(link))), "field")
        start = f"One update, on a link of x{state.wiring.vertex[link] + 1}: from {used} drawn"
        if draw.chance:
            fate = "replaced a member" if draw.accepted else "was rejected"
            yield step(
                f"{start} came r = {1 - draw.lean:.2f}, with w/w_max = {draw.chance:.2f}. It {fate}.", link
            )
        else:
            yield step(f"{start} came a contradiction, of weight 0. It was rejected.", link)
    for _ in range(MOST_STEPS - SINGLE_UPDATES):
        accepted = sum(state.update(link).accepted for link in state.rng.randint(links, size=links).tolist())
        yield step(f"A sweep at m = {m:g}: {links} updates on random links, and {accepted} of them accepted.")

"""Warning propagation and BP. Constraints and variables speak in turn, each side all at once.

A pinned variable always sends its own colour. Both algorithms start from random messages.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np

from bicolor.hypergraph import Hypergraph

from .step import MOST_STEPS, Moment, Wiring, counted, single_coloured


class Rule(Protocol):
    """Messages are leans. For warnings, W = −1, 0, 1 are the leans 0, ½, 1."""

    def start(self, rng: np.random.RandomState) -> float: ...
    def constraint(self, others: Sequence[float]) -> float: ...
    def variable(self, others: Sequence[float]) -> float: ...
    def label(self, lean: float) -> str: ...
    def variable_label(self, lean: float) -> str: ...
    def describe(self, old: Sequence[float], new: Sequence[float], to_variables: bool) -> str: ...


class WarningRule:
    def start(self, rng: np.random.RandomState) -> float:
        return rng.randint(3) / 2

    def constraint(self, others: Sequence[float]) -> float:
        return 1 - others[0] if len(set(others)) == 1 else 0.5

    def variable(self, others: Sequence[float]) -> float:
        return (1 + float(np.sign(sum(2 * lean - 1 for lean in others)))) / 2

    def label(self, lean: float) -> str:
        return ("−1", "0", "+1")[int(2 * lean)]

    def variable_label(self, lean: float) -> str:
        return ("0", "?", "1")[int(2 * lean)]

    def describe(self, old: Sequence[float], new: Sequence[float], to_variables: bool) -> str:
        sent = sum(lean != 0.5 for lean in new)
        if to_variables:
            return f"The constraints sent {counted(sent, 'warning')}, where all their other variables agree."
        return (
            f"The variables passed on their pins and warnings: {sent} of {len(new)} messages name a colour."
        )


class BeliefRule:
    def start(self, rng: np.random.RandomState) -> float:
        return rng.uniform(0.05, 0.95)

    def constraint(self, others: Sequence[float]) -> float:
        zero, one = allowed(others)
        return one / (zero + one)

    def variable(self, others: Sequence[float]) -> float:
        zero, one = math.prod(1 - lean for lean in others), math.prod(others)
        return one / (zero + one) if zero + one else 0.5

    def label(self, lean: float) -> str:
        return f"{lean:.0f}" if lean in (0, 1) else f"{min(max(lean, 0.01), 0.99):.2f}"[1:]

    variable_label = label

    def describe(self, old: Sequence[float], new: Sequence[float], to_variables: bool) -> str:
        did = "constraint weighed what its other variables sent"
        if not to_variables:
            did = "variable multiplied what its other constraints sent"
        return f"Each {did}. The largest change of a message was {_largest_change(old, new):.3f}."


def allowed(others: Sequence[float]) -> tuple[float, float]:
    """The chances that a constraint's other variables let the last one take colour 0, and colour 1."""
    return 1 - math.prod(1 - lean for lean in others), 1 - math.prod(others)


def message_steps(
    graph: Hypergraph, rule: Rule, pins: Mapping[int, int], seed: int, tolerance: float = 1e-3
) -> Iterator[Moment]:
    """Ends at a fixed point, or after MOST_STEPS. ``pins`` gives the colours of the pinned variables."""
    wiring, rng = Wiring(graph), np.random.RandomState(seed)
    drawn = [rule.start(rng) for _ in wiring.vertex]
    up = [float(pins.get(i, lean)) for i, lean in zip(wiring.vertex, drawn, strict=True)]
    down = [0.5] * len(up)

    def belief(vertex: int, links: Sequence[int]) -> float:
        return float(pins[vertex]) if vertex in pins else rule.variable([down[k] for k in links])

    sentence, settled = (
        "The start: each variable sends random messages, or its colour if it is pinned.",
        False,
    )
    for now in range(MOST_STEPS + 1):
        if to_variables := now % 2 == 1:
            old, down = down, [rule.constraint([up[k] for k in others]) for others in wiring.at_constraint]
            sentence = rule.describe(old, down, True)
            settled = now > 1 and _largest_change(old, down) <= tolerance
        elif now:
            old, up = up, [belief(*pair) for pair in zip(wiring.vertex, wiring.at_variable, strict=True)]
            sentence = rule.describe(old, up, False)
        leans = tuple(belief(i, links) for i, links in enumerate(wiring.of_vertex))
        conflicts = frozenset(
            i
            for i, links in enumerate(wiring.of_vertex)
            if {0, 1} <= {pins.get(i), *(down[k] for k in links)}
        )
        if settled:
            sentence += " The messages have settled: a fixed point."
        elif now == MOST_STEPS:
            sentence += f" The messages have not settled in {now} steps."
        if conflicts:
            sentence += f" Forced both ways: {counted(len(conflicts), 'variable')}."
        yield Moment(
            sentence,
            leans,
            tuple(map(rule.variable_label, leans)),
            single_coloured(graph, leans),
            conflicts,
            tuple((k, lean, rule.label(lean)) for k, lean in enumerate(down if to_variables else up)),
            to_variables,
        )
        if settled:
            return


def _largest_change(old: Sequence[float], new: Sequence[float]) -> float:
    return max((abs(a - b) for a, b in zip(old, new, strict=True)), default=0.0)

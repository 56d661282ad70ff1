"""Belief propagation on one hypergraph: the engine of reinforcement, decimation and s(d).

Fields are log-ratios, ln μ(1)/μ(0). A link holds its constraint's message u, and a variable the sum H
of its messages, so a cavity field is H + h − u, where h is the variable's external field.
A message is about its link's literal, so it changes sign on its way to the variable if the link is negated.
"""

import numpy as np

from bicolor.bp.blocks import Blocks, blocks_of
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, bare, inline
from bicolor.numerics.vector import F, aligned_rows, clear, exp32, log32


class Beliefs:
    """BP's state. ``floor`` is the least probability that a message gives to a colour."""

    def __init__(self, graph: Hypergraph, floor: float) -> None:
        self.blocks = blocks_of(graph)
        self.floor = F(floor)
        self.messages = aligned_rows(1, len(graph.members))[0, : len(graph.members)]
        self.totals = np.zeros(graph.N, F)
        self.external = np.zeros(graph.N, F)
        self.scratch = aligned_rows(5, self.blocks.widest)

    def randomise(self, rng: np.random.Generator, spread: float) -> None:
        """Draw every message from [−spread, spread]."""
        rng.random(dtype=F, out=self.messages)
        self.messages -= F(0.5)
        self.messages *= F(2 * spread)
        self.resum()

    def resum(self) -> None:
        """Add the totals up afresh. Sweeps update them by differences, which gathers rounding."""
        sums = sum_messages(self.blocks, self.messages, len(self.totals))
        self.totals[:] = sums[0::2] - sums[1::2]

    def sweep(self) -> None:
        self.totals += self.external
        sweep_blocks(self.blocks, self.messages, self.totals, self.floor, self.scratch)
        self.totals -= self.external

    def relax(self, tolerance: float, sweeps: int) -> tuple[int, float]:
        """Sweep until no marginal moves by more than the tolerance. Returns the sweeps, and the last move."""
        marginals = np.zeros(len(self.totals), F)
        move = _largest_move(self.totals, self.external, marginals)
        for done in range(1, sweeps + 1):
            self.sweep()
            if (move := _largest_move(self.totals, self.external, marginals)) <= tolerance:
                return done, move
        return sweeps, move


def sum_messages(blocks: Blocks, messages: Array, N: int) -> Array:
    """For each literal, the sum over its links."""
    sums = np.zeros(2 * N)
    _add_messages(blocks.literals, messages, sums)
    return sums


@bare
def _add_messages(literals: Array, messages: Array, sums: Array) -> None:
    for link in range(len(literals)):
        sums[literals[link]] += messages[link]


@bare
def sweep_blocks(blocks: Blocks, messages: Array, totals: Array, floor: F, scratch: Array) -> None:
    """Update every constraint once, a block at a time. Each block at once changes its variables' totals."""
    one, zero, not_all_zero, not_all_one = scratch[0], scratch[1], scratch[2], scratch[3]
    for block in range(len(blocks.sizes)):
        start, stop = blocks.starts[block], blocks.starts[block + 1]
        literals, old = blocks.literals[start:], messages[start:]
        links = stop - start
        for link in range(links):
            one[link] = totals[literals[link] >> 1]
        if blocks.signed:
            for link in range(links):
                one[link] *= F(np.int32(1 - 2 * (literals[link] & 1)))
        for link in range(links):
            odds = exp32(min(max(one[link] - old[link], F(-60)), F(60)))
            zero[link] = F(1) / (F(1) + odds)
            one[link] = odds * zero[link]
        leave_one_out(scratch, links, links // blocks.sizes[block])
        for link in range(links):
            new = log32((not_all_one[link] + floor) / (not_all_zero[link] + floor))
            one[link] = new - old[link]
            old[link] = new
        if blocks.signed:
            for link in range(links):
                one[link] *= F(np.int32(1 - 2 * (literals[link] & 1)))
        for link in range(links):
            totals[literals[link] >> 1] += one[link]


@inline
def leave_one_out(scratch: Array, links: int, lanes: int) -> None:
    """From two events' chances on each link, in rows 0 and 1 of the scratch, fill rows 2 and 3 with the
    chance that at least one *other* link of the constraint has the event.

    A pass down and a pass up the block's rows: leaving a link out by division would fail at zeros. The form
    p + q·(1 − p) has no cancellation when both are small.
    """
    for event in range(2):
        chances, out, later = scratch[event], scratch[event + 2], scratch[4, :lanes]
        clear(out[:lanes])
        clear(later)
        for row in range(lanes, links, lanes):
            here, above, chance = out[row:], out[row - lanes :], chances[row - lanes :]
            for lane in range(lanes):
                here[lane] = above[lane] + chance[lane] * (F(1) - above[lane])
        for row in range(links - lanes, -1, -lanes):
            here, chance = out[row:], chances[row:]
            for lane in range(lanes):
                here[lane] += later[lane] * (F(1) - here[lane])
                later[lane] += chance[lane] * (F(1) - later[lane])


@bare
def _largest_move(totals: Array, external: Array, marginals: Array) -> float:
    move = 0.0
    for vertex in range(len(totals)):
        marginal = F(1) / (F(1) + exp32(-totals[vertex] - external[vertex]))
        change = abs(marginal - marginals[vertex])
        move = change if change > move else move
        marginals[vertex] = marginal
    return move

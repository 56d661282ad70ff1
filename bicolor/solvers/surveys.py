"""Survey-propagation decimation: the m = 0 equations on one hypergraph, with optional backtracking.

A constraint forces colour c with chance η_c. A link holds ln[(1 − η_(1−c))/(1 − η_0 − η_1)] for each c,
and a variable the two sums X_c. It is frozen to c with chance (e^X_c − 1)/(e^X_0 + e^X_1 − 1).
On a link c is the value of its literal, and at a variable its colour.
"""

from dataclasses import replace

import numpy as np

from bicolor.bp.beliefs import leave_one_out, sum_messages
from bicolor.bp.blocks import Blocks, blocks_of
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import F, aligned_rows, exp32, log32

from .decimation import FRACTION, PIN, REPAIR, SWEEPS, BeliefGuide, Decimation
from .protocol import Algorithm, Search
from .reinforcement import FLOOR


class SurveyGuide:
    name = "SP"

    def __init__(self, graph: Hypergraph) -> None:
        self.blocks = blocks_of(graph)
        self.messages = aligned_rows(2, len(graph.members))
        self.totals = np.zeros((graph.N, 2), F)  # flattened, a literal indexes the X_0 of its link
        self.scratch = aligned_rows(5, self.blocks.widest)
        # A frozen start, so that the non-trivial surveys are found if there are any.
        self.messages[:] = 10 * graph.N / len(graph.members)
        self._resum()
        self._frozen, self._swept = self.frozen(), 0

    def relax(self, fixed: Array, sweeps: int) -> tuple[int, bool]:
        pins = np.column_stack((fixed < 0, fixed > 0)) * F(PIN)
        for done in range(1, sweeps + 1):
            self.totals += pins
            _sweep(self.blocks, self.messages, self.totals.ravel(), self.scratch)
            self.totals -= pins
            self._swept += 1
            if self._swept % 16 == 0:
                self._resum()
            before, self._frozen = self._frozen, self.frozen()
            if np.abs(self._frozen - before).max() <= 0.01:
                return done, True
        return sweeps, False

    def frozen(self) -> Array:
        """For each colour and variable, the share of clusters in which it is frozen to that colour."""
        totals = self.totals.T.copy()
        largest = totals.max(axis=0)
        weights, neither = np.exp(totals - largest), np.exp(-largest)
        return (weights - neither) / (weights.sum(axis=0) - neither)

    def bias(self) -> Array:
        # Log-odds of "not frozen to 0" against "not frozen to 1": unlike a difference, it never saturates.
        return self.totals[:, 1] - self.totals[:, 0]

    def exhausted(self, fixed: Array) -> bool:
        """Trivial surveys freeze a variable to one colour at most: the one that fixed variables force."""
        return bool(self._frozen[:, fixed == 0].min(axis=0).mean() < 0.002)

    def _resum(self) -> None:
        zero, one = (sum_messages(self.blocks, row, len(self.totals)).reshape(-1, 2) for row in self.messages)
        self.totals[:] = zero + one[:, ::-1]


@bare
def _sweep(blocks: Blocks, messages: Array, totals: Array, scratch: Array) -> None:
    not_0, not_1, spares_1, spares_0 = scratch[0], scratch[1], scratch[2], scratch[3]
    for block in range(len(blocks.sizes)):
        start, stop = blocks.starts[block], blocks.starts[block + 1]
        literals, old_0, old_1 = blocks.literals[start:stop], messages[0][start:stop], messages[1][start:stop]
        links = stop - start
        lanes = links // blocks.sizes[block]
        for link in range(links):
            spares_0[link], spares_1[link] = totals[literals[link]], totals[literals[link] ^ 1]
        for link in range(links):
            x_0, x_1 = max(spares_0[link] - old_0[link], F(0)), max(spares_1[link] - old_1[link], F(0))
            top = max(x_0, x_1)
            weight_0, weight_1 = exp32(max(x_0 - top, F(-40))), exp32(max(x_1 - top, F(-40)))
            scale = F(1) / (weight_0 + weight_1 - exp32(max(-top, F(-40))))
            not_0[link], not_1[link] = weight_1 * scale, weight_0 * scale
        leave_one_out(scratch, links, lanes)  # spares_1 is 1 − η_1: not all others are frozen to 0
        for link in range(links):
            # 1 − η_0 − η_1, in an order that keeps its digits when it is small
            neither = min(spares_0[link], spares_1[link]) - (F(1) - max(spares_0[link], spares_1[link]))
            scale = F(1) / (max(neither, F(0)) + F(FLOOR))
            new_0 = log32((spares_1[link] + F(FLOOR)) * scale)
            new_1 = log32((spares_0[link] + F(FLOOR)) * scale)
            not_0[link], not_1[link] = new_0 - old_0[link], new_1 - old_1[link]
            old_0[link], old_1[link] = new_0, new_1
        for link in range(links):
            totals[literals[link]] += not_0[link]
            totals[literals[link] ^ 1] += not_1[link]


def search(
    graph: Hypergraph,
    rng: np.random.Generator,
    fraction: float,
    backtrack: float,
    step_sweeps: int,
    repair_sweeps: int,
) -> Search:
    """Surveys guide until they turn trivial, which leaves one cluster. BP guides the rest."""
    decimation = Decimation(graph, rng, fraction, step_sweeps)
    yield from decimation.follow(SurveyGuide(graph), backtrack)
    yield from decimation.follow(BeliefGuide(graph, rng))
    return (yield from decimation.finish(repair_sweeps))


BACKTRACK = Parameter("backtrack", 0.6, 0, 0.999, "Steps that release variables, per step that fixes some")
SPD = Algorithm(
    "spd", "Survey-propagation decimation", search, (FRACTION, BACKTRACK, replace(SWEEPS, default=2), REPAIR)
)

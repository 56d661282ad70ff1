"""BP with each sweep shared among threads. The result depends on their number, and not on their timing.

A sweep is cut into rounds. In a round each thread updates some blocks against its own copy of the totals,
and then the copies' changes are added up.

Constraints push hard against any excess of one colour. If every thread saw the whole excess, each would
cancel it, and together they would overshoot and oscillate. So each is shown only its share of the mean field.
That moves BP's fixed points slightly, which does no harm to a search, but rules this out for s(d).
"""

import itertools
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from bicolor.bp.beliefs import Beliefs, sweep_blocks
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array
from bicolor.numerics.vector import F, aligned_rows

_ROUNDS = 3  # with fewer a search needs more sweeps, and with more the threads wait longer for each other
_FEWEST_LINKS = 100_000  # for each thread, to be worth waking


def beliefs_for(graph: Hypergraph, floor: float, threads: int) -> Beliefs:
    """BP on as many of the threads as the hypergraph can keep busy."""
    threads = min(threads, len(graph.members) // _FEWEST_LINKS)
    return ThreadedBeliefs(graph, floor, threads) if threads > 1 else Beliefs(graph, floor)


class ThreadedBeliefs(Beliefs):
    """Its threads end when it is dropped."""

    def __init__(self, graph: Hypergraph, floor: float, threads: int) -> None:
        super().__init__(graph, floor)
        starts, sizes = self.blocks.starts, self.blocks.sizes
        cuts = np.searchsorted(starts, np.linspace(0, starts[-1], _ROUNDS * threads + 1))
        parts = [
            self.blocks._replace(starts=starts[first : last + 1], sizes=sizes[first:last])
            for first, last in itertools.pairwise(cuts)
        ]
        self.rounds = [parts[first : first + threads] for first in range(0, len(parts), threads)]
        self._copies = aligned_rows(threads, graph.N)[:, : graph.N]
        self._scratches = [aligned_rows(*self.scratch.shape) for _ in range(threads)]
        self._sense: Array | F = F(1)  # each variable's mean sign: the excess is one of literals
        if graph.signed:
            links = np.bincount(self.blocks.literals, minlength=2 * graph.N).reshape(-1, 2)
            self._sense = ((links[:, 0] - links[:, 1]) / np.maximum(links.sum(axis=1), 1)).astype(F)
        self._pool = ThreadPoolExecutor(threads - 1)

    def sweep(self) -> None:
        self.totals += self.external
        for parts in self.rounds:
            shown = self.totals - self._sense * ((self._sense * self.totals).mean() * F(1 - 1 / len(parts)))
            self._copies[:] = shown
            own, *others = (
                (part, self.messages, copy, self.floor, scratch)
                for part, copy, scratch in zip(parts, self._copies, self._scratches, strict=True)
            )
            running = [self._pool.submit(sweep_blocks, *work) for work in others]
            sweep_blocks(*own)
            for future in running:
                future.result()
            self._copies -= shown
            self.totals += self._copies.sum(axis=0)
        self.totals -= self.external

"""The turns that ``auto`` gives to the complete search, between its heuristics.

Work is counted in link visits, of about 3 ns, so that a seed gives the same run on a busy machine.
"""

import contextlib
from collections.abc import Generator

import numpy as np

from bicolor.constraints import annealed_entropy
from bicolor.hypergraph import Hypergraph, count_ones, subgraph
from bicolor.numerics.jit import Array

from . import exact
from .protocol import Conflict, Report, Search

_SMALL = 50_000  # links that the solver loads in about the time that it takes to start
_CONFLICT = 12_000  # the work of one conflict of the solver, on a small hypergraph
_LEAST_TURN = 2000  # conflicts
_SHRINKING = 100_000  # conflicts spent on making a conflict minimal, beyond four times those of the proof


def promising(graph: Hypergraph) -> bool:
    """Whether a complete search has a fair chance, once a heuristic has failed.

    It decides a random hypergraph only up to some hundreds of variables, or a small one far past the
    threshold. But at a high entropy a random one is easy, so one that resists has a structure to exploit.
    Pairs are left out of the entropy, since propagation settles them.
    """
    entropy = annealed_entropy(graph, smallest=3)
    return graph.N <= 300 or entropy > 0.15 or (entropy < -0.05 and len(graph.members) <= _SMALL)


class Prover(contextlib.ExitStack):
    """A ``promising`` hypergraph gets as much work as the heuristics do, and any other a twentieth.

    A small one is searched whole. In a large one, each turn first takes the surroundings of the constraints
    that the heuristics leave violated, since a conflict holds at least one of those.
    """

    def __init__(self, graph: Hypergraph) -> None:
        super().__init__()
        self.graph, self.promising, self.small = graph, promising(graph), len(graph.members) <= _SMALL
        self.credit = float(_LEAST_TURN if self.promising or self.small else -_LEAST_TURN)  # in conflicts
        self.best, self.fewest = np.zeros(graph.N, np.uint8), graph.M + 1
        self._whole: Search | None = None
        self._spent = 0.0

    def watch(self, report: Report) -> None:
        """Take note of a heuristic's work, and of its best colouring."""
        work = report.sweeps * (len(self.graph.members) + 3000)  # the latter for Python's share of a sweep
        self.credit += work / _CONFLICT * (1 if self.promising else 0.05)
        if report.best_violated < self.fewest:
            self.best, self.fewest = report.best.copy(), report.best_violated

    def turn(self) -> Generator[Report, None, bool]:
        """Spend the credit, if there is enough. Returns whether it is proved that no colouring exists."""
        if self.credit < _LEAST_TURN:
            return False
        if not self.small:
            if (yield from self._search_surroundings()):
                return True
            self.credit -= 2 * _LEAST_TURN  # as much again for starting and loading
            if not self.promising:
                self.credit = min(self.credit, 0)
                return False
        if self._whole is None:
            self._whole = self.enter_context(contextlib.closing(exact.search_from(self.graph, self.best)))
        dearer = 1 + len(self.graph.members) / _SMALL
        while self.credit > 0 and (report := next(self._whole, None)):
            conflicts = report.sweeps * self.graph.N
            self.credit, self._spent = self.credit - dearer * conflicts, self._spent + conflicts
            yield report
            if report.conflict:
                yield from _within(self._whole, self.graph.N, _SHRINKING + 4 * self._spent)
                return True
        return False

    def _search_surroundings(self) -> Generator[Report, None, bool]:
        edges = surroundings(self.graph, self.best, _SMALL)
        idle = Report(0, self.fewest, self.best, self.fewest, "")
        spent, conflict = 0.0, None
        with contextlib.closing(exact.search_from(subgraph(self.graph, edges), self.best)) as reports:
            for report in reports:
                if report.conflict:
                    found, minimal = report.conflict
                    conflict = Conflict(tuple(edges[list(found)].tolist()), minimal)
                yield idle._replace(sweeps=report.sweeps, stage=report.stage, conflict=conflict)
                spent += report.sweeps * self.graph.N
                if spent >= (_SHRINKING if conflict else _LEAST_TURN):
                    break
        return conflict is not None


def surroundings(graph: Hypergraph, colouring: Array, links: int) -> Array:
    """Rising indices of the violated hyperedges and of those nearest to them, with about so many links."""
    sizes, ones = graph.sizes, count_ones(graph, colouring)
    taken, reached = np.zeros(graph.M, bool), np.zeros(graph.N, np.uint8)
    layer = np.flatnonzero((ones == 0) | (ones == sizes))
    unsigned = Hypergraph(graph.N, graph.offsets, graph.members)
    for _ in range(6):
        fitting = layer[np.cumsum(sizes[layer]) <= links]
        taken[fitting], links = True, links - int(sizes[fitting].sum())
        if len(fitting) < len(layer) or not len(layer):
            break
        reached[graph.members[np.repeat(taken, sizes)]] = 1
        inside = count_ones(unsigned, reached)
        layer = np.flatnonzero((inside > 0) & ~taken)
        layer = layer[
            np.argsort((sizes - inside)[layer], kind="stable")
        ]  # those that add fewest vertices first
    return np.flatnonzero(taken)


def _within(search: Search, N: int, conflicts: float) -> Generator[Report, None, None]:
    while conflicts > 0 and (report := next(search, None)):
        yield report
        conflicts -= report.sweeps * N

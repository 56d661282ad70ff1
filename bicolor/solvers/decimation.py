"""Decimation: pass messages, fix the most biased variables, repeat. A guide supplies the messages."""

import math
from collections.abc import Callable, Generator
from functools import partial
from typing import Protocol

import numpy as np

from bicolor.bp.beliefs import Beliefs
from bicolor.bp.blocks import Blocks, count_violated
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.jit import Array
from bicolor.numerics.vector import F

from .metropolis import finish
from .protocol import Algorithm, Report, Search, sweeps_per_step
from .reinforcement import FLOOR

PIN = 1000.0  # the external field that holds a fixed variable

FRACTION = Parameter("fraction", 0.01, 1e-6, 0.5, "Share of the free variables that one step fixes")
SWEEPS = Parameter("step_sweeps", 10, 1, 10_000, "Most sweeps between two steps")
REPAIR = Parameter("repair_sweeps", 200, 0, 10**9, "Sweeps of the finishing local search")


class Guide(Protocol):
    name: str
    blocks: Blocks

    def relax(self, fixed: Array, sweeps: int) -> tuple[int, bool]:
        """Pass messages, with ``fixed`` −1, 0 or +1 for colour 0, free or 1. Returns (sweeps, converged)."""

    def bias(self) -> Array:
        """What each variable's constraints say of it, fixed or not: positive for colour 1."""

    def exhausted(self, fixed: Array) -> bool:
        """Whether the messages have nothing more to say."""


class Decimation:
    """The fixed variables and the best colouring so far. Several guides may take turns on one."""

    def __init__(self, graph: Hypergraph, rng: np.random.Generator, fraction: float, sweeps: int) -> None:
        self.graph, self.rng, self.sweeps = graph, rng, sweeps
        self.fraction = fraction
        self.fixed = np.zeros(graph.N, np.int8)
        self.best, self.fewest = np.zeros(graph.N, np.uint8), graph.M
        self.steps = self.unconverged = 0

    def follow(self, guide: Guide, backtrack: float = 0.0) -> Generator[Report, None, None]:
        """Fix batch after batch. With chance ``backtrack``/(1 + ``backtrack``), release one instead."""
        while not self.fixed.all():
            spent, converged = 0, False
            while not converged and spent < self.sweeps:
                most = min(self.sweeps - spent, sweeps_per_step(len(self.graph.members)))
                done, converged = guide.relax(self.fixed, most)
                spent += done
                # With no bias anywhere, as at the start, this noise breaks the colour symmetry.
                bias = guide.bias() + self.rng.uniform(-1e-9, 1e-9, self.graph.N)
                yield self._report(guide, bias, done)
            if guide.exhausted(self.fixed):
                return
            self.steps += 1
            self.unconverged += not converged
            if self.rng.random() * (1 + backtrack) < backtrack:
                self.fixed[self._top(np.flatnonzero(self.fixed), -bias * self.fixed)] = 0
            else:
                chosen = self._top(np.flatnonzero(self.fixed == 0), np.abs(bias))
                self.fixed[chosen] = np.sign(bias[chosen])

    def finish(self, sweeps: int) -> Search:
        """Local search on all variables, from the best colouring."""
        yield from finish(self.graph, self.rng, self.best, sweeps)
        clashes = self.graph.violated(self.fixed > 0)
        cause = f"a contradiction: the fixed variables violate {clashes} constraints"
        if self.unconverged:
            cause += f" (no convergence in {self.unconverged} of {self.steps} steps)"
        return f"{cause}, and local search did not repair them"

    def _top(self, candidates: Array, score: Array) -> Array:
        # Batches shrink with the free variables: the last choices have the least room for error.
        batch = math.ceil(self.fraction * max(int(np.count_nonzero(self.fixed == 0)), self.graph.N / 20))
        if len(candidates) <= batch:
            return candidates
        return candidates[np.argpartition(-score[candidates], batch)[:batch]]

    def _report(self, guide: Guide, bias: Array, sweeps: int) -> Report:
        colouring = (np.where(self.fixed, self.fixed, bias) > 0).view(np.uint8)
        violated = count_violated(guide.blocks, colouring)
        if violated < self.fewest:
            self.best, self.fewest = colouring, violated
        share = np.count_nonzero(self.fixed) / self.graph.N
        return Report(sweeps, violated, self.best, self.fewest, f"{guide.name}, {share:.0%} fixed")


class BeliefGuide:
    name = "BP"

    def __init__(self, graph: Hypergraph, rng: np.random.Generator) -> None:
        self.beliefs = Beliefs(graph, FLOOR)
        self.beliefs.randomise(rng, 0.01)
        self.blocks = self.beliefs.blocks

    def relax(self, fixed: Array, sweeps: int) -> tuple[int, bool]:
        self.beliefs.external[:] = fixed * F(PIN)
        self.beliefs.resum()
        done, move = self.beliefs.relax(0.01, sweeps)
        return done, move <= 0.01

    def bias(self) -> Array:
        return self.beliefs.totals

    def exhausted(self, fixed: Array) -> bool:
        return False


def decimate(
    guide: Callable[[Hypergraph, np.random.Generator], Guide],
    graph: Hypergraph,
    rng: np.random.Generator,
    fraction: float,
    step_sweeps: int,
    repair_sweeps: int,
) -> Search:
    decimation = Decimation(graph, rng, fraction, step_sweeps)
    yield from decimation.follow(guide(graph, rng))
    return (yield from decimation.finish(repair_sweeps))


BPD = Algorithm("bpd", "BP-guided decimation", partial(decimate, BeliefGuide), (FRACTION, SWEEPS, REPAIR))

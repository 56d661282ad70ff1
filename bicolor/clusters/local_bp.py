"""BP around a solution, with weight e^x for each variable that differs from it."""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit

from bicolor.bp.beliefs import Beliefs
from bicolor.bp.blocks import Blocks
from bicolor.constraints import essential
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import F

from .whitening import as_solution

TOLERANCE = 1e-4  # on undamped marginals; the free energy is stationary, so its error is far smaller
MAX_SWEEPS = 1000  # the paper's t_max
LN_2 = math.log(2)  # the entropy of all colourings, which no estimate may pass


class DistancePoint(NamedTuple):
    """e^(N·s) solutions differ from the given one in a fraction d of the variables. s′(d) = −x."""

    x: float
    d: float
    s: float


class LocalBP:
    def __init__(self, graph: Hypergraph, solution: ArrayLike) -> None:
        self.N = graph.N
        self.away = (1 - 2.0 * as_solution(graph, solution)).astype(F)  # the sign of a field that flips
        self.beliefs = Beliefs(essential(graph), 1e-30)
        self.x = 0.0
        self._stride = int(np.clip(8_000_000 // max(len(graph.members), 1), 1, 10))

    def set_x(self, x: float) -> None:
        self.x = float(F(x))
        self.beliefs.external[:] = F(x) * self.away

    def converge(self) -> Generator[None, None, bool]:
        """Sweep to a fixed point, pausing often. Gives up early if the moves have stopped shrinking."""
        spent, smallest, when = 0, np.inf, 0
        while spent < MAX_SWEEPS and spent - when <= 60:
            done, move = self.beliefs.relax(TOLERANCE, self._stride)
            if move <= TOLERANCE:
                return True
            spent += done
            if move < 0.7 * smallest:
                smallest, when = move, spent
            yield
        return False

    def restore(self, messages: Array) -> None:
        self.beliefs.messages[:] = messages
        self.beliefs.resum()

    def flip_fields(self) -> Array:
        """Each variable's log-odds of differing from the solution, at x = 0."""
        return (self.beliefs.totals * self.away).astype(float)

    def distance(self) -> float:
        return float(expit(self.flip_fields() + self.x).mean())

    def point(self) -> DistancePoint:
        """The Legendre transform s = f(x) − x·d of the Bethe free energy."""
        beliefs = self.beliefs
        beliefs.resum()
        fields = beliefs.totals.astype(float) + beliefs.external
        # The external field e^(hσ) is e^(x·[flipped]) times e^(−x) for each variable of colour 1.
        log_z = _bethe(beliefs.blocks, beliefs.messages, fields) + self.x * np.count_nonzero(self.away < 0)
        d = self.distance()
        return DistancePoint(self.x, d, min(float(log_z) / self.N - self.x * d, LN_2))


def _bethe(blocks: Blocks, messages: Array, fields: Array) -> float:
    """ln Z = Σ_i ln Z_i + Σ_a ln Z_a − Σ_ia ln Z_ia, which is the paper's form at a fixed point.

    With messages (1, e^u), Z_ia = (1 + e^H)/(1 + e^(H − u)), whatever their normalisation.
    """
    variables = np.maximum(fields, 0) + np.log1p(np.exp(-np.abs(fields)))
    return variables.sum() + _constraint_terms(blocks, messages, expit(fields), expit(-fields))


@bare
def _constraint_terms(blocks: Blocks, messages: Array, ones: Array, zeros: Array) -> float:
    total = 0.0
    for block in range(len(blocks.sizes)):
        start, stop = blocks.starts[block], blocks.starts[block + 1]
        lanes = (stop - start) // blocks.sizes[block]
        for first in range(start, start + lanes):
            # Z_a/∏Z_ia, summed over the allowed patterns without a subtraction.
            all_zero, all_one, mixed, scale = 1.0, 1.0, 0.0, 0.0
            for link in range(first, stop, lanes):
                vertex, negated = blocks.literals[link] >> 1, blocks.literals[link] & 1
                zero, one = zeros[vertex], ones[vertex] * math.exp((2 * negated - 1) * messages[link])
                if negated:
                    zero, one = one, zero
                if link > first:
                    mixed = mixed * (zero + one) + all_zero * one + all_one * zero
                all_zero, all_one = all_zero * zero, all_one * one
                size = all_zero + all_one + mixed
                if size < 1e-100 or size > 1e100:
                    all_zero, all_one, mixed = all_zero / size, all_one / size, mixed / size
                    scale += np.log(size)
            total += np.log(mixed) + scale
    return total

"""Warning propagation, as the guide of a decimation.

A constraint warns a variable off a colour when all its other variables insist on that colour. A variable
insists on the sign of the warnings from its other constraints; on a tie it insists on nothing. A negated
link swaps the colours, both ways.
"""

from functools import partial

import numpy as np

from bicolor.bp.blocks import Blocks, blocks_of
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, bare

from .decimation import FRACTION, REPAIR, SWEEPS, decimate
from .protocol import Algorithm


class WarningGuide:
    name = "WP"

    def __init__(self, graph: Hypergraph, rng: np.random.Generator) -> None:
        self.blocks = blocks_of(graph)
        self.warnings = rng.integers(-1, 2, len(graph.members), dtype=np.int8)
        self.totals = np.bincount(self.blocks.literals >> 1, self.warnings, graph.N).astype(np.int32)

    def relax(self, fixed: Array, sweeps: int) -> tuple[int, bool]:
        for done in range(1, sweeps + 1):
            if not _sweep(self.blocks, fixed, self.warnings, self.totals):
                return done, True
        return sweeps, False

    def bias(self) -> Array:
        return self.totals

    def exhausted(self, fixed: Array) -> bool:
        return False


@bare
def _sweep(blocks: Blocks, fixed: Array, warnings: Array, totals: Array) -> int:
    """Update every constraint's warnings in turn. Returns how many changed."""
    changed = 0
    for block in range(len(blocks.sizes)):
        start, stop, size = blocks.starts[block], blocks.starts[block + 1], blocks.sizes[block]
        lanes = (stop - start) // size
        for first in range(start, start + lanes):
            votes = 0
            for link in range(first, stop, lanes):
                vertex, sign = blocks.literals[link] >> 1, 1 - 2 * (blocks.literals[link] & 1)
                votes += sign * (fixed[vertex] or np.sign(totals[vertex] - warnings[link]))
            for link in range(first, stop, lanes):
                vertex, sign = blocks.literals[link] >> 1, 1 - 2 * (blocks.literals[link] & 1)
                others = votes - sign * (fixed[vertex] or np.sign(totals[vertex] - warnings[link]))
                warning = -sign * np.sign(others) if abs(others) == size - 1 else 0
                changed += warning != warnings[link]
                totals[vertex] += warning - warnings[link]
                warnings[link] = warning
    return changed


WP = Algorithm("wp", "Warning propagation", partial(decimate, WarningGuide), (FRACTION, SWEEPS, REPAIR))

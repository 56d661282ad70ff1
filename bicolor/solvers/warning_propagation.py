"""Warning propagation, as the guide of a decimation.

A constraint warns a variable off a colour when all its other variables insist on that colour. A variable
insists on the sign of the warnings from its other constraints; on a tie it insists on nothing.
"""

from functools import partial

import numpy as np

from bicolor.bp.blocks import blocks_of
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, kernel

from .decimation import FRACTION, REPAIR, SWEEPS, decimate
from .protocol import Algorithm


class WarningGuide:
    name = "WP"

    def __init__(self, graph: Hypergraph, rng: np.random.Generator) -> None:
        self.graph, self.blocks = graph, blocks_of(graph)
        self.warnings = rng.integers(-1, 2, len(graph.members), dtype=np.int8)
        self.totals = np.bincount(graph.members, self.warnings, graph.N).astype(np.int32)

    def relax(self, fixed: Array, sweeps: int) -> tuple[int, bool]:
        for done in range(1, sweeps + 1):
            if not _sweep(self.graph.offsets, self.graph.members, fixed, self.warnings, self.totals):
                return done, True
        return sweeps, False

    def bias(self) -> Array:
        return self.totals

    def exhausted(self, fixed: Array) -> bool:
        return False


@kernel
def _sweep(offsets: Array, members: Array, fixed: Array, warnings: Array, totals: Array) -> int:
    """Update every constraint's warnings in turn. Returns how many changed."""
    changed = 0
    for edge in range(len(offsets) - 1):
        start, stop = offsets[edge], offsets[edge + 1]
        votes = 0
        for link in range(start, stop):
            vertex = members[link]
            votes += fixed[vertex] if fixed[vertex] else np.sign(totals[vertex] - warnings[link])
        for link in range(start, stop):
            vertex = members[link]
            others = votes - (fixed[vertex] if fixed[vertex] else np.sign(totals[vertex] - warnings[link]))
            warning = -np.sign(others) if abs(others) == stop - start - 1 else 0
            changed += warning != warnings[link]
            totals[vertex] += warning - warnings[link]
            warnings[link] = warning
    return changed


WP = Algorithm("wp", "Warning propagation", partial(decimate, WarningGuide), (FRACTION, SWEEPS, REPAIR))

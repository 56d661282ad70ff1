"""A hypergraph laid out for vector instructions.

Constraints of equal size go into blocks of up to LANES. A block is stored by rows: the first variable of
each of its constraints, then the second of each, and so on. A loop along a row then vectorises, whatever
the size. A uniform hypergraph has only full blocks, which is the fast path.
"""

from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, kernel

LANES = 128


class Blocks(NamedTuple):
    starts: Array  # first link of each block, and the end of the last
    sizes: Array  # size of each block's constraints
    vertices: Array  # variable of each link; unsigned, so that kernels skip the test for negative indices
    widest: int  # most links in a block


def blocks_of(graph: Hypergraph) -> Blocks:
    sizes = graph.sizes
    # A block's constraints are updated together, which makes BP oscillate if many share a variable.
    busiest = int(graph.degrees.max(initial=1))
    lanes = int(np.clip(graph.M // (4 * busiest), 1, LANES))
    order = np.argsort(sizes, kind="stable")
    starts, block_sizes, vertices = _lay_out(graph.offsets, graph.members, order, lanes)
    return Blocks(starts, block_sizes, vertices, int(np.diff(starts).max(initial=0)))


@kernel
def _lay_out(offsets: Array, members: Array, order: Array, most: int) -> tuple[Array, Array, Array]:
    starts, sizes = np.zeros(len(order) + 1, np.int64), np.zeros(len(order), np.int64)
    vertices = np.empty(len(members), np.uint32)
    first = block = 0
    while first < len(order):
        size = offsets[order[first] + 1] - offsets[order[first]]
        lanes = 0
        for edge in order[first : first + most]:
            lanes += offsets[edge + 1] - offsets[edge] == size
        for lane in range(lanes):
            for row in range(size):
                vertices[starts[block] + row * lanes + lane] = members[offsets[order[first + lane]] + row]
        sizes[block], starts[block + 1] = size, starts[block] + size * lanes
        first += lanes
        block += 1
    return starts[: block + 1].copy(), sizes[:block].copy(), vertices


@kernel
def count_violated(blocks: Blocks, colouring: Array) -> int:
    ones = np.empty(LANES, np.int32)
    violated = 0
    for block in range(len(blocks.sizes)):
        size, start, stop = blocks.sizes[block], blocks.starts[block], blocks.starts[block + 1]
        lanes = (stop - start) // size
        ones[:] = 0
        for row in range(start, stop, lanes):
            vertices = blocks.vertices[row:]
            for lane in range(lanes):
                ones[lane] += colouring[vertices[lane]]
        for lane in range(lanes):
            violated += (ones[lane] == 0) | (ones[lane] == size)
    return violated

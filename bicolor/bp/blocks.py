"""A hypergraph laid out for vector instructions.

Constraints of equal size go into blocks of up to LANES. A block is stored by rows: the first variable of
each of its constraints, then the second of each, and so on. A loop along a row then vectorises, whatever
the size. A uniform hypergraph has only full blocks, which is the fast path.
"""

from typing import NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph, refuse_signs
from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import clear

LANES = 128


class Blocks(NamedTuple):
    starts: Array  # first link of each block, and the end of the last
    sizes: Array  # size of each block's constraints
    vertices: Array  # variable of each link; unsigned, so that kernels skip the test for negative indices
    widest: int  # most links in a block


def blocks_of(graph: Hypergraph) -> Blocks:
    refuse_signs(graph)
    sizes = graph.sizes
    # A block's constraints are updated together, which makes BP oscillate if many share a variable.
    busiest = int(graph.degrees.max(initial=1))
    lanes = int(np.clip(graph.M // (4 * busiest), 1, LANES))
    order = np.argsort(sizes, kind="stable")
    vertices = np.empty(len(graph.members), np.uint32)
    # Constraints of one size fill whole blocks, and one more with those left over.
    counts = np.bincount(sizes)
    present = np.flatnonzero(counts)
    blocks = -(-counts[present] // lanes)
    block_sizes, widths = np.repeat(present, blocks), np.full(blocks.sum(), lanes)
    widths[np.cumsum(blocks) - 1] = counts[present] - lanes * (blocks - 1)
    links = block_sizes * widths
    _lay_out(graph.offsets, graph.members, order, block_sizes, widths, vertices)
    return Blocks(np.append(0, np.cumsum(links)), block_sizes, vertices, int(links.max(initial=0)))


@bare
def _lay_out(
    offsets: Array, members: Array, order: Array, sizes: Array, widths: Array, vertices: Array
) -> None:
    first = link = 0
    for block in range(len(sizes)):
        for row in range(sizes[block]):
            for place in range(first, first + widths[block]):
                vertices[link] = members[offsets[order[place]] + row]
                link += 1
        first += widths[block]


def count_violated(blocks: Blocks, colouring: Array) -> int:
    return _count_violated(blocks, colouring, np.empty(LANES, np.int32))


@bare
def _count_violated(blocks: Blocks, colouring: Array, ones: Array) -> int:
    violated = 0
    for block in range(len(blocks.sizes)):
        size, start, stop = blocks.sizes[block], blocks.starts[block], blocks.starts[block + 1]
        lanes = (stop - start) // size
        clear(ones)
        for row in range(start, stop, lanes):
            for lane in range(lanes):
                ones[lane] += colouring[blocks.vertices[np.uint64(row + lane)]]
        for lane in range(lanes):
            violated += (ones[lane] == 0) | (ones[lane] == size)
    return violated

"""A hypergraph laid out for vector instructions.

Constraints of equal size go into blocks of up to LANES. A block is stored by rows: the first literal of
each of its constraints, then the second of each, and so on. A loop along a row then vectorises, whatever
the size. A uniform hypergraph has only full blocks, which is the fast path.
"""

from typing import NamedTuple

import numpy as np

from bicolor.constraints import tables
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import clear

LANES = 128


class Blocks(NamedTuple):
    starts: Array  # first link of each block, and the end of the last
    sizes: Array  # size of each block's constraints
    literals: Array  # 2·variable + sign; uint32, so that kernels skip the test for negative indices
    widest: int  # most links in a block
    signed: bool


def blocks_of(graph: Hypergraph) -> Blocks:
    # A block's constraints are updated together, which makes BP oscillate if many share a variable.
    busiest = int(graph.degrees.max(initial=1))
    lanes = int(np.clip(graph.M // (4 * busiest), 1, LANES))
    # Constraints of one size fill whole blocks, and one more with those left over.
    counts = np.bincount(graph.sizes)
    present = np.flatnonzero(counts)
    blocks = -(-counts[present] // lanes)
    block_sizes, widths = np.repeat(present, blocks), np.full(blocks.sum(), lanes)
    widths[np.cumsum(blocks) - 1] = counts[present] - lanes * (blocks - 1)
    links = block_sizes * widths
    return Blocks(
        np.append(0, np.cumsum(links)),
        block_sizes,
        _by_rows(graph, lanes),
        int(links.max(initial=0)),
        graph.signed,
    )


def _by_rows(graph: Hypergraph, lanes: int) -> Array:
    literals, link = np.empty(len(graph.members), np.uint32), 0
    for _, table in tables(graph, lanes):
        whole, size = len(table) // lanes * lanes, table.shape[1]
        for blocks in (table[:whole].reshape(-1, lanes, size), table[None, whole:]):
            rows = blocks.transpose(0, 2, 1)
            literals[link : link + rows.size].reshape(rows.shape)[:] = rows
            link += rows.size
    return literals


def count_violated(blocks: Blocks, colouring: Array) -> int:
    values = np.empty(2 * len(colouring), np.uint8)
    values[0::2], values[1::2] = colouring, colouring ^ 1
    return _count_violated(blocks.starts, blocks.sizes, blocks.literals, values, np.empty(LANES, np.int32))


@bare
def _count_violated(starts: Array, sizes: Array, literals: Array, values: Array, ones: Array) -> int:
    violated = 0
    for block in range(len(sizes)):
        size, start, stop = sizes[block], starts[block], starts[block + 1]
        lanes = (stop - start) // size
        clear(ones)
        for row in range(start, stop, lanes):
            for lane in range(lanes):
                ones[lane] += values[literals[np.uint64(row + lane)]]
        for lane in range(lanes):
            violated += (ones[lane] == 0) | (ones[lane] == size)
    return violated

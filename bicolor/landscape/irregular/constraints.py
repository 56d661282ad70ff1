"""The constraint step for inputs that each have their own law."""

import numpy as np

from bicolor.landscape.quadrature.grid import ORDER, Grid, Stencils
from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import add_row_product, add_scaled_row, clear


def window_moments(grid: Grid, K: int, laws: Array) -> Array:
    """[i, P node, k]: as ``constraint_moments``, for the K − 1 laws after the i-th, counted round the end."""
    size = len(grid.product_spread.nodes)
    moments = np.zeros((len(laws), size, ORDER))
    _add_pairs(grid.pairs, grid.pair_spread, grid.pair_moments, laws, moments)
    if K > 3:
        room = np.empty((size * size, ORDER)), np.empty((size, ORDER))
        _fold_in_rest(grid.product_spread, grid.field_moments, K, laws, *room, moments)
    return moments


@bare
def _add_pairs(pairs: Array, spread: Stencils, pair_moments: Array, laws: Array, moments: Array) -> None:
    for window in range(len(laws)):
        one, two, out = laws[(window + 1) % len(laws)], laws[(window + 2) % len(laws)], moments[window]
        for pair in range(len(pairs)):
            a, b = pairs[pair, 0], pairs[pair, 1]
            mass = (one[a] * two[b] + one[b] * two[a]) / 2
            for slot in range(ORDER):
                add_scaled_row(
                    out, spread.nodes[pair, slot], pair_moments, pair, mass * spread.weights[pair, slot]
                )


@bare
def _fold_in_rest(
    spread: Stencils,
    field_moments: Array,
    K: int,
    laws: Array,
    transition: Array,
    folded: Array,
    moments: Array,
) -> None:
    """Each law's transition matrix is built once, and serves the K − 3 windows that still lack it."""
    count, size = len(laws), len(folded)
    for index in range(count):
        clear(transition)
        for node in range(size):
            for field in range(len(field_moments)):
                mass = laws[index, field % laws.shape[1]] / 2
                for slot in range(ORDER):
                    row = node * size + spread.nodes[node, field, slot]
                    add_scaled_row(
                        transition, row, field_moments, field, mass * spread.weights[node, field, slot]
                    )
        for behind in range(3, K):
            out = moments[(index + count - behind) % count]
            clear(folded)
            for node in range(size):
                for target in range(size):
                    add_row_product(folded, target, transition, node * size + target, out, node)
            clear(out)
            for node in range(size):
                add_scaled_row(out, node, folded, node, 1.0)

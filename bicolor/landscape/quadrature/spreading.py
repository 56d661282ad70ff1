"""Stencils as a sparse matrix, for steps that act on many laws at once."""

import numpy as np
from scipy import sparse

from bicolor.numerics.jit import Array


def spreading_matrix(nodes: Array, weights: Array, size: int) -> sparse.csc_array:
    """[node, value]: the last axis of the stencils is summed over, and the others are flattened."""
    starts = np.arange(0, nodes.size + 1, nodes.shape[-1], dtype=np.int32)
    return sparse.csc_array(
        (weights.ravel(), nodes.ravel().astype(np.int32), starts), shape=(size, len(starts) - 1)
    )

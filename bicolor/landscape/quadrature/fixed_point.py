"""Anderson acceleration that reaches the fixed point of plain iteration, and no other.

Left alone, Anderson's method converges as readily to an unstable fixed point, and stalls in the
bottleneck where two have just merged. So a leap is taken only if it is short and points the way that
plain iteration goes. In a bottleneck the step is lengthened along that way instead.
"""

import numpy as np

from bicolor.numerics.jit import Array, kernel

from .equation import Tilt, iterate
from .grid import Grid

_DEPTH = 6
_PLAIN_STEPS = 6
_LONGEST_LEAP = 0.02


@kernel
def settle(grid: Grid, tilt: Tilt, K: int, L: float, start: Array, most: int) -> tuple[Array, int, float]:
    """Iterate at most so many times. Returns the law, the iterations made, and the last change."""
    images, residuals = np.zeros((_DEPTH + 1, len(start))), np.zeros((_DEPTH + 1, len(start)))
    law, held, change = start.copy(), 0, np.inf
    tolerance = 1e-9 * 2 ** max(tilt.m - 4, 0)  # the weight 2^m at h = 0 magnifies rounding errors
    for done in range(1, most + 1):
        image = iterate(grid, tilt, K, L, law)
        if image[-1] < 1e-12:
            image[-1] = 0.0
        for row in range(_DEPTH, 0, -1):
            for node in range(len(law)):
                images[row, node], residuals[row, node] = images[row - 1, node], residuals[row - 1, node]
        for node in range(len(law)):
            images[0, node], residuals[0, node] = image[node], image[node] - law[node]
        held = min(held + 1, _DEPTH + 1)
        law, change = image, np.sqrt(_dot(residuals[0], residuals[0]))
        if not tolerance < change < 1e3:
            return law, done, change
        if done <= _PLAIN_STEPS or change > _LONGEST_LEAP:
            held = 1
            continue
        leap = _anderson_leap(images, residuals, held)
        length = np.sqrt(_dot(leap, leap))
        if length == 0:
            continue
        along = _dot(leap, residuals[0]) / (length * change)
        if along < -0.5 and length > 2 * change:
            scale = -min(1.0, 0.3 * np.sqrt(change) / length)
        else:
            scale = min(1.0, _LONGEST_LEAP / length)
        if law[-1] + scale * leap[-1] > 1 or law[-1] + 2 * scale * leap[-1] < 0:
            leap[-2] += leap[-1]  # the frozen atom is left to plain iteration: once gone it cannot return
            leap[-1] = 0
        if law[-1] == 0:
            leap[-2] += leap[-1]
            leap[-1] = 0
        for node in range(len(law)):
            law[node] += scale * leap[node]
    return law, most, change


@kernel
def _anderson_leap(images: Array, residuals: Array, held: int) -> Array:
    """The change to the newest image that least squares on past residuals proposes, by Gram–Schmidt."""
    size = images.shape[1]
    moves, basis, leap = np.empty((held, size)), np.empty((held, size)), np.zeros(size)
    for rank in range(held - 1):
        for node in range(size):
            basis[rank, node] = residuals[rank, node] - residuals[rank + 1, node]
            moves[rank, node] = images[rank, node] - images[rank + 1, node]
        full = _dot(basis[rank], basis[rank])
        for earlier in range(rank):
            overlap = _dot(basis[rank], basis[earlier]) / _dot(basis[earlier], basis[earlier])
            for node in range(size):
                basis[rank, node] -= overlap * basis[earlier, node]
                moves[rank, node] -= overlap * moves[earlier, node]
        left = _dot(basis[rank], basis[rank])
        if left <= 1e-8 * full:
            break
        share = _dot(basis[rank], residuals[0]) / left
        for node in range(size):
            leap[node] -= share * moves[rank, node]
    return leap


@kernel
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total

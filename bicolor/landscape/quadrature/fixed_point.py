"""Anderson acceleration that reaches the fixed point of plain iteration, and no other.

Left alone, Anderson's method converges as readily to an unstable fixed point, and stalls in the
bottleneck where two have just merged. So a leap is taken only if it is short and points the way that
plain iteration goes. In a bottleneck the step is lengthened along that way instead.
"""

import numpy as np

from bicolor.numerics.jit import Array, bare, helper, inline
from bicolor.numerics.vector import clear

from .equation import ConstraintStep, FieldStep, MessageStep, Tilt, fill_fields, fill_messages, fill_moments
from .grid import ORDER, Grid

_DEPTH = 6
_PLAIN_STEPS = 6
_LONGEST_LEAP = 0.02


def settle(grid: Grid, tilt: Tilt, K: int, L: float, start: Array, most: int) -> tuple[Array, int, float]:
    """Iterate at most so many times. Returns the law, the iterations made, and the last change."""
    steps = ConstraintStep.on(grid), MessageStep.on(grid, tilt), FieldStep.on(grid, tilt)
    between = np.empty((grid.product_spread.nodes.shape[1], ORDER)), np.empty(2 * grid.reach + 1)
    tolerance = 1e-9 * 2.0 ** max(tilt.m - 4, 0)  # the weight 2^m at h = 0 magnifies rounding errors
    law, room = start.copy(), np.zeros((5, _DEPTH + 1, len(start)))
    return law, *_settle(*steps, *between, room, K, float(L), tolerance, most, law)


@bare
def _settle(
    constraint_step: ConstraintStep,
    message_step: MessageStep,
    field_step: FieldStep,
    moments: Array,
    messages: Array,
    room: Array,
    K: int,
    L: float,
    tolerance: float,
    most: int,
    law: Array,
) -> tuple[int, float]:
    images, residuals, image, leap = room[0], room[1], room[4, 0], room[4, 1]
    held, change = 0, np.inf
    for done in range(1, most + 1):
        fill_moments(constraint_step, K, law, moments)
        fill_messages(message_step, moments, messages)
        fill_fields(field_step, messages, (law[-1] / 2) ** (K - 1.0), L - 1, image)
        if image[-1] < 1e-12:
            image[-1] = 0.0
        for row in range(_DEPTH, 0, -1):
            for node in range(len(law)):
                images[row, node], residuals[row, node] = images[row - 1, node], residuals[row - 1, node]
        for node in range(len(law)):
            images[0, node], residuals[0, node] = image[node], image[node] - law[node]
            law[node] = image[node]
        held = min(held + 1, _DEPTH + 1)
        change = np.sqrt(_dot(residuals[0], residuals[0]))
        if not tolerance < change < 1e3:
            return done, change
        if done <= _PLAIN_STEPS or change > _LONGEST_LEAP:
            held = 1
            continue
        _anderson_leap(images, residuals, held, room[2], room[3], leap)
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
    return most, change


@inline
def _anderson_leap(
    images: Array, residuals: Array, held: int, moves: Array, basis: Array, leap: Array
) -> None:
    """The change to the newest image that least squares on past residuals proposes, by Gram–Schmidt."""
    size = images.shape[1]
    clear(leap)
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


@helper
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for index in range(len(a)):
        total += a[index] * b[index]
    return total

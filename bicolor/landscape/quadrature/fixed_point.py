"""The quadrature's one kernel: Anderson acceleration that reaches the fixed point of plain iteration.

Left alone, Anderson's method converges as readily to an unstable fixed point, and stalls in the
bottleneck where two have just merged. So a leap is taken only if it is short and points the way that
plain iteration goes. In a bottleneck the step is lengthened along that way instead.
"""

from typing import Any, NamedTuple

import numpy as np

from bicolor.numerics.jit import Array, bare, helper

from .lanes import WIDTH, load, real_sum, store
from .steps import ConstraintStep, FieldStep, MessageStep, fill_fields, fill_messages, fill_moments

THAWED = 0.1  # no solution has a frozen fraction between 0 and this
_DEPTH = 6
_LONGEST_LEAP = 0.02
# The rows of the room: the present state, a ring each of past images and residuals, and their differences.
# As NumPy integers they are no literals, for each of which a helper would be compiled anew.
_ROWS: list[Any] = list(np.arange(5))
LAW, _LEAP, OVERLAPS, _ZERO, _IMAGES = _ROWS
_RESIDUALS, _MOVES, _BASIS, ROOM = (_IMAGES + block * (_DEPTH + 1) for block in range(1, 5))


class Stop(NamedTuple):
    most: int  # iterations
    tolerance: float = 0.0
    plain: int = 0  # iterations before the first leap
    at_thaw: bool = False
    overlap: float = -np.inf  # below it the fields only fade


@bare
def settle(
    constraint_step: ConstraintStep,
    message_step: MessageStep,
    field_step: FieldStep,
    stop: Stop,
    room: Array,
    law: Array,
    image: Array,
) -> tuple[int, float, float]:
    """Iterate on ``law``, which is the room's first row; ``image`` is its second. Its OVERLAPS are
    those of the nodes, and the rest of it is zero.

    Returns the iterations made, the last change, and the last ln Z.
    """
    frozen, inputs = len(constraint_step.field_moments) // 2 - 1, len(constraint_step.moments)
    done = held = 0
    change = log_z = np.inf
    while done < stop.most:
        done += 1
        fill_moments(constraint_step, law)
        fill_messages(message_step, constraint_step.moments)
        forcing = 1.0
        for _ in range(inputs):
            forcing *= law[frozen] / 2
        log_z = fill_fields(field_step, message_step.messages, forcing, frozen, image)
        if image[frozen] < 1e-12:
            image[frozen] = 0.0
        newest = done % (_DEPTH + 1)
        residual = _RESIDUALS + newest
        _combine(room, residual, _LEAP, -1.0, LAW)
        _combine(room, _IMAGES + newest, _LEAP, 0.0, _ZERO)
        _combine(room, LAW, _LEAP, 0.0, _ZERO)
        change = np.sqrt(_dot(room, residual, residual))
        if not stop.tolerance < change < 1e3 or (stop.at_thaw and law[frozen] <= THAWED):
            break
        if _dot(room, LAW, OVERLAPS) < stop.overlap:
            change = 0.0
            break
        if done <= stop.plain or change > _LONGEST_LEAP or held == 0:
            held = 1
            continue
        held += held <= _DEPTH

        # The change to the newest image that least squares on past residuals proposes, by Gram–Schmidt.
        _combine(room, _LEAP, _ZERO, 0.0, _ZERO)
        for rank in range(held - 1):
            later, earlier = (done - rank) % (_DEPTH + 1), (done - rank - 1) % (_DEPTH + 1)
            basis, move = _BASIS + rank, _MOVES + rank
            _combine(room, basis, _RESIDUALS + later, -1.0, _RESIDUALS + earlier)
            _combine(room, move, _IMAGES + later, -1.0, _IMAGES + earlier)
            full = _dot(room, basis, basis)
            for other in range(rank):
                overlap = _dot(room, basis, _BASIS + other) / _dot(room, _BASIS + other, _BASIS + other)
                _combine(room, basis, basis, -overlap, _BASIS + other)
                _combine(room, move, move, -overlap, _MOVES + other)
            left = _dot(room, basis, basis)
            if left <= 1e-8 * full:
                break
            _combine(room, _LEAP, _LEAP, -_dot(room, basis, residual) / left, move)

        length, longest, leap = np.sqrt(_dot(room, _LEAP, _LEAP)), _LONGEST_LEAP, image[frozen]
        if length == 0:
            continue
        backwards = _dot(room, _LEAP, residual) < -0.5 * length * change and length > 2 * change
        if backwards:
            longest = 0.3 * np.sqrt(change)
        scale = (longest / length if length > longest else 1.0) * (-1.0 if backwards else 1.0)
        if law[frozen] == 0 or law[frozen] + scale * leap > 1 or law[frozen] + 2 * scale * leap < 0:
            # The frozen atom is left to plain iteration: once gone it cannot return.
            image[frozen - 1] += leap
            image[frozen] = 0.0
        _combine(room, LAW, LAW, scale, _LEAP)
    return done, change, log_z


@helper
def _combine(room: Array, target: int, a: int, scale: float, b: int) -> None:
    """room[target] = room[a] + scale·room[b]."""
    rows = room.shape[1] // WIDTH
    for row in range(rows):
        store(room, target * rows + row, load(room, a * rows + row) + load(room, b * rows + row) * scale)


@helper
def _dot(room: Array, a: int, b: int) -> float:
    rows, total = room.shape[1] // WIDTH, 0.0
    for row in range(rows):
        total += real_sum(load(room, a * rows + row) * load(room, b * rows + row))
    return total

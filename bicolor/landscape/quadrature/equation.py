"""The 1RSB equation on a grid: its iteration by the kernel, and the free entropy F of a law.

Where degrees vary, the law is the mean over links, and every constraint is sent that mean: see ``closure``.
"""

import functools
import itertools
import math
from typing import NamedTuple

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.numerics.jit import Array

from .fixed_point import LAW, OVERLAPS, ROOM, Stop, settle
from .grid import ORDER, SHIFT, Grid
from .lanes import WIDTH
from .steps import ConstraintStep, FieldStep, MessageStep
from .tilt import Tilt, tilt_at

ONCE = Stop(1)


class Iterated(NamedTuple):
    law: Array
    iterations: int
    change: float  # in the last one, of which the rest tells too
    moments: Array  # [fields − 2, P node, k]: of 4Q, over 2 to K − 1 independent fields
    messages: Array  # the law of the soft ones under the weight (λ0·λ1)^(m/2); it is symmetric
    log_z: float  # the mean logarithm of the weight (∏λ0 + ∏λ1)^m
    tilt: Tilt


def iterate(
    grid: Grid, m: float, ensemble: Ensemble, start: Array, stop: Stop = ONCE, cavity: bool = True
) -> Iterated:
    size, fields = grid.product_spread.nodes.shape[:2]
    tilt, before, after = _tables(grid, m)
    inputs, transition, moments, waves = _rooms(
        fields, (size + 1) * size, (ensemble.K - 1) * size, 5 * grid.points // WIDTH
    )
    tables = grid.pairs, grid.pair_spread, grid.pair_moments, grid.product_spread, grid.field_moments
    constraints = ConstraintStep(*tables, inputs, transition, moments.reshape(-1, size, ORDER))
    spare = np.empty(ORDER), np.empty(2 * grid.reach + 1)
    messages = MessageStep(grid.powers_to_nodes, tilt.scale, grid.message_spread, *spare)
    sums = FieldStep(
        *ensemble.degrees(cavity),
        tilt.unseen,
        tilt.mean_weight,
        before,
        after,
        grid.field_spread,
        _fourier(grid).twiddles,
        waves.reshape(5, -1).view(complex),
    )
    room = np.zeros((ROOM, WIDTH * math.ceil(len(start) / WIDTH)))
    room[LAW, : len(start)], room[OVERLAPS, : len(start)] = start, grid.overlaps
    done, change, log_z = settle(constraints, messages, sums, stop, room, room[0], room[1])
    law = room[LAW, : len(start)].copy()
    return Iterated(law, done, change, constraints.moments[:-1], messages.messages, log_z, tilt)


def entropies(grid: Grid, ensemble: Ensemble, m: float, law: Array) -> tuple[float, float]:
    """(F, s). F is stationary in the law, so s = ∂F/∂m at a fixed law."""
    K, sizes = ensemble.K, grid.fields[:-1]
    forcing, log_r = (law[-1] / 2) ** (K - 1), -np.logaddexp(0, [sizes, -sizes])

    def free_entropy(m: float, overlaps: Array) -> float:
        found = iterate(grid, m, ensemble, law, cavity=False)
        forced = law[-1] + np.exp(m * log_r).sum(axis=0) @ law[:-1]
        z_a = np.einsum("h,hu->u", law, overlaps) @ found.messages + forcing * forced
        return found.log_z - ensemble.alpha * (K - 1) * float(np.log(z_a))

    overlaps = np.multiply(grid.log_overlaps, m - SHIFT)
    below = free_entropy(m - SHIFT, np.exp(overlaps, out=overlaps))
    above = free_entropy(m + SHIFT, np.multiply(overlaps, grid.overlap_shift, out=overlaps))
    return (below + above) / 2, (above - below) / (2 * SHIFT)


class _Fourier(NamedTuple):
    twist: Array  # [u]
    untwist: Array  # [h ≥ 0], over the transform's length
    twiddles: Array  # [stage, butterfly]
    order: Array  # of the frequencies


@functools.cache
def _fourier(grid: Grid) -> _Fourier:
    size = grid.points // 2
    places, stages = np.arange(size), np.arange(size.bit_length() - 1)[:, None]
    return _Fourier(
        np.exp(1j * np.pi * np.arange(-grid.reach, grid.reach + 1) / grid.points),
        np.exp(-1j * np.pi * places / grid.points) / size,
        np.exp(-2j * np.pi * (places[: size // 2] >> stages << stages) / size),
        ((places >> stages & 1) << stages[::-1]).sum(axis=0),
    )


def _tables(grid: Grid, m: float) -> tuple[Tilt, Array, Array]:
    """The curves of a family share most values of m, so the tables of the small grids are kept."""
    return (_kept_tables if grid.points <= 1024 and len(grid.fields) <= 32 else _new_tables)(grid, m)


def _new_tables(grid: Grid, m: float) -> tuple[Tilt, Array, Array]:
    """The tilt, and FieldStep's ``before`` and ``after``."""
    tilt, fourier = tilt_at(grid, m), _fourier(grid)
    after, untwisted = np.empty((3, grid.points // 2), complex), tilt.after * fourier.untwist
    after[0], after[1] = untwisted * tilt.reweight, untwisted * tilt.tail
    after[2] = np.fft.ifft(after[0] + after[1], norm="forward")[fourier.order]
    return tilt, tilt.before * fourier.twist, after


_kept_tables = functools.lru_cache(maxsize=400)(_new_tables)  # about 25 kB each


def _rooms(*rows: int) -> list[Array]:
    """So many rows of lanes each, not cleared. They start on a cache line, so that none straddles two."""
    ends = list(itertools.accumulate(rows, initial=0))
    room = np.empty((ends[-1] + 1) * WIDTH)
    skip = -room.ctypes.data % 64 // 8
    aligned = room[skip : skip - WIDTH].reshape(-1, WIDTH)
    return [aligned[start:end] for start, end in itertools.pairwise(ends)]

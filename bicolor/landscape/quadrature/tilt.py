"""Everything in an iteration that depends on m."""

from typing import NamedTuple

import numpy as np

from bicolor.numerics.jit import Array

from .grid import Grid


class Tilt(NamedTuple):
    m: float
    scale: Array  # [P node, Q node]: (λ0·λ1)^(m/2)
    mean_weight: Array  # [u]: cosh(m·u/2), which turns that into (λ0^m + λ1^m)/2
    before: Array  # [u]: the factor on a message's law before the FFT
    after: Array  # [h ≥ 0]: the factor that turns the sum into its law under the weight λ0^m
    mirror: Array  # [h ≥ 0]: e^(−m·h), the mass of that law at −h relative to h
    reweight: Array  # [h ≥ 0]: (1 + e^(−h))^m within the grid's reach, and 0 beyond
    # The last node takes the fields past it. For m ≥ 0 they may be of any size, so they are counted as what
    # is missing: it gets ``unseen`` times the whole mass, and ``tail`` times the mass at each h.
    unseen: float
    tail: Array


def tilt_at(grid: Grid, m: float) -> Tilt:
    """Summing messages under λ0^m keeps every weight of order one. A further e^(−εh) damps the sums
    that are too large for the FFT's period, so that they cannot wrap round."""
    u = np.arange(-grid.reach, grid.reach + 1) * grid.step
    h = np.arange(grid.points // 2) * grid.step
    damping, mean_weight = min(m / 2, 6 / grid.fields[-2]), np.cosh(m / 2 * u)
    nodes, weights = grid.message_spread
    # Interpolation misses cosh slightly, and F would multiply the miss by L. Rescale it away.
    exact = np.exp(m * grid.log_weights) * np.cosh(m / 2 * grid.messages)
    scale = exact / np.einsum("pqs,pqs->pq", weights, mean_weight.take(nodes))
    before, after = np.exp((m / 2 - damping) * u), np.exp(damping * h)
    after[0] /= 2  # h = 0 is its own mirror image
    near, mirror = h <= u[-1], np.exp(-max(m, 0) * h)
    reweight = np.zeros(len(h))
    reweight[near] = (1 + np.exp(-h[near])) ** m
    unseen, tail = (1.0, -mirror - near) if m > 0 else (0.0, 1.0 - near) if m < 0 else (0.5, -1.0 * near)
    return Tilt(float(m), scale, mean_weight, before, after, mirror, reweight, unseen, tail)

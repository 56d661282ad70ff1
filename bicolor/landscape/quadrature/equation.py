"""One iteration of the 1RSB equation on a grid, and the free entropy F of a law."""

from typing import NamedTuple

import numpy as np

from bicolor.numerics.jit import Array, bare, kernel
from bicolor.numerics.vector import add_scaled_row

from .convolution import convolution_power
from .grid import ORDER, Grid


class Tilt(NamedTuple):
    """Everything in an iteration that depends on m."""

    m: float
    spread: Array  # Grid.message_spread's weights, times (λ0·λ1)^(m/2)
    mean_weight: Array  # [u]: cosh(m·u/2), which turns that into (λ0^m + λ1^m)/2
    before: Array  # [u]: the factor on a message's law before the FFT
    after: Array  # [h ≥ 0]: the factor that turns the sum into its law under the weight λ0^m
    mirror: Array  # [h ≥ 0]: e^(−m·h), the mass of that law at −h relative to h
    reweight: Array  # [h ≥ 0]: (1 + e^(−h))^m


def tilt_at(grid: Grid, m: float) -> Tilt:
    """Summing messages under λ0^m keeps every weight of order one. A further e^(−εh) damps the sums
    that are too large for the FFT's period, so that they cannot wrap round."""
    u = np.arange(-grid.reach, grid.reach + 1) * grid.step
    h = np.arange(grid.twiddles.shape[1] // 2) * grid.step
    damping, mean_weight = min(m / 2, 6 / grid.fields[-2]), np.cosh(m * u / 2)
    nodes, weights = grid.message_spread
    # Interpolation misses cosh slightly, and F would multiply the miss by L. Rescale it away.
    exact = np.exp(m * grid.log_weights) * np.cosh(m * grid.messages / 2)
    spread = weights * (exact / (weights * mean_weight[nodes]).sum(axis=-1))[..., None]
    before, after = np.exp((m / 2 - damping) * u), np.exp(damping * h)
    return Tilt(float(m), spread, mean_weight, before, after, np.exp(-max(m, 0) * h), (1 + np.exp(-h)) ** m)


@kernel
def constraint_law(grid: Grid, K: int, law: Array) -> Array:
    """[P node, k]: the moments of 4Q, over K − 1 independent fields."""
    size = grid.product_spread.nodes.shape[1]
    moments, transition = np.zeros((size, ORDER)), np.zeros((size * size, ORDER))
    _add_pairs(grid, law, moments)
    if K > 3:
        _add_transitions(grid, law, transition)
    for _ in range(K - 3):
        folded = np.zeros((size, ORDER))
        _fold_in(transition, moments, folded)
        moments = folded
    return moments


@bare
def _add_pairs(grid: Grid, law: Array, moments: Array) -> None:
    nodes, weights = grid.pair_spread
    for pair in range(len(grid.pairs)):
        mass = law[grid.pairs[pair, 0]] * law[grid.pairs[pair, 1]]
        for slot in range(ORDER):
            add_scaled_row(moments, nodes[pair, slot], grid.pair_moments, pair, mass * weights[pair, slot])


@bare
def _add_transitions(grid: Grid, law: Array, transition: Array) -> None:
    """A new field multiplies P by r, and the k-th moment of Q by (1 − r)^k: one matrix for each k."""
    nodes, weights = grid.product_spread
    size = nodes.shape[1]
    for field in range(2 * len(law)):
        mass = law[field % len(law)] / 2
        for node in range(size if mass else 0):
            for slot in range(ORDER):
                row = node * size + nodes[field, node, slot]
                add_scaled_row(transition, row, grid.field_moments, field, mass * weights[field, node, slot])


@bare
def _fold_in(transition: Array, moments: Array, folded: Array) -> None:
    size = len(moments)
    for target in range(size):
        for k in range(ORDER):
            total = 0.0
            for node in range(max(target - ORDER, 0), size):  # P only shrinks
                total += transition[np.uint64(node * size + target), k] * moments[np.uint64(node), k]
            folded[target, k] = total


@kernel
def message_law(grid: Grid, tilt: Tilt, moments: Array) -> Array:
    """The law of the soft messages u under the weight (λ0·λ1)^(m/2). It is symmetric."""
    half = np.zeros(2 * grid.reach + 1)
    for node in range(len(moments) - 1):
        for q in range(ORDER):
            mass = 0.0
            for k in range(ORDER):
                mass += grid.moments_to_nodes[q, k] * moments[node, k]
            for slot in range(ORDER):
                half[grid.message_spread.nodes[node, q, slot]] += mass * tilt.spread[node, q, slot]
    symmetric = np.empty(len(half))
    for u in range(len(half)):
        symmetric[u] = (half[u] + half[len(half) - 1 - u]) / 2
    return symmetric


@kernel
def field_law(grid: Grid, tilt: Tilt, messages: Array, forcing: float, count: float) -> tuple[Array, float]:
    """The law of the sum of ``count`` messages under the weight (∏λ0 + ∏λ1)^m, and ln of its norm."""
    soft = 0.0
    for u in range(len(messages)):
        soft += messages[u] * tilt.mean_weight[u]
    period = grid.twiddles.shape[1]
    sums = np.zeros(period)
    for u in range(len(messages)):
        sums[u - grid.reach] = messages[u] * tilt.before[u] / soft
    sums = convolution_power(sums, count, grid.twiddles)
    sums[0] /= 2  # h = 0 is its own mirror image

    law = np.zeros(len(grid.fields))
    nodes, weights = grid.field_spread
    unseen = 1.0
    for h in range(period // 2):
        mass = sums[h] * tilt.after[h]
        unseen -= mass * tilt.mirror[h]
        if h <= grid.reach:
            unseen -= mass
            for slot in range(ORDER):
                law[nodes[h, slot]] += mass * tilt.reweight[h] * weights[h, slot]
        elif tilt.m <= 0:
            law[-2] += mass
    if tilt.m > 0:
        law[-2] += unseen  # fields past the last node, however large
    unforced = np.exp(-count * np.log1p(forcing / soft))
    norm = -np.expm1(-count * np.log1p(forcing / soft))
    law[-1] = norm
    for node in range(len(law) - 1):
        law[node] *= unforced
        norm += law[node]
    for node in range(len(law)):
        law[node] /= norm
    return law, np.log(2 * norm) + count * np.log(soft + forcing)


@kernel
def iterate(grid: Grid, tilt: Tilt, K: int, L: float, law: Array) -> Array:
    messages = message_law(grid, tilt, constraint_law(grid, K, law))
    return field_law(grid, tilt, messages, (law[-1] / 2) ** (K - 1), L - 1)[0]


def entropies(grid: Grid, K: int, L: float, m: float, law: Array) -> tuple[float, float]:
    """(F, s). F is stationary in the law, so s = ∂F/∂m at a fixed law."""
    moments, forcing = constraint_law(grid, K, law), (law[-1] / 2) ** (K - 1)
    sizes = grid.fields[:-1]
    log_r = -np.logaddexp(0, np.stack([sizes, -sizes]))

    def free_entropy(m: float) -> float:
        tilt = tilt_at(grid, m)
        messages = message_law(grid, tilt, moments)
        log_z_i = field_law(grid, tilt, messages, forcing, float(L))[1]
        forced = law[-1] + np.exp(m * log_r).sum(axis=0) @ law[:-1]
        z_a = law @ np.exp(m * grid.log_overlaps) @ messages + forcing * forced
        return log_z_i - L / K * (K - 1) * float(np.log(z_a))

    shift = 1e-4
    below, above = free_entropy(m - shift), free_entropy(m + shift)
    return (below + above) / 2, (above - below) / (2 * shift)

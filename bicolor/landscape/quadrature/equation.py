"""One iteration of the 1RSB equation on a grid, and the free entropy F of a law.

Each of its three steps is a kernel that fills arrays, and a function that allocates them. A kernel takes
only the tables that it reads, since every array in its arguments adds to the time that it takes to compile.
"""

from typing import NamedTuple

import numpy as np

from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import add_row_product, add_scaled_row, clear

from .convolution import convolve
from .grid import ORDER, Grid, Stencils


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


class ConstraintStep(NamedTuple):
    """Tables of the Grid, then room to work in."""

    pairs: Array
    pair_spread: Stencils
    pair_moments: Array
    product_spread: Stencils
    field_moments: Array
    transition: Array  # [P node · size + next P node, k]
    before: Array  # the moments before one more field

    @classmethod
    def on(cls, grid: Grid) -> "ConstraintStep":
        size = grid.product_spread.nodes.shape[1]
        tables = grid.pairs, grid.pair_spread, grid.pair_moments, grid.product_spread, grid.field_moments
        return cls(*tables, np.empty((size * size, ORDER)), np.empty((size, ORDER)))


class MessageStep(NamedTuple):
    moments_to_nodes: Array
    spread: Stencils  # of the Grid, with the Tilt's weights

    @classmethod
    def on(cls, grid: Grid, tilt: Tilt) -> "MessageStep":
        return cls(grid.moments_to_nodes, Stencils(grid.message_spread.nodes, tilt.spread))


class FieldStep(NamedTuple):
    m: float
    by_message: Array  # the Tilt's mean_weight and before
    by_field: Array  # its after, mirror and reweight
    spread: Stencils
    twiddles: Array
    rows: Array  # room for the FFT

    @classmethod
    def on(cls, grid: Grid, tilt: Tilt) -> "FieldStep":
        factors = (
            np.array([tilt.mean_weight, tilt.before]),
            np.array([tilt.after, tilt.mirror, tilt.reweight]),
        )
        return cls(tilt.m, *factors, grid.field_spread, grid.twiddles, np.empty((4, grid.twiddles.shape[1])))


def constraint_law(grid: Grid, K: int, law: Array) -> Array:
    """[P node, k]: the moments of 4Q, over K − 1 independent fields."""
    moments = np.empty((grid.product_spread.nodes.shape[1], ORDER))
    fill_moments(ConstraintStep.on(grid), K, law, moments)
    return moments


def message_law(grid: Grid, tilt: Tilt, moments: Array) -> Array:
    """The law of the soft messages u under the weight (λ0·λ1)^(m/2). It is symmetric."""
    messages = np.empty(2 * grid.reach + 1)
    fill_messages(MessageStep.on(grid, tilt), moments, messages)
    return messages


def field_law(grid: Grid, tilt: Tilt, messages: Array, forcing: float, count: float) -> tuple[Array, float]:
    """The law of the sum of ``count`` messages under the weight (∏λ0 + ∏λ1)^m, and ln of its norm."""
    law = np.empty(len(grid.fields))
    return law, fill_fields(FieldStep.on(grid, tilt), messages, float(forcing), float(count), law)


def iterate(grid: Grid, tilt: Tilt, K: int, L: float, law: Array) -> Array:
    messages = message_law(grid, tilt, constraint_law(grid, K, law))
    return field_law(grid, tilt, messages, (law[-1] / 2) ** (K - 1), L - 1)[0]


@bare
def fill_moments(step: ConstraintStep, K: int, law: Array, moments: Array) -> None:
    size, transition = len(moments), step.transition
    clear(moments)
    nodes, weights = step.pair_spread
    for pair in range(len(step.pairs)):
        mass = law[step.pairs[pair, 0]] * law[step.pairs[pair, 1]]
        for slot in range(ORDER):
            add_scaled_row(moments, nodes[pair, slot], step.pair_moments, pair, mass * weights[pair, slot])
    if K <= 3:
        return

    # A new field multiplies P by r, and the k-th moment of Q by (1 − r)^k: one matrix for each k.
    clear(transition)
    nodes, weights = step.product_spread
    for field in range(2 * len(law)):
        mass = law[field % len(law)] / 2
        for node in range(size if mass else 0):
            for slot in range(ORDER):
                row = node * size + nodes[field, node, slot]
                add_scaled_row(transition, row, step.field_moments, field, mass * weights[field, node, slot])
    before = step.before
    for _ in range(K - 3):
        clear(before)
        for node in range(size):
            add_scaled_row(before, node, moments, node, 1.0)
        clear(moments)
        for node in range(size):
            for target in range(size if node + ORDER >= size else node + ORDER + 1):  # P only shrinks
                add_row_product(moments, target, transition, node * size + target, before, node)


@bare
def fill_messages(step: MessageStep, moments: Array, messages: Array) -> None:
    clear(messages)
    nodes, weights = step.spread
    for node in range(len(moments) - 1):
        for q in range(ORDER):
            mass = 0.0
            for k in range(ORDER):
                mass += step.moments_to_nodes[q, k] * moments[node, k]
            for slot in range(ORDER):
                messages[nodes[node, q, slot]] += mass * weights[node, q, slot]
    for u in range(len(messages) // 2):
        messages[u] = messages[-1 - u] = (messages[u] + messages[-1 - u]) / 2


@bare
def fill_fields(step: FieldStep, messages: Array, forcing: float, count: float, law: Array) -> float:
    reach, rows, by_field = len(messages) // 2, step.rows, step.by_field
    soft = 0.0
    for u in range(len(messages)):
        soft += messages[u] * step.by_message[0, u]
    clear(rows)
    for u in range(len(messages)):
        rows[0, u - reach] = messages[u] * step.by_message[1, u] / soft
    convolve(rows, count, step.twiddles)
    rows[2, 0] /= 2  # h = 0 is its own mirror image

    clear(law)
    nodes, weights = step.spread
    unseen = 1.0
    for h in range(by_field.shape[1]):
        mass = rows[2, h] * by_field[0, h]
        unseen -= mass * by_field[1, h]
        if h <= reach:
            unseen -= mass
            for slot in range(ORDER):
                law[nodes[h, slot]] += mass * by_field[2, h] * weights[h, slot]
        elif step.m <= 0:
            law[-2] += mass
    if step.m > 0:
        law[-2] += unseen  # fields past the last node, however large
    unforced = np.exp(-count * np.log1p(forcing / soft))
    norm = -np.expm1(-count * np.log1p(forcing / soft))
    law[-1] = norm
    for node in range(len(law) - 1):
        law[node] *= unforced
        norm += law[node]
    for node in range(len(law)):
        law[node] /= norm
    return np.log(2 * norm) + count * np.log(soft + forcing)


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

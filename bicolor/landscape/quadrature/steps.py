"""The three steps of an iteration, for the kernel in ``fixed_point``. ``batch`` has their twins in NumPy.

Each step takes one tuple: the tables that it reads, then room to work in.
"""

from typing import NamedTuple

import numpy as np

from bicolor.numerics.jit import Array, inline
from bicolor.numerics.vector import clear

from .grid import ORDER, Stencils
from .lanes import WIDTH, add_to, conjugate, load, real_sum, store, unzipped, within_unit_disc, zipped


class ConstraintStep(NamedTuple):
    pairs: Array
    pair_spread: Stencils
    pair_moments: Array
    product_spread: Stencils
    field_moments: Array
    inputs: Array  # [signed field, k]
    transition: Array  # [P node · size + next P node, k], and spare rows for the stencils' unused ends
    moments: Array  # [fields − 2, P node, k], and a spare layer


class MessageStep(NamedTuple):
    powers_to_nodes: Array
    scale: Array
    spread: Stencils
    masses: Array  # [Q node]
    messages: Array  # [u]


class FieldStep(NamedTuple):
    """The sum of d messages, for d = first, first + stride and so on, with the given chances.

    A real sequence of period 2n, taken to change sign from one period to the next, is one complex sequence
    of length n: x_j + i·x_(j+n), twisted by e^(iπj/2n). That halves the transform.
    """

    first: int
    stride: int
    chances: Array
    unseen: float
    mean_weight: Array  # [u]
    before: Array  # [u]: Tilt.before with the twist
    after: Array  # [3, h]: without the twist, what a sum gives to its node, and to the last; then the norm
    spread: Stencils
    twiddles: Array
    waves: Array  # [5, frequency]


@inline
def fill_moments(step: ConstraintStep, law: Array) -> None:
    moments, transition = step.moments, step.transition
    size, count = moments.shape[1], len(step.field_moments) // 2
    clear(moments)
    nodes, weights = step.pair_spread.nodes, step.pair_spread.weights
    for pair in range(len(step.pairs)):
        row = load(step.pair_moments, pair) * (law[step.pairs[pair, 0]] * law[step.pairs[pair, 1]])
        first = nodes[pair, 0]
        for slot in range(ORDER):
            add_to(moments, first + slot, row * weights[pair, slot])

    # A new field multiplies P by r, and the k-th moment of Q by (1 − r)^k: one matrix for each k.
    clear(transition)
    targets, shares = step.product_spread.nodes, step.product_spread.weights
    for field in range(2 * count):
        mass = law[field if field < count else field - count] / 2
        store(step.inputs, field, load(step.field_moments, field) * mass)
    zero = load(transition, 0)
    for part in range(2 * size if len(moments) > 2 else 0):
        # Neighbouring fields mostly share a stencil. Half of its sums fit in registers until it moves on.
        node, slot = part >> 1, 4 * (part & 1)
        a = b = c = d = zero
        for field in range(2 * count):
            row, first = load(step.inputs, field), targets[node, field, 0]
            a, b = a + row * shares[node, field, slot], b + row * shares[node, field, slot + 1]
            c, d = c + row * shares[node, field, slot + 2], d + row * shares[node, field, slot + 3]
            if field + 1 == 2 * count or targets[node, field + 1, 0] != first:
                start = node * size + first + slot
                add_to(transition, start, a)
                add_to(transition, start + 1, b)
                add_to(transition, start + 2, c)
                add_to(transition, start + 3, d)
                a = b = c = d = zero
    for fold in range(len(moments) - 2):
        for node in range(size):
            row = load(moments, fold * size + node)
            for target in range(size if node + ORDER >= size else node + ORDER + 1):  # P only shrinks
                add_to(moments, (fold + 1) * size + target, row * load(transition, node * size + target))


@inline
def fill_messages(step: MessageStep, moments: Array) -> None:
    messages, nodes, weights, whole = step.messages, step.spread.nodes, step.spread.weights, len(moments) - 2
    clear(messages)
    for node in range(len(nodes)):
        clear(step.masses)
        for k in range(ORDER):
            add_to(step.masses, 0, load(step.powers_to_nodes, k) * moments[whole, node, k])
        for q in range(ORDER):
            mass = step.masses[q] * step.scale[node, q]
            for slot in range(ORDER):
                messages[nodes[node, q, slot]] += mass * weights[node, q, slot]
    for u in range(len(messages) // 2):
        messages[u] = messages[-1 - u] = (messages[u] + messages[-1 - u]) / 2


@inline
def fill_fields(step: FieldStep, messages: Array, forcing: float, frozen: int, law: Array) -> float:
    """The mean over d of the laws, each normalised by itself. Returns the mean of ln Z."""
    waves, twiddles, after = step.waves, step.twiddles, step.after
    size, reach = waves.shape[1], len(messages) // 2
    rows = size // WIDTH
    half, power, leap, mean = rows // 2, 2 * rows, 3 * rows, 4 * rows
    clear(waves)
    soft = 0.0
    for u in range(len(messages)):
        soft += messages[u] * step.mean_weight[u]
        waves[0, u - reach] += messages[u] * step.before[u]

    # Pease's transform has the same long loop at every stage. It leaves frequencies in bit-reversed order.
    here, there = np.int64(0), rows
    for stage in range(len(twiddles)):
        for row in range(half):
            a, b = load(waves, here + row), load(waves, here + half + row)
            a, b = zipped(a + b, (a - b) * load(twiddles, stage * half + row))
            store(waves, there + 2 * row, a)
            store(waves, there + 2 * row + 1, b)
        here, there = there, here

    for row in range(rows):
        # No law has a transform above 1. Negative weights can push it there, and the power would explode.
        store(waves, here + row, within_unit_disc(load(waves, here + row) * (1 / soft)))
    for frequency in range(size):
        waves[2, frequency] = waves[3, frequency] = 1.0
    first, stride = step.first, step.stride
    while first | stride:
        for row in range(rows):
            a = load(waves, here + row)
            if first & 1:
                store(waves, power + row, load(waves, power + row) * a)
            if stride & 1:
                store(waves, leap + row, load(waves, leap + row) * a)
            store(waves, here + row, a * a)
        first, stride = first >> 1, stride >> 1

    # A norm is linear in the transform, so all the degrees share one transform back.
    clear(law)
    log_z, log_share = 0.0, -np.log1p(forcing / soft)
    for place in range(len(step.chances)):
        chance, degree = step.chances[place], step.first + place * step.stride
        a = load(waves, power) * load(after, 2 * rows)
        for row in range(1, rows):
            a = a + load(waves, power + row) * load(after, 2 * rows + row)
        forced, unforced = -np.expm1(degree * log_share), np.exp(degree * log_share)
        norm = forced + unforced * (step.unseen + real_sum(a))
        log_z += chance * (np.log(2 * norm) + degree * np.log(soft + forcing))
        share = chance * unforced / norm
        law[frozen] += chance * forced / norm
        law[frozen - 1] += share * step.unseen
        for row in range(rows):
            a = load(waves, power + row)
            add_to(waves, mean + row, a * share)
            store(waves, power + row, a * load(waves, leap + row))

    here, there = mean, np.int64(0)
    for back in range(len(twiddles)):
        for row in range(half):
            a, b = unzipped(load(waves, here + 2 * row), load(waves, here + 2 * row + 1))
            b = b * conjugate(load(twiddles, (len(twiddles) - 1 - back) * half + row))
            store(waves, there + row, a + b)
            store(waves, there + half + row, a - b)
        here, there = there, here
    for row in range(rows):
        a = load(waves, here + row)
        law[frozen - 1] += real_sum(a * load(after, rows + row))
        store(waves, power + row, a * load(after, row))
    nodes, weights = step.spread.nodes, step.spread.weights
    for h in range(reach + 1):
        mass = waves[2, h].real
        for slot in range(ORDER):
            law[nodes[h, slot]] += mass * weights[h, slot]
    return log_z

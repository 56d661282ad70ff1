"""The update of all the populations that leave one variable.

A link holds N_p fields as min(r, 1 − r) in float32, exactly 0 if frozen; a field gets its sign when read.
Each of the variable's constraints gives N_p messages, resampled with weight λ0^m as in the one-link sampler.
Their total, less one constraint's share, is that link's cavity field, so a field costs O(K) and not O(K·L).
"""

from typing import NamedTuple

import numpy as np

from bicolor.numerics.draws import State, advance, below, unit
from bicolor.numerics.jit import Array, bare, helper
from bicolor.numerics.vector import TINY, F, clear, exp32, log32

U = np.uint64


class Links(NamedTuple):
    offsets: Array  # the links of each constraint
    starts: Array  # each variable's stretch of the next two
    sides: Array  # 2·constraint + sign
    links: Array


class Scratch(NamedTuple):
    rows: Array  # float32 [ROWS, 2·N_p]
    messages: Array  # float32 [largest degree, N_p]: resampled u; FORCED for a forcing message
    sources: Array  # uint32 [N_p + 1]
    totals: Array  # float64 [2, N_p]: the sums of soft u and of ln λ0
    forced: Array  # int32 [N_p]: forcing messages in each sum
    signs: Array  # float32: a pool of random 0 and 1, longer than N_p


ROWS = 8
FORCED = F(1e4)
F_SUM, S_SUM, FROZEN_SUM, OVERLAP_SUM = range(4)


@bare
def update_variables(
    graph: Links,
    m: float,
    old: Array,
    new: Array,
    first: int,
    last: int,
    seed: int,
    scratch: Scratch,
    sums: Array,
) -> None:
    """Write the new populations of variables ``first`` to ``last``, and add their terms to ``sums``."""
    size = old.shape[1]
    state = U(seed)
    for vertex in range(first, last):
        start, degree = graph.starts[vertex], graph.starts[vertex + 1] - graph.starts[vertex]
        clear(scratch.totals)
        clear(scratch.forced)
        for slot in range(degree):
            state = _add_constraint(graph, m, old, start + slot, slot, scratch, sums, state)
        _measure_variable(m, size, scratch, sums)
        for slot in range(degree):
            state = _cavity_population(m, slot, scratch, new[graph.links[start + slot]], sums, state)


@helper
def _add_constraint(
    graph: Links, m: float, old: Array, position: int, slot: int, scratch: Scratch, sums: Array, state: State
) -> State:
    size, rows, power = old.shape[1], scratch.rows, F(m)
    edge, own = graph.sides[position] >> 1, graph.links[position]
    lambda_0, lambda_1, logs, weights, drawn = rows[0], rows[1], rows[2], rows[3], rows[4]
    for j in range(size):
        lambda_0[j] = lambda_1[j] = 0
    for link in range(graph.offsets[edge], graph.offsets[edge + 1]):
        if link != own:
            state, bits = advance(state)
            _rotate(old[link], below(bits, size), drawn)
            signs = scratch.signs[np.int64(unit(bits) * (len(scratch.signs) - size)) :]
            for j in range(size):
                small, large, sign = drawn[j], F(1) - drawn[j], signs[j]
                lambda_0[j] += (F(1) - lambda_0[j]) * (large if sign > 0 else small)
                lambda_1[j] += (F(1) - lambda_1[j]) * (small if sign > 0 else large)

    # Each sample stands twice: itself, then its mirror image.
    mirror_logs, mirror_weights, mine = logs[size:], weights[size:], old[own]
    excess, slope, overlap_excess, overlap_slope = rows[4], rows[5], rows[6], rows[7]
    for j in range(size):
        a, b = lambda_0[j], lambda_1[j]
        log_a, log_b = log32(max(a, TINY)), log32(max(b, TINY))
        power_a, power_b = exp32(power * log_a) * F(a > 0), exp32(power * log_b) * F(b > 0)
        logs[j], mirror_logs[j], weights[j], mirror_weights[j] = log_a, log_b, power_a, power_b
        excess[j], slope[j] = power_a - a + power_b - b, power_a * log_a + power_b * log_b
    for j in range(size):
        a, b, r = lambda_0[j], lambda_1[j], mine[j]
        z, other = r * a + (F(1) - r) * b, r * b + (F(1) - r) * a
        log_z, log_other = log32(max(z, TINY)), log32(max(other, TINY))
        power_z, power_other = exp32(power * log_z) * F(z > 0), exp32(power * log_other) * F(other > 0)
        overlap_excess[j] = power_z - z + power_other - other
        overlap_slope[j] = power_z * log_z + power_other * log_other

    # ⟨λ⟩ = ⟨z⟩ = 1 − 2^(1−K) is known, so only the departures from m = 1 are sampled.
    arity = graph.offsets[edge + 1] - graph.offsets[edge]
    known = 1 - 2 / 2.0**arity
    norm = max(known + _total(excess, size) / (2 * size), 1e-9)
    z_a = max(known + _total(overlap_excess, size) / (2 * size), 1e-9)
    share = (arity - 1) / arity
    sums[F_SUM] += np.log(norm) - share * np.log(z_a)
    sums[S_SUM] += (_total(slope, size) / norm - share * _total(overlap_slope, size) / z_a) / (2 * size)

    state, bits = advance(state)
    _resample(weights, 2 * size, size, unit(bits), scratch.sources)
    shift, messages = below(bits, size), scratch.messages[slot]
    for j in range(size):
        source = scratch.sources[U(j + shift - size * (j + shift >= size))]
        twin = U(np.int64(source) + size - 2 * size * (source >= size))
        forcing = weights[twin] == 0
        messages[j] = FORCED if forcing else logs[source] - logs[twin]
        scratch.totals[0, j] += messages[j] * (not forcing)
        scratch.totals[1, j] += logs[source]
        scratch.forced[j] += forcing
    return state


@helper
def _field_weight(h: F, frozen: bool, m: F) -> F:
    """What a sum of size h counts towards Z: (1 + e^(−h))^m/(1 + e^(−m·h)), or 1 if it is frozen."""
    weight = exp32(m * log32(F(1) + exp32(-h))) / (F(1) + exp32(-m * h))
    return F(1) if frozen else weight


@helper
def _measure_variable(m: float, size: int, scratch: Scratch, sums: Array) -> None:
    centre = _total(scratch.totals[1], size) / size
    mean = slope = 0.0
    for j in range(size):
        h, frozen = F(abs(scratch.totals[0, j])), scratch.forced[j] > 0
        weight = _field_weight(h, frozen, F(m))
        log_slope = log32(F(1) + exp32(-h)) + h / (F(1) + exp32(F(m) * h))
        mean += float(weight) / size
        slope += weight * (log_slope * (not frozen) / size + (scratch.totals[1, j] - centre) / (size - 1))
    sums[F_SUM] += np.log(2 * mean)
    sums[S_SUM] += slope / mean


@helper
def _cavity_population(m: float, slot: int, scratch: Scratch, out: Array, sums: Array, state: State) -> State:
    size, fields, weights = len(out), scratch.rows[0], scratch.rows[1]
    messages, totals, forced = scratch.messages[slot], scratch.totals[0], scratch.forced
    for j in range(size):
        forcing = messages[j] == FORCED
        frozen = forced[j] > np.int32(forcing)
        h = abs(F(totals[j]) - (F(0) if forcing else messages[j]))
        weights[j] = _field_weight(h, frozen, F(m))
        fields[j] = F(0) if frozen else F(1) / (F(1) + exp32(min(h, F(80))))
    state, bits = advance(state)
    _resample(weights, size, size, unit(bits), scratch.sources)
    frozen_fields, overlap = 0, 0.0
    for j in range(size):
        out[j] = fields[scratch.sources[j]]
        frozen_fields += out[j] == 0
        overlap += 1 - 2 * out[j]
    sums[FROZEN_SUM] += frozen_fields / size
    sums[OVERLAP_SUM] += overlap / size
    return state


@helper
def _resample(weights: Array, count: int, size: int, offset: float, sources: Array) -> None:
    """Systematic resampling without a branch: each sample marks where its copies start."""
    scale = size / max(_total(weights, count), 1e-300)
    for j in range(size + 1):
        sources[j] = 0
    position = offset
    for sample in range(count):
        sources[U(min(int(position), size))] = sample
        position += weights[sample] * scale
    latest = np.uint32(0)
    for j in range(size):
        latest = max(latest, sources[j])
        sources[j] = latest


@helper
def _rotate(source: Array, shift: int, target: Array) -> None:
    head, tail = source[shift:], target[len(source) - shift :]
    for j in range(len(head)):
        target[j] = head[j]
    for j in range(shift):
        tail[j] = source[j]


@helper
def _total(values: Array, count: int) -> float:
    """Four running sums, since one would wait on each addition."""
    a = b = c = d = 0.0
    for j in range(0, count - 3, 4):
        a, b, c, d = a + values[U(j)], b + values[U(j + 1)], c + values[U(j + 2)], d + values[U(j + 3)]
    for j in range(count - count % 4, count):
        a += values[j]
    return a + b + c + d

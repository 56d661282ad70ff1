"""The efficient sweep: add up messages drawn with weight λ0^m, so that no draw is a contradiction.

Under that weight a sum h of soft messages counts (1 + e^(−|h|))^m/(1 + e^(−m|h|)) towards Z, and the
frozen fraction follows exactly from the messages' weights.
"""

import math
from typing import NamedTuple

import numpy as np

from bicolor.numerics.draws import advance, below, kernel_seed, unit
from bicolor.numerics.jit import Array, bare, helper
from bicolor.theory.closed_forms import bethe

from .messages import SMALLEST, Messages, draw_messages

_MOST_TERMS = 128  # a longer sum is made in two stages, from a population of partial sums


class Fields(NamedTuple):
    frozen: float
    soft: Array  # min(r, 1 − r)


class Measurement(NamedTuple):
    F: float
    s: float
    controls: Array


def frozen_start(size: int) -> Fields:
    return Fields(1.0, np.full(size, 0.5))


def sweep(K: int, L: int, m: float, fields: Fields, rng: np.random.Generator) -> tuple[Fields, Measurement]:
    """The next population, and one estimate of F and s for this one."""
    size = len(fields.soft)
    messages = draw_messages(K, m, fields.frozen, fields.soft, kernel_seed(rng))
    audible = float(messages.weights.sum())
    if not (messages.soft > 0 and messages.z_a > 0 and math.isfinite(audible)):
        raise FloatingPointError("the weights of the messages diverge")
    table = _alias_table(messages.values, messages.weights)
    chance = audible / (audible + messages.silent)

    def add(sums: Array, count: int) -> Array:
        _add_draws(sums, table, rng.binomial(count, chance, size), kernel_seed(rng))
        return sums

    sums, left = np.zeros((size, 2)), L - 1
    if left * chance > _MOST_TERMS:
        length = int(_MOST_TERMS / chance)
        partial = _alias_table(add(np.zeros((size, 2)), length), np.ones(size))
        _add_draws(sums, partial, np.full(size, left // length), kernel_seed(rng))
        left %= length
    soft = np.empty(size)
    mean_weight = _resample(add(sums, left), float(m), rng.random(), np.empty(size), soft)
    unforced = (1 + messages.forcing / messages.soft) ** (1 - L)
    frozen = (1 - unforced) / (1 - unforced + unforced * mean_weight)
    return Fields(frozen if frozen > 1e-12 else 0.0, soft), _measure(K, L, m, messages, add(sums, 1))


def _measure(K: int, L: int, m: float, messages: Messages, sums: Array) -> Measurement:
    """Z_i = 2[(n + a)^L + n^L·(⟨weight⟩ − 1)], with n = ``soft`` and a = ``forcing``; and s = ∂F/∂m."""
    weight, weight_slope = _mean_weight(sums, sums[:, 1].mean(), float(m))
    total = messages.soft + messages.forcing
    unforced = (messages.soft / total) ** L
    norm = 1 + unforced * (weight - 1)
    slope = L * messages.soft_slope * (1 / total + unforced * (weight - 1) / messages.soft)
    return Measurement(
        bethe(K, L, math.log(2 * norm) + L * math.log(total), math.log(messages.z_a)),
        bethe(K, L, (slope + unforced * weight_slope) / norm, messages.z_a_slope / messages.z_a),
        messages.controls,
    )


def _alias_table(values: Array, weights: Array) -> Array:
    """Walker's table. A row holds its own value, another's, and the chance of keeping its own."""
    table, (light, heavy) = np.empty((len(weights), 5)), np.empty((2, len(weights)), np.int64)
    _pair_rows(values, weights, light, heavy, table)
    return table


@bare
def _pair_rows(values: Array, weights: Array, light: Array, heavy: Array, table: Array) -> None:
    size, total = len(weights), 0.0
    for row in range(size):
        total += weights[row]
    lights = heavies = 0
    for row in range(size):
        table[row, 0] = table[row, 2] = values[row, 0]
        table[row, 1] = table[row, 3] = values[row, 1]
        table[row, 4] = weights[row] * size / total if total > 0 else 1.0
        light[lights] = heavy[heavies] = row
        lights += table[row, 4] < 1
        heavies += table[row, 4] >= 1
    while lights and heavies:
        lights -= 1
        row, donor = light[lights], heavy[heavies - 1]
        table[row, 2], table[row, 3] = values[donor, 0], values[donor, 1]
        table[donor, 4] -= 1 - table[row, 4]
        if table[donor, 4] < 1:
            light[lights] = donor
            lights += 1
            heavies -= 1


@bare
def _add_draws(sums: Array, table: Array, counts: Array, seed: int) -> None:
    state = np.uint64(seed)
    for sample in range(len(sums)):
        field, log_weight = sums[sample, 0], sums[sample, 1]
        for _ in range(counts[sample]):
            state, bits = advance(state)
            row = np.uint64(below(bits, len(table)))
            column = np.uint64(2) * np.uint64(unit(bits) >= table[row, 4])
            field += table[row, column]
            log_weight += table[row, column + np.uint64(1)]
        sums[sample, 0], sums[sample, 1] = field, log_weight


@helper
def _weight(size: float, m: float) -> tuple[float, float]:
    """What a sum of this size counts towards Z, and the derivative of its logarithm in m."""
    log_norm, mirror = np.log1p(np.exp(-size)), np.exp(min(-m * size, 600.0))
    return np.exp(m * log_norm) / (1 + mirror), log_norm + size * mirror / (1 + mirror)


@bare
def _resample(sums: Array, m: float, offset: float, cumulative: Array, fields: Array) -> float:
    """Systematic resampling. Fills in the new soft fields, and returns the mean weight."""
    size, total = len(sums), 0.0
    for sample in range(size):
        total += _weight(abs(sums[sample, 0]), m)[0]
        cumulative[sample] = total
    source = 0
    for sample in range(size):
        while source < size - 1 and cumulative[source] < (sample + offset) * total / size:
            source += 1
        fields[sample] = max(1 / (1 + np.exp(abs(sums[source, 0]))), SMALLEST)
    return total / size


@bare
def _mean_weight(sums: Array, centre: float, m: float) -> tuple[float, float]:
    """⟨weight⟩ and its derivative in m, which includes its covariance with Σ ln λ0, of mean ``centre``."""
    size = len(sums)
    mean = slope = 0.0
    for sample in range(size):
        weight, log_slope = _weight(abs(sums[sample, 0]), m)
        mean += weight / size
        slope += weight * (log_slope / size + (sums[sample, 1] - centre) / (size - 1))
    return mean, slope

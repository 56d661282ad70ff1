"""A population of constraint messages, drawn from a population of fields.

The fields are a frozen fraction, and a sample of the soft ones, each stored as min(r, 1 − r). Messages that
force a colour, and messages that are silent because both colours are frozen in, have exact weights. Only
the rest are sampled.
"""

import functools
from typing import NamedTuple

import numpy as np

from bicolor.numerics.draws import advance, below, unit
from bicolor.numerics.jit import Array, bare

SMALLEST = 1e-290  # of min(r, 1 − r): a soft field never rounds to a frozen one
CONTROLS = 5


class Messages(NamedTuple):
    """Each sample stands twice, as itself and as its mirror image."""

    values: Array  # [message]: u = ln(λ0/λ1), and ln λ0
    weights: Array  # their chances times λ0^m
    silent: float  # the chance of λ0 = λ1 = 1
    forcing: float  # the chance of forcing one given colour
    soft: float  # ⟨λ0^m⟩ over the messages that force nothing
    soft_slope: float  # its derivative in m
    z_a: float
    z_a_slope: float
    controls: Array  # sampled moments less their exact values: noise that the estimates share


def draw_messages(K: int, m: float, frozen: float, fields: Array, seed: int) -> Messages:
    size, inputs = len(fields), K - 1
    cumulative = _soft_input_chances(inputs, frozen)
    values, weights = np.empty((2 * size, 2)), np.empty(2 * size)
    controls, moments = np.zeros(CONTROLS), np.zeros(3)
    soft, soft_slope, z_a, z_a_slope, forced, forced_slope = _sample(
        float(m), fields, cumulative, _sign_weights(inputs), seed, values, weights, controls, moments
    )
    forcing, pi = (frozen / 2) ** inputs, 1 - frozen
    for power in range(1, 4):
        exact = (frozen / 2 + pi * moments[power - 1]) ** inputs - forcing
        controls[power - 1] -= exact
        if power > 1:
            controls[power + 1] -= exact * moments[power - 1]
    return Messages(
        values,
        weights,
        max(1 - 2 * forcing - float(cumulative[-1]), 0.0),
        forcing,
        1 - 2 * forcing + soft,
        soft_slope,
        1 - 2 * forcing + frozen * (soft + forcing) + pi * (z_a + 2 * forcing * forced),
        frozen * soft_slope + pi * (z_a_slope + 2 * forcing * forced_slope),
        controls,
    )


@bare
def _sample(
    m: float,
    fields: Array,
    cumulative: Array,
    sign_weights: Array,
    seed: int,
    values: Array,
    weights: Array,
    controls: Array,
    moments: Array,
) -> tuple[float, float, float, float, float, float]:
    """Fill the last four arrays, and return the sums over the samples."""
    state, size, K = np.uint64(seed), len(fields), len(cumulative)
    inputs, share = K - 1, cumulative[-1] / size
    soft = soft_slope = z_a = z_a_slope = forced = forced_slope = 0.0
    for sample in range(size):
        state, bits = advance(state)
        soft_inputs, luck = 1, (sample + unit(bits)) * share
        while soft_inputs < inputs and cumulative[soft_inputs] < luck:
            soft_inputs += 1
        # Strong messages need all signs alike, which is rare. Half the samples therefore have few dissenters.
        dissent = 0.5 if sample & 1 else 1 / K
        lambda_0, lambda_1, dissenters = 0.0, 0.0 if soft_inputs == inputs else 1.0, 0
        for _ in range(soft_inputs):
            state, bits = advance(state)
            small, against = fields[below(bits, size)], unit(bits) < dissent
            dissenters += against
            lambda_0 += (1 - lambda_0) * (1 - small if against else small)
            lambda_1 += (1 - lambda_1) * (small if against else 1 - small)
        weight = share * sign_weights[soft_inputs, dissenters]
        log_0, log_1 = np.log(lambda_0), np.log(lambda_1)
        power_0, power_1 = np.exp(m * log_0), np.exp(m * log_1)
        values[2 * sample, 0], values[2 * sample, 1] = log_0 - log_1, log_0
        values[2 * sample + 1, 0], values[2 * sample + 1, 1] = log_1 - log_0, log_1
        weights[2 * sample], weights[2 * sample + 1] = weight * power_0 / 2, weight * power_1 / 2
        # Sums are of departures from 1, so that noise in the importance weights cancels.
        soft += weight * ((power_0 + power_1) / 2 - 1)
        soft_slope += weight * (power_0 * log_0 + power_1 * log_1) / 2

        # Z_a joins the same message to one more soft field, with both signs.
        state, bits = advance(state)
        small = fields[below(bits, size)]
        for r, not_r in ((small, 1 - small), (1 - small, small)):
            log_z, log_r = np.log(r * lambda_0 + not_r * lambda_1), np.log(r)
            z_power, r_power = np.exp(m * log_z), np.exp(m * log_r)
            z_a += weight * (z_power - 1) / 2
            z_a_slope += weight * z_power * log_z / 2
            forced += r_power / (2 * size)
            forced_slope += r_power * log_r / (2 * size)
        for power in range(1, 4):
            pure = weight * ((1 - lambda_0) ** power + (1 - lambda_1) ** power) / 2
            controls[power - 1] += pure
            moments[power - 1] += (fields[sample] ** power + (1 - fields[sample]) ** power) / (2 * size)
            if power > 1:
                controls[power + 1] += pure * (small**power + (1 - small) ** power) / 2
    return soft, soft_slope, z_a, z_a_slope, forced, forced_slope


def _soft_input_chances(inputs: int, frozen: float) -> Array:
    """[n]: the chance of 1 to n soft inputs, with all the others frozen to one colour."""
    cumulative, ways = np.zeros(inputs + 1), 1.0
    for n in range(1, inputs + 1):
        ways *= (inputs - n + 1) / n
        others = 2 * (frozen / 2) ** (inputs - n) if n < inputs else 1.0
        cumulative[n] = cumulative[n - 1] + ways * (1 - frozen) ** n * others
    return cumulative


@functools.cache
def _sign_weights(inputs: int) -> Array:
    """[soft inputs, dissenters]: the true chance of a pattern of signs, over its chance in the sampler."""
    table, rare = np.zeros((inputs + 1, inputs + 1)), 1 / (inputs + 1)
    for n in range(1, inputs + 1):
        for dissenters in range(n + 1):
            skewed = rare**dissenters * (1 - rare) ** (n - dissenters)
            if n == inputs:  # with no frozen input, a pattern and its opposite give mirror images
                skewed = (skewed + rare ** (n - dissenters) * (1 - rare) ** dissenters) / 2
            table[n, dissenters] = 2 / (1 + skewed * 2**n)
    return table

"""Metropolis moves, on all variables or focused on violated constraints."""

import math

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.numerics.draws import advance, below, kernel_seed, shuffled_to, unit
from bicolor.numerics.jit import Array, bare, helper

from .flips import NOW, Flips, energy_change, flip, flips_from, pick_violated, report
from .protocol import WORK_PER_STEP, Search


def tries_per_step(graph: Hypergraph) -> int:
    return max(1, min(WORK_PER_STEP * graph.N // len(graph.members), 5000 * graph.N))


def finish(graph: Hypergraph, rng: np.random.Generator, colouring: Array, sweeps: float) -> Search:
    """Repair a nearly good colouring: focused Metropolis, from greedy to warm in equal parts."""
    state = flips_from(graph, colouring)
    for noise in (0.02, 0.05, 0.1, 0.15, 0.2):
        left = math.ceil(sweeps * graph.N / 5)
        while left > 0:
            tries = focused(state, -np.log(noise), 0.0, min(left, tries_per_step(graph)), kernel_seed(rng))
            yield report(state, tries, "local search")
            if state.counts[NOW] == 0:
                return ""
            left -= tries
    return "the local search left constraints violated"


@helper
def set_acceptance(chances: Array, beta: float) -> None:
    factor = np.exp(-beta)
    chances[0] = 1.0
    for rise in range(1, len(chances)):
        chances[rise] = chances[rise - 1] * factor


@bare
def focused(state: Flips, beta: float, increment: float, tries: int, seed: int) -> int:
    """Try variables of violated constraints, raising β every N tries. Returns the tries made."""
    random, due = np.uint64(seed), 0
    for done in range(tries):
        if state.counts[NOW] == 0:
            return done
        if done == due:
            set_acceptance(state.chances, beta)
            beta, due = beta + increment, due + len(state.colouring)
        random, edge = pick_violated(state, random)
        random, bits = advance(random)
        start = state.offsets[edge]
        vertex = state.members[start + below(bits, state.offsets[edge + 1] - start)]
        change = energy_change(state, vertex)
        if change <= 0 or unit(bits) < state.chances[change if change < len(state.chances) else -1]:
            flip(state, vertex, change, True)
    return tries


@bare
def unfocused(state: Flips, beta: float, increment: float, tries: int, seed: int) -> int:
    """Try all variables in a random order, raise β, and repeat. Returns the tries made."""
    random, N = np.uint64(seed), len(state.colouring)
    for first in range(0, tries, N):
        set_acceptance(state.chances, beta + increment * (first // N))
        for done in range(first, min(first + N, tries)):
            if state.counts[NOW] == 0:
                return done
            random, bits = advance(random)
            vertex = shuffled_to(state.order, done - first, bits)
            change = energy_change(state, vertex)
            if unit(bits) < state.chances[min(max(change, 0), len(state.chances) - 1)]:
                flip(state, vertex, change, False)
    return tries

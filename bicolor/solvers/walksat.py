"""WalkSAT for not-all-equal constraints."""

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.draws import advance, below, kernel_seed, unit
from bicolor.numerics.jit import bare

from .flips import (
    NOW,
    Flips,
    break_count,
    energy_change,
    flip,
    flips_from,
    pick_violated,
    random_colouring,
    report,
)
from .metropolis import tries_per_step
from .protocol import Algorithm, Search


def search(graph: Hypergraph, rng: np.random.Generator, noise: float, max_sweeps: int) -> Search:
    state = flips_from(graph, random_colouring(graph, rng))
    total, stride = max_sweeps * graph.N, min(tries_per_step(graph) // 4 + 1, 100 * graph.N)
    for done in range(0, total, stride):
        yield report(state, _walk(state, noise, min(stride, total - done), kernel_seed(rng)), "local search")
    return f"no convergence: {total} flips left constraints violated"


@bare
def _walk(state: Flips, noise: float, flips: int, seed: int) -> int:
    """In a violated constraint, flip the variable that breaks least; if all break some, perhaps any one."""
    random = np.uint64(seed)
    for done in range(flips):
        if state.counts[NOW] == 0:
            return done
        random, edge = pick_violated(state, random)
        members = state.members[state.offsets[edge] : state.offsets[edge + 1]]
        chosen, least = members[0], np.inf
        for vertex in members:
            random, bits = advance(random)
            score = break_count(state, vertex) + unit(bits)  # the fraction breaks ties
            if score < least:
                chosen, least = vertex, score
        random, bits = advance(random)
        if least >= 1 and unit(bits) < noise:
            chosen = members[below(bits, len(members))]
        flip(state, chosen, energy_change(state, chosen), True)
    return flips


WALKSAT = Algorithm(
    "walksat",
    "WalkSAT",
    search,
    (
        Parameter("noise", 0.4, 0, 1, "Chance of a random flip when every flip breaks a constraint"),
        Parameter("max_sweeps", 20_000, 1, 10**9, "Sweeps after which the search gives up"),
    ),
)

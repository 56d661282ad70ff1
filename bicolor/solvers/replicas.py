"""Simulated annealing of 64 replicas at once, each in one bit of a machine word.

The replicas share the order of a sweep and its random numbers. Each is an exact Metropolis chain, and
from different starts they stay as far apart as independent ones.

Word i holds variable i. With signs, word N + i holds its negation.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bicolor.constraints import always_held
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.compilations import running_time
from bicolor.numerics.draws import advance, kernel_seed, shuffled_to, unit
from bicolor.numerics.jit import Array, bare, inline, kernel

from .annealing import COLD_END, plain_cost, stages
from .attempt import Attempt

WIDTH = 64
U = np.uint64


def fits(graph: Hypergraph) -> bool:
    """Whether the hypergraph is regular, with a degree that the eight-bit counters can hold twice."""
    regular = graph.regular
    return regular is not None and regular[0] > 1 and regular[1] < 128 and not always_held(graph).any()


def slowdown(graph: Hypergraph) -> float:
    """How many times longer the usual schedule takes for all replicas than for a single run, by a model."""
    K, L = len(graph.members) / graph.M, len(graph.members) / graph.N
    cache_misses = max(graph.N / 1000, 1) ** 0.2
    return 11.9 * cache_misses * (25 + L * (K - 1)) / plain_cost(graph, 0.1, 12)


def stream_replicas(
    graph: Hypergraph, count: int, seed: int, time_limit: float, **schedule: float
) -> Iterator[tuple[Attempt, ...]]:
    """Up to WIDTH runs of ``sa``. A run ends at its first solution, and its seconds are the whole word's."""
    rng = np.random.default_rng(seed)
    edges, others, words = start(graph, rng)
    order = np.arange(graph.N, dtype=np.uint32)
    columns = tuple(range(others.shape[2]))
    attempts = [
        Attempt(_replica(words[: graph.N], bit), int(violated), int(violated), 0, 0, "start")
        for bit, violated in enumerate(count_violated(edges, words)[:count])
    ]
    seconds = 0.0
    for beta, sweeps in stages(graph, **schedule):
        started = running_time()
        sweep(others, columns, words, order, beta, schedule["beta_step"], sweeps, kernel_seed(rng))
        counts = count_violated(edges, words).tolist()
        seconds += running_time() - started
        for bit, run in enumerate(attempts):
            if run.violated:
                if counts[bit] < run.violated:
                    run = replace(run, colouring=_replica(words[: graph.N], bit), violated=counts[bit])
                attempts[bit] = replace(
                    run,
                    current=counts[bit],
                    sweeps=run.sweeps + sweeps,
                    seconds=seconds,
                    stage=f"β = {beta:.2f}",
                )
        yield tuple(attempts)
        if seconds >= time_limit or not any(run.violated for run in attempts):
            attempts = [run.out_of_time(time_limit) if run.violated else run for run in attempts]
            break
    cold = COLD_END.format(schedule["beta_end"])
    yield tuple(
        replace(run, failure=run.failure or cold)
        if graph.violated(run.colouring)
        else replace(run, solved=True)
        for run in attempts
    )


def _replica(words: Array, bit: int) -> Array:
    return (words >> U(bit) & U(1)).astype(np.uint8)


def start(graph: Hypergraph, rng: np.random.Generator) -> tuple[Array, Array, Array]:
    """Each constraint's words, their ``neighbours``, and random words."""
    N = graph.N
    edges: Array = graph.members.reshape(graph.M, -1).view(np.uint32)
    words = rng.integers(0, 2**WIDTH, N, U)
    if graph.signs is not None:
        edges, words = edges + np.uint32(N) * graph.signs.reshape(edges.shape), np.append(words, ~words)
    narrow = np.min_scalar_type(max(len(words), 256))  # so that the table stays in the cache
    return edges, neighbours(edges.astype(narrow), N), words


def neighbours(edges: Array, N: int) -> Array:
    """[variable, constraint of it]: the constraint's other words, negated if the variable is."""
    K = edges.shape[1]
    others = np.stack([np.delete(edges, place, axis=1) for place in range(K)], axis=1).reshape(-1, K - 1)
    negated = edges.ravel() >= N
    others[negated] = np.where(others[negated] < N, others[negated] + N, others[negated] - N)
    return others[np.argsort(edges.ravel() % N, kind="stable")].reshape(N, -1, K - 1)


@inline
def _planes(count: int) -> tuple[U, U, U, U]:
    """The four lowest bits of a count, each repeated through a word."""
    return U(-(count & 1)), U(-(count >> 1 & 1)), U(-(count >> 2 & 1)), U(-(count >> 3 & 1))


@bare
def sweep(
    others: Array,
    columns: tuple[int, ...],
    words: Array,
    order: Array,
    beta: float,
    increment: float,
    sweeps: int,
    seed: int,
) -> None:
    """A constraint adds 2 to a replica's counter if the flip violates it, 0 if that repairs it, and else 1.

    So the counter gains L + ΔE. It starts where any ΔE above the drawn allowance makes it overflow.
    The length of ``columns``, K − 1, is part of its type, which lets the compiler unroll the innermost loop.
    """
    random, N, L = U(seed), others.shape[0], others.shape[1]
    for done in range(sweeps):
        temperature = 1 / max(beta + increment * done, 1e-9)
        stays = np.exp(-1 / temperature)
        for place in range(N):
            random, bits = advance(random)
            vertex, luck = U(shuffled_to(order, place, bits)), unit(bits)
            allowance = int(min(-np.log(luck) * temperature, L)) if luck < stays else 0
            start, own, refused = 255 - L - allowance, words[vertex], U(0)
            c0, c1, c2, c3 = _planes(start)
            c4, c5, c6, c7 = _planes(start >> 4)
            for link in range(L):
                some = every = words[others[vertex, link, 0]] ^ own  # of the others differ from it
                for other in range(1, len(columns)):
                    differs = words[others[vertex, link, other]] ^ own
                    some, every = some | differs, every & differs
                carry = some ^ every
                c0, carry = c0 ^ carry, c0 & carry | every
                c1, carry = c1 ^ carry, c1 & carry
                c2, carry = c2 ^ carry, c2 & carry
                c3, carry = c3 ^ carry, c3 & carry
                c4, carry = c4 ^ carry, c4 & carry
                c5, carry = c5 ^ carry, c5 & carry
                c6, carry = c6 ^ carry, c6 & carry
                c7, refused = c7 ^ carry, refused | c7 & carry
            words[vertex] = own ^ ~refused
            if len(words) > N:
                words[vertex + U(N)] = own ^ refused


@kernel
def count_violated(edges: Array, words: Array) -> Array:
    counts = np.zeros(WIDTH, np.int64)
    for edge in range(len(edges)):
        mixed = U(0)
        for other in range(1, edges.shape[1]):
            mixed |= words[edges[edge, other]] ^ words[edges[edge, 0]]
        if ~mixed:
            for bit in range(WIDTH):
                counts[bit] += np.int64(~mixed >> U(bit) & U(1))
    return counts

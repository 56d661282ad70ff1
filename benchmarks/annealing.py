"""Simulated annealing against the same moves with no table of ΔE, in processor time.

Then the share of a time limit that a fitted schedule takes, on instances that it does not solve.
"""

import time

import numpy as np

from bicolor.ensemble import nearest_size, regular_hypergraph
from bicolor.numerics.draws import kernel_seed
from bicolor.solvers.annealing import anneal, stages
from bicolor.solvers.driver import fitted_parameters, stream_search
from bicolor.solvers.flips import flips_from, random_colouring
from bicolor.solvers.metropolis import unfocused

from .common import last

LIMIT = 2.0


def shares() -> None:
    for K, L, N in (
        (3, 7, 1000),
        (4, 21, 300),
        (4, 20, 4000),
        (4, 20, 10_000),
        (6, 121, 1680),
        (7, 270, 4000),
    ):
        graph, used = regular_hypergraph(K, L, nearest_size(K, L, N)), []
        for algorithm in ("sa", "fsa"):
            last(stream_search(graph, algorithm, beta_step=1))  # compiles
            schedule, started = fitted_parameters(graph, algorithm, LIMIT, {}), time.process_time()
            last(stream_search(graph, algorithm, 1, 600, **schedule))
            used.append(f"{algorithm} {(time.process_time() - started) / LIMIT:.0%}")
        print(f"({K},{L}), N = {graph.N}, fitted to {LIMIT:g} s:", ", ".join(used), flush=True)


def main() -> None:
    graph = regular_hypergraph(4, 19, 10_000)
    list(anneal(graph, np.random.default_rng(1), beta_start=1, beta_step=1, beta_end=4))  # compiles
    for end in (7.5, 12):  # where the paper's schedule finds a solution, and where it gives up
        schedule = {"beta_start": 0.1, "beta_step": 1e-3, "beta_end": end}
        steps, rng = anneal(graph, np.random.default_rng(1), **schedule), np.random.default_rng(1)
        state, plain, tabulated = flips_from(graph, random_colouring(graph, rng)), 0.0, 0.0
        for beta, sweeps in stages(graph, **schedule):
            started = time.process_time()
            unfocused(state, beta, schedule["beta_step"], sweeps * graph.N, kernel_seed(rng))
            middle = time.process_time()
            next(steps)
            plain, tabulated = plain + middle - started, tabulated + time.process_time() - middle
        print(f"To β = {end}: {tabulated:.2f} s, and {plain:.2f} s with no table: {plain / tabulated:.2f}×")


if __name__ == "__main__":
    main()
    shares()

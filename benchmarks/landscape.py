"""Side by side: population dynamics and the paper's rule; a curve, its stability, and sampled points."""

import resource

import numba
import numpy as np

from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import stream_curve
from bicolor.landscape.population.sweep import frozen_start, sweep
from bicolor.landscape.quadrature import solver
from bicolor.landscape.stability import _on_grids, stream_stability
from tests import naive

from .common import last, seconds

SIZE = 20_000


def sweeps() -> None:
    rng, plain = np.random.default_rng(1), numba.njit(naive.population_sweep)
    fields, probabilities, w_max = frozen_start(SIZE), np.arange(SIZE // 20) % 2.0, 0.0
    for _ in range(10):
        fields, _ = sweep(6, 121, 1.0, fields, rng)
        w_max = plain(6, 121, 1.0, probabilities, w_max, rng)
    slow = seconds(lambda: plain(6, 121, 1.0, np.tile(probabilities, 20), w_max, rng))
    fast = seconds(lambda: sweep(6, 121, 1.0, fields, rng), 10)
    print(
        f"one sweep at (6,121), m = 1: paper's rule {slow:.2f} s, ours {fast * 1e3:.1f} ms: "
        f"{slow / fast:.0f}×"
    )


def curves(K: int, L: int) -> None:
    def cold() -> None:
        solver.forget_solutions()
        last(stream_curve(K, L))

    whole = seconds(cold, 4)
    point = seconds(lambda: last(stream_curve(K, L, [1], "population", SIZE)), 2)
    count = len(last(stream_curve(K, L)).points)
    print(
        f"({K},{L}): curve of {count} points {whole:.2f} s, one sampled point {point:.2f} s: "
        f"{point / whole:.1f}×"
    )


def stability(K: int, L: int) -> None:
    def cold() -> Curve:
        solver.forget_solutions()
        return last(stream_curve(K, L))

    def both() -> None:
        _on_grids.cache_clear()
        last(stream_stability(cold()))

    alone = seconds(cold, 3)
    print(f"({K},{L}): stability takes {seconds(both, 3) / alone - 1:.1f} times the curve's own time")


def poisson() -> None:
    regular = seconds(lambda: last(stream_curve(6, 121, [1], "population", SIZE)), 2)
    for m in (0, 1, 2):
        found: list[Curve] = []
        spent = seconds(lambda: found.append(last(stream_curve(6, 121, [m], ensemble="poisson"))))  # noqa: B023
        error = max(found[0].points[0].s_error, found[0].points[0].sigma_error)
        print(f"Poisson (6,121), m = {m}: error {error:.0e} in {spent / regular:.1f} sampled regular points")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")


if __name__ == "__main__":
    sweeps()
    for K, L in ((4, 19), (6, 121), (10, 3300)):
        curves(K, L)
        stability(K, L)
    poisson()

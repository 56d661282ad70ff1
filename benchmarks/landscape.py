"""Side by side: population dynamics and the paper's rule; a curve, its stability, and sampled points."""

import time
import timeit
from collections.abc import Callable

import numba
import numpy as np

from bicolor.ensemble import Ensemble, Poisson, Regular
from bicolor.landscape.curve import Curve
from bicolor.landscape.full_thresholds import full_thresholds
from bicolor.landscape.methods import Method, stream_complexity
from bicolor.landscape.population.sweep import frozen_start, sweep
from bicolor.landscape.quadrature import solver
from bicolor.landscape.quadrature.sketch import sketch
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
        last(stream_complexity(Regular(K, L)))

    whole = processor(cold)
    point = processor(lambda: last(stream_complexity(Regular(K, L), [1], Method("population", SIZE))))
    count = len(last(stream_complexity(Regular(K, L))).points)
    print(
        f"({K},{L}): curve of {count} points {whole:.2f} s, one sampled point {point:.2f} s: "
        f"{point / whole:.1f}×"
    )


def stability(K: int, L: int) -> None:
    def cold() -> Curve:
        solver.forget_solutions()
        return last(stream_complexity(Regular(K, L)))

    def both() -> None:
        _on_grids.cache_clear()
        last(stream_stability(cold()))

    alone = processor(cold)
    print(f"({K},{L}): stability takes {processor(both) / alone - 1:.1f} times the curve's own time")


def poisson(K: int, L: int) -> None:
    def cold(kind: type[Ensemble]) -> Curve:
        solver.forget_solutions()
        return last(stream_complexity(kind(K, L)))

    def roots(kind: type[Ensemble]) -> None:
        solver.forget_solutions()
        full_thresholds.__wrapped__(kind, K)

    curve, root = (processor(lambda: f(Poisson)) / processor(lambda: f(Regular)) for f in (cold, roots))  # noqa: B023
    counts = [len(cold(kind).points) for kind in (Poisson, Regular)]
    first = processor(lambda: sketch(Regular(K, L)))
    print(f"({K},{L}): Poisson over regular: curve {curve:.1f}×, points {counts}; thresholds {root:.1f}×")
    print(f"({K},{L}): sketch {first:.2f} s, {first / processor(lambda: cold(Regular)):.1f}× the curve")


def processor(action: Callable[[], object]) -> float:
    """The least processor time of three."""
    return min(timeit.repeat(action, timer=time.process_time, number=1, repeat=3))


if __name__ == "__main__":
    sweeps()
    for K, L in ((4, 19), (6, 121), (10, 3300)):
        curves(K, L)
        stability(K, L)
        poisson(K, L)

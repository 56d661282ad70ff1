"""Poisson degrees: the closure against the population of laws, and that against other methods."""

import click
import numpy as np

from bicolor.ensemble import Poisson
from bicolor.landscape.irregular.tracing import with_landmarks
from bicolor.landscape.methods import Method, stream_complexity, thresholds
from bicolor.landscape.point import Point
from bicolor.theory.any_degrees import satisfiability_threshold, typical_clusters, typical_onset

from .common import last

POINTS = {
    3: ((6.4, 0), (6.4, 0.3), (6.4, 0.6), (6.4, 1.5), (8, 0.3)),
    4: ((17.5, -0.25), (18.5, 0.25), (19.5, 0.5), (19.5, 1.5)),
    5: ((43, -0.25), (52, 0.6), (52, 2.5)),
    6: ((112, 0.5), (128, 2)),
    7: ((280, 2),),
}


def point(K: int, L: float, m: float, *method: object, **settings: object) -> Point:
    return last(stream_complexity(Poisson(K, L), [m], Method(*method, **settings))).points[0]


@click.group()
def main() -> None:
    pass


@main.command()
@click.option("--population", default=256)
@click.argument("sizes", type=int, nargs=-1)
def closure(population: int, sizes: tuple[int, ...]) -> None:
    """The closure less the laws, with the error that each states."""
    for K in sizes or POINTS:
        for L, m in POINTS[K]:
            ours, laws = point(K, L, m), point(K, L, m, "population", population)
            gaps = (
                f"{name} {getattr(ours, name) - getattr(laws, name):+.1e} "
                f"({getattr(ours, f'{name}_error'):.0e}, {getattr(laws, f'{name}_error'):.0e})"
                for name in ("s", "sigma")
            )
            print(f"({K},{L}), m = {m}, {ours.status}:", *gaps, flush=True)


@main.command()
def typical() -> None:
    """The closure against the exact Σ(0), at five L from L_d^0 to L_s."""
    for K in range(3, 11):
        degrees = np.linspace(typical_onset(Poisson, K), satisfiability_threshold(Poisson, K), 6)[1:].tolist()
        found = [(point(K, L, 0), typical_clusters(Poisson(K, L))[0]) for L in degrees]
        misses, errors = np.array([(abs(p.sigma - exact), p.sigma_error) for p, exact in found]).T
        print(f"K = {K}: misses up to {misses.max():.0e}, and its error by {(misses - errors).max():+.0e}")


@main.command()
@click.option("--population", type=int, default=64)
@click.option("--seeds", default=6)
def exact(population: int, seeds: int) -> None:
    """The laws' Σ at m = 0 and 1, over several seeds."""
    for K, L, m in ((4, 19, 0), (5, 50, 1), (6, 121, 0), (6, 121, 1), (10, 3300, 1)):
        true = point(K, L, m).sigma if m else typical_clusters(Poisson(K, L))[0]
        found = [point(K, L, m, "population", population, seed=seed) for seed in range(seeds)]
        misses, errors = np.array([(each.sigma - true, each.sigma_error) for each in found]).T
        print(
            f"({K},{L}), m = {m}: mean miss {misses.mean():+.0e}, error {errors.mean():.0e}, "
            f"largest miss {np.abs(misses / errors).max():.1f} errors",
            flush=True,
        )


@main.command()
@click.option("-N", "N", default=600)
def single_graph(N: int) -> None:
    """s and Σ at (6,121)."""
    for m in (0.5, 2):
        for method in (("population",), ("single-graph", 400, N)):
            p = point(6, 121, m, *method)
            print(
                f"m = {m}, {method[0]}: {p.s:.5f} ± {p.s_error:.5f}, {p.sigma:.5f} ± {p.sigma_error:.5f}",
                flush=True,
            )


@main.command()
@click.argument("sizes", type=int, nargs=-1)
def freezing(sizes: tuple[int, ...]) -> None:
    """L_f for each K given, and m_f there by the closure and by the laws."""
    for K in sizes:
        found = thresholds(K, ensemble="poisson")
        ensemble = Poisson(K, found.L_f)
        m_f = last(stream_complexity(ensemble)).m_f
        around = last(stream_complexity(ensemble, [m_f - 0.15, m_f + 0.1]))
        sampled = last(with_landmarks(ensemble, around, 32, np.random.default_rng(K))).m_f
        print(
            f"K = {K}: L_f = {found.L_f:.2f} ± {found.L_f_error:.2f}; m_f = {m_f}, sampled {sampled}",
            flush=True,
        )


if __name__ == "__main__":
    main()

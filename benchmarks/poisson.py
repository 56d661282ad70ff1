"""The population of laws against exact values, a single hypergraph, and the regular ensemble."""

import click
import numpy as np
from bicolor.landscape.irregular.averaged import dominant_clusters
from bicolor.landscape.irregular.thresholds import stream_thresholds

from bicolor.ensemble import Poisson, Regular
from bicolor.landscape.methods import stream_curve, thresholds
from bicolor.landscape.point import Point
from bicolor.theory.any_degrees import typical_clusters

from .common import last


def point(K: int, L: float, m: float, **options: object) -> Point:
    return last(stream_curve(K, L, [m], ensemble="poisson", **options)).points[0]


@click.group()
def main() -> None:
    pass


@main.command()
@click.option("--population", type=int, default=64)
@click.option("--seeds", default=6)
def exact(population: int, seeds: int) -> None:
    """Σ at m = 0 and 1, over several seeds."""
    for K, L, m in ((4, 19, 0), (5, 50, 1), (6, 121, 0), (6, 121, 1), (10, 3300, 1)):
        true = dominant_clusters(Poisson(K, L))[1] if m else typical_clusters(Poisson(K, L))[0]
        found = [point(K, L, m, population=population, seed=seed) for seed in range(seeds)]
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
        for name, found in (
            ("laws", {}),
            ("single graph", {"method": "single-graph", "N": N, "population": 400}),
        ):
            p = point(6, 121, m, **found)
            print(
                f"m = {m}, {name}: {p.s:.5f} ± {p.s_error:.5f}, {p.sigma:.5f} ± {p.sigma_error:.5f}",
                flush=True,
            )


@main.command()
@click.argument("sizes", type=int, nargs=-1)
def freezing(sizes: tuple[int, ...]) -> None:
    """L_f for each K given: with Poisson degrees, and with equal ones by both methods."""
    for K in sizes:
        for kind in (Poisson, Regular):
            found = last(stream_thresholds(kind, K))
            print(f"K = {K}, {kind.family}: {found.L_f:.2f} ± {found.L_f_error:.2f}", flush=True)
        print(f"K = {K}, by quadrature: {thresholds(K, 'full').L_f:.2f}")


if __name__ == "__main__":
    main()

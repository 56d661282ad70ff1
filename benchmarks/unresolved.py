"""The share of quadrature points with Σ > 0 that stay unresolved, for K = 3 to 10."""

import collections
import math

import click
import numpy as np

from bicolor.ensemble import Regular
from bicolor.landscape.quadrature.solver import quadrature_point
from bicolor.theory.thresholds import paper_thresholds

MS = (-0.5, -0.25, 0.0, 0.025, 0.05, 0.1, 0.15, 0.2, 0.25, 0.375, 0.5, 0.75, 1.0, 1.5, 2.0, 3.0, 4.0)


@click.command()
@click.option("--degrees", default=12, help="Values of L for each K, evenly spread from L_d^0 to L_s.")
def main(degrees: int) -> None:
    """A point with no value counts as having Σ > 0. The same m serve at every L."""
    counted: collections.Counter[float] = collections.Counter()
    unresolved: collections.Counter[float] = collections.Counter()
    for K in range(3, 11):
        found = paper_thresholds(K)
        for L in found.L_d0 + (found.L_s - found.L_d0) * (np.arange(degrees) + 0.5) / degrees:
            for m in MS:
                point = quadrature_point(Regular(K, float(L)), m)
                if point.status != "trivial" and (math.isnan(point.sigma) or point.sigma > 0):
                    counted[m] += 1
                    unresolved[m] += point.status != "ok"
    for m in MS:
        print(f"m = {m}: {unresolved[m]} of {counted[m]}")
    print(f"all: {unresolved.total()} of {counted.total()}, {unresolved.total() / counted.total():.1%}")


if __name__ == "__main__":
    main()

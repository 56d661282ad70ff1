"""Sampled points against quadrature: the one-link population, and Figure 4's single hypergraph."""

import resource
import time

import click

from bicolor.ensemble import Regular
from bicolor.landscape.methods import Method, stream_complexity

from .common import last

CASES = {
    "population": [
        (4, 18, [0, 2], 100_000),
        (4, 19, [-0.5, 0, 0.5, 1, 2], 100_000),
        (6, 121, [-0.5, 0, 0.5, 1, 1.25, 2, 3], 20_000),
        (10, 3300, [0, 1, 2, 3], 20_000),
    ],
    "single-graph": [(4, 19, [0, 0.5, 1, 1.5], 100)],
}


@click.command()
@click.argument("method", type=click.Choice(list(CASES)))
@click.option("--population", type=int, help="In place of the paper's N_p.")
@click.option("-N", "N", type=int, default=10_000)
def main(method: str, population: int | None, N: int) -> None:
    print("K L m | s less quadrature's ± error | the same for Σ | status, seconds")
    for K, L, ms, size in CASES[method]:
        for m in ms:
            exact, started = last(stream_complexity(Regular(K, L), [m])).points[0], time.perf_counter()
            found = last(stream_complexity(Regular(K, L), [m], Method(method, population or size, N))).points[
                0
            ]
            print(
                f"{K} {L} {m} | {found.s - exact.s:+.5f} ± {found.s_error:.5f} | "
                f"{found.sigma - exact.sigma:+.5f} ± {found.sigma_error:.5f} | "
                f"{found.status}, {time.perf_counter() - started:.1f}",
                flush=True,
            )
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000:.0f} MB")


if __name__ == "__main__":
    main()

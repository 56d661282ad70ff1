"""The BP sweep against a scalar float64 one, and how its time and memory grow with N."""

import tracemalloc

import numba
import numpy as np

from bicolor.bp.beliefs import Beliefs
from bicolor.ensemble import regular_hypergraph
from bicolor.solvers.driver import stream_search
from tests import naive

from .common import last, seconds

scalar_sweep = numba.njit(naive.bp_sweep)


def measure(K: int, L: int, N: int) -> None:
    graph, links = regular_hypergraph(K, L, N), N * L
    beliefs = Beliefs(graph, 1e-6)
    beliefs.randomise(np.random.default_rng(1), 0.1)
    ratios = np.exp(np.random.default_rng(1).uniform(-0.1, 0.1, links))
    totals = np.exp(np.bincount(graph.members, np.log(ratios)))
    fast = seconds(beliefs.sweep, 12) / links * 1e9
    slow = seconds(lambda: scalar_sweep(graph.offsets, graph.members, ratios, totals), 12) / links * 1e9
    tracemalloc.start()  # it sees numba's arrays as well as NumPy's
    found = last(stream_search(regular_hypergraph(K, L, N)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    print(
        f"({K},{L}), N = {N}: {fast:.2f} ns a link, scalar {slow:.2f}: {slow / fast:.1f}×; "
        f"auto: {found.violated} violated after {found.seconds:.2f} s, peak {peak / links:.0f} bytes a link"
    )


if __name__ == "__main__":
    last(stream_search(regular_hypergraph(4, 18, 100)))
    for case in ((6, 121, 10_002), (4, 18, 10_000), (4, 18, 100_000), (4, 18, 1_000_000)):
        measure(*case)

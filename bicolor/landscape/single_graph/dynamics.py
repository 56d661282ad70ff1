"""Σ(s) of one hypergraph: sweeps over all its links, shared out among the cores."""

from collections.abc import Generator, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from bicolor.constraints import annealed_entropy, essential
from bicolor.hypergraph import Hypergraph, incidence
from bicolor.inputs import InputError
from bicolor.landscape.history import History, with_bias
from bicolor.landscape.point import LOWEST_STABLE_M, Point, missing_point
from bicolor.numerics.cores import CORES
from bicolor.numerics.draws import kernel_seed
from bicolor.numerics.jit import Array
from bicolor.numerics.vector import F, aligned_rows

from .update import ROWS, Links, Scratch, update_variables

MAX_FIELDS = 100_000_000  # two copies in float32: 800 MB
_FIELDS_PER_TASK = 1_000_000
_FEWEST_SWEEPS, _MOST_SWEEPS = 30, 400


def check_fits(links: int, size: int) -> None:
    if links * size > MAX_FIELDS:
        raise InputError(
            f"N_p = {size} on each of {links} links is over the limit of {MAX_FIELDS} fields: "
            f"N_p must be at most {MAX_FIELDS // links}, or N smaller."
        )


class Populations:
    """Every sweep reads one copy and writes the other, so the result does not depend on the threads.

    Every population is symmetric between the colours, so negating a link changes nothing.
    """

    def __init__(self, graph: Hypergraph, size: int) -> None:
        graph = essential(graph)
        check_fits(len(graph.members), size)
        if graph.M == 0:
            raise InputError(
                "The hypergraph has no hyperedges to violate: all its colourings form one cluster."
            )
        if (graph.sizes < 2).any():
            raise InputError("A hyperedge has a single vertex, so there are no clusters to count.")
        self.graph, self.size = graph, size
        self.links = Links(graph.offsets, *incidence(graph), np.argsort(graph.members, kind="stable"))
        self.old, self.new = np.zeros((2, len(graph.members), size), F)
        self.widest = int(graph.degrees.max(initial=1))

    def point(self, m: float, rng: np.random.Generator) -> Iterator[Point | None]:
        """Estimates that sharpen, from a frozen start, with None for a pause. The last is the result."""
        if m < LOWEST_STABLE_M:
            yield missing_point(m, "unresolved")
            return
        self.old[:] = 0
        history = History(m)
        while True:
            free_entropy, s, frozen, overlap = yield from self._sweep(m, rng)
            history.add(free_entropy, s, frozen, overlap)
            if overlap < 0.002:
                yield Point(m, annealed_entropy(self.graph), 0.0, 0.0, 0.0, 0.0, "trivial")
                return
            if len(history) >= 14:
                point = with_bias(history.estimate(negligible=1e-4), 0.15 / self.size)
                if (point.status == "ok" and len(history) >= _FEWEST_SWEEPS) or len(history) >= _MOST_SWEEPS:
                    yield point
                    return
                yield replace(point, status="unconverged")

    def _sweep(self, m: float, rng: np.random.Generator) -> Generator[None, None, list[float]]:
        """F, s, the frozen fraction and the mean of |2r − 1|."""
        N, links = self.graph.N, max(len(self.graph.members), 1)
        stride = max(1, min(_FIELDS_PER_TASK * N // (links * self.size), N // 8))
        tasks = [(first, min(first + stride, N), kernel_seed(rng)) for first in range(0, N, stride)]
        signs = rng.integers(0, 2, self.size + 8192).astype(F)
        sums = np.zeros(4)
        pool = ThreadPoolExecutor(CORES)
        try:
            for part in pool.map(lambda task: self._update(m, signs, *task), tasks):
                sums += part
                yield
        finally:
            pool.shutdown(cancel_futures=True)
        self.old, self.new = self.new, self.old
        return (sums / [N, N, links, links]).tolist()

    def _update(self, m: float, signs: Array, first: int, last: int, seed: int) -> Array:
        size, sums = self.size, np.zeros(4)
        scratch = Scratch(
            rows=aligned_rows(ROWS, 2 * size),
            messages=aligned_rows(self.widest, size),
            sources=np.zeros(size + 1, np.uint32),
            totals=np.zeros((2, size)),
            forced=np.zeros(size, np.int32),
            signs=signs,
        )
        update_variables(self.links, m, self.old, self.new, first, last, seed, scratch, sums)
        return sums

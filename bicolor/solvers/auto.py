"""The strongest search: cheap methods first, then ever slower and stronger ones, with restarts.

After each one that fails, a complete search may take a turn.
"""

import contextlib
import itertools
from collections.abc import Iterator

import numpy as np

from bicolor.constraints import annealed_entropy
from bicolor.hypergraph import Hypergraph

from . import surveys
from .exact import PROVED
from .flips import random_colouring
from .metropolis import finish
from .proofs import Prover
from .protocol import Algorithm, Search
from .reinforcement import ROOMY, ramped, surge

# BP assumes few short loops. Small or structured hypergraphs have many, and yield to local search instead.
_LOCAL_WORK = 2_000_000


def _attempts(graph: Hypergraph, rng: np.random.Generator, threads: int) -> Iterator[Search]:
    links = len(graph.members)
    if annealed_entropy(graph) > ROOMY:
        yield surge(graph, rng, threads)
    for attempt in itertools.count():
        effort = 2 ** min(attempt, 10)
        yield ramped(graph, rng, strength=0.05, ramp=max(6e-4 / effort, 4e-5), threads=threads)
        if attempt >= 1:
            yield finish(graph, rng, random_colouring(graph, rng), max(5, _LOCAL_WORK * effort / links))
        if attempt >= 3:
            # Near the frontier a run ends a few violations short by chance, so most runs are quick ones.
            backtrack = 0.96 if attempt % 8 == 0 else 0.85
            yield surveys.search(
                graph, rng, fraction=0.005, backtrack=backtrack, step_sweeps=1, repair_sweeps=10
            )


def search(graph: Hypergraph, rng: np.random.Generator, threads: int = 1) -> Search:
    with Prover(graph) as prover:
        for attempt in _attempts(graph, rng, threads):
            with contextlib.closing(attempt):
                for report in attempt:
                    prover.watch(report)
                    yield report
            if prover.fewest == 0:
                return ""
            if (yield from prover.turn()):
                break
    # The best colouring may come from a single short run, and is still worth having.
    yield from finish(graph, rng, prover.best, min(_LOCAL_WORK / len(graph.members), 100))
    return PROVED


AUTO = Algorithm("auto", "Automatic (strongest)", search, threaded=True)

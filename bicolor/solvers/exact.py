"""A complete search: it finds a colouring, or proves that there is none and says where.

CaDiCaL holds the GIL and cannot be interrupted, so it runs in a process of its own, which is killed when the
search is closed.
"""

import contextlib
import pickle
import subprocess
import sys
import time
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from bicolor.hypergraph import Hypergraph, gauged, signed_literals
from bicolor.numerics.jit import Array

from . import cdcl
from .clock import add_delegated
from .flips import random_colouring
from .protocol import Algorithm, Conflict, Report, Search

PROVED = "no colouring exists: that is proved"
_PATIENCE = 0.05  # seconds after which a search that is still waiting reports, so that it can be stopped


def search(graph: Hypergraph, rng: np.random.Generator) -> Search:
    return search_from(graph, random_colouring(graph, rng))


def search_from(graph: Hypergraph, colouring: Array) -> Search:
    """The solver tries the given colours first. Each of its conflicts counts as a try, N to a sweep."""
    report = Report(0, violated := graph.violated(colouring), colouring, violated, "complete search")
    # CaDiCaL first tries true, which in this gauge is the given colour.
    with contextlib.closing(_messages(gauged(graph, colouring ^ 1))) as messages:
        for work, kind, value in messages:
            report = report._replace(sweeps=work / graph.N)
            if kind == "solution":
                solution = colouring.copy()
                solution[: len(value)] ^= np.frombuffer(value, np.uint8) ^ 1
                yield report._replace(violated=0, best=solution, best_violated=0)
                return ""
            if kind != "searching":
                conflict = Conflict(tuple(value), kind == "minimal")
                report = report._replace(conflict=conflict, stage=f"a conflict of {len(value)} hyperedges")
            yield report
            if kind == "minimal":
                return PROVED
    return PROVED if report.conflict else "the SAT solver's process ended early, perhaps for lack of memory"


def _messages(graph: Hypergraph) -> Generator[cdcl.Message, None, None]:
    """The solver's messages, with empty ones while it is busy. They end if its process does."""
    request = pickle.dumps(
        (
            sys.path,
            signed_literals(graph).astype(np.int32).tobytes(),
            graph.offsets.astype(np.int64).tobytes(),
        )
    )
    del graph
    # In a session of its own, Ctrl-C reaches only this process, which then closes the search.
    child = subprocess.Popen(
        [sys.executable, "-P", cdcl.__file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )

    def ask(request: bytes) -> tuple[float, cdcl.Message]:
        assert child.stdin and child.stdout
        child.stdin.write(request)
        child.stdin.flush()
        return pickle.load(child.stdout)

    with (
        contextlib.suppress(EOFError, BrokenPipeError, pickle.UnpicklingError),
        child,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            waited, share = 0.0, 1.0  # of a core that the solver has had meanwhile
            while True:
                answer, request, done = pool.submit(ask, request), b"\n", False
                while not done:
                    started = time.perf_counter()
                    done = bool(wait([answer], _PATIENCE).done)
                    waited += (pause := time.perf_counter() - started)
                    add_delegated(pause * share)
                    if not done:
                        yield 0, "searching", None
                seconds, message = answer.result()
                share = min(seconds / waited, 1.0)
                yield message
        finally:
            child.kill()


EXACT = Algorithm("exact", "Complete search (CaDiCaL)", search)

import itertools
import subprocess
from concurrent.futures import ThreadPoolExecutor

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.ensemble import regular_hypergraph
from bicolor.hypergraph import Hypergraph, gauged, signed_literals, subgraph
from bicolor.solvers import cdcl, clock, exact
from bicolor.solvers.driver import stream_search

FANO = np.array([[0, 1, 2], [0, 3, 4], [0, 5, 6], [1, 3, 5], [1, 4, 6], [2, 3, 6], [2, 4, 5]])


@pytest.fixture
def children(monkeypatch):
    started, popen = [], subprocess.Popen

    def recording(*arguments, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(exact.subprocess, "Popen", recording)
    return started


def hidden_fano(K, L, N):
    """In a random gauge, with a repeat and a clause that always holds ahead of it. Also its indices."""
    rng, edges = np.random.default_rng(0), list(regular_hypergraph(K, L, N).edges())
    places = list(range(5, 705, 100))
    for place, line in zip(places, rng.choice(N, 7, replace=False)[FANO].tolist(), strict=True):
        edges.insert(place, line)
    clauses = gauged(Hypergraph.from_edges(edges, N), rng.integers(0, 2, N)).clauses()
    return Hypergraph.from_clauses([[1, -1], clauses[0], *clauses], N), tuple(place + 2 for place in places)


@settings(derandomize=True, max_examples=80, deadline=None)
@given(st.integers(0, 10**6), st.integers(1, 24))
def test_answers_and_minimal_conflicts_against_brute_force(seed, M):
    rng = np.random.default_rng(seed)
    variables = (rng.choice(7, rng.choice([2, 3, 3, 3, 4]), replace=False) + 1 for _ in range(M))
    clauses = [(each * rng.choice([-1, 1], len(each))).tolist() for each in variables]
    graph = Hypergraph.from_clauses(clauses)
    messages = list(cdcl.decide(signed_literals(graph).tolist(), graph.offsets.tolist()))
    _, kind, value = messages[-1]
    if naive.clause_solutions(clauses, 7):
        assert kind == "solution" and naive.violated_clauses(clauses, value) == 0
        return
    assert kind == "minimal"
    for conflict in (found for _, kind, found in messages if kind != "searching"):
        assert not naive.clause_solutions([clauses[c] for c in conflict], 7)
    assert all(naive.clause_solutions([clauses[c] for c in value if c != out], 7) for out in value)


@pytest.mark.parametrize(
    ("algorithm", "shape"), [("exact", (4, 12, 1000)), ("auto", (4, 12, 1000)), ("auto", (4, 8, 10_000))]
)
def test_a_hidden_fano_plane_is_found(algorithm, shape, children):
    graph, places = hidden_fano(*shape)
    *_, found = stream_search(graph, algorithm)
    assert found.conflict == (places, True) and not found.solved and not found.timed_out
    assert subgraph(graph, places).sizes.tolist() == [3] * 7
    assert [child.poll() is not None for child in children] == [True]


def test_auto_proves_a_conflict_too_long_for_any_surroundings():
    ring = Hypergraph.from_edges([[i, (i + 1) % 26_001] for i in range(26_001)])
    *_, found = stream_search(ring)
    assert found.conflict == (tuple(range(26_001)), True)


@pytest.mark.parametrize(("length", "colourable"), [(34, True), (35, False)])
def test_the_van_der_waerden_number_of_progressions_of_four(length, colourable):
    steps = itertools.product(range(length), range(1, length))
    graph = Hypergraph.from_edges(
        [range(a, a + 4 * d, d) for a, d in steps if a + 3 * d < length], length + 2
    )
    *_, found = stream_search(graph, "exact")
    assert (found.solved, found.impossible) == (colourable, not colourable)


def test_auto_starts_no_solver_for_a_large_random_hypergraph(children):
    *_, found = stream_search(regular_hypergraph(4, 19, 10_000))
    assert found.solved and not children


def test_a_search_that_is_stopped_claims_nothing_and_leaves_no_process(children):
    graph = regular_hypergraph(4, 22, 2000)
    *_, found = stream_search(graph, "exact", time_limit=0.2)
    assert found.timed_out and not found.impossible
    search = stream_search(graph, "exact")
    next(attempt for attempt in search if attempt.sweeps)
    assert children[1].poll() is None
    search.close()
    assert [child.poll() is not None for child in children] == [True, True]


def test_the_solvers_time_counts_on_a_thread_that_counts_processor_time():
    def search():
        clock.count_processor_time()
        return list(stream_search(regular_hypergraph(4, 22, 2000), "exact", time_limit=0.3))[-1]

    with ThreadPoolExecutor(1) as pool:
        found = pool.submit(search).result()
    assert found.timed_out and found.sweeps < 100  # the thread's own time would last for thousands


def test_the_death_of_the_solver_is_no_proof(children):
    search = stream_search(regular_hypergraph(4, 22, 2000), "exact")
    next(attempt for attempt in search if attempt.sweeps)
    children[0].kill()
    *_, found = search
    assert "ended early" in found.failure and not found.impossible

import itertools

import naive
import numpy as np
import pytest

from bicolor.ensemble import Regular, regular_hypergraph
from bicolor.experiment import Drawn, Trial, batches
from bicolor.hypergraph import Hypergraph
from bicolor.solvers import replicas

SCHEDULE = {"beta_start": 0.1, "beta_step": 1e-3, "beta_end": 12}


def start(graph):
    edges, others, words = replicas.start(graph, np.random.default_rng(0))
    return edges, (others, tuple(range(others.shape[2])), words, np.arange(graph.N, dtype=np.uint32))


def unpacked(words):
    return np.array([[int(word) >> bit & 1 for word in words] for bit in range(64)])


@pytest.mark.parametrize("L", [7, 127])
def test_a_cold_sweep_equals_one_flip_at_a_time(L):
    graph = regular_hypergraph(4, L, 24)
    edges, (others, columns, words, order) = start(graph)
    expected, listed = unpacked(words)[::21], list(graph.edges())
    replicas.sweep(others, columns, words, order, 50.0, 0.0, 1, 1)
    for colouring, vertex in itertools.product(expected, order):
        before = naive.violated(listed, colouring)
        colouring[vertex] ^= 1
        colouring[vertex] ^= naive.violated(listed, colouring) > before
    assert unpacked(words)[::21].tolist() == expected.tolist()
    assert replicas.count_violated(edges, words)[::21].tolist() == [
        naive.violated(listed, c) for c in expected
    ]


def test_replicas_sample_the_boltzmann_law():
    graph = regular_hypergraph(4, 10, 10)
    energies = np.array([naive.violated(graph.edges(), c) for c in itertools.product((0, 1), repeat=10)])
    (edges, state), seen = start(graph), []
    for seed in range(3000):
        replicas.sweep(*state, 0.6, 0.0, 2, seed * 7919)
        seen.append(replicas.count_violated(edges, state[2]))
    assert np.mean(seen) == pytest.approx(np.average(energies, weights=np.exp(-0.6 * energies)), abs=0.03)


def test_replicas_find_solutions_that_lie_far_apart():
    graph = regular_hypergraph(4, 14, 600)
    *_, runs = replicas.stream_replicas(graph, 20, 1, 120, **SCHEDULE)
    assert [(run.solved, naive.violated(graph.edges(), run.colouring)) for run in runs] == [(True, 0)] * 20
    assert all(0.3 < np.mean(a.colouring != b.colouring) < 0.7 for a, b in itertools.combinations(runs, 2))


@pytest.mark.parametrize(("limit", "cause"), [(120, "no convergence"), (1e-6, "time limit")])
def test_failed_replicas_say_why_and_keep_their_best(limit, cause):
    graph = regular_hypergraph(4, 40, 40)
    *_, runs = replicas.stream_replicas(graph, 3, 1, limit, **SCHEDULE)
    assert [run.violated for run in runs] == [naive.violated(graph.edges(), run.colouring) for run in runs]
    assert all(run.timed_out == (cause == "time limit") for run in runs)
    assert all(cause in run.failure and not run.solved for run in runs)


def test_only_annealing_on_one_fitting_hypergraph_is_batched():
    def sizes(algorithm, graph):
        return [len(batch) for batch in batches(Trial(graph, algorithm, s) for s in range(70))]

    assert sizes("sa", regular_hypergraph(4, 7, 24)) == [64, 6]
    assert sizes("fsa", regular_hypergraph(4, 7, 24)) == sizes("sa", Drawn(Regular(4, 7), 24)) == [1] * 70
    assert (
        sizes("sa", regular_hypergraph(4, 128, 24))
        == sizes("sa", Hypergraph.from_edges([[0, 1]], 3))
        == [1] * 70
    )

import naive
import numba
import numpy as np
import pytest

from bicolor.bp.beliefs import Beliefs
from bicolor.bp.blocks import blocks_of, count_violated
from bicolor.bp.threaded import ThreadedBeliefs
from bicolor.hypergraph import Hypergraph
from bicolor.numerics.vector import exp32, log32


def mixed_hypergraph(N, M, rng):
    return Hypergraph.from_edges([rng.choice(N, rng.integers(3, 8), replace=False) for _ in range(M)], N)


def test_vector_exp_and_log():
    x = np.linspace(-80, 80, 4001, dtype=np.float32)
    exp, log = np.vectorize(exp32), np.vectorize(log32)
    assert exp(x) == pytest.approx(np.exp(x.astype(float)), rel=5e-7)
    assert log(np.exp(x)) == pytest.approx(x, rel=3e-7, abs=3e-7)


def test_blocked_sweeps_reach_the_scalar_fixed_point():
    rng = np.random.default_rng(0)
    graph = mixed_hypergraph(3000, 5000, rng)
    fast = Beliefs(graph, 1e-6)
    assert fast.blocks.widest > 7 * 32
    fast.external[:] = rng.normal(0, 1, graph.N)
    assert fast.relax(1e-6, 100)[1] <= 1e-6
    ratios, totals = np.ones(len(graph.members)), np.exp(fast.external.astype(float))
    slow = numba.njit(naive.bp_sweep)
    for _ in range(100):
        slow(graph.offsets, graph.members, ratios, totals)
    assert fast.totals + fast.external == pytest.approx(np.log(totals), abs=1e-4)


@pytest.mark.parametrize("threads", [2, 3])
def test_threads_reach_the_same_fixed_point_where_neither_colour_is_in_excess(threads):
    rng = np.random.default_rng(0)
    half = list(mixed_hypergraph(500, 800, rng).edges())
    graph = Hypergraph.from_edges(half + [[vertex + 500 for vertex in edge] for edge in half], 1000)
    fields = rng.normal(0, 1, 500)
    alone, shared = Beliefs(graph, 1e-6), ThreadedBeliefs(graph, 1e-6, threads)
    for beliefs in (alone, shared):
        beliefs.external[:] = np.append(fields, -fields)
        assert beliefs.relax(1e-6, 100)[1] <= 1e-6
    assert shared.messages == pytest.approx(alone.messages, abs=1e-4)
    assert shared.totals == pytest.approx(alone.totals, abs=1e-4)


def test_counts_of_violated_constraints_agree():
    rng = np.random.default_rng(1)
    graph = mixed_hypergraph(500, 2000, rng)
    colouring = rng.integers(0, 2, graph.N, dtype=np.uint8)
    expected = naive.violated(graph.edges(), colouring)
    assert count_violated(blocks_of(graph), colouring) == graph.violated(colouring) == expected > 0


@pytest.mark.parametrize("M", [0, 1, 700, 5000])
def test_blocks_hold_every_constraint_once(M):
    graph = mixed_hypergraph(1000, M, np.random.default_rng(M))
    blocks = blocks_of(graph)
    rows = np.split(blocks.literals >> 1, blocks.starts[1:])
    held = [edge for size, row in zip(blocks.sizes, rows, strict=False) for edge in row.reshape(size, -1).T]
    assert [edge.tolist() for edge in held] == sorted(graph.edges(), key=len)
    assert blocks.widest == max(map(len, rows))

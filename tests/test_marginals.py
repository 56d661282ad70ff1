import itertools
import math

import numpy as np
import pytest

import bicolor

TREE = bicolor.Hypergraph.from_clauses(
    [[1, -2, 3], [3, 4], [-4, 5, 6, 7], [2, 8, 9], [-1, 2, -3], [1, -1, 9]], 10
)
LOOPS = bicolor.Hypergraph.from_clauses([[1, 2, 3], [1, -2, 4], [2, 3, 4, 5], [5, -6], [1, 3, 6]])


def brute_force(graph, fields):
    rows = np.array([row for row in itertools.product((0, 1), repeat=graph.N) if not graph.violated(row)])
    weights = np.array(
        [
            math.prod(1 / (1 + math.exp(-h if c else h)) for h, c in zip(fields, row, strict=True))
            for row in rows
        ]
    )
    weights /= weights.sum()
    return rows, weights @ rows, -sum(w * math.log(w) for w in weights if w) / graph.N


def some_fields(graph, pinned):
    fields = np.random.default_rng(1).normal(size=graph.N)
    if pinned:
        fields[[0, 3]] = math.inf, -math.inf
    return fields


@pytest.mark.parametrize("pinned", [False, True])
def test_enumeration_is_brute_force(pinned):
    rows, marginals, entropy = brute_force(LOOPS, fields := some_fields(LOOPS, pinned))
    found = bicolor.enumerate_solutions(LOOPS, fields)
    assert sorted(found.solutions.tolist()) == rows.tolist() and found.count == len(rows)
    assert (found.marginals, found.entropy) == (pytest.approx(marginals), pytest.approx(entropy))
    assert np.bincount(found.cluster_of).tolist() == found.clusters.tolist()
    frozen = [
        np.count_nonzero(np.ptp(found.solutions[found.cluster_of == i], axis=0) == 0)
        for i in range(len(found.clusters))
    ]
    assert bicolor.to_frame(found).frozen_variables.tolist() == frozen


@pytest.mark.parametrize("pinned", [False, True])
@pytest.mark.parametrize("damping", [0, 0.5])
def test_bp_is_exact_on_a_tree_with_signs_and_repeats(pinned, damping):
    _, marginals, entropy = brute_force(TREE, fields := some_fields(TREE, pinned))
    found = bicolor.belief_propagation(TREE, fields, damping=damping)
    assert found.converged
    assert (found.marginals, found.entropy) == (pytest.approx(marginals, abs=1e-8), pytest.approx(entropy))


def test_without_fields_bp_gives_the_replica_symmetric_entropy():
    found = bicolor.belief_propagation(bicolor.regular_hypergraph(4, 12, 1000))
    assert found.entropy == pytest.approx(math.log(2) + 3 * math.log(7 / 8))
    assert found.marginals == pytest.approx(0.5)


def test_bp_converges_on_a_dense_hypergraph_below_the_kesten_stigum_point():
    graph = bicolor.regular_hypergraph(6, 100, 300)
    assert bicolor.belief_propagation(graph, some_fields(graph, False) / 10, tolerance=1e-6).converged


def test_bp_says_when_it_has_not_converged():
    graph = bicolor.regular_hypergraph(3, 12, 60)
    found = bicolor.belief_propagation(graph, some_fields(graph, False), damping=0, max_sweeps=50)
    assert (found.converged, found.sweeps) == (False, 50) and np.isfinite(found.marginals).all()


def test_fields_go_by_label():
    found = bicolor.belief_propagation([[7, 5], [5, "x"]], {7: math.inf})
    assert dict(bicolor.to_frame(found).to_numpy()) == {"5": 0, "7": 1, "x": 1}


def test_pins_that_leave_no_solution():
    path, pins = [["a", "b"], ["b", "c"]], {"a": math.inf, "c": -math.inf}
    assert bicolor.enumerate_solutions(path, pins).entropy == -math.inf
    with pytest.raises(bicolor.InputError, match="contradict"):
        bicolor.belief_propagation(path, pins)


@pytest.mark.parametrize("fields", [[1, 2], 3.0, [math.nan] * 6, "strong", {"nobody": 1}, {1: "x"}])
def test_bad_fields_are_refused(fields):
    with pytest.raises(bicolor.InputError, match=r"6 numbers|names no vertex"):
        bicolor.belief_propagation(LOOPS, fields)

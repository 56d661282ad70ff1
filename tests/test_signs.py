"""Negated links, by the change of gauge and against brute force; and constraints that change nothing."""

import math
from collections import deque

import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor import constraints
from bicolor.bp.beliefs import Beliefs
from bicolor.bp.blocks import blocks_of, count_violated
from bicolor.bp.threaded import ThreadedBeliefs
from bicolor.clusters.components import stream_clusters
from bicolor.clusters.enumeration import all_solutions, decode
from bicolor.clusters.profile import stream_profile
from bicolor.clusters.whitening import whiten
from bicolor.ensemble import planted_hypergraph, regular_hypergraph
from bicolor.hypergraph import Hypergraph, gauged, with_random_signs
from bicolor.landscape.single_graph.dynamics import Populations
from bicolor.solvers import flips, metropolis, replicas, tabulated, walksat
from bicolor.solvers.driver import stream_search
from bicolor.solvers.registry import ALGORITHMS
from bicolor.solvers.surveys import SurveyGuide
from bicolor.solvers.warning_propagation import WarningGuide

quick = settings(derandomize=True, max_examples=60, deadline=None)
literals = st.integers(-9, 9).filter(bool)
formulas = st.lists(st.lists(literals, min_size=2, max_size=4, unique=True), max_size=14)


def last(snapshots):
    return deque(snapshots, 1)[0]


def bits(N, seed=0):
    return np.random.default_rng(seed).integers(0, 2, N, np.uint8)


def mixed(N, M):
    rng = np.random.default_rng(0)
    edges = [rng.choice(N, rng.integers(2, 7), replace=False) for _ in range(M)]
    return with_random_signs(Hypergraph.from_edges(edges, N), 1)


def padded(graph):
    """The same solutions: each clause again, reversed and perhaps negated, and some that always hold."""
    clauses = graph.clauses()
    again = [[x * (-1) ** place for x in reversed(clause)] for place, clause in enumerate(clauses)]
    held = [[clause[0], -clause[0], *clause[1 : place % 4]] for place, clause in enumerate(clauses[:50])]
    return Hypergraph.from_clauses(held + clauses + again, graph.N)


@quick
@given(formulas)
def test_the_essential_constraints_against_a_list(clauses):
    clauses = clauses + [[-x for x in reversed(clause)] for clause in clauses[::2]] + clauses[::3]
    assert constraints.essential(Hypergraph.from_clauses(clauses)).clauses() == naive.essential_clauses(
        clauses
    )


def test_long_clauses_that_always_hold_or_repeat():
    long = list(range(1, 30))
    graph = Hypergraph.from_clauses([[*long, -7], [*long, -30], [30, *(-x for x in long)], [*long, 30]])
    assert constraints.reduced(graph)[1].tolist() == [1, 3]
    assert graph.violated([1] * 29 + [0]) == 2


def test_repeats_are_found_across_tables(monkeypatch):
    monkeypatch.setattr(constraints, "_LINKS_AT_ONCE", 20)
    graph = padded(mixed(12, 200))
    assert constraints.essential(graph).clauses() == naive.essential_clauses(graph.clauses())
    assert count_violated(blocks_of(graph), bits(12)) == naive.violated_clauses(graph.clauses(), bits(12))


@quick
@given(formulas, st.integers(9, 10))
def test_enumeration_against_brute_force(clauses, N):
    found = [tuple(decode(code, N).tolist()) for code in all_solutions(Hypergraph.from_clauses(clauses, N))]
    assert sorted(found) == naive.clause_solutions(clauses, N)


def test_a_change_of_gauge_keeps_the_clusters():
    graph, flipped = regular_hypergraph(4, 12, 20), bits(20)
    plain, signed = (last(stream_clusters(each)) for each in (graph, gauged(graph, flipped)))
    assert len(plain.sizes) > 2 and plain.sizes.tolist() == signed.sizes.tolist()
    assert sorted(plain.codes ^ int(flipped @ 2 ** np.arange(20))) == signed.codes.tolist()
    assert sorted(plain.frozen) == sorted(signed.frozen)


@pytest.mark.parametrize("L", [12, 18, 24])
def test_neither_gauge_nor_repeats_change_whitening_or_the_profile(L):
    (graph, solution), flipped = planted_hypergraph(4, L, 400), bits(400)
    rounds, profile = whiten(graph, solution).round_of.tolist(), last(stream_profile(graph, solution))
    for other in (gauged(graph, flipped), padded(gauged(graph, flipped))):
        assert whiten(other, solution ^ flipped).round_of.tolist() == rounds
        points = last(stream_profile(other, solution ^ flipped)).points
        assert np.array(points) == pytest.approx(np.array(profile.points), abs=1e-4)


def test_whitening_of_mixed_sizes_against_the_definition():
    rng, solution, flipped = np.random.default_rng(1), bits(40), bits(40, 1)
    edges = [rng.choice(40, rng.integers(2, 6), replace=False) for _ in range(60)]
    edges = [edge for edge in edges if np.ptp(solution[edge])]
    expected = naive.whitening_rounds(edges, solution.tolist())
    graph = gauged(Hypergraph.from_edges(edges, 40), flipped)
    assert whiten(graph, solution ^ flipped).round_of.tolist() == expected
    assert min(expected) == 0 and max(expected) > 2


@pytest.mark.parametrize(
    "clauses",
    [[[1, -2, 3], [-3, 4, 5], [3, -2, 1]], [[1, -2], [2, -3, -4, 5], [5, -5, 1]], [[1, -1], [5, -5]]],
)
def test_a_tree_has_the_entropy_of_its_solutions_and_none_above_ln_2(clauses):
    solutions = naive.clause_solutions(clauses, 5)
    profile = last(stream_profile(Hypergraph.from_clauses(clauses), solutions[3]))
    assert profile.s_star == pytest.approx(math.log(len(solutions)) / 5, abs=1e-5)
    assert profile.s_star <= profile.s_summed <= math.log(2)


def test_neither_signs_nor_repeats_change_a_hypergraphs_own_complexity():
    graph = regular_hypergraph(4, 19, 200)
    plain, other = (
        last(Populations(each, 20).point(0.0, np.random.default_rng(1)))
        for each in (graph, padded(with_random_signs(graph, 1)))
    )
    assert plain.frozen > 0.5 and repr(plain) == repr(other)


@pytest.mark.parametrize("threads", [1, 3])
def test_beliefs_follow_the_gauge(threads):
    graph, flipped = regular_hypergraph(4, 8, 2000), bits(2000)
    fields, totals = np.random.default_rng(0).normal(0.3, 1, 2000), []
    for each, sense in ((graph, 1), (gauged(graph, flipped), 1 - 2.0 * flipped)):
        beliefs = Beliefs(each, 1e-6) if threads == 1 else ThreadedBeliefs(each, 1e-6, threads)
        beliefs.external[:] = fields * sense
        beliefs.relax(0, 5)
        beliefs.resum()
        totals.append(beliefs.totals * sense)
    assert totals[0] == pytest.approx(totals[1], abs=1e-4) and totals[0].std() > 0.3


def test_surveys_follow_the_gauge():
    graph, sense = regular_hypergraph(4, 19, 400), 1 - 2 * bits(400).astype(np.int8)
    fixed = np.where(np.arange(400) < 20, 1 - 2 * bits(400, 1).astype(np.int8), 0)
    plain, signed = SurveyGuide(graph), SurveyGuide(gauged(graph, sense < 0))
    for _ in range(20):
        plain.relax(fixed, 1)
        signed.relax(fixed * sense, 1)
    assert signed.bias() * sense == pytest.approx(plain.bias(), abs=1e-2) and plain.bias().std() > 0.1


def test_warnings_on_a_signed_tree_are_the_implications():
    guide = WarningGuide(
        Hypergraph.from_clauses([[1, -2, -3], [3, -4], [4, 5, -6]]), np.random.default_rng(0)
    )
    assert guide.relax(np.array([1, -1, 0, 0, 0, 0], np.int8), 10)[1]
    assert guide.bias()[2:].tolist() == [1, 1, 0, 0]


MOVES = {
    "focused": lambda graph, state: metropolis.focused(state, 0.5, 0.0, 3000, 1),
    "unfocused": lambda graph, state: metropolis.unfocused(state, 0.5, 0.0, 3000, 1),
    "table": lambda graph, state: tabulated.unfocused(tabulated.table_from(graph, state), 0.5, 0.0, 3000, 1),
    "walk": lambda graph, state: walksat._walk(state, 0.4, 3000, 1),
}


@pytest.mark.parametrize("move", MOVES)
def test_local_search_makes_the_same_flips_in_any_gauge(move):
    graph, start, flipped, ends = mixed(30, 150), bits(30), bits(30, 1), []
    for each, gauge in ((graph, 0), (gauged(graph, flipped), flipped)):
        state = flips.flips_from(each, start ^ gauge)
        MOVES[move](each, state)
        recount = [naive.violated_clauses(each.clauses(), one) for one in (state.colouring, state.best)]
        assert state.counts[:2].tolist() == recount
        ends.append((state.colouring ^ gauge).tolist())
    assert ends[0] == ends[1] != start.tolist()


def test_replicas_solve_signed_instances():
    graph = with_random_signs(regular_hypergraph(4, 14, 300), 1)
    runs = last(replicas.stream_replicas(graph, 3, 1, 120, beta_start=0.1, beta_step=1e-3, beta_end=12))
    assert [naive.violated_clauses(graph.clauses(), run.colouring) for run in runs] == [0] * 3
    assert replicas.fits(graph) and not replicas.fits(Hypergraph.from_clauses([[1, -1], [2, -2]]))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_every_algorithm_solves_signed_instances_whatever_is_repeated(algorithm):
    graph = with_random_signs(regular_hypergraph(4, 14, 400), 1)
    schedule = {"beta_step": 1e-3} if algorithm in ("sa", "fsa") else {}
    plain, other = (last(stream_search(each, algorithm, **schedule)) for each in (graph, padded(graph)))
    assert plain.solved and naive.violated_clauses(graph.clauses(), plain.colouring) == 0
    assert other.solved and other.colouring.tolist() == plain.colouring.tolist()


def test_a_failed_search_still_counts_the_repeats():
    graph = padded(Hypergraph.from_clauses([[1, 2], [2, 3], [1, 3]]))
    found = last(stream_search(graph, "walksat", max_sweeps=10))
    assert found.violated == graph.violated(found.colouring) == 2

import itertools

import naive
import numpy as np
import pytest

from bicolor.ensemble import planted_hypergraph
from bicolor.hypergraph import Hypergraph
from bicolor.small.colours import colouring_step, whitening_steps
from bicolor.small.messages import BeliefRule, WarningRule, message_steps
from bicolor.small.population import LinkPopulations, population_steps

TREE = [(0, 1, 2), (2, 3, 4), (4, 5, 6, 7), (2, 8, 9)]


@pytest.mark.parametrize("pins", [{}, {0: 1}, {0: 1, 1: 1, 3: 0}, {5: 0, 6: 0, 9: 1}])
def test_bp_on_a_hypertree_gives_the_exact_marginals(pins):
    *_, end = message_steps(Hypergraph.from_edges(TREE), BeliefRule(), pins, seed=1, tolerance=1e-12)
    agreeing = [s for s in naive.solutions(TREE, 10) if all(s[i] == c for i, c in pins.items())]
    assert end.leans == pytest.approx(np.mean(agreeing, axis=0))
    assert "fixed point" in end.sentence


@pytest.mark.parametrize("seed", range(4))
def test_warnings_on_a_hypertree_find_exactly_the_forced_variables(seed):
    pins = {0: 1, 1: 1, 3: 0}
    *_, end = message_steps(Hypergraph.from_edges(TREE), WarningRule(), pins, seed)
    agreeing = np.mean([s for s in naive.solutions(TREE, 10) if all(s[i] == c for i, c in pins.items())], 0)
    assert end.leans == tuple(np.where(agreeing % 1 == 0, agreeing, 0.5))
    assert (end.labels[2], end.labels[4], end.conflicts) == ("0", "1", frozenset())


@pytest.mark.parametrize("rule", [WarningRule(), BeliefRule()])
def test_pins_that_contradict_show_as_a_conflict(rule):
    *_, end = message_steps(Hypergraph.from_edges(TREE), rule, {0: 1, 1: 1, 3: 0, 4: 0}, seed=1)
    assert 2 in end.conflicts
    assert "Forced both ways" in end.sentence


def test_violated_constraints_are_the_single_coloured_ones():
    assert colouring_step(Hypergraph.from_edges(TREE), [1, 1, 1, 0, 0, 0, 0, 0, 1, 0]).violated == {0, 2}


@pytest.mark.parametrize("L", [2, 3, 4, 8])
def test_whitening_follows_the_papers_words(L):
    graph, colours = planted_hypergraph(3, L, 12)
    rounds = naive.whitening_rounds(list(graph.edges()), colours.tolist())
    steps = list(whitening_steps(graph, colours.tolist()))
    assert len(steps) == max(rounds) + 1
    for now, step in enumerate(steps):
        assert [label == "∗" for label in step.labels] == [0 < when <= now for when in rounds]
        held = {graph.members[link] for link, _, _ in step.messages}
        assert held == {i for i, when in enumerate(rounds) if not 0 < when <= now + 1}


def test_whitening_refuses_a_colouring_that_is_no_solution():
    (step,) = whitening_steps(Hypergraph.from_edges(TREE), [0] * 10)
    assert "violates 4 constraints" in step.sentence


@pytest.mark.parametrize("m", [0, 1, 2])
def test_a_population_weighs_fields_by_their_normalisation(m):
    # Link 0 hears two constraints, and each forces it with chance ½. Of 16 cases, 4 are free (Z = 2),
    # 10 are forced (Z = 1) and 2 contradict.
    frozen = 10 / (10 + 4 * 2**m)
    state = LinkPopulations(Hypergraph.from_edges([(0, 1, 2), (0, 3, 4), (0, 5, 6)]), m, seed=1, members=2000)
    for _ in range(30_000):
        state.update(0)
    assert np.isin(state.fields[0], (0, 1)).mean() == pytest.approx(frozen, abs=0.04)


def test_a_single_update_changes_only_the_link_that_it_marks():
    graph, _ = planted_hypergraph(3, 2, 12)
    steps = list(population_steps(graph, 1.0, seed=1))
    assert set(itertools.chain(*steps[0].populations)) == {0, 1}
    for before, after in itertools.pairwise(steps[:7]):
        assert {k for k in range(24) if before.populations[k] != after.populations[k]} <= after.updated
        assert (len(after.updated), len(after.sources)) == (1, 2)
    assert np.abs(np.subtract(steps[-1].populations, 0.5)).mean() < 0.02  # so sparse a graph has one cluster

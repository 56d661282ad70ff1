import naive
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.clusters.analysis import stream_analysis
from bicolor.clusters.profile import stream_entropy_at, stream_profile
from bicolor.clusters.whitening import whiten
from bicolor.ensemble import Regular, planted_hypergraph
from bicolor.experiment import PLANTED, Drawn, Trial, stream_trial, summarise
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

quick = settings(derandomize=True, max_examples=25, deadline=None)


@quick
@given(st.integers(0, 10**6), st.integers(2, 12))
def test_whitening_against_the_definition_in_any_order(seed, L):
    graph, colouring = planted_hypergraph(3, L, 24, seed)
    edges, rng = list(graph.edges()), np.random.default_rng(seed)
    expected = naive.whitening_rounds(edges, colouring.tolist())
    assert whiten(graph, colouring).round_of.tolist() == expected
    names = rng.permutation(24)
    shuffled = Hypergraph.from_edges(rng.permutation(names[np.array(edges)]), 24)
    assert whiten(shuffled, colouring[np.argsort(names)]).round_of[names].tolist() == expected


@quick
@given(st.lists(st.integers(2, 4), min_size=1, max_size=4), st.integers(0, 10**6))
def test_bp_equals_enumeration_on_hypertrees(sizes, seed):
    rng, edges, N = np.random.default_rng(seed), [], 1
    for size in sizes:
        edges.append([int(rng.integers(N)), *range(N, N + size - 1)])
        N += size - 1
    solutions = np.array(naive.solutions(edges, N))
    reference = solutions[rng.integers(len(solutions))]
    distances = (solutions != reference).sum(axis=1)
    *_, profile = stream_profile(Hypergraph.from_edges(edges), reference)
    assert profile.reached_maximum
    assert profile.s_star == pytest.approx(np.log(len(solutions)) / N, abs=1e-5)
    for x, d, s in profile.points:
        weights = np.exp(x * distances)
        assert d == pytest.approx(np.average(distances, weights=weights) / N, abs=2e-4)
        assert s + x * d == pytest.approx(np.log(weights.sum()) / N, abs=2e-4)


@quick
@given(st.integers(0, 10**6))
def test_swapping_the_colours_changes_no_entropy(seed):
    graph, colouring = planted_hypergraph(4, 24, 200, seed)
    first, second = (
        list(stream_profile(graph, colours))[-1].points[:8] for colours in (colouring, 1 - colouring)
    )
    assert np.array(first) == pytest.approx(np.array(second), abs=1e-4)


def test_a_found_solution_is_unfrozen_and_has_the_papers_entropy():
    outcomes = (
        list(stream_trial(Trial(Drawn(Regular(4, 19), 10000), "bpr", seed)))[-1] for seed in range(1, 5)
    )
    outcome = next(outcome for outcome in outcomes if outcome.attempt.solved)  # one run in ten fails
    trial, profile = outcome.trial, outcome.analysis.profile
    assert outcome.frozen_variables == 0
    assert outcome.s_star == pytest.approx(0.05, abs=0.003)
    assert not profile.reached_maximum
    assert 0 < profile.s_summed - profile.s_star < 5e-4
    assert 0 < profile.extrapolated.s - profile.s_star < 2e-3
    *_, asked = stream_entropy_at(trial.hypergraph(), outcome.attempt.colouring, profile.points[8].d)
    assert asked.s == pytest.approx(profile.points[8].s, abs=1e-6)


def test_a_planted_solution_lies_in_a_frozen_dominant_cluster():
    outcomes = [list(stream_trial(Trial(Drawn(Regular(6, 121), 2400), PLANTED, seed)))[-1] for seed in (1, 2)]
    (summary,) = summarise(outcomes)
    assert (summary.runs, summary.solved, summary.frozen) == (2, 2, 2)
    assert summary.s_mean == pytest.approx(0.016022, abs=0.004)
    assert outcomes[0].frozen_variables / 2400 == pytest.approx(0.958, abs=0.02)


def test_a_colouring_that_is_no_solution_has_no_cluster():
    graph = Hypergraph.from_edges([[0, 1, 2]])
    (analysis,) = stream_analysis(graph, [1, 1, 1])
    assert (analysis.violated, analysis.whitening, analysis.profile) == (1, None, None)
    with pytest.raises(InputError, match="violates 1"):
        whiten(graph, [0, 0, 0])

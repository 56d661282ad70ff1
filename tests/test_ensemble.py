import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.ensemble import (
    FAMILIES,
    Poisson,
    ensemble_of,
    nearest_size,
    planted_hypergraph,
    poisson_hypergraph,
    regular_hypergraph,
)
from bicolor.experiment import PLANTED, Drawn, Trial, stream_trial
from bicolor.inputs import InputError
from bicolor.solvers.registry import ALGORITHMS
from bicolor.theory.closed_forms import rs_entropy


@settings(derandomize=True, max_examples=80, deadline=None)
@given(st.integers(3, 10), st.integers(1, 130), st.integers(3, 60), st.booleans())
def test_exactly_regular_with_no_repeat(K, L, N, planted):
    N = nearest_size(K, L, N, planted)
    graph, colouring = planted_hypergraph(K, L, N) if planted else (regular_hypergraph(K, L, N), None)
    assert np.bincount(graph.members).tolist() == [L] * N
    assert {len(set(edge)) for edge in graph.edges()} == {K}
    assert not planted or graph.violated(colouring) == 0


def test_the_seed_decides():
    first, again, other = (regular_hypergraph(4, 5, 40, seed).members.tolist() for seed in (1, 1, 2))
    assert first == again != other


def test_planted_patterns_are_equally_likely():
    graph, colouring = planted_hypergraph(4, 20, 7000)
    patterns = np.bincount(colouring[graph.members].reshape(-1, 4) @ [1, 2, 4, 8], minlength=16)
    assert patterns[1:15] == pytest.approx(2500, abs=200)


@pytest.mark.parametrize(
    ("K", "L", "N", "message"),
    [
        (6, 121, 10000, "nearest N that works is 10002"),
        (2, 5, 10, "K = 2 .* from 3 to 10"),
        (4, 0, 10, "L = 0 .* from 1 to"),
        (4, float("nan"), 10, "L = nan"),
        (4, 2.5, 8, "L = 2.5 .* integer"),
        (8, 8, 4, "too small"),
        (10, 3000, 10**6, "at most 16666"),
    ],
)
def test_bad_input_names_its_cause(K, L, N, message):
    with pytest.raises(InputError, match=message):
        regular_hypergraph(K, L, N)


@settings(derandomize=True, max_examples=60, deadline=None)
@given(st.integers(3, 10), st.floats(0.01, 130), st.integers(3, 60), st.booleans())
def test_poisson_hyperedges_have_distinct_vertices(K, L, N, planted):
    ensemble = ensemble_of(K, L, "poisson")
    N = ensemble.nearest_size(N, planted)
    graph, colouring = ensemble.planted(N) if planted else (ensemble.hypergraph(N), None)
    assert (N, max(round(L / K * N), 1)) == (graph.N, graph.M)
    assert {len(set(edge)) for edge in graph.edges()} == {K}
    assert not planted or graph.violated(colouring) == 0


def test_poisson_degrees_and_planted_patterns():
    ensemble = ensemble_of(4, None, "poisson", alpha=5)
    graph, colouring = ensemble.planted(7000)
    patterns = np.bincount(colouring[graph.members].reshape(-1, 4) @ [1, 2, 4, 8], minlength=16)
    assert patterns[1:15] == pytest.approx(2500, abs=200)
    for degrees in (graph.degrees, ensemble.hypergraph(7000).degrees):
        assert (degrees.mean(), degrees.var()) == pytest.approx((20, 20), abs=1)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("cavity", [False, True])
def test_the_descriptions_of_the_degrees_agree(family, cavity):
    ensemble = ensemble_of(4, 7, family)
    degrees = ensemble.degrees_at((np.arange(20_000) + 0.5) / 20_000, cavity)
    assert degrees.mean() == pytest.approx(ensemble.cavity_mean if cavity else 7, abs=1e-3)
    assert ((0.8 + 0.3j) ** degrees).mean() == pytest.approx(
        ensemble.generating(0.8 + 0.3j, cavity), abs=1e-3
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((4, 0, "poisson"), "L = 0 .* a number from 0.01 to 10000"),
        ((4, None, "poisson", 3000), "alpha = 3000 .* from 0.0025 to 2500"),
        ((4, None, "regular", 4.1), "makes L = 16.4"),
        ((4, 16, "poisson", 4), "not both"),
        ((4, 16, "binomial"), "choose from regular, poisson"),
    ],
)
def test_an_ensemble_out_of_range_names_the_range(arguments, message):
    with pytest.raises(InputError, match=message):
        ensemble_of(*arguments)


@pytest.mark.parametrize("algorithm", [*ALGORITHMS, PLANTED])
def test_every_solver_takes_a_poisson_trial_with_isolated_vertices(algorithm):
    trial = Trial(Drawn(Poisson(4, 3.5), 150), algorithm, 1)
    assert trial.hypergraph().degrees.min() == 0
    *_, outcome = stream_trial(trial)
    assert (outcome.attempt.solved, outcome.frozen_variables) == (True, 0)
    assert outcome.s_star == pytest.approx(rs_entropy(4, 3.5), abs=0.01)


@pytest.mark.parametrize("draw", [regular_hypergraph, poisson_hypergraph])
def test_signs_leave_the_seeds_hypergraph_as_it_is(draw):
    plain, signed = draw(4, 12, 500, 3), draw(4, 12, 500, 3, signed=True)
    assert (plain.signed, signed.signed) == (False, True)
    assert np.array_equal(signed.members, plain.members)
    assert signed.signs.mean() == pytest.approx(0.5, abs=0.03)

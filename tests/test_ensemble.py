import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.ensemble import nearest_size, planted_hypergraph, regular_hypergraph
from bicolor.inputs import InputError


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

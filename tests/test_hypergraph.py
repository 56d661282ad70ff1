import itertools
from dataclasses import replace

import numpy as np
import pytest

from bicolor import Hypergraph, InputError, analyse, regular_hypergraph
from bicolor.hypergraph import gauged, private_copy, subgraph, with_random_signs

CLAUSES = [[1, -2, 3], [-1, -4], [2, -2, 4], [3, 1, -2]]


def test_clauses_come_back_and_are_counted_by_their_literals():
    graph = Hypergraph.from_clauses(CLAUSES)
    assert (graph.N, graph.M, graph.signed, graph.clauses()) == (4, 4, True, CLAUSES)
    for colours in itertools.product((0, 1), repeat=4):
        values = [{colours[abs(literal) - 1] ^ (literal < 0) for literal in clause} for clause in CLAUSES]
        assert graph.violated(colours) == sum(len(seen) == 1 for seen in values)


def test_positive_clauses_make_an_unsigned_hypergraph():
    graph = Hypergraph.from_clauses(np.array([[1, 2, 2], [2, 3, 1]]), N=5)
    assert (graph.N, graph.signed, list(graph.edges())) == (5, False, [[0, 1], [1, 2, 0]])


@pytest.mark.parametrize(
    "clauses", [[[1, 0]], [[]], [[1, 2.5]], [["a", "b"]], [[1, -5]], [[True, 2]], [1, 2], [[1, [2]]]]
)
def test_bad_clauses_are_refused(clauses):
    with pytest.raises(InputError):
        Hypergraph.from_clauses(clauses, N=4)


def test_a_change_of_gauge_keeps_the_violations():
    graph = with_random_signs(regular_hypergraph(3, 6, 200), 1)
    colours, flipped = np.random.default_rng(1).integers(0, 2, (2, 200), np.uint8)
    assert 0.45 < graph.signs.mean() < 0.55
    assert gauged(graph, flipped).violated(colours ^ flipped) == graph.violated(colours) > 0


def test_a_part_remembers_its_places():
    graph = Hypergraph.from_clauses([[-4], *CLAUSES]).without_singletons()
    part = subgraph(graph, (1, 3))
    assert (part.clauses(), part.places.tolist()) == ([[-1, -4], [3, 1, -2]], [3, 5])


def test_a_private_copy_shares_nothing():
    graph = Hypergraph.from_clauses(CLAUSES)
    copy = private_copy(graph)
    copy.members[:], copy.signs[:], copy.offsets[:] = 0, 0, 0
    assert graph.clauses() == CLAUSES


def test_a_notebook_shows_signs_and_escaped_labels():
    graph = replace(Hypergraph.from_clauses([[1, -2]] * 20), names=("<i>", "b"))
    assert "&lt;i&gt;, ¬b" in graph._repr_html_() and "and 8 more" in graph._repr_html_()
    analysis = analyse(graph, [0, 0])
    assert "frozen" in analysis._repr_html_() and "s*" in analysis._repr_html_() and len(repr(analysis)) < 200

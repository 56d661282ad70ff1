"""Hypergraphs and colourings as a program holds them."""

import io
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import bicolor
from bicolor import Hypergraph, InputError

TEAMS = {"x": ["Cy", "Ann", "Bob"], "y": ["Bob", "Di"], "z": ["Di", "Ann"]}
LISTS = list(TEAMS.values())
LINKS = pd.DataFrame([(team, name) for team in TEAMS for name in TEAMS[team]], columns=["edges", "nodes"])
MATRIX = np.array([[1, 1, 1, 0], [0, 1, 0, 1], [1, 0, 0, 1]])
NUMBERS = [[0, 1, 2], [1, 3], [0, 3]]


def edges_of(graph):
    keys = graph.keys or graph.labels
    return [{keys[vertex] for vertex in edge} for edge in graph.edges()]


@pytest.mark.parametrize(
    ("value", "format", "edges"),
    [
        (LISTS, None, LISTS),
        (list(map(frozenset, LISTS)), None, LISTS),
        (TEAMS, None, LISTS),
        (pd.Series(TEAMS), None, LISTS),
        (pd.DataFrame(map(pd.Series, LISTS)), None, LISTS),
        (LINKS, None, LISTS),
        (LINKS[["nodes", "edges"]].to_numpy().tolist(), "incidence", LISTS),
        (pd.crosstab(LINKS.edges, LINKS.nodes), "matrix", LISTS),
        (pd.crosstab(LINKS.nodes, LINKS.edges), "matrix-transposed", LISTS),
        (Hypergraph.from_edges(LISTS), None, LISTS),
        (SimpleNamespace(incidence_dict=TEAMS, nodes=["Di"], edges=list(TEAMS)), None, LISTS),  # HyperNetX
        (NUMBERS, None, NUMBERS),
        ([[5, 2_000_000_000], [1, "1"]], None, [[5, 2_000_000_000], [1, "1"]]),
        (pd.DataFrame(map(pd.Series, NUMBERS)), None, NUMBERS),
        (pd.DataFrame(map(pd.Series, NUMBERS)).to_numpy(), None, NUMBERS),
        (scipy.sparse.csr_array(MATRIX), None, NUMBERS),
        (scipy.sparse.csc_matrix(MATRIX.T), "matrix-transposed", NUMBERS),
        (MATRIX.astype(bool), "matrix", NUMBERS),
        (nx.grid_2d_graph(2, 3), None, nx.grid_2d_graph(2, 3).edges),
        (nx.MultiDiGraph([(0, 1), (0, 1), (1, 2)]), None, [(0, 1), (0, 1), (1, 2)]),
        (nx.path_graph(4).edges, None, nx.path_graph(4).edges),
    ],
)
def test_a_colouring_comes_back_and_is_taken_by_the_users_labels(value, format, edges):
    solution = bicolor.solve(value, "walksat", format=format)
    assert edges_of(solution.graph) == list(map(set, edges))
    colours = solution.colours
    assert all(len({colours[vertex] for vertex in edge}) == 2 for edge in edges)
    backwards = dict(reversed(colours.items()))
    for colouring in (solution, backwards, pd.Series(backwards), bicolor.to_frame(solution)[::-1]):
        assert solution.graph.violated(colouring) == 0


def test_xgi_with_a_vertex_in_no_hyperedge():
    theirs = pytest.importorskip("xgi").Hypergraph(TEAMS)
    theirs.add_node("Eve")
    graph = bicolor.read_hypergraph(theirs)
    assert (graph.N, graph.edge_names, edges_of(graph)) == (5, tuple(TEAMS), list(map(set, LISTS)))


def test_a_triangle_from_networkx_is_not_solved():
    assert not bicolor.solve(nx.cycle_graph(3), "walksat", max_sweeps=10).solved


def test_analyse_takes_what_solve_takes_and_gives(tmp_path):
    solution = bicolor.solve(TEAMS, "walksat")
    bicolor.write_solution(TEAMS, solution, tmp_path / "a.sol")
    for colouring in (solution, solution.colours, tmp_path / "a.sol"):
        assert bicolor.analyse(TEAMS, colouring).violated == 0
    assert bicolor.read_solution(io.StringIO("1\n0\n1\n0\n"), TEAMS).tolist() == [1, 0, 1, 0]


def test_whole_numbers_in_from_edges_are_positions():
    graph = Hypergraph.from_edges([[0, 1, 1], [1, 3]])
    assert (graph.N, graph.labels, list(graph.edges())) == (4, ("1", "2", "3", "4"), [[0, 1], [1, 3]])
    for colouring in (pd.Series([0, 1, 1, 0]), {3: 0, 2: 1, 1: 1, 0: 0}, {"4": 0, "2": 1, "1": 0}):
        assert graph.violated(colouring) == 0


def test_a_series_with_the_default_index_goes_by_position():
    assert Hypergraph.from_edges([["a", "b"], ["b", "c"]]).violated(pd.Series([0, 1, 1])) == 1


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (None, "NoneType"),
        (7, "int"),
        (b"1 2", "bytes"),
        ("no such file", "Cannot read"),
        ([], "no hyperedges"),
        ([1, 2, 3], "must be a list of vertices"),
        (["ab", "bc"], "must be a list of vertices"),
        ([[1, 2], []], "hyperedge 2 is empty"),
        ([[1, 2, 0.5]], "may be a weight"),
        ([[1, -2]], "negative"),
        ([[1, 2, {}]], "name or a number"),
        (MATRIX, 'format="matrix"'),
        (pd.DataFrame(MATRIX), 'format="matrix"'),
        (pd.DataFrame(), "no hyperedges"),
        (pd.DataFrame([[1, 2.5], [2, 3]]), "may be a weight"),
        (np.zeros((2, 2, 2)), "name or a number"),
        (LINKS.to_dict("list"), "a table's columns"),
        (SimpleNamespace(nodes=1, edges=2), "no hypergraph of XGI"),
    ],
)
def test_anything_else_is_an_input_error(value, cause):
    for function in (bicolor.solve, bicolor.graph_complexity, lambda value: bicolor.analyse(value, [0, 1])):
        with pytest.raises(InputError, match=cause):
            function(value)


@pytest.mark.parametrize(
    "value", [MATRIX, MATRIX.tolist(), LINKS, nx.path_graph(3), [[0, "a"]], [[0, 1.5]], 7]
)
def test_from_edges_takes_only_lists_of_vertices(value):
    with pytest.raises(InputError):
        Hypergraph.from_edges(value)


@pytest.mark.parametrize(
    ("colouring", "cause"),
    [
        ({"Ann": 0, "Bob": 1, "Cy": 1}, "The first is 'Di'"),
        ({"Ann": 0, "Bob": 1, "Cy": 1, "Dee": 0}, "'Dee' names no vertex"),
        ({"Ann": 0, "Bob": 1, "Cy": 1, "Di": "red"}, "only the values 0 and 1"),
        (pd.Series([0, 1, 1, pd.NA]), "only the values 0 and 1"),
        ([[0], [1, 0]], "only the values 0 and 1"),
        (None, "only the values 0 and 1"),
    ],
)
def test_bad_colourings(colouring, cause):
    with pytest.raises(InputError, match=cause):
        bicolor.analyse(TEAMS, colouring)

"""Other programs read what we write, and we read what they write."""

import pytest

from bicolor.formats import parse_hypergraph, parse_solution, read_hypergraph, write_hypergraph

FRIENDS = parse_hypergraph('# isolated: ["Eve"]\nZoé,Bob,Al\nBob,Al\nZoé,Di Li\nDi Li,Al,7'.encode(), "a.csv")


def sets(graph):
    return [{graph.label(vertex) for vertex in edge} for edge in graph.edges()]


def test_xgi_reads_our_hif(tmp_path):
    xgi = pytest.importorskip("xgi")
    write_hypergraph(FRIENDS, tmp_path / "a.json")
    theirs = xgi.read_hif(str(tmp_path / "a.json"))
    assert set(map(str, theirs.nodes)) == set(FRIENDS.labels)
    assert [set(map(str, edge)) for edge in theirs.edges.members()] == sets(FRIENDS)


def test_we_read_xgis_hif(tmp_path):
    xgi = pytest.importorskip("xgi")
    theirs = xgi.Hypergraph({"x": ["Zoé", 2, 3], "y": [3, 4]})
    theirs.add_node("alone", age=3)
    xgi.write_hif(theirs, str(tmp_path / "a.json"))
    ours = read_hypergraph(tmp_path / "a.json")
    assert dict(zip(ours.edge_names, sets(ours), strict=True)) == {"x": {"Zoé", "2", "3"}, "y": {"3", "4"}}
    assert ours.labels == ("2", "3", "4", "Zoé", "alone")


def test_a_sat_solvers_model_of_our_cnf_colours_the_labelled_hypergraph(tmp_path):
    formula, solvers = pytest.importorskip("pysat.formula"), pytest.importorskip("pysat.solvers")
    write_hypergraph(FRIENDS, tmp_path / "a.cnf")
    with solvers.Minisat22(bootstrap_with=formula.CNF(from_file=str(tmp_path / "a.cnf"))) as solver:
        assert solver.solve()
        output = "SAT\n" + " ".join(map(str, solver.get_model())) + " 0\n"
    assert FRIENDS.violated(parse_solution(output.encode(), "out", FRIENDS)) == 0

"""Which format a text is taken for, and that each refusal names the option that settles it."""

import io
import re

import pytest

from bicolor.formats import FORMATS, first_hyperedges, hypergraph_bytes, parse_hypergraph, read_hypergraph
from bicolor.inputs import InputError

TWO = [["1", "2", "3"], ["3", "4", "5"]]
THREE = [*TWO, ["5", "6", "1"]]
TRIANGLE = [["1", "2"], ["2", "3"], ["1", "3"]]


@pytest.mark.parametrize(
    ("name", "text", "format", "edges"),
    [
        ("a.txt", "1 2 3\n3 4 5\n", "list", TWO),
        ("a.tsv", "\t0\t1\t2\n0\t1\t2\t3\n1\t3\t4\t5\n2\t5\t6\t1\n", "table", THREE),
        ("a.edgelist", "1 2 {}\n2 3 {}\n1 3 {}\n", "list", TRIANGLE),
        ("a.tsv", "0\t1\t{}\n1\t2\t{}\n", "list", [["0", "1"], ["1", "2"]]),
        ("a.csv", "A,B,Notes\nAnn,Bob,old friends\nBob,Cy,\n", "table", [["Ann", "Bob"], ["Bob", "Cy"]]),
        ("a.csv", "from,to,via\n1,2,3\n2,3,1\n1,3,2\n", "table", TRIANGLE),
        ("a.csv", "e,v\n1,1\n1,2\n1,3\n2,3\n2,4\n2,5\n", "incidence", TWO),
        ("a.csv", "edges,nodes\n101,1\n101,2\n101,3\n102,3\n102,4\n102,5\n", "incidence", TWO),
        ("a.csv", "Node ID;weight;Hyperedge\n1;.5;a\n3;1;b\n2;1;a\n3;1;a\n4;1;b\n5;1;b\n", "incidence", TWO),
        ("a.csv", "team,member\nx,Ann\nx,Bob\ny,Bob\ny,Cy\n", "incidence", [["Ann", "Bob"], ["Bob", "Cy"]]),
        ("a.csv", "edge,nodes\ne1,1,2,3\ne2,3,4,5\n", "table", TWO),
        ("a.u", "1 6 3 9\n1 2 3\n3 4 5\n5 6 1\n", "patoh", THREE),
        ("a.txt", "0 3 2 4\n0 1\n1 2\n", "patoh", [["0", "1"], ["1", "2"]]),
        ("a.hgr", "p hs 5 2\n1 2 3\n3 4 5\n", "pace", TWO),
        ("a.gr", "p ds 3 3\n1 2\nc next\n2 3\n1 3\n", "pace", TRIANGLE),
        ("a.dimacs", "c a graph\np edge 3 3\nn 1 7\ne 1 2\ne 2 3\ne 1 3\n", "dimacs-graph", TRIANGLE),
        ("a.gr", "p sp 3 3\na 1 2 9\na 2 3 9\na 1 3 9\n", "dimacs-graph", TRIANGLE),
        ("a.json", "[[1,2,3],[3,4,5]]", "json", TWO),
        ("a.txt", "[[1, 2, 3],\n [3, 4, 5]]", "json", TWO),
        # Earlier releases wrote plain lists under any name.
        ("a.mtx", "1 2 3\n3 4 5\n", "list", TWO),
        ("a.cnf.xz", "1 2 3\n3 4 5\n", "list", TWO),
        ("a.txt", "# labels: names\np edge 1 2\n", "list", [["p", "edge", "1", "2"]]),
    ],
)
def test_recognised(name, text, format, edges):
    graph = parse_hypergraph(text.encode(), name)
    assert (graph.format, first_hyperedges(graph)) == (format, edges)
    assert len(set().union(*edges)) == graph.N
    assert first_hyperedges(parse_hypergraph(text.encode(), name, format=format)) == edges


@pytest.mark.parametrize(
    ("name", "text", "cause", "edges"),
    [
        ("a.txt", "1 2 0 2 3 0 1 3 0", "closing 0", TRIANGLE),
        ("a.csv", ",1,2,3,4,5\na,x,x,x,,\nb,,,x,x,x\n", "0/1 matrix", TWO),
        ("a.cnf", "p cnf 5 2\n1 2 3 0\n3 4 5 0\n", "twin", TWO),
        ("a.txt", "1 2 3 0\n-1 -2 -3 0\n3 4 5 0\n-3 -4 -5 0\n", "its twin", TWO),
        ("a.txt", "6 3\n1 2 3\n3 4 5\n5 6 1\n", "line 1, '6 3'", THREE),
        ("a.txt", "6 3 3\n1 2 3\n3 4 5\n5 6 1\n", "line 1, '6 3 3'", THREE),
        ("a.txt", "3\n1 2 3\n3 4 5\n5 6 1\n", "line 1, '3'", THREE),
        ("a.txt", "3 3\n1 2\n2 3\n1 3\n", "hMETIS", TRIANGLE),
        ("a.txt", "2 5 1\n90 1 2 3\n80 3 4 5\n", "hMETIS", TWO),
        ("a.txt", "2 5 10\n1 2 3\n3 4 5\n9\n9\n9\n9\n9\n", "hMETIS", TWO),
        ("a.txt", "1 1 1 0 0\n0 0 1 1 1\n", "0/1 matrix", TWO),
        ("a.csv", ",1,2,3,4,5\nx,1,1,1,0,0\ny,0,0,1,1,1\n", "0/1 matrix", TWO),
        ("a.json", "[[1,1,1,0,0],[0,0,1,1,1]]", "0/1 matrix", TWO),
        ("a.csv", "e1,1,2,3\ne2,3,4,5\n", "column 1 names", TWO),
        ("a.txt", "Blue team: 1, 2, 3\nRed team: 3, 4, 5\n", "a name and a colon", TWO),
        ("a.txt", "7 2\n07 2\n", "one vertex or two", [["7", "2"], ["07", "2"]]),
    ],
)
def test_the_first_option_that_a_refusal_names_reads_the_file(name, text, cause, edges):
    with pytest.raises(InputError, match=cause) as refusal:
        parse_hypergraph(text.encode(), name)
    format = re.search("--format ([a-z-]+)", str(refusal.value))[1]
    graph = parse_hypergraph(text.encode(), name, format=format)
    assert (graph.format, first_hyperedges(graph)) == (format, edges)


@pytest.mark.parametrize(
    "text", ["1 2 0\n2 3 0", "0,1,2\n1,2,3", "2 3\n1 2 3\n1 3", "1 5 2 4\n2 3\n1 5", "1\n2", "0 1 2\n2 3 4"]
)
def test_a_list_that_looks_like_something_else_can_be_read_and_written_as_one(text):
    edges = [re.split("[ ,]", line) for line in text.split("\n")]
    graph = parse_hypergraph(text.encode(), "a.txt", format="list")
    assert first_hyperedges(graph) == edges
    for name in ("a.txt", "a.csv"):
        assert first_hyperedges(parse_hypergraph(hypergraph_bytes(graph, name), name)) == edges


@pytest.mark.parametrize("text", ["0,1,2\n2,3,4", "0,1,2\n0,3,4\n1,3,5", "0 1\n1 2\n2 3", "2 3\n1 2\n1 3"])
def test_a_first_row_in_doubt_stays_a_hyperedge(text):
    assert text.count("\n") + 1 == parse_hypergraph(text.encode(), "a.txt").M


@pytest.mark.parametrize(
    "head", ["", "vertex edge\n", "# node edge\n", "which where\n", "Memberships in 2024\nperson group\n"]
)
def test_an_incidence_table_has_the_vertex_first(head):
    text = head + "11 1\n12 1\n13 1\n13 2\n14 2\n15 2\n"
    graph = parse_hypergraph(text.encode(), "a.txt", format="incidence")
    assert first_hyperedges(graph) == [["11", "12", "13"], ["13", "14", "15"]]


@pytest.mark.parametrize("head", ["edge vertex\n", "# edge node\n", "net pin\n"])
def test_unless_its_header_says_otherwise(head):
    graph = parse_hypergraph((head + "1 11\n1 12\n2 12\n2 13\n").encode(), "a.txt", format="incidence")
    assert first_hyperedges(graph) == [["11", "12"], ["12", "13"]]


def test_bensons_two_files(tmp_path):
    simplices, nverts, edges = b"1\n2\n3\n3\n4\n", b"3\n2\n", [["1", "2", "3"], ["3", "4"]]
    (tmp_path / "mail-simplices.txt").write_bytes(simplices)
    with pytest.raises(InputError, match="nverts"):
        read_hypergraph(tmp_path / "mail-simplices.txt")
    (tmp_path / "mail-nverts.txt").write_bytes(nverts)
    for graph in (
        *map(read_hypergraph, tmp_path.iterdir()),
        parse_hypergraph(simplices, "a.txt", companion=nverts),
    ):
        assert (graph.format, graph.N, first_hyperedges(graph)) == ("benson", 4, edges)
    with pytest.raises(InputError, match="adds up to 6, but simplices holds 5"):
        parse_hypergraph(simplices, "a.txt", companion=b"3\n3\n")


def test_open_files(tmp_path):
    (path := tmp_path / "a.hgr").write_text("2 5\n1 2 3\n3 4 5\n")
    for mode in ("r", "rb"):
        with path.open(mode) as file:
            assert first_hyperedges(read_hypergraph(file)) == TWO
            assert not file.closed
    with pytest.raises(InputError, match="closed file"):
        read_hypergraph(file)
    after_a_line = io.BytesIO(b"skipped\n1 2 3\n3 4 5\n")
    after_a_line.readline()
    assert read_hypergraph(after_a_line).notes == ()
    assert first_hyperedges(read_hypergraph(io.StringIO(path.read_text()), format="hmetis")) == TWO


def test_an_unknown_format_lists_the_known_ones():
    with pytest.raises(InputError, match=", ".join(FORMATS)):
        parse_hypergraph(b"1 2\n", "a.txt", format="xlsx")


def test_the_first_hyperedges_are_cut_short():
    graph = parse_hypergraph(b"1 2 3\n3 4 5\n5 6 1\n", "a.txt")
    assert first_hyperedges(graph, 2, most=2) == [["1", "2"], ["3", "4"]]

"""Each format as people save it, and as they get it wrong."""

import bz2
import gzip
import json
import lzma

import pytest

from bicolor.formats import parse_hypergraph
from bicolor.inputs import InputError

EDGES = [["1", "2", "3"], ["2", "4"], ["1", "3", "4"]]
NAMED = [["Zoé", "Bob Smith"], ["Bob Smith", "Émile", "Zoé"]]


def hif(*pairs, **more):
    return json.dumps({"incidences": [{"edge": e, "node": v} for e, v in pairs], **more}, indent=1) + "\n"


CLEAN = {
    "a.hgr": "3 4\n1 2 3\n2 4\n1 3 4\n",
    "a.cnf": "p cnf 4 6\n1 2 3 0\n-1 -2 -3 0\n2 4 0\n-2 -4 0\n1 3 4 0\n-1 -3 -4 0\n",
    "a.txt": "1 2 3\n2 4\n1 3 4\n",
    "a.csv": "1,2,3\n2,4\n1,3,4\n",
    "b.json": "[[1, 2, 3], [2, 4],\n[1, 3, 4]]\n",
    "a.u": "1 4 3 8\n1 2 3\n2 4\n1 3 4\n",
    "pace.hgr": "c a hitting set\np hs 4 3\n1 2 3\n2 4\n1 3 4\n",
    "a.mtx": "%%MatrixMarket matrix coordinate pattern general\n%\n3 4 8\n"
    + "".join(f"{e} {v}\n" for e, edge in enumerate(EDGES, 1) for v in edge),
    "a.json": hif(*((e, int(v)) for e, edge in enumerate(EDGES) for v in edge)),
}
SAVED = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 with no mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "code page": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "xz": lambda text: lzma.compress(text.encode(), preset=0),
    "bz2": lambda text: bz2.compress(text.encode()),
    "Markdown": lambda text: f"```text\n{text}```\n".encode(),
}


def read(text, name):
    return parse_hypergraph(text.encode(), name)


def edges(graph):
    return [[graph.label(vertex) for vertex in edge] for edge in graph.edges()]


@pytest.mark.parametrize("way", SAVED)
def test_the_way_of_saving_does_not_matter(way):
    for name, text in CLEAN.items():
        graph = parse_hypergraph(SAVED[way](text), name.upper())
        assert (edges(graph), graph.names, graph.notes) == (EDGES, None, ())
    assert edges(parse_hypergraph(SAVED[way]("Zoé,Bob Smith\nBob Smith,Émile,Zoé\n"), "a.csv")) == NAMED


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.hgr", "% made by hand\n3 4 0\n1 2 3 % first\n% more\n2\t4\n1 3 4"),
        ("a.hgr", "3 4 1\n9 1 2 3\n8 2 4\n7 1 3 4"),
        ("a.hgr", "3 4 10\n1 2 3\n2 4\n1 3 4\n9\n9\n9\n9"),
        ("a.hgr", "3 4 11\n70 1 2 3\n0 2 4\n7 1 3 4\n9\n9\n9\n9"),
        ("a.u", "% cells weighted\n1 4 3 8 1\n1 2 3\n2 4\n1 3 4\n9 9 9 9"),
        ("a.txt", "1 4 3 8 3 2\n7 1 2 3\n7 2 4\n7 1 3 4\n9 9 9 9\n9 9 9 9"),
        ("a.hgr", "p htd 4 3\n1 1 2 3\n2 2 4\n3 1 3 4"),
        ("a.txt", '{"a": [1, 2, 3], "b": [2.0, 4, null], "c": [1, 3, 4]}'),
        ("a.json", '{"nodes": [1, 2, 3, 4], "edges": [[1, 2, 3], [2, 4], [1, 3, 4]]}'),
        ("a.hgr", "My circuit\n3 4,,\n1 2 3,,\n2 4,,\n1 3 4,,"),
        ("a.hgr", "3,4,\n1,2,3\n2,4,\n1,3,4"),
        (
            "a.cnf",
            "c hello\np cnf 4  6\n1 2\n3 0 2 4 0 1 3 4 0\nc twins\n-4 -2 0\n-3 -2 -1 0\n-1 -3 -4 0\n%\n0\n",
        ),
        ("a.cnf", "Title\n" + CLEAN["a.cnf"].removesuffix(" 0\n")),
        ("a.txt", CLEAN["a.cnf"]),
        ("a.txt", CLEAN["a.json"]),
        ("a.txt", "# comment\n1\t2 3 # first\n% another\n2   4\n// third\n1 3 4"),
        ("a.txt", "Committees, 2024 edition\n1 2 3,,\n2 4,,\n1 3 4,,"),
        ("a.txt", "[1, 2, 3]\n[2, 4]\n[1, 3, 4]"),
        ("a.csv", "Table 1,,\n,,\na,b,c\n1,2,3\n2,4,\n1,3,4\n,,"),
        ("a.csv", 'sep=;\n"1";"2";"3"\n2; 4\n1;3;4'),
        ("a.csv", "1,2,3.0\n2,4,\n1,3,4.0"),
        ("a.tsv", "\t0\t1\t2\n  \n0\t1\t2\t3\n1\t2\t\t4\n2\t1\t3\t4"),
        ("a.csv", "edge,node\n-,-\n1,1\n1,2\n1,3\n2,2\n2,4\n3,1\n3,3\n3,4"),
        ("a.tsv", "1\t2\t3\n2\t4\t\n1\t3\t4"),
    ],
)
def test_untidy_files_give_the_clean_result(name, text):
    graph = read(text, name)
    assert (graph.N, edges(graph)) == (4, EDGES)


@pytest.mark.parametrize(
    "text",
    [
        "Zoé;Bob Smith;\nBob Smith;Émile;Zoé",
        "Guests,,\nmember 1,member 2,member 3\nZoé,Bob Smith,\nBob Smith,Émile,Zoé",
        "Zoé\tBob Smith\nBob Smith\tÉmile\tZoé",
        'Zoé "Bob Smith"\n"Bob Smith" Émile Zoé',
        "Who met whom,,\nmember 1,member 2,member 3\nZoé, Bob Smith ,\nBob Smith,Émile,Zoé",
        "Zoe\u0301,Bob\xa0Smith\nBob Smith,Émile,Zoé",
    ],
)
def test_names(text):
    assert edges(read(text, "a.csv")) == NAMED


def test_one_stray_byte_leaves_the_other_names_alone():
    graph = parse_hypergraph("Zoé,Bob\nZoé,".encode() + b"\xc9mile", "a.csv")
    assert graph.names == ("Bob", "Zoé", "Émile")
    assert "line 2 is not UTF-8" in graph.notes[0]


def test_numbers_keep_their_labels_and_rise():
    assert read("10 2 0\n2 7", "a.txt").names == ("0", "2", "7", "10")


def test_names_like_column_headings_are_kept_among_their_kind():
    assert read("v1,v2\nv3,v4\nv3,v5", "a.csv").M == 3


def test_line_numbers_hold_across_blocks():
    with pytest.raises(InputError, match="line 60002: 'x'"):
        read("1 2\n\n" * 30_000 + "\n3 x", "a.txt")


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.hgr", "3 4\n1 2\n2 3", "line 1: the header declares 3 hyperedges, but 2 lines"),
        ("a.hgr", "1 4\n1 2\n2 3", "declares 1 hyperedges, but 2 lines"),
        ("a.hgr", "2 4\n1 2\n\n2 5", "line 4 has vertex 5"),
        ("a.hgr", "1 4\n0 2", "line 2 has vertex 0"),
        ("a.hgr", "1 4\n1 2x", "line 2: '2x'"),
        ("a.hgr", "1 4 1\n1,2 3 4", "line 2: '1,2'"),
        ("a.hgr", "1 4 7\n1 2", "no hMETIS header"),
        ("a.hgr", "1 4 1\n3", "line 2 must hold a vertex after its weight"),
        ("a.hgr", "1 2 10\n1 2\n1 2\n1", "2 vertex weights, but 3 lines, with 3"),
        ("a.hgr", "1 4000000000\n1 2", "the limits are"),
        ("a.cnf", "p cnf 3 3\n1 2 0\n-1 -2 0\n2 -3 0", r"clause 3 \(2 -3\), on line 4, lacks the twin"),
        ("a.cnf", "p cnf 3 4\n1 2 0\n2 3 0\n-1 -2 0\n1 -3 0", r"clause 2 \(2 3\).* lacks the twin"),
        ("a.cnf", "p cnf 3 4\n1 2 0\n-1 -2 0", "declares 4 clauses, but 2"),
        ("a.cnf", "p cnf 2 2\n1 3 0\n-1 -3 0", "line 2 has variable 3"),
        ("a.cnf", "p cnf 2 3\n0\n1 2 0\n-1 -2 0", "clause 1, on line 2, is empty"),
        ("a.cnf", "p cnf 9 99999999999999\n", "the limits are"),
        ("a.cnf", "1 2 0\n-1 -2 0", "no DIMACS header"),
        ("a.txt", "1 2 3\n2 3 4\n4 5 x", "line 3: 'x' is not a number"),
        ("a.txt", "1 0.5 2\n2 3 0.7", "line 1: '0.5' .* weight"),
        ("a.txt", "1 2 3\n2 3 -1", "line 2: '-1' is negative"),
        ("a.txt", "1,2,3\n2,3\n4 5", "line 3: '4 5' .* mixes separators"),
        ("a.txt", "1 2\n01 3", "line 2: '01' and '1'"),
        ("a.txt", "a b\n#x #y", "line 2 may be a comment"),
        ("a.txt", "# nothing", "no hyperedges"),
        ("a.txt", " \n", "empty"),
        ("a.txt", "1 2\n3\0\x01", "line 2 holds binary"),
        ("a.csv", "1,2\n#N/A,3", "line 2 holds a spreadsheet's error"),
        ("a.csv", 'a,b\nb,"c', "line 2 has a quotation mark"),
        ("a.u", "1 4 2 4\n1 2\n3 5", "line 3 has vertex 5"),
        ("a.hgr", "p hs 4 2\n1 2", "declares 2 hyperedges, but 1"),
        ("a.gr", "p ds 4 1\n1 2 3", "line 2 must hold an edge's two"),
        ("a.col", "p edge 4 1\ne 1 5", "line 2 has vertex 5"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n3 1", "outside the 2 × 2"),
        ("a.mtx", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 x 1", "line 3: '1 x 1'"),
        ("a.mtx", "%%MatrixMarket matrix coordinate complex general\n1 1 0\n", "must be real"),
        ("a.json", '{"source": [1, 2], "target": [2, 3]}', "a table's columns"),
        ("a.json", "[[1, -2], [2, 3]]", "-2 is negative"),
        ("a.txt", "a -- b\nb -- c", "'--' is only punctuation"),
        ("a.txt", "a|b\nb|c", "each line holds one label"),
        ("a.txt", "edge(1,2).\nedge(2,3).", "bracket without its partner"),
        ("a.txt", "This is the file that came with it.\nThe data are in the other one.", "prose"),
        ("a.txt", "p wcnf 3 1 9\n9 1 2 0", "DIMACS problem"),
        ("a.txt", "s SATISFIABLE\nv 1 -2 0", "looks like a solution"),
        ("a.csv", "edge,node\n1,5\n1,\n2,6", "line 3 lacks its vertex"),
        ("a.xlsx", "PK\x03\x04", "workbook"),
        ("a.json", '{"incidences": [\n{"edge": 1,}]}', "line 2"),
        ("a.json", "[" * 5000, "nested too deeply"),
        ("a.json", hif((1, 1), (1, True)), "entry 2 of 'incidences' has the node 'true'"),
    ],
)
def test_refusals_name_the_file_and_the_cause(name, text, cause):
    with pytest.raises(InputError, match=f"^{name}: .*{cause}"):
        read(text, name)


@pytest.mark.parametrize(
    ("name", "text", "note"),
    [
        ("a.hgr", "2 3\n1 2\n2 3 3", "repeated vertex, which counts once: 1. The first is 2"),
        ("a.hgr", "3 3\n1 2\n2 3\n2 1", "repeated hyperedges, which are kept: 1. The first is 3"),
        ("a.hgr", "1 3\n1 3", "isolated vertices, which take either colour: 1 of 3. The first is '2'"),
        ("a.hgr", "1 2 1\n5 1 2", "weights are ignored"),
        ("a.txt", "a b\nb b", "hyperedge 2 (vertex 'b')"),
        ("a.txt", "2 3\n1 2\n2 3", "hMETIS header"),
        ("a.txt", "x y\n1 2", "line 1 was skipped"),
        ("a.txt", "Some title\nAnn Bob\nBob Cy", "line 1 was read as a hyperedge"),
        ("a.txt", "Ann Bob\nbob Ann", "'Bob' and 'bob' look alike"),
        ("a.json", hif(("e", "x")), "hyperedge 'e' (vertex 'x')"),
        ("a.json", hif((0, "Zo\xeb"), (0, "Zoe\u0308")), "look alike"),
        ("a.csv", "0,1,2\n2,3,4\n4,5,0", "--format table"),
        ("a.csv", "0,7,8\n1,8,9\n2,7,9", "--format indexed"),
        ("a.txt", "0 1 5\n1 2 5\n0 2 5", "it may hold weights"),
        ("a.csv", "1,2,first\n2,3,second", "head it 'note'"),
        ("a.txt", "Ann Bob 3\nBob Cy 1", "head it 'note'"),
        ("a.csv", "about 3,6\n3,4\n5,2\n2,1", "a hyperedge with a slip"),
        ("a.csv", "a,b,,0.25\nb,c,d,0.25", "taken for weights"),
        ("a.csv", "v1,v2,v3", "an empty table"),
        (
            "a.csv",
            "member 1,member 2,place\nAnn,Bob,Rome\nBob,Cy,Oslo",
            "column 'place' was read as vertices",
        ),
        ("a.csv", "Ann,Bob,met in Rome\nBob,Cy,old friends from school", "it looks like notes"),
        ("a.txt", "11 1\n12 1\n12 2", "--format incidence"),
        ("a.txt", "1 2 3\n3 4 0\n1 4 0", "If it is padding"),
        ("a.csv", "US,NA,DE\nDE,US", "'NA' was read as a name"),
        ("a.json", hif((0, 1), (0, "1")), "differ only in type"),
        ("a.json", hif(edges=[{"edge": "e"}]), "empty hyperedges"),
    ],
)
def test_notes(name, text, note):
    assert note in " ".join(read(text, name).notes)


def test_a_lone_number_does_not_decide_the_separator():
    assert edges(read("a,b\nb,0\n0", "a.csv")) == [["a", "b"], ["b", "0"], ["0"]]


def test_the_literal_mark_turns_guessing_off():
    assert edges(read("# labels: names\nx y\n1 -2 0.5", "a.txt")) == [["x", "y"], ["1", "-2", "0.5"]]


def test_dropping_singletons_keeps_vertices_and_labels():
    graph = read(hif(("e", "x"), ("f", "y"), ("f", "z"), edges=[{"edge": "g"}]), "a.json")
    assert (graph.M, graph.empty_edges) == (2, 1)
    kept = graph.without_singletons()
    assert (edges(kept), kept.N, kept.edge_names, kept.empty_edges) == ([["y", "z"]], 3, ("f",), 0)
    assert not any("no colouring" in note for note in kept.notes)


@pytest.mark.parametrize("name", CLEAN)
def test_the_limit_on_links_is_exact(name):
    assert parse_hypergraph(CLEAN[name].encode(), name, max_links=8).M == 3
    with pytest.raises(InputError, match=r"limit.* 7 links"):
        parse_hypergraph(CLEAN[name].encode(), name, max_links=7)

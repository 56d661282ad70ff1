"""The one rule: a row that could be a hyperedge stays one, and a doubt names the other reading."""

import re
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bicolor
from bicolor.formats import InputWarning, first_hyperedges, parse_hypergraph
from bicolor.inputs import InputError

NAMES = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo", "a", "b", "é", "Tom"]


@st.composite
def small_lists(draw):
    """Often with a first row of 0, 1, 2 or of counts, and with rows that end in 0."""
    rows = draw(
        st.lists(st.lists(st.integers(0, 9), min_size=1, max_size=4, unique=True), min_size=1, max_size=6)
    )
    if draw(st.integers(0, 5)) == 0:
        rows = [[*filter(None, row), 0] for row in rows]
    counts = [len(rows), max(map(max, rows)) + draw(st.integers(0, 1))]
    first = draw(
        st.sampled_from([[], [0, 1], [0, 1, 2], [0, 1, 2, 3], counts, counts[::-1], counts[:1], [*counts, 1]])
    )
    rows = [list(dict.fromkeys(first)), *rows] if first else rows
    spell = draw(st.sampled_from([str, str, str, lambda vertex: NAMES[vertex % 10] + "s" * (vertex // 10)]))
    return [list(map(spell, row)) for row in rows]


@settings(max_examples=600, derandomize=True, deadline=None, database=None)
@given(small_lists(), st.sampled_from([",", ", ", ";", " ", "\t"]), st.sampled_from(["a.txt", "a.csv", "a"]))
def test_a_row_that_could_be_a_hyperedge_stays_one(rows, separator, name):
    data = "".join(separator.join(row) + "\n" for row in rows).encode()
    try:
        graph = parse_hypergraph(data, name)
    except InputError as error:
        first, below = list(map(int, rows[0])), [int(vertex) for row in rows[1:] for vertex in row]
        assert not re.search(b"[,;]", data) and len(first) <= 3
        assert len(rows) - 1 in first or first == [max(*below, len(set(below)))]
        assert str(error).endswith("use --format list.")
        graph = parse_hypergraph(data, name, format="list")
    assert first_hyperedges(graph, len(rows) + 1) == rows
    if re.match(rb"0[,;] ?1[,;] ?2\n", data) and len(rows) > 1 and max(map(len, rows)) == 3:
        assert "--format table" in " ".join(graph.notes)


@pytest.mark.parametrize(
    ("text", "sizes", "option", "other"),
    [
        ("0,1,2\n1,4,8\n3,4,8\n4,5,7\n", (8, 4), "table", (6, 3)),
        ("3,6\n3,4\n5,2\n2,1\n", (6, 4), "hmetis", (6, 3)),
        ("2,4\n0,1\n2,3,1\n", (5, 3), "table", (4, 2)),
        ("My friends\nAnn Bob\nBob Cy\n", (5, 3), "table", (3, 2)),
        ("1 2 0\n2 3 0\n1 3 0\n", (4, 3), "nae", (3, 3)),
        ("x1 x2 -x3\n-x1 x3 x4\nx2 -x4 x3\n", (7, 3), "nae", (4, 3)),
        ("1,7,8\n2,8,9\n3,7,9\n", (6, 3), "indexed", (3, 3)),
        ("11 1\n12 1\n12 2\n13 2\n", (5, 4), "incidence", (3, 2)),
        ("v,x,n\nc,a,e\n", (3, 1), "list", (6, 2)),
        ("club,person\n7,1\n7,2\n8,2\n8,3\n", (5, 4), "incidence", (3, 2)),
        ("1 5 2 4\n2 3\n1 5\n", (5, 2), "list", (5, 3)),
        ("Ann Lee\nBob,Cy\nCy,Di\n", (3, 2), "list", (4, 3)),
    ],
)
def test_a_doubt_is_a_warning_whose_option_gives_the_other_reading(tmp_path, text, sizes, option, other):
    (path := tmp_path / "a.txt").write_text(text)
    with pytest.warns(InputWarning) as caught:
        graph = bicolor.read_hypergraph(path)
    assert (sizes, caught[0].filename) == ((graph.N, graph.M), __file__)
    assert f"--format {option}" in " ".join(graph.notes) and f'format="{option}"' in str(caught[0].message)
    with warnings.catch_warnings(action="error"):
        bicolor.write_hypergraph(graph, tmp_path / "a.hgr")  # a hypergraph warns once, when it is read
        graph = bicolor.read_hypergraph(path, format=option)
    assert other == (graph.N, graph.M)


def test_a_plain_note_is_no_warning(tmp_path):
    (path := tmp_path / "a.csv").write_text("source,target,weight\n1,2,5\n2,1,5\n")
    with warnings.catch_warnings(action="error"):
        assert len(bicolor.read_hypergraph(path).notes) == 3


@pytest.mark.parametrize(
    "text",
    ["member 1,member 2,member 3\n", "source,target\n", "Teams,,\nnode_1,node_2,node_3\n,,\n", "edge,node\n"],
)
def test_a_header_alone_is_no_hyperedge(text):
    with pytest.raises(InputError, match="no hyperedges"):
        parse_hypergraph(text.encode(), "a.csv")


@pytest.mark.parametrize("text", ["node1 node2 node3", "source,target\nnode5,node6", "My data\nmembers\nc,b"])
def test_one_hyperedge_is_no_header(text):
    assert parse_hypergraph(text.encode(), "a.csv").M == 1


def test_a_line_break_inside_quotes_belongs_to_the_name():
    text = 'member 1,member 2\n# 5" disks\n"Ann\r\n# ""2""",Bob\nBob,"Cy\nLi"\n'
    graph = parse_hypergraph(text.encode(), "a.csv")
    assert first_hyperedges(graph) == [['Ann\n# "2"', "Bob"], ["Bob", "Cy\nLi"]]
    assert "line break" in " ".join(graph.notes)
    with pytest.raises(InputError, match="line 1 has a quotation mark"):
        parse_hypergraph(b'a,"b\nc,d\n"e,f\n', "a.csv")


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3\n2 0.5 3\n",
        "1,2,3\n2,3\n4 5\n",
        "a -- b\nb -- c\n",
        "a|b\nb|c\n",
        "<?xml version='1.0'?>\n<graphml/>\n",
        "a,b,c\n1,2,3\n2,3,4\n4,5,x\n",  # --format names would make the header a hyperedge
        "1,2,3,first\n2,3,4,second\n",
    ],
)
def test_a_refusal_names_no_option_that_would_misread(text):
    with pytest.raises(InputError) as refusal:
        parse_hypergraph(text.encode(), "a.txt")
    assert "--format" not in str(refusal.value)

"""Signed clauses in every layout, against a plain count of their solutions."""

import itertools
import json

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.formats import (
    first_hyperedges,
    hypergraph_bytes,
    listed_hyperedges,
    parse_hypergraph,
    read_hypergraph,
)
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

CLAUSES = [[1, 2, -3], [-2, 3, 4], [1, 4]]
LINES = "1 2 -3 0\n-2 3 4 0\n1 4 0\n"
TWINS = "1 2 -3 0\n-1 -2 3 0\n-2 3 4 0\n2 -3 -4 0\n1 4 0\n-1 -4 0\n"
MARKED = "n 1 2 -3 0\nn -2 3 4 0\nn 1 4 0\n"

quick = settings(max_examples=100, derandomize=True, deadline=None, database=None)
formulas = st.lists(
    st.lists(st.sampled_from([-4, -3, -2, -1, 1, 2, 3, 4]), min_size=2, max_size=4), max_size=6
)


def read(text, name="a.txt", **options):
    return parse_hypergraph(text.encode(), name, **options)


def models(clauses, holds):
    cases = itertools.product((0, 1), repeat=4)
    return {x for x in cases if all(holds({x[abs(v) - 1] ^ (v < 0) for v in clause}) for clause in clauses)}


def solutions(graph):
    return {x for x in itertools.product((0, 1), repeat=graph.N) if not graph.violated(x)}


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 4 6\n" + TWINS,
        "p cnf 4 6\n1 2 -3 0\n-2 3 4 0\n1 4 0\n-4 -1 0\n3 -2 -1 0\n-4 -3 2 0\n",
        "p cnf 4 3\n" + MARKED,
        "p cnf 4 3\n" + MARKED.replace("n ", "NAE "),
        "p cnf 4 3\n" + MARKED.replace("n ", "n"),
        "p cnf 4 3\n" + MARKED.replace(" 0", ""),
        "p cnf 4 4\nn 1 2 -3 0\n-2 3 4 0\n2 -3 -4 0\nn 1 4 0\n",
        "p nae 4 3\n" + LINES,
        "c no header\n" + MARKED,
        MARKED.replace(" 0", ""),
        "nae x1 x2 -x3\nnae -x2 x3 x4\nnae x1 x4\n",
        "NAE(a, b, ~c)\nNAE(¬b, c, d)\nNAE(a, d)\n",
        json.dumps({"num_vars": 4, "clauses": [{"literals": clause} for clause in CLAUSES]}),
        json.dumps({"type": "NAESatisfiability", "data": {"num_vars": 4, "clauses": CLAUSES}}),
        json.dumps({"clauses": [["a", "b", "~c"], ["-b", "c", "d"], ["a", "d"]]}),
    ],
)
def test_clauses_that_say_what_they_are_need_no_option(text):
    graph = read(text)
    assert (graph.clauses(), len(solutions(graph))) == (CLAUSES, 6)
    assert read(text, format=graph.format).clauses() == CLAUSES


@pytest.mark.parametrize(
    "text",
    [
        "p cnf 4 3\n" + LINES,
        LINES,
        LINES.replace("\n", " "),
        LINES.replace(" 0", ""),
        "first,second,third\n1,2,-3\n-2,3,4\n1,4,\n",
        "0,1,2\n1,2,-3.0\n-2,3,4.0\n1,4,\n",
        "1,2,-3,0\n-2,3,4,0\n1,4,0\n",
        "1 2 ~3\n~2 3 4\n1 4\n",
        "0 1 ~2\n~1 2 3\n0 3\n",
        "x1 x2 -x3\n-x2 x3 x4\nx1 x4\n",
        "Ann;Bob;~Cy Li\n~Bob;Cy Li;Di\nAnn;Di\n",
        "n a b -c\nn -b c d\nn a d\n",
        json.dumps(CLAUSES),
        json.dumps({"formula": CLAUSES}),
    ],
)
def test_other_clauses_are_told_to_take_format_nae(text):
    try:
        said = " ".join(read(text).notes)
    except InputError as error:
        said = str(error)
    assert "--format nae" in said
    graph = read(text, format="nae")
    assert (graph.format, graph.clauses()) == ("nae", CLAUSES)


def test_clauses_in_python():
    with pytest.raises(InputError, match='format="nae"'):
        read_hypergraph(CLAUSES)
    for value in (CLAUSES, pd.DataFrame(map(pd.Series, CLAUSES)), pd.DataFrame({"clause": CLAUSES})):
        graph = read_hypergraph(value, format="nae")
        assert (graph.clauses(), graph.keys) == (CLAUSES, (1, 2, 3, 4))
    assert read_hypergraph([["b", "~a"]], format="nae").keys == ("a", "b")


@pytest.mark.parametrize(
    ("text", "format", "cause"),
    [
        ("p cnf 4 2\nn 1 2 0\nx 1 2 3 0\n", None, "line 3 opens with 'x', and so is an exclusive or"),
        ("p cnf 4 2\nn 1 2 0\nd 2 1 2 3 0\n", "nae", "line 3 opens with 'd', and so is a cardinality"),
        ("p cnf 4 2\nn 1 2 0\n1 -3 0\n", None, r"clause 2 \(1 -3\), on line 3, lacks the twin"),
        ("p cnf 4 2\n1 2 -3 0\n4 0\n", None, r"clause 1 \(1 2 -3\)"),
        ("p cnf 4 5\n" + TWINS.replace("2 -3 -4 0\n", ""), None, r"clause 3 \(-2 3 4\)"),
        ("p cnf 4 1\nn 1 2\nn 3 4 0\n", None, "line 3 opens a clause"),
        ("4 3\n" + LINES, "nae", "line 1 may count the clauses"),
        ("4 3\n" + LINES.replace(" 0", ""), "nae", "looks like counts"),
        ("0,1,-2\n1,2,3\n", "nae", "0 cannot take a minus"),
        ("a - b\nb c\n", "nae", "'-' is only punctuation"),
        ('{"num_vars": 2, "clauses": [[1, -3]]}', None, "only 2 are declared"),
        ('{"type": "KSatisfiability", "data": {"clauses": [[1, -2]]}}', None, "no not-all-equal"),
        ('{"sets": [[1, 2]], "clauses": [[1, -2]]}', None, "both 'sets' and 'clauses'"),
        ("# vartype=SPIN\n0 1 1.000000\n0 2 -1.000000\n1 2 -1.000000\n", None, "couplings"),
        ("# vartype=BINARY\n0 1 0.5\n0 2 0.5\n", None, "couplings"),
        ("0 1 1.000000\n0 2 -1.000000\n", None, "couplings"),
        ("3 3\n1 2 1\n1 3 -1\n2 3 -1\n", None, "couplings"),
        ('{"type": "BinaryQuadraticModel", "quadratic_head": [0], "quadratic_tail": [1]}', None, "couplings"),
    ],
)
def test_refusals_that_no_option_would_mend(text, format, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        read(text, format=format)
    assert "--format" not in str(refusal.value)


@pytest.mark.parametrize(
    ("document", "N", "edges"),
    [
        ({"subsets": [[0, 1, 3], [1, 2, 4]]}, 5, ["013", "124"]),
        ({"data": {"universe_size": 4, "subsets": [[0, 1], [1, 2]]}}, 4, ["01", "12"]),
        ({"sets": {"s": [1, 2], "t": [2, 3]}, "k": 2}, 3, ["12", "23"]),
        ({"name": "x", "universe": ["a", "b", "c"], "sets": [["a", "b"]]}, 3, ["ab"]),
        ([{"id": 7, "members": [1, 2]}, {"id": 8, "members": [2, 3]}], 3, ["12", "23"]),
        (
            [
                {"hypergraph_type": "Hypergraph"},
                *({"type": "node", "idx": v} for v in (1, 2, 3)),
                {"type": "edge", "interaction": [2, 3]},
            ],
            3,
            ["23"],
        ),
        (
            [{"hypergraph_type": "DirectedHypergraph"}, {"type": "edge", "interaction": [[1], [2, 3]]}],
            3,
            ["123"],
        ),
    ],
)
def test_json_with_its_one_list_of_sets(document, N, edges):
    graph = read(json.dumps(document), "a.json")
    assert (graph.N, list(map("".join, first_hyperedges(graph)))) == (N, edges)


@quick
@given(formulas, st.randoms(use_true_random=False))
def test_a_cnf_that_is_read_has_the_models_of_its_ordinary_clauses(clauses, random):
    listed = clauses + [[-v for v in random.sample(clause, len(clause))] for clause in clauses]
    listed += random.sample(listed, min(len(listed), random.randrange(2)))
    random.shuffle(listed)
    whole = random.random() < 0.7
    listed = listed if whole else listed[1:]
    try:
        graph = read(f"p cnf 4 {len(listed)}\n" + "".join(f"{' '.join(map(str, c))} 0\n" for c in listed))
    except InputError as error:
        assert not whole and "lacks the twin" in str(error)
        return
    assert solutions(graph) == models(listed, lambda values: 1 in values)
    assert len(listed) != 2 * len(clauses) or not whole or len(clauses) == graph.M


@quick
@given(formulas)
def test_signs_round_trip_through_cnf(clauses):
    graph = Hypergraph.from_clauses([[1, -2], *clauses], 4)
    again = parse_hypergraph(hypergraph_bytes(graph, "a.cnf"), "a.cnf")
    assert again.clauses() == graph.clauses()
    assert solutions(again) == models(graph.clauses(), lambda values: len(values) == 2)


@pytest.mark.parametrize(
    "name", ["a.hgr", "a.json", "a.txt", "a.csv.gz", "a.mtx", "a.u", "a.col", "a.gr", "a"]
)
def test_no_other_format_takes_signs(name):
    with pytest.raises(InputError, match=r"only a \.cnf file holds signs"):
        hypergraph_bytes(Hypergraph.from_clauses([[1, -2]]), name)


@pytest.mark.parametrize(
    ("name", "text", "format", "last"),
    [
        ("a.cnf", "c x\np cnf 4 6\n" + TWINS, None, "hyperedge 3, line 7: 1, 4"),
        ("a.txt", "# x\na -b\n\nb ~c c\n", "nae", "hyperedge 2, line 4: b, -c, c"),
        ("a.hgr", "% x\n2 3 1\n9 1 2\n\n9 2 3\n", None, "hyperedge 2, line 5: 2, 3"),
        ("a.csv", 'source,target\n"A\n\nB",C\nC,D\n', None, "hyperedge 2, line 5: C, D"),
        ("a.csv", "team,member\nx,A\ny,B\nx,B\ny,C\n", None, "hyperedge 'y', line 3: B, C"),
        ("a.txt", "1 1 0\n0 0 0\n0 1 1\n", "matrix", "hyperedge 3, line 3: 2, 3"),
        ("a.json", "[[5, 6], [6, 7]]", None, "hyperedge 2: 6, 7"),
    ],
)
def test_a_hyperedge_is_listed_as_its_file_has_it(name, text, format, last):
    graph = read(text, name, format=format)
    assert list(map(str, listed_hyperedges(graph, [graph.M - 1]))) == [last]

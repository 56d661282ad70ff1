import pandas as pd
import pytest

from bicolor.formats import parse_solution, solution_bytes
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

GRAPH = Hypergraph.from_edges([[0, 1], [1, 2]], N=4)


@pytest.mark.parametrize(
    "text",
    [
        "s SATISFIABLE\nv 1 -2 3 -4 0\n",
        "c banner 1.0\nrestarts : 12\nverbose\ns SATISFIABLE\nv 3 -2\nc so far\nv 1 -4\nv 0\nc exit 10\n",
        "\x1b[1ms SATISFIABLE\x1b[0m\r\nv 1 -2 3 -4 0\r\n",
        "SAT\n1 -2 3 0\n",  # MiniSat, which leaves out a variable that is in no clause
        "1 -2 +3 -4",
        "SAT\n1 -2 3 -4 0\nWARNING: a banner\nrestarts : 1\n\nSATISFIABLE\n",
        "[1, -2, 3, -4]",
        "1\n0\n1\n0\n",
        "colour\n1\n0\n1\n0\n",
        "1010",
        "s OPTIMUM FOUND\nv 1010\n",
        "+1 -1 +1 -1",
        "[True, False, True, False]",
        "1.000000000000000000e+00\n-1.000000000000000000e+00\n" * 2,
        "vertex,colour\n4,0\n3,1\n2,0\n1,1\n",
        '"vertex" "colour"\n"1" 1 1\n"2" 2 0\n"3" 3 1\n',
        "colour,vertex\n1,1\n0,2\n1,3\n",
        "1 1\n2 0\n3 1\n4 0\n",
        ",0\n0,1\n1,0\n2,1\n3,0\n",
        '{"1": 1, "2": 0, "3": true}',
    ],
)
def test_other_solvers_output(text):
    assert parse_solution(text.encode(), "out", GRAPH).tolist() == [1, 0, 1, 0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("c hello\ns UNSATISFIABLE\n", "line 2 says UNSATISFIABLE"),
        ("UNSAT\n", "says UNSAT"),
        ("s UNKNOWN\n", "no colouring"),
        ("v 1 -2 0", "The first is '3'"),
        ("v 1 -2 3 -1 0", "vertex '1' is given both"),
        ("v 1 -2 3\nv 5 0", "line 2 has variable 5"),
        ("v 1 -2 3 0\nv -1 2 -3 0", "line 2 goes on after"),
        ("1\n0\n1\n0\n1\n", "has 5 values, and the hypergraph has 4"),
        ("1 0 -1 1", "mixes 0 and −1"),
        ("vertex,colour\n1,1\n2,red", "'2 red' has no colour"),
        ("vertex,colour\n1,1\n9,0", "'9' names no vertex"),
        ('{"vertices": 4}', "holds no colouring"),
        ("v 1 two 3 0", "line 1: 'two'"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_solution(text.encode(), "out", GRAPH)


def test_only_a_solution_is_called_satisfiable():
    assert solution_bytes(GRAPH, [1, 0, 1, 0]) == b"s SATISFIABLE\nv 1 -2 3 -4 0\n"
    best = solution_bytes(GRAPH, [1, 1, 0, 0])
    assert best.startswith(b"s UNKNOWN\n")
    assert parse_solution(best, "out", GRAPH).tolist() == [1, 1, 0, 0]


def test_another_hypergraphs_labels_are_refused():
    ours, theirs = (Hypergraph(4, GRAPH.offsets, GRAPH.members, tuple(names)) for names in ("abcd", "abcz"))
    with pytest.raises(InputError, match="names no vertex"):
        parse_solution(solution_bytes(theirs, [1, 0, 1, 0]), "out", ours)


def test_a_table_of_awkward_labels_as_pandas_saves_it():
    names, colours = ("#a", "'=b", "=b", 'c, "d"'), [1, 0, 1, 0]
    graph = Hypergraph(4, GRAPH.offsets, GRAPH.members, names)
    frame = pd.DataFrame({"vertex": names, "colour": colours})[::-1]
    for text in (frame.to_csv(), frame.to_csv(index=False, sep="\t"), frame.to_json()):
        assert parse_solution(text.encode(), "out", graph).tolist() == colours

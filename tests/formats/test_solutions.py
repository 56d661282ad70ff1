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

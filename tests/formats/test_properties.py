"""Files round-trip, and a mangled file gives a clear error or a valid hypergraph."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.formats import hypergraph_bytes, parse_hypergraph, parse_solution, solution_bytes
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

quick = settings(max_examples=100, derandomize=True, deadline=None, database=None)

NAMES = ("a.hgr", "a.cnf", "a.json", "a.txt", "a.csv", "a.tsv.gz")
AWKWARD = [
    "p",
    "cnf",
    "node",
    "id",
    "0",
    "1",
    "01",
    "-1",
    "1.0",
    "=1+1",
    "'=x",
    "#a",
    "a # b",
    "sep=;",
    "%",
    "[a]",
]
LABELS = st.one_of(
    st.sampled_from(AWKWARD),
    st.text("ab1 ,;\"'#=-{}[]/", min_size=1, max_size=5),
    st.text(st.characters(categories=["L", "M", "N", "P", "S"]), min_size=1, max_size=4),
).filter(lambda label: label == label.strip())
SPLINTERS = st.sampled_from(
    [b"", b"0", b"-", b" ", b"\n", b",", b'"', b"[", b"%", b"9" * 12, b"9" * 5000, b"\xff"]
)


@st.composite
def graphs(draw, labelled):
    N = draw(st.integers(1, 7))
    graph = Hypergraph.from_edges(draw(st.lists(st.lists(st.integers(0, N - 1), min_size=1), max_size=6)), N)
    names = draw(st.lists(LABELS, min_size=N, max_size=N, unique=True)) if labelled else ()
    return replace(graph, names=tuple(names) or None)


def content(graph):
    return sorted(graph.labels), [[graph.label(vertex) for vertex in edge] for edge in graph.edges()]


def mangled(data, draw):
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(SPLINTERS | st.binary(max_size=2)) + data[at + draw(st.integers(0, 4)) :]
    return data


@pytest.mark.parametrize("name", NAMES)
@quick
@given(st.data())
def test_hypergraphs_and_their_solutions_round_trip(name, data):
    graph = data.draw(graphs(labelled=name not in ("a.hgr", "a.cnf") and data.draw(st.booleans())))
    again = parse_hypergraph(hypergraph_bytes(graph, name), name)
    assert content(again) == content(graph)
    colouring = data.draw(st.lists(st.integers(0, 1), min_size=graph.N, max_size=graph.N))
    colours = parse_solution(solution_bytes(graph, colouring), "a.sol", again)
    assert dict(zip(again.labels, colours, strict=True)) == dict(zip(graph.labels, colouring, strict=True))


@pytest.mark.parametrize("name", NAMES)
@quick
@given(st.data())
def test_a_mangled_hypergraph_is_refused_or_valid(name, data):
    written = hypergraph_bytes(data.draw(graphs(labelled=data.draw(st.booleans()))), name)
    try:
        graph = parse_hypergraph(mangled(written, data.draw), name, max_links=10_000)
    except InputError as error:
        assert str(error).startswith(name) and len(str(error)) < 400
        return
    assert len(set(graph.labels)) == graph.N
    assert graph.offsets[0] == 0 and graph.offsets[-1] == len(graph.members)
    assert (graph.offsets.dtype, graph.members.dtype) == (np.int64, np.int32)
    assert all(
        0 < len(edge) == len(set(edge)) and 0 <= min(edge) <= max(edge) < graph.N for edge in graph.edges()
    )


@quick
@given(graphs(labelled=True), st.data())
def test_a_mangled_solution_is_refused_or_valid(graph, data):
    try:
        colours = parse_solution(
            mangled(solution_bytes(graph, np.arange(graph.N) % 2), data.draw), "a.sol", graph
        )
    except InputError as error:
        assert str(error).startswith("a.sol")
        return
    assert colours.shape == (graph.N,) and set(colours) <= {0, 1}

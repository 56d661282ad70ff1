"""Files round-trip, and a mangled file gives a clear error or a valid hypergraph."""

import json
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bicolor.formats import FORMATS, hypergraph_bytes, parse_hypergraph, parse_solution, solution_bytes
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

quick = settings(max_examples=40, derandomize=True, deadline=None, database=None)

NUMBERED = ("a.hgr", "a.cnf.xz", "a.mtx", "a.u")
NAMES = (*NUMBERED, "a.json", "a.txt", "a.csv.bz2", "a.tsv.gz")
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
    graph = data.draw(graphs(labelled=name not in NUMBERED and data.draw(st.booleans())))
    again = parse_hypergraph(hypergraph_bytes(graph, name), name)
    assert content(again) == content(graph)
    colouring = data.draw(st.lists(st.integers(0, 1), min_size=graph.N, max_size=graph.N))
    for other in ("a.sol", "a.csv", "a.tsv", "a.json.gz"):
        colours = parse_solution(solution_bytes(graph, colouring, other), other, again)
        assert dict(zip(again.labels, colours, strict=True)) == dict(
            zip(graph.labels, colouring, strict=True)
        )


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def as_format(format, edges, N):
    """The text of hyperedges over the vertices 1 to N, written without the package's own writers."""
    M, links = len(edges), [(v, e) for e, edge in enumerate(edges, 1) for v in edge]
    bits = np.array([[int(v in edge) for v in range(1, N + 1)] for edge in edges])
    clauses = [[*edge, 0] for edge in edges]
    return {
        "list": lines(edges),
        "names": lines(edges),
        "table": lines([["members"], *edges]),
        "indexed": lines([e, *edge] for e, edge in enumerate(edges)),
        "incidence": lines(links),
        "matrix": lines(bits),
        "matrix-transposed": lines(bits.T),
        "hmetis": lines([[M, N], *edges]),
        "patoh": lines([[1, N, M, len(links)], *edges]),
        "pace": lines([["p hs", N, M], *edges]),
        "cnf": lines([["p cnf", N, 2 * M], *clauses, *([-v for v in clause] for clause in clauses)]),
        "nae": lines([["p cnf", N, M], *clauses]),
        "dimacs-graph": lines([["p edge", N, M], *(["e", *edge] for edge in edges)]),
        "mtx": "%%MatrixMarket matrix array integer general\n" + lines([[M, N], *bits.T.reshape(-1, 1)]),
        "hif": json.dumps({"incidences": [{"node": v, "edge": e} for v, e in links]}),
        "json": json.dumps(edges),
        "benson": lines([v] for v, _ in links),
    }[format].encode()


def random_edges(rng, format):
    sizes = rng.integers(2, 3 if format == "dimacs-graph" else 6, rng.integers(1, 8))
    return [sorted((rng.choice(8, size, replace=False) + 1).tolist()) for size in sizes]


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_round_trips(format):
    rng = np.random.default_rng(1)
    for _ in range(40):
        edges = random_edges(rng, format)
        sizes = lines([len(edge)] for edge in edges).encode()
        graph = parse_hypergraph(as_format(format, edges, 8), "a", format=format, companion=sizes)
        assert (graph.format, content(graph)[1]) == (format, [list(map(str, edge)) for edge in edges])


@pytest.mark.parametrize("name", ["a.txt", "a.csv", "a.col", "a.gr"])
def test_small_numbers_round_trip_whatever_they_resemble(name):
    rng = np.random.default_rng(2)
    for _ in range(150):
        sizes = rng.integers(*((2, 3) if name in ("a.col", "a.gr") else (1, 5)), rng.integers(1, 4))
        graph = Hypergraph.from_edges([rng.choice(4, size, replace=False) for size in sizes], 4)
        if name in ("a.txt", "a.csv"):
            graph = parse_hypergraph(lines(graph.edges()).encode(), "a", format="list")
        assert content(parse_hypergraph(hypergraph_bytes(graph, name), name)) == content(graph)


@pytest.mark.parametrize("format", FORMATS)
@quick
@given(st.data())
def test_a_mangled_hypergraph_is_refused_or_valid(format, data):
    name, rng = data.draw(st.sampled_from(NAMES)), np.random.default_rng(data.draw(st.integers(0, 99)))
    if format in ("list", "hif"):
        written = hypergraph_bytes(data.draw(graphs(labelled=True)), name)
    else:
        name, written = "a", as_format(format, random_edges(rng, format), 8)
    chosen = data.draw(st.sampled_from([None, format]))
    try:
        graph = parse_hypergraph(mangled(written, data.draw), name, 10_000, chosen, companion=b"2\n")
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

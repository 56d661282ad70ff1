"""Tables as pandas, R, NumPy, SciPy, networkx and XGI write them give the clean file's result."""

import io
import json
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse

from bicolor.formats import parse_hypergraph, read_hypergraph
from bicolor.inputs import InputError

LISTS = {
    "uniform": [[1, 2, 3], [3, 4, 5], [1, 5, 6], [2, 4, 6], [2, 3, 6]],
    "ragged": [[1, 2, 3, 7], [3, 4], [1, 5, 6], [2, 4], [2, 3, 6]],
    "sparse numbers": [[10, 20, 30], [30, 40, 50], [10, 50, 100_000]],
    "names": [["Ann", "Bob", "Cy"], ["Cy", "Di Li", "Ed"], ["Ann", "Ed", "Flo"]],
    "ragged names": [["Ann", "Bob", "Cy"], ["Cy", "Di Li"], ["Ann", "Ed"]],
}
FRAMES = {
    "numbered": lambda frame: frame,
    "headed": lambda frame: frame.add_prefix("member_"),
    "filtered": lambda frame: frame.set_axis(range(3, 3 + 2 * len(frame), 2)),
    "with notes": lambda frame: frame.assign(note=["first, and best"] + [None] * (len(frame) - 1)),
    "with weights": lambda frame: frame.add_prefix("v").assign(weight=2),
    "with scores": lambda frame: frame.add_prefix("v").assign(score=0.25),
    "with ids": lambda frame: frame.assign(id=range(len(frame)))[["id", *frame.columns]],
}
SAVED = [{}, {"index": False}, {"sep": "\t"}, {"sep": ";", "index": False}, {"na_rep": "NA"}, {"quoting": 1}]
INCIDENCE = np.array([[1, 1, 1, 0, 0], [0, 0, 1, 1, 1], [1, 0, 0, 0, 1]])
ROWS = [[1, 2, 3], [3, 4, 5], [1, 5]]


def padded(rows):
    return pd.DataFrame(dict(enumerate(row)) for row in rows)


def sets(edges):
    return [sorted(map(str, edge)) for edge in edges]


def found(graph):
    return sets([graph.label(vertex) for vertex in edge] for edge in graph.edges())


def read(text, **options):
    return found(parse_hypergraph(text.encode(), "a.txt", **options))


def saved(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return file.getvalue().decode()


@pytest.mark.parametrize("kind", LISTS)
@pytest.mark.parametrize("shape", FRAMES)
def test_pandas(kind, shape):
    frame = FRAMES[shape](padded(LISTS[kind]))
    assert found(read_hypergraph(frame)) == sets(LISTS[kind])
    for options in SAVED:
        text = frame.to_csv(**options)
        if re.fullmatch(r"0[,;]1[,;]2\n[0-9,;\n]+", text):  # its header could be a hyperedge
            assert "--format table" in parse_hypergraph(text.encode(), "a.txt").notes[0]
        else:
            assert read(text) == sets(LISTS[kind]), options
        assert read(text, format="table") == sets(LISTS[kind]), options


@pytest.mark.parametrize("kind", LISTS)
def test_pandas_with_a_column_of_lists_or_a_row_for_each_link(kind):
    nested = pd.DataFrame({"edge": range(len(LISTS[kind])), "nodes": LISTS[kind]})
    for frame in (
        nested,
        nested[["nodes"]],
        nested.explode("nodes"),
        nested.explode("nodes").assign(weight=0.5),
    ):
        assert found(read_hypergraph(frame)) == sets(LISTS[kind])
        for options in SAVED:
            assert read(frame.to_csv(**options)) == sets(LISTS[kind]), options


@pytest.mark.parametrize("kind", ["uniform", "ragged"])
def test_a_printed_frame_and_one_with_no_header(kind):
    frame = padded(LISTS[kind])
    assert read(frame.to_string()) == read(frame.to_csv(index=False, header=False)) == sets(LISTS[kind])


@pytest.mark.parametrize(
    "text",
    [
        '"","V1","V2","V3"\n"1",1,2,3\n"2",3,4,5\n"3",1,5,NA\n',
        '"";"X1";"X2";"X3"\n"1";1;2;3\n"2";3;4;5\n"3";1;5;NA\n',
        '"V1" "V2" "V3"\n"1" 1 2 3\n"2" 3 4 5\n"3" 1 5 NA\n',
        '"a" "b" "c"\n"2" 1 2 3\n"7" 3 4 5\n"9" 1 5 NA\n',
        "V1\tV2\tV3\n1\t1\t2\t3\n2\t3\t4\t5\n3\t1\t5\tNA\n",
        '"a","b","c","about"\n1,2,3,"one thing"\n3,4,5,"another"\n1,5,NA,NA\n',
    ],
)
def test_r(text):
    assert read(text) == sets(ROWS)


def test_r_with_names_and_round_numbers():
    assert read('"V1" "V2" "V3"\n"1" "a" "b" "c"\n"2" "c" "d" NA\n') == [["a", "b", "c"], ["c", "d"]]
    assert read('"","a","b"\n"1",1,1e+05\n"2",2,1e+05\n') == [["1", "100000"], ["100000", "2"]]


@pytest.mark.parametrize("options", [{}, {"delimiter": ","}, {"fmt": "%g", "header": "a b c"}])
def test_numpy(options):
    assert read(saved(np.savetxt, padded(ROWS).to_numpy(), **options)) == sets(ROWS)


def test_matrices():
    frame = pd.DataFrame(INCIDENCE, index=list("xyz"), columns=range(1, 6))
    texts = [saved(np.savetxt, INCIDENCE), saved(np.savetxt, INCIDENCE, fmt="%d", delimiter=",")]
    texts += [
        frame.to_csv(),
        frame.to_csv(index=False),
        frame.astype(bool).to_csv(sep="\t"),
        frame.to_string(),
    ]
    texts += [frame.rename_axis("edge").to_csv(), frame.reset_index(drop=True).to_csv()]
    for text in texts:
        with pytest.raises(InputError, match="--format matrix"):
            read(text)
        assert read(text, format="matrix") == sets(ROWS)
    assert read(frame.T.to_csv(), format="matrix-transposed") == sets(ROWS)


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array, lambda a: scipy.sparse.csc_array(a / 2)])
def test_matrix_market(form):
    assert read(saved(scipy.io.mmwrite, form(INCIDENCE))) == sets(ROWS)
    assert read(saved(scipy.io.mmwrite, form(INCIDENCE.T)), format="matrix-transposed") == sets(ROWS)
    symmetric = saved(
        scipy.io.mmwrite, form(np.array([[1, 1, 0], [1, 0, 1], [0, 1, 1]])), symmetry="symmetric"
    )
    assert read(symmetric) == sets([[1, 2], [1, 3], [2, 3]])


@pytest.mark.parametrize("names", [range(4), ["Ann", "Bob", "Cy", "Di"]])
@pytest.mark.parametrize("attributes", [{}, {"weight": 1.0}, {"weight": 0.5, "colour": "dark, red"}])
def test_networkx(names, attributes):
    graph = nx.Graph()
    graph.add_edges_from(nx.complete_graph(names).edges, **attributes)
    for text in (
        saved(lambda file: nx.write_edgelist(graph, file)),
        saved(lambda file: nx.write_edgelist(graph, file, delimiter=",")),
        saved(lambda file: nx.write_weighted_edgelist(graph, file)),
        nx.to_pandas_edgelist(graph).to_csv(),
        json.dumps(nx.node_link_data(graph)),
    ):
        assert read(text) == sets(graph.edges), text


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_gml, nx.write_graphml, nx.write_pajek])
def test_other_files_of_networkx_are_named(write):
    with pytest.raises(InputError, match="looks like"):
        read(saved(lambda file: write(nx.cycle_graph(3), file)))


def test_networkx_nodes_with_spaces_are_refused():
    with pytest.raises(InputError, match="two ends"):
        read(saved(lambda file: nx.write_edgelist(nx.grid_2d_graph(2, 2), file)))


def test_xgi(tmp_path):
    xgi, path = pytest.importorskip("xgi"), str(tmp_path / "a.txt")
    theirs = xgi.Hypergraph(ROWS)
    for write, format in (
        (xgi.write_edgelist, None),
        (lambda theirs, path: Path(path).write_text(json.dumps(xgi.to_hypergraph_dict(theirs))), None),
        (xgi.write_bipartite_edgelist, "incidence"),
        (xgi.write_incidence_matrix, "matrix-transposed"),
    ):
        write(theirs, path)
        assert sorted(found(read_hypergraph(path, format=format))) == sorted(sets(ROWS))
    assert sorted(found(read_hypergraph(xgi.to_bipartite_pandas_dataframe(theirs)))) == sorted(sets(ROWS))

"""Files from other projects, against the table in their SOURCES.md."""

import gzip
import re
from pathlib import Path

import pytest

from bicolor.formats import cnf, parse_hypergraph, read_hypergraph
from bicolor.formats.source import Source
from bicolor.inputs import InputError

SAMPLES = Path(__file__).resolve().parents[3] / "shared" / "samples"
if not SAMPLES.is_dir():
    pytest.skip("the sample files are absent", allow_module_level=True)

ROW = re.compile(r"^\| `(\S+)` \| (\d+) \| (\d+) \| (\d+) \| (\d+) \| (?:no|yes \((\d+)\))", re.MULTILINE)
EXPECTED = {
    name: tuple(int(figure or 0) for figure in figures)
    for name, *figures in ROW.findall((SAMPLES / "SOURCES.md").read_text(encoding="utf-8"))
}


def figures(N, sizes):
    return N, len(sizes), min(sizes), max(sizes), list(sizes).count(1)


def test_the_table_covers_every_format():
    assert {name.split("/")[0] for name in EXPECTED} == {"hif", "hmetis", "cnf", "edgelist"}


@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.startswith("cnf")])
def test_hypergraphs(name):
    packed = gzip.compress((SAMPLES / name).read_bytes())
    for graph in (read_hypergraph(SAMPLES / name), parse_hypergraph(packed, name + ".gz")):
        assert figures(graph.N, graph.sizes) == EXPECTED[name]


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("cnf")])
def test_ordinary_formulas_are_parsed_and_refused(name):
    clauses = cnf.parse_clauses(Source((SAMPLES / name).read_text()))[0]
    assert figures(clauses.N, [len(set(edge)) for edge in clauses.edges()]) == EXPECTED[name]
    with pytest.raises(InputError, match=r"no bicoloring problem: clause 1 \("):
        read_hypergraph(SAMPLES / name)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("hif/compliant/*")), ids=lambda path: path.stem)
def test_compliant_hif_is_read_without_complaint(path):
    assert not any("HIF" in note for note in read_hypergraph(path).notes)


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("hif/non_compliant/*")), ids=lambda path: path.stem)
def test_other_hif_is_refused_or_noted(path):
    try:
        said = " ".join(read_hypergraph(path).notes)
    except InputError as error:
        said = str(error)
    assert re.search("HIF|required field", said)

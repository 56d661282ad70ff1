import bz2
import csv
import gzip
import io
import lzma
import os

import numpy as np
import pytest
import scipy.io

from bicolor.formats import hypergraph_bytes, solution_bytes
from bicolor.formats.files import write_atomically
from bicolor.formats.tables import csv_bytes, from_text
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError

GRAPH = Hypergraph.from_edges([[0, 1, 2], [2, 3]])


@pytest.mark.parametrize(("extension", "module"), [(".gz", gzip), (".XZ", lzma), (".bz2", bz2)])
def test_a_compression_is_that_of_the_extension(extension, module):
    assert module.decompress(hypergraph_bytes(GRAPH, "a.hgr" + extension)) == b"2 4\n1 2 3\n3 4\n"


def test_scipy_reads_our_matrix_market():
    matrix = scipy.io.mmread(io.BytesIO(hypergraph_bytes(GRAPH, "a.mtx")), spmatrix=False)
    assert matrix.toarray().tolist() == [[1, 1, 1, 0], [0, 0, 1, 1]]


@pytest.mark.parametrize("name", ["a.xlsx", "a.pdf", "a.cnf.zst", "a.tar.gz", "a.gz.xz", "a.col", "a.gr"])
def test_a_name_that_would_lie_is_refused(name):
    with pytest.raises(InputError, match=r"writes no|only edges of two"):
        hypergraph_bytes(GRAPH, name)
    with pytest.raises(InputError, match="a solution is no"):
        solution_bytes(GRAPH, [0, 1, 0, 1], name)


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a").write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match="No space left"):
        write_atomically(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


def test_a_write_keeps_links_and_permissions(tmp_path):
    (path := tmp_path / "a").touch(0o600)
    (link := tmp_path / "link").symlink_to(path)
    write_atomically(link, b"new")
    assert (link.is_symlink(), path.read_bytes(), path.stat().st_mode & 0o777) == (True, b"new", 0o600)


def test_text_stays_text_and_numbers_stay_numbers():
    labels = ["=1+1", "@x", "-x", "+x", "\tx", "'=x", "Zoé, Jr", "-3"]
    numbers = [-1, -0.1, np.float64(1 / 3), np.uint8(1), 1e-300, float("nan"), None, True]
    data = csv_bytes({"=label": labels, "x": numbers})
    header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    assert header == ["'=label", "x"]
    assert [row[0] for row in rows] == ["'=1+1", "'@x", "'-x", "'+x", "'\tx", "''=x", "Zoé, Jr", "-3"]
    assert [from_text(row[0]) for row in rows] == labels
    assert [row[1] for row in rows] == ["-1", "-0.1", repr(1 / 3), "1", "1e-300", "", "", "True"]

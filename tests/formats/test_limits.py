"""A file past a limit is refused before it is kept, however it is packed."""

import io
import re
import tracemalloc

import numpy as np
import pytest
import scipy.sparse

from bicolor.formats import packing, parse_hypergraph, read_hypergraph, unpacked_size
from bicolor.formats.limits import Budget, Limits
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError


@pytest.fixture
def surveyed(monkeypatch):
    """Small files take the path of large ones."""
    monkeypatch.setattr(packing, "_SMALL", 0)
    monkeypatch.setattr(packing, "_CHUNK", 2**12)


@pytest.mark.parametrize("extension", packing.PACKERS)
def test_unpacking_stops_at_the_limit(extension):
    pack = packing.PACKERS[extension]
    assert unpacked_size(pack(b"1 2\n" * 1000)) == 4000
    bomb = pack(b"\n" * 2**20) * 50 + pack(b"1 2\n")[:-6]  # the damage at the end is never reached
    with pytest.raises(InputError, match="limit of 1 MiB"):
        parse_hypergraph(bomb, "a.txt" + extension, max_links=1000)
    with pytest.raises(InputError, match="cut short"):
        parse_hypergraph(pack(b"1 2\n2 3\n")[:-6], "a.txt" + extension)


def test_a_few_bytes_may_not_unpack_without_end():
    with pytest.raises(InputError, match="times its packed size"):
        parse_hypergraph(packing.PACKERS[".xz"](b"\n" * 2**22) * 200, "a.txt.xz")


@pytest.mark.parametrize(
    ("head", "line", "name"),
    [
        ("", "1 2 3\n", "a.txt"),
        ("", "Ann Lee,Bob\n", "a.csv"),
        ("edge,node\n", "1,2\n", "a.csv"),
        ("9 9\n", "1 2 3\n", "a.hgr"),
        ("p cnf 9 9\n", "1 2 3 0\n", "a.cnf"),
        ("p hs 9 9\n", "1 2 3\n", "a.hgr"),
        ("p edge 9 9\n", "e 1 2\n", "a.col"),
        ("1 9 9 90000\n", "1 2 3\n", "a.u"),
        ("%%MatrixMarket matrix coordinate pattern general\n9 9 9\n", "1 2\n", "a.mtx"),
        ("[", "[1, 2, 3], ", "a.json"),
        ('{"incidences": [', '{"edge": 1, "node": 2}, ', "a.json"),
    ],
)
def test_a_long_file_is_refused_without_being_kept(surveyed, head, line, name):
    parse_hypergraph(b"1 2\n", "compile.txt")
    data = (head + line * (2**22 // len(line))).encode()
    tracemalloc.start()
    with pytest.raises(InputError, match=r"limit of 20000 links|header declares"):
        parse_hypergraph(data, name, max_links=20_000)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak % (packing._BITS // 8) < len(data) / 4  # the table of hashes is reserved, and barely touched


def test_a_long_file_within_the_limits_is_read_whole(surveyed):
    text = "".join(f"# a long comment, number {i}\nAnn Lee,name {i}\n" for i in range(3000))
    for encoding in ("utf-8", "utf-16"):
        assert parse_hypergraph(text.encode(encoding), "a.csv", max_links=6000).M == 3000


def test_too_many_vertices_show_in_the_first_pass(surveyed):
    text = "".join(f"v{i} v{i + 1}\n" for i in range(3000))
    with pytest.raises(InputError, match="vertices"):
        packing.unpack(io.BytesIO(text.encode()), Limits(), lambda head: Budget(10**6, distinct=1000))


@pytest.mark.parametrize("seed", range(5))
def test_the_count_of_cells_agrees_with_a_plain_one(seed):
    text = "".join(np.random.default_rng(seed).choice(list("123 ,#\n"), 3000)) + "\n"
    lines = [line for line in text.replace(" ", "").split("\n") if not line.startswith("#")]
    cells = re.findall(r"[^,\n]+", "\n".join(lines))
    tally = packing._Tally(Budget(10**6, "#", ",", 10**6), Limits())
    for start in range(0, len(text), 7):
        tally(text[start : start + 7].encode())
    assert tally.state[:2].tolist() == [len(cells), len(set(cells))]


@pytest.mark.parametrize(
    "build",
    [
        lambda: Hypergraph.from_edges([[0, 2_000_000_000]]),
        lambda: Hypergraph.from_edges([[0, 1]], N=10**12),
        lambda: Hypergraph.from_edges([range(10**12)]),
        lambda: read_hypergraph(Hypergraph(2 * 10**9, np.array([0]), np.array([], np.int32))),
        lambda: read_hypergraph(np.broadcast_to([1, 2, 3], (10**9, 3))),
        lambda: read_hypergraph(scipy.sparse.coo_array((2, 2 * 10**9))),
        lambda: read_hypergraph(scipy.sparse.coo_array((2 * 10**9, 2))),
        lambda: read_hypergraph(iter(lambda: [1, 2], None), max_links=1000),
        lambda: read_hypergraph({"a": [1, 2], "b": [2, 3]}, max_links=3),
    ],
)
def test_the_limits_hold_in_memory(build):
    with pytest.raises(InputError, match="limit"):
        build()

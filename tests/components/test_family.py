import json

import pytest
from bicolor.components.state import family
from bicolor.components.state.shelf import Shelf

from bicolor.landscape.methods import stream_curve, thresholds


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Every use of the shelf is then like that of a new process."""
    monkeypatch.setattr(family, "shared_shelf", lambda: Shelf(tmp_path / "shelf"))
    return tmp_path / "shelf"


def test_a_curve_is_computed_once_and_is_the_librarys_own(folder):
    assert len(list(family.stream_traced(6, 121))) > 2
    [text] = family.stream_traced(6, 121)
    *_, curve = stream_curve(6, 121)
    record = json.loads(text)
    assert record["phase"] == "rigid"
    for row, point in zip(record["points"], curve.points, strict=True):
        assert row[:3] == pytest.approx([point.m, point.s, point.sigma], rel=1e-9)


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-40], lambda data: b"", lambda data: data.replace(b"0.0", b"0.1")]
)
def test_a_torn_file_is_computed_again(folder, damage):
    text = family.traced(6, 125)
    [path] = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert family.shelved_curve(6, 125) is None
    assert family.traced(6, 125) == text == family.shelved_curve(6, 125)


def test_a_shelf_that_cannot_be_written_still_remembers(tmp_path):
    (tmp_path / "file").touch()
    shelf = Shelf(tmp_path / "file" / "below")
    shelf.put("name", "text")
    assert shelf.get("name") == "text"


def test_a_family_comes_nearest_first_and_ends_whole(folder):
    *_, last = family.stream_family(3, 7)
    assert [abs(L - 7) for L in last] == sorted(abs(L - 7) for L in family.degrees(3))
    assert all(json.loads(text)["final"] for text in last.values())


def test_a_thinned_family_has_both_neighbours_of_each_threshold():
    found, degrees = thresholds(8, "full"), family.degrees(8)
    assert len(degrees) < 50
    for root in (found.L_d, found.L_r, found.L_f, found.L_c, found.L_s):
        assert {int(root), int(root) + 1} <= set(degrees)

import errno
import hashlib
import json
import os

import pytest
from bicolor.components.state import diagrams, family
from bicolor.components.state.shelf import Shelf

import bicolor
from bicolor.landscape.methods import thresholds


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """Every use of the shelf is then like that of a new process."""
    for module in (family, diagrams):
        monkeypatch.setattr(module, "shared_shelf", lambda: Shelf(tmp_path / "shelf"))
    return tmp_path / "shelf"


@pytest.mark.parametrize("ensemble", ["regular", "poisson"])
def test_a_curve_is_computed_once_and_is_the_librarys_own(folder, ensemble):
    assert json.loads(family.sketched(6, 121, ensemble))["quality"] == "coarse"
    first, *earlier, _ = map(json.loads, family.stream_traced(6, 121, ensemble))
    assert (first["quality"], set(first["columns"]["status"])) == ("coarse", {"coarse"})
    assert all(first["columns"]["joined"][1:])
    assert not earlier[-2]["complete"]
    [text] = family.stream_traced(6, 121.0, ensemble)
    assert family.sketched(6, 121, ensemble) == text
    record, curve = json.loads(text), bicolor.complexity(6, 121, ensemble=ensemble)
    assert (record["phase"], record["family"], record["complete"]) == ("rigid", ensemble, True)
    assert record["stability"] == ("computed" if ensemble == "regular" else "not computed")
    assert record["columns"]["exists"] == [point.m <= curve.m_s for point in curve.points]
    again = family.curve_of(text)
    assert (again.ensemble, again.at(again.m_s).s) == (curve.ensemble, pytest.approx(curve.at(curve.m_s).s))
    for ours, theirs in zip(again.points, curve.points, strict=True):
        assert ours.status == theirs.status
        assert vars(ours) | {"status": 0} == pytest.approx(vars(theirs) | {"status": 0}, rel=1e-9)


def test_the_landmarks_name_their_branch(folder):
    marks = json.loads(family.traced(4, 19))["landmarks"]
    assert [(name, each["branch"], each["distinct"]) for name, each in marks.items()] == [
        ("dominant", "soft", True),
        ("typical", "frozen", False),
        ("last_frozen", "frozen", False),
        ("largest", "frozen", False),
    ]
    assert marks["dominant"]["s"] == pytest.approx(0.05881, abs=1e-5)
    assert json.loads(family.traced(6, 135))["landmarks"] == {}


def test_a_mean_degree_off_the_familys_steps_takes_no_room_on_the_disk(folder):
    family.traced(6, 80.123, "poisson")
    assert not folder.exists()


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-40], lambda data: b"", lambda data: data.replace(b"0.0", b"0.1")]
)
def test_a_torn_file_is_computed_again(folder, damage):
    text = family.traced(6, 125)
    [path] = folder.iterdir()
    path.write_bytes(damage(path.read_bytes()))
    assert family.shelved_curve(6, 125) is None
    assert family.traced(6, 125) == text == family.shelved_curve(6, 125)


def test_a_full_disk_costs_only_time(tmp_path, monkeypatch):
    refused = []

    def full(descriptor):
        refused.append(descriptor)
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    shelf = Shelf(tmp_path)
    assert shelf.put("name", "text") == shelf.get("name") == "text"
    assert len(refused) == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("obstacle", ["file for the folder", "folder for the file", "loop", "no text"])
def test_no_state_of_the_folder_costs_more_than_time(tmp_path, obstacle):
    folder = tmp_path / "shelf"
    folder.touch() if obstacle == "file for the folder" else folder.mkdir()
    if obstacle == "folder for the file":
        (folder / "name").mkdir()
    elif obstacle == "loop":
        (folder / "name").symlink_to("name")
    elif obstacle == "no text":
        (folder / "name").write_bytes(hashlib.sha256(b"\xff").hexdigest().encode() + b"\n\xff")
    shelf = Shelf(folder)
    assert shelf.get("name") is None
    assert shelf.put("name", "text") == shelf.get("name") == "text"


@pytest.mark.parametrize("ensemble", ["regular", "poisson"])
def test_the_diagram_and_the_map_serve_each_ensemble(folder, ensemble):
    row, L_s = json.loads(diagrams.phases(7, ensemble)), thresholds(7, "full", ensemble=ensemble).L_s
    assert row["spans"]["full"][-1] == {"from": pytest.approx(L_s), "to": None, "phase": "no solution"}
    first = json.loads(next(diagrams.stream_map(7, ensemble)))
    assert (first["family"], first["progress"]) == (ensemble, 0)
    assert all(
        any(column) for L, column in zip(first["degrees"], first["columns"], strict=True) if 0.98 * L_s > L
    )


@pytest.mark.parametrize("ensemble", ["regular", "poisson"])
def test_a_family_comes_nearest_first_and_ends_whole(folder, ensemble, monkeypatch):
    monkeypatch.setattr(family, "_FEWEST_PARTS", 6)
    assert family.extent.__wrapped__(3, ensemble)["step"] == (1 if ensemble == "regular" else 0.5)
    monkeypatch.setattr(family, "extent", family.extent.__wrapped__)
    *_, last = family.stream_family(3, 7, ensemble)
    assert [abs(L - 7) for L in last] == sorted(abs(L - 7) for L in family.degrees(3, ensemble))
    assert all(json.loads(text)["complete"] for text in last.values())


def test_a_thinned_family_has_both_neighbours_of_each_threshold():
    found, degrees = thresholds(8, "full"), family.degrees(8)
    assert len(degrees) < 50
    for root in (found.L_d, found.L_r, found.L_f, found.L_c, found.L_s):
        assert {int(root), int(root) + 1} <= set(degrees)

import csv
import io
import os

import numpy as np
import pytest

from bicolor.formats.files import write_atomically
from bicolor.formats.tables import csv_bytes, from_text
from bicolor.inputs import InputError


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

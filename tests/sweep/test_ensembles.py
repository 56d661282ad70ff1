"""Sweeps of either ensemble, and the folders that format 1 wrote."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

import bicolor
from bicolor.inputs import InputError
from bicolor.sweep.grid import TaskGrid
from bicolor.sweep.run import stream_sweep

FORMAT_1 = Path(__file__).with_name("format-1")


def test_a_table_of_format_1_opens_whole_as_regular():
    table, raw = (
        bicolor.read_sweep(FORMAT_1),
        pd.read_csv(FORMAT_1 / "results.csv"),
    )
    assert table.ensemble.tolist() == ["regular"] * 2
    assert table.L.dtype == "Int64"
    for name in raw:
        assert table[name].dropna().tolist() == pytest.approx(raw[name].dropna().tolist())


def test_a_folder_of_format_1_resumes_and_takes_poisson_tasks(tmp_path):
    shutil.copytree(FORMAT_1, folder := tmp_path / "sweep")
    shared = {"m": [1], "algorithms": ["planted"], "N": 40}
    tasks = TaskGrid([4], [8], **shared).tasks() + TaskGrid([4], [8, 8.5], family="poisson", **shared).tasks()
    *_, tally = stream_sweep(tasks, folder)
    assert (tally.resumed, tally.computed, tally.failures) == (2, 4, ())
    table = bicolor.read_sweep(folder)
    assert set(table.format) == {2}
    old, kept = bicolor.read_sweep(FORMAT_1), table[table.ensemble == "regular"].reset_index(drop=True)
    assert kept.drop(columns=["L", "format"]).equals(old.drop(columns=["L", "format"]))
    (row,) = table.query("L == 8.5 and kind == 'landscape'").itertuples()
    curve = bicolor.complexity(4, 8.5, 1, ensemble="poisson")
    assert (row.ensemble, row.method, row.s) == ("poisson", "quadrature", curve.points[0].s)


def test_alpha_stands_for_the_degree_at_each_K():
    assert [(task.K, task.L) for task in TaskGrid([3, 6], alpha=[20.1], family="poisson").tasks()] == [
        (3, 60.3),
        (6, 120.6),
    ]
    with pytest.raises(InputError, match="must be an integer"):
        TaskGrid([3], alpha=[20.1]).tasks()

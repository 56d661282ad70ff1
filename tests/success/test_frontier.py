"""Whole frontiers, on real processes. BP decimation ends by itself, so no time limit decides a result."""

import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

import bicolor
from bicolor.cli import commands
from bicolor.success.question import ask
from bicolor.sweep import frontier, local
from bicolor.sweep.folder import opened
from bicolor.sweep.grid import TaskGrid

SMALL = {"K": 4, "N": 60, "algorithms": "bpd", "runs": 16, "time_limit": 600}
FLAGS = "frontier -K 4 -N 60 --algorithms bpd --runs 16 --time-limit 600"


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("frontier")
    return folder, bicolor.frontier(**SMALL, folder=folder, workers=1)


def test_the_table_holds_the_runs_and_each_equals_a_direct_search(finished):
    folder, found = finished
    table, (summary,) = bicolor.read_sweep(folder), bicolor.to_frame(found).itertuples()
    assert 15 < summary.L_half < 22 and (summary.runs, summary.solved) == (16, table.solved.sum())
    assert set(table.method) == {"frontier"} and table.s_star.isna().all()
    assert table.frozen_variables.notna().tolist() == table.solved.tolist()
    for row in table.itertuples():
        graph = bicolor.regular_hypergraph(4, row.L, row.N, row.seed)
        assert bicolor.solve(graph, "bpd", seed=row.seed).violated == row.violated


def test_the_command_reads_the_same_folder(finished):
    folder, found = finished
    (expected,) = found.algorithms
    printed = json.loads(CliRunner().invoke(commands, [*FLAGS.split(), "-o", folder, "--json"]).stdout)
    (entry,) = printed["algorithms"]
    assert (printed["resumed"], printed["computed"], entry["algorithm"]) == (16, 0, "bpd")
    assert (entry["L_half"], entry["L_half_error"]) == (expected.L_half, expected.L_half_error)
    assert entry["points"] == [
        {"L": L, "solved": solved, "runs": runs} for L, solved, runs in expected.points
    ]
    assert (
        f"± {expected.L_half_error:.2g}"
        in CliRunner().invoke(commands, [*FLAGS.split(), "-o", folder]).stdout
    )


def test_with_no_folder_it_resumes_to_the_same_answer_and_then_leaves_nothing(
    finished, tmp_path, monkeypatch
):
    def interrupt(state):
        if state.runs == 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(frontier, "cache_root", lambda: tmp_path)
    with pytest.raises(KeyboardInterrupt):
        bicolor.frontier(**SMALL, workers=1, progress=interrupt)
    found = bicolor.frontier(**SMALL, workers=1)
    assert (found.resumed, found.algorithms) == (5, finished[1].algorithms)
    assert not any((tmp_path / "frontiers").iterdir())


def test_a_script_needs_no_guard_and_poisson_degrees_may_be_fractional(tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import bicolor\n"
        f"found = bicolor.frontier(**{SMALL}, ensemble='poisson', L_max=5.5, folder='runs', workers=2)\n"
        "print(found.algorithms[0].message)"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert done.stderr == "" and "even at L = 5.5" in done.stdout
    assert set(bicolor.read_sweep(tmp_path / "runs").ensemble) == {"poisson"}


def test_on_dask(tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster:
        found = bicolor.frontier(**SMALL, folder=tmp_path, scheduler=cluster.scheduler_address)
    assert sorted(bicolor.read_sweep(tmp_path).seed) == list(range(1, 17))
    assert found.failures == () and 0 < found.algorithms[0].solved < 16


def test_a_run_that_crashes_is_reported_and_is_no_failure_of_the_algorithm(tmp_path, monkeypatch):
    def die(worker, task):
        worker.task = task
        worker.process.kill()

    monkeypatch.setattr(local._Worker, "start", die)
    done = CliRunner().invoke(commands, [*FLAGS.split(), "-o", tmp_path, "--json"])
    printed = json.loads(done.stdout)
    assert (done.exit_code, printed["failed"], printed["algorithms"][0]["points"]) == (3, 4, [])
    assert "lost its worker" in done.stderr


def test_an_ordinary_sweep_shares_no_run_with_a_frontier(tmp_path):
    with opened(tmp_path) as folder:
        planned = frontier.Planner(question := ask(**SMALL), folder).next_task()
        (task,) = TaskGrid([4], [planned.L], None, ["bpd"], N=60, time_limit=600).tasks()
        folder.add(task, [task.settings | {"solved": True, "frozen_variables": 0, "seconds": 1.0}])
        assert planned.settings == task.settings | {"method": "frontier"} and planned not in folder
        assert frontier.Planner(question, folder).results() == []


def test_workers_and_a_scheduler_exclude_each_other():
    with pytest.raises(bicolor.InputError, match="not both"):
        bicolor.frontier(**SMALL, workers=1, scheduler="tcp://127.0.0.1:1")

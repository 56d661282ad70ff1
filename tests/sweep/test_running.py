"""Whole sweeps, on real processes, with real signals."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

import bicolor
from bicolor.inputs import InputError
from bicolor.sweep import local
from bicolor.sweep.folder import opened
from bicolor.sweep.grid import TaskGrid
from bicolor.sweep.run import stream_sweep
from bicolor.sweep.task import LOST, Task

TASKS = TaskGrid([4], [8, 19], [0.5, 1], ["walksat", "planted"], [1, 2], N=40, time_limit=60).tasks()
TASKS = [task for task in TASKS if task.kind == "landscape" or task.L == 8]
# L = 8 is solved at once. L = 60 has no solution, so its search goes on for long.
ENDLESS = "sweep -K 4 -L 8,60 -N 3000 --algorithms walksat --time-limit 1000 --workers 1 --json -o"


def numbers(folder):
    return bicolor.read_sweep(folder).drop(columns="seconds")


def finish(*arguments, **options):
    return list(stream_sweep(*arguments, **options))[-1]


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture(scope="module")
def reference(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reference")
    assert finish(TASKS, folder).computed == len(TASKS)
    return folder


def test_rows_equal_direct_computations(reference):
    table = numbers(reference)
    assert len(table) == len(TASKS)
    (sigma,) = table.query("L == 19 and m == 1").sigma
    assert sigma == pytest.approx(bicolor.complexity(4, 19, 1).points[0].sigma, abs=1e-12)
    graph = bicolor.regular_hypergraph(4, 8, 40, seed=2)
    (s_star,) = table.query("algorithm == 'walksat' and seed == 2").s_star
    assert s_star == bicolor.analyse(graph, bicolor.solve(graph, "walksat", seed=2).colouring).profile.s_star


def test_a_finished_sweep_only_restores_its_table(reference):
    before = (reference / "results.csv").read_bytes()
    (reference / "results.csv").unlink()
    tally = finish(TASKS[:2], reference)
    assert (tally.resumed, tally.computed, (reference / "results.csv").read_bytes()) == (2, 0, before)


def test_a_lost_worker_and_a_faulty_task_cost_nothing_else(reference, tmp_path):
    others = set(multiprocessing.active_children())
    faulty = Task("solve", 4, 9, N=41, algorithm="walksat", seed=1)
    for tally in stream_sweep([*TASKS, faulty], tmp_path, workers=2):
        if tally.computed == 1:
            (set(multiprocessing.active_children()) - others).pop().kill()
    assert numbers(tmp_path).equals(numbers(reference))
    (failure,) = tally.failures
    assert "N = 41 does not work" in failure


def test_a_task_that_kills_every_worker_is_given_up(monkeypatch):
    monkeypatch.setattr(
        local._Worker, "start", lambda self, task: (setattr(self, "task", task), self.process.kill())
    )
    assert [done.failure for done in local.run_locally(TASKS[:2], 1)] == [LOST, LOST]


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_sweep_leaves_no_process_and_resumes(tmp_path, stop):
    command = [sys.executable, "-m", "bicolor", *ENDLESS.split(), str(tmp_path)]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as sweep:
        try:
            wait_for(lambda: any(tmp_path.glob("tasks/*.json")))
            children = psutil.Process(sweep.pid).children()
            (os.kill if stop == signal.SIGKILL else os.killpg)(
                sweep.pid, stop
            )  # a terminal signals the group
            _, said = sweep.communicate(timeout=60)
        finally:
            sweep.kill()
    wait_for(lambda: all(map(has_ended, children)))
    assert sweep.returncode == (130 if stop == signal.SIGINT else -stop) and "Traceback" not in said
    (record,) = tmp_path.glob("tasks/*.json")
    before = record.read_bytes()
    tally = finish(TaskGrid([4], [8, 9], None, ["walksat"], N=3000, time_limit=1000).tasks(), tmp_path)
    assert (tally.resumed, tally.computed, record.read_bytes()) == (1, 1, before)
    assert numbers(tmp_path).L.tolist() == [8, 9]


def test_dask_gives_the_same_numbers_though_it_loses_a_worker(reference, tmp_path):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        for tally in stream_sweep(TASKS, tmp_path, scheduler=cluster.scheduler_address):
            if tally.computed == 1:
                os.kill(cluster.workers[0].pid, signal.SIGKILL)  # its nanny starts another
    assert (tally.computed, tally.failures) == (len(TASKS), ())
    assert numbers(tmp_path).equals(numbers(reference))


def test_a_folder_takes_one_sweep_at_a_time(tmp_path):
    with opened(tmp_path), pytest.raises(InputError, match="Another sweep"):
        finish(TASKS, tmp_path)


def test_somebody_elses_table_is_not_overwritten(tmp_path):
    (tmp_path / "results.csv").write_text("mine")
    with pytest.raises(InputError, match="would be lost"):
        finish(TASKS, tmp_path)
    assert (tmp_path / "results.csv").read_text() == "mine"


def test_a_damaged_record_counts_as_missing_and_a_newer_one_is_refused(tmp_path):
    (tmp_path / "tasks").mkdir()
    (record := tmp_path / "tasks" / f"{TASKS[0].key}.json").write_text('{"format": 1, "ro')
    with opened(tmp_path) as folder:
        assert TASKS[0] not in folder
    record.write_text(json.dumps({"format": 3, "rows": []}))
    with pytest.raises(InputError, match="format 3"):
        finish(TASKS, tmp_path)

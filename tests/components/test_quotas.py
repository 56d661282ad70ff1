import os
import subprocess
import sys
import threading

import pytest
from bicolor.components.machine.ledger import Ledger, ledger_of
from bicolor.components.machine.scheduler import Request, Runs, Scheduler

from bicolor.numerics.cores import usable_cores


@pytest.mark.parametrize(
    ("files", "limited"),
    [
        ({"cpu.max": "50000 100000"}, True),
        ({"cpu.max": "max 100000"}, False),
        ({"cpu/cpu.cfs_quota_us": "100000", "cpu/cpu.cfs_period_us": "100000"}, True),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, False),
    ],
)
def test_cores_follow_the_container_and_the_affinity_mask(files, limited, tmp_path, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: {0, 4, 5}, raising=False)
    (tmp_path / "cpu").mkdir()
    for name, text in files.items():
        (tmp_path / name).write_text(text + "\n")
    assert usable_cores(tmp_path) == (1 if limited else 3)


def test_memory_held_by_another_process_makes_a_run_wait_until_that_process_ends(tmp_path):
    woken = threading.Event()
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        Ledger(tmp_path, other.pid).declare("memory", 70)
        page = Runs(Scheduler(1, memory=100, ledger=Ledger(tmp_path)), woken.set)
        page.want({"run": Request(iter, ("a",), memory=40)})
        assert page.states()["run"].queue_place == 1
        other.communicate(b"\n")
    while not page.states()["run"].done:
        assert woken.wait(30)
        woken.clear()
    assert page.states()["run"].snapshot == "a"


def test_a_ledger_that_others_can_write_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    ledger_of(7).folder.chmod(0o777)
    with pytest.raises(PermissionError, match="open to another user"):
        ledger_of(7)

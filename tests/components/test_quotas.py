import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest
from bicolor.components.machine import quotas
from bicolor.components.machine.ledger import Ledger, family_ledger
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
    tmp_path.chmod(0o700)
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


def test_a_ledger_is_not_used_once_others_can_write_it_and_comes_back_if_it_is_removed(tmp_path, caplog):
    ledger = Ledger(folder := tmp_path / "ledger")
    ledger.declare("pages", 3)
    folder.chmod(0o777)
    assert not ledger.put("held", b"private")
    assert list(ledger.users("pages")) == []
    assert [path.name for path in folder.iterdir()] == [f"pages.{os.getpid()}"]
    assert len(caplog.records) == 1
    shutil.rmtree(folder)
    ledger.declare("pages", 3)
    assert list(ledger.users("pages")) == [(os.getpid(), 3)]


def test_each_server_has_a_folder_of_its_own_name():
    script = "from bicolor.components.machine.ledger import *; print(family_ledger().folder)"
    other = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert family_ledger().folder == family_ledger().folder != Path(other.stdout.strip())


def test_a_ledger_works_on_a_disk_with_no_locks(tmp_path, monkeypatch):
    def refuse(*arguments, **options):
        raise NotImplementedError

    monkeypatch.setattr("filelock.FileLock.acquire", refuse)
    with (ledger := Ledger(tmp_path)).locked():
        ledger.declare("memory", 5)
    assert list(ledger.users("memory")) == [(os.getpid(), 5)]


def test_an_allowance_comes_back_with_time_but_never_past_its_burst(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(quotas, "time", SimpleNamespace(monotonic=lambda: now[0]))
    allowance = quotas.Allowance(3, 2)
    for moment, granted in ((0, 3), (1, 2), (100, 3)):
        now[0] = moment
        assert sum(allowance.spend() for _ in range(10)) == granted

import json
import subprocess
import sys
import time

import psutil
import pytest

import bicolor

MINE = """
import os, pathlib, numpy as np
import bicolor
print("loaded")

def borrowed(graph, rng, fails=False):
    print("chatter")
    if fails:
        return [0] * graph.N
    return bicolor.solve(graph, "walksat")

def stuck(graph, rng):
    pathlib.Path(__file__).with_name("pid").write_text(f"{os.getpid()} {os.getppid()}\\n")
    while True:
        pass

def broken(graph, rng):
    return graph.colours
"""
SMALL = ["-K", "4", "-L", "4", "-N", "40"]


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    return tmp_path / "mine.py"


def command(*words):
    return [sys.executable, "-m", "bicolor", *map(str, words), "--json"]


def run(*words):
    done = subprocess.run(command(*words), capture_output=True, text=True, timeout=300, check=False)
    return done.returncode, json.loads(done.stdout), done.stderr


def running(mine):
    found = [
        psutil.Process(pid)
        for pid in map(int, mine.with_name("pid").read_text().split())
        if psutil.pid_exists(pid)
    ]
    return [each for each in found if each.status() != psutil.STATUS_ZOMBIE]


def test_compare_fails_only_the_run_that_raises():
    unlucky = bicolor.regular_hypergraph(4, 4, 40, seed=2).members.tolist()

    def picky(graph, rng, noise=0.1):
        assert graph.members.tolist() != unlucky and noise == 0.25
        return bicolor.solve(graph, "walksat")

    before = set(psutil.Process().children(recursive=True))
    with pytest.warns(UserWarning, match=r"(?s)seed 2: picky raised AssertionError.*assert graph.members"):
        frame = bicolor.compare(4, 4, 40, [picky, "walksat", "planted"], runs=3, noise=0.25, workers=1)
    assert frame.algorithm.tolist() == ["picky", "walksat", "planted"] * 3
    assert frame.error.tolist() == (~frame.solved).tolist() == frame.s_star.isna().tolist()
    assert frame.index[frame.error].tolist() == [3]
    assert set(psutil.Process().children(recursive=True)) <= before


def test_the_compare_command_outlasts_a_function_that_hangs_and_one_that_raises(mine):
    names = ",".join(f"{mine}:{name}" for name in ("stuck", "broken", "borrowed"))
    status, result, said = run(
        "compare", *SMALL, "--algorithms", names, "--runs", 1, "--time-limit", 1.5, "--set", "fails=True"
    )
    assert [(row["algorithm"], row["timed_out"], row["error"], row["solved"]) for row in result["runs"]] == [
        ("stuck", True, False, False),
        ("broken", False, True, False),
        ("borrowed", False, False, False),
    ]
    assert status == 3 and 'File "mine.py", line 18, in broken\n    return graph.colours' in said
    assert not running(mine)


def test_nothing_outlives_a_killed_sweep(mine):
    sweep = subprocess.Popen(
        command("sweep", *SMALL, "--algorithms", f"{mine}:stuck", "-o", mine.with_name("out"))
    )
    try:
        while not (mine.with_name("pid").exists() and mine.with_name("pid").read_text().endswith("\n")):
            assert sweep.poll() is None
            time.sleep(0.02)
        left = running(mine)
    finally:
        sweep.kill()
        sweep.wait()
    deadline = time.monotonic() + 60
    while running(mine) and time.monotonic() < deadline:
        time.sleep(0.02)
    assert len(left) == 2 and not running(mine)


def test_a_sweep_resumes_until_the_code_changes(mine):
    out = mine.with_name("out")
    words = ["sweep", *SMALL, "--algorithms", f"{mine}:borrowed,planted", "--workers", 1, "-o", out]
    assert run(*words)[1]["computed"] == 2 and bicolor.read_sweep(out).solved.all()
    assert run(*words)[1]["computed"] == 0
    mine.write_text(MINE.replace("fails=False", "fails=True"))
    assert run(*words)[1]["computed"] == 1
    assert bicolor.read_sweep(out)[["algorithm", "solved"]].to_numpy().tolist() == [
        ["borrowed", False],
        ["planted", True],
    ]
    assert len(list((out / "superseded").iterdir())) == 1


def test_a_frontier_of_a_closure_on_processes_and_on_dask(tmp_path):
    import distributed

    last = 9

    def limited(graph, rng):
        return bicolor.solve(graph, "walksat") if graph.degrees[0] <= last else [0] * graph.N

    found = bicolor.frontier(4, 40, limited, runs=16, time_limit=60, workers=1, folder=tmp_path)
    (estimate,) = found.algorithms
    assert estimate.algorithm == "limited" and estimate.L_half == pytest.approx(9.5, abs=1)
    assert "limited" in found._repr_html_() and len(repr(found)) < 100
    settings = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None, "host": "127.0.0.1"}
    with distributed.LocalCluster(**settings) as cluster:
        more = bicolor.frontier(
            4, 40, limited, runs=18, time_limit=60, scheduler=cluster.scheduler_address, folder=tmp_path
        )
    assert (more.resumed, more.runs, more.failures) == (16, 18, ())

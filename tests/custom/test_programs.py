import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from bicolor.custom import guardian
from bicolor.custom.base import AlgorithmError
from bicolor.custom.program import external
from bicolor.ensemble import regular_hypergraph
from bicolor.hypergraph import Hypergraph, with_random_signs
from bicolor.inputs import InputError
from bicolor.solvers.driver import stream_search

PAIR = Hypergraph.from_edges([["b", "a"]])
FANO = Hypergraph.from_edges([[i, (i + 1) % 7, (i + 3) % 7] for i in range(7)])
needs_cadical = pytest.mark.skipif(not shutil.which("cadical"), reason="cadical is not installed")


def run(program, graph=PAIR, **settings):
    return list(stream_search(graph, program, **settings))[-1]


def python(code, *arguments):
    return external([sys.executable, "-S", "-c", code, "{}", *arguments], name="mock")


@needs_cadical
@pytest.mark.parametrize("signed", [False, True])
def test_a_real_solver_solves(signed):
    graph = regular_hypergraph(4, 12, 200)
    graph = with_random_signs(graph, 1) if signed else graph
    cadical = external("cadical --seed={seed} {}")
    assert cadical.__name__ == "cadical" and run(cadical, graph, seed=3).solved


@needs_cadical
def test_no_solution_is_only_the_programs_claim():
    found = run(external("cadical {}"), FANO)
    assert "cadical claims" in found.failure and not (found.impossible or found.solved or found.timed_out)


@pytest.mark.parametrize(
    ("printed", "failure"),
    [
        ("c hello\ns SATISFIABLE\nv 1\nv -2 0", ""),
        ("SAT\n-1 2 0", ""),
        ("s SATISFIABLE\nv 1 2 0", "the answer of mock is no solution"),
        ("s UNKNOWN", "mock gave up"),
    ],
)
def test_an_answer_is_verified(printed, failure):
    found = run(python(f"print({printed!r})"))
    assert (found.solved, found.failure) == (not failure, failure)


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        ("print('s SATISFIABLE')", "gave no colouring.*Expected"),
        ("print('v 1 -2 3 0')", "variable 3"),
        ("raise SystemExit('no such flag')", "(?s)exit status 1.*no such flag"),
    ],
)
def test_a_program_that_gives_no_answer_is_quoted(code, cause):
    with pytest.raises(AlgorithmError, match=cause):
        run(python(code))


def test_the_seed_is_passed_and_no_shell_reads_the_command():
    with pytest.raises(AlgorithmError, match=r"\['-s=7', '\$HOME;', '\*'\]"):
        run(python("import sys; sys.exit(str(sys.argv[2:]))", "-s={seed}", "$HOME;", "*"), seed=7)


def test_a_program_that_prints_for_ever_is_ended_at_the_limit():
    before = set(psutil.Process().children(recursive=True))
    found = run(python("while True: print('c', 'x' * 1000)"), time_limit=0.3)
    assert (found.timed_out, found.seconds) == (True, 0.3)
    assert set(psutil.Process().children(recursive=True)) <= before


def test_a_closed_search_leaves_neither_process_nor_file(tmp_path):
    note = tmp_path / "note"
    code = "import os, sys, time; print(os.getpid(), sys.argv[1], file=open(sys.argv[2], 'w'), flush=True)"
    search = stream_search(PAIR, python(code + "; time.sleep(600)", str(note)))
    next(_ for _ in search if note.exists() and note.read_text().endswith("\n"))
    pid, file = note.read_text().strip().split(" ", 1)
    assert Path(file).exists()
    search.close()
    assert not psutil.pid_exists(int(pid)) and not Path(file).parent.exists()


def test_without_process_groups_the_guardian_ends_the_tree_by_taskkill(monkeypatch):
    child, calls = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]), []
    monkeypatch.delattr("os.killpg")
    monkeypatch.setattr(subprocess, "run", lambda command, **_: calls.append(command))
    guardian.end(child)
    assert child.wait(60) and calls == [["taskkill", "/F", "/T", "/PID", str(child.pid)]]


def test_the_digest_follows_a_script_that_the_command_names(tmp_path):
    codes = set()
    for text in ("pass", "print()"):
        (tmp_path / "solver.py").write_text(text)
        codes.add(external([sys.executable, tmp_path / "solver.py", "{}"]).code)
    assert len(codes) == 2


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "needs {}"),
        ("cadical", "needs {}"),
        ("no-such-solver {}", "no program"),
        ("a '{}", "split"),
        (3, "split"),
    ],
)
def test_a_bad_command_is_refused_at_once(command, cause):
    with pytest.raises(InputError, match=cause):
        external(command)

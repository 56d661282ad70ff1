"""Each test here fails if an internal of numba that the kernels rest on goes away."""

import errno
import gc
import os
import subprocess
import sys
import types
from pathlib import Path

import filelock
import numba
import numpy as np
import pytest
from numba.core import event

import bicolor
from bicolor.numerics import compilations, jit, machine_code
from bicolor.numerics.compilations import is_compiling, running_time
from bicolor.numerics.fingerprint import source_digest


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "cache_root", lambda: tmp_path)


def double(x):
    return 2 * x


def zeros(size):
    return np.zeros(size)


class Watch(event.Listener):
    """Calls a function in the middle of each compilation."""

    def __init__(self, call):
        self.call = call

    def on_start(self, event):
        self.call()

    def on_end(self, event):
        pass


def compilations_in_a_call(function=double, argument=2):
    compiled = jit.bare(function)
    assert compiled(argument) == function(argument)
    return len(compiled.stats.cache_misses)


def test_kernels_are_cached_under_the_digest_of_their_source(tmp_path):
    assert [compilations_in_a_call(argument=x) for x in (2, 2, 2.5, 3, 3.5)] == [1, 0, 1, 0, 0]
    assert [path.parent for path in tmp_path.rglob("*.code")] == [tmp_path / source_digest(__name__)] * 2


def test_closures_are_cached_by_their_values():
    def times(factor):
        return lambda x: factor * x

    assert [compilations_in_a_call(times(factor)) for factor in (2, 3, 2)] == [1, 1, 0]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:10],
        lambda data: data[: len(data) // 2],
        lambda data: bytes(len(data)),
        lambda data: data.replace(b"\x7fELF", b"\x7fELV").replace(b"double", b"doublE"),
    ],
)
def test_a_damaged_file_costs_one_compilation_and_is_then_whole(tmp_path, damage):
    compilations_in_a_call()
    [file] = tmp_path.rglob("*.code")
    file.write_bytes(damage(file.read_bytes()))
    assert [compilations_in_a_call(), compilations_in_a_call()] == [1, 0]


@pytest.mark.parametrize("fault", [errno.ENOSPC, errno.EROFS, errno.EACCES])
def test_a_disk_that_takes_no_more_costs_only_time_and_keeps_no_scraps(tmp_path, monkeypatch, fault):
    def write_half(path, data):
        with path.open("wb") as file:
            file.write(data[: len(data) // 2])
        raise OSError(fault, os.strerror(fault))

    monkeypatch.setattr(Path, "write_bytes", write_half)
    assert [compilations_in_a_call(), compilations_in_a_call()] == [1, 1]
    assert {path.suffix for path in tmp_path.rglob("*.*")} <= {".lock"}


def test_a_file_in_the_place_of_a_folder_and_the_reverse_cost_only_time(tmp_path):
    folder = tmp_path / source_digest(__name__)
    folder.touch()
    assert compilations_in_a_call() == 1
    folder.unlink()
    compilations_in_a_call()
    for file in list(folder.iterdir()):
        file.unlink()
        file.mkdir()
    assert compilations_in_a_call() == 1


def test_a_users_own_compilation_is_left_alone():
    seen = []
    with event.install_listener(
        "numba:compile", Watch(lambda: seen.append((is_compiling(), gc.isenabled())))
    ):
        numba.njit(double)(2)
    assert seen == [(False, True)]


def test_kernels_work_with_no_cache_folder(tmp_path, monkeypatch):
    monkeypatch.setattr(jit, "cache_root", lambda: None)
    assert jit.kernel(double)(2) == 4
    assert not list(tmp_path.iterdir())


def test_a_bare_kernel_has_no_reference_counts_and_so_cannot_allocate():
    with pytest.raises(numba.TypingError, match="zeros"):
        jit.bare(zeros)(2)
    assert jit.kernel(zeros)(2).tolist() == [0, 0]


def test_a_kernel_is_locked_while_it_compiles_and_not_after():
    compiled, seen = jit.bare(double), []

    def is_locked():
        try:
            with filelock.FileLock(compiled.stored.lock_file, timeout=0):
                return False
        except filelock.Timeout:
            return True

    with event.install_listener("numba:compile", Watch(lambda: seen.append(is_locked()))):
        compiled(2)
    assert (seen, is_locked()) == ([True], False)


def test_a_lock_that_is_never_released_does_not_stop_a_kernel(monkeypatch):
    monkeypatch.setattr(machine_code, "_LONGEST_WAIT", 0.01)
    compiled = jit.bare(double)
    with filelock.FileLock(compiled.stored.lock_file):
        assert compiled(2) == 4
    assert not is_compiling()


def test_processes_that_start_together_compile_each_signature_once(tmp_path):
    (tmp_path / "both.py").write_text("""
import sys
from bicolor.numerics.jit import bare
@bare
def half(x):
    return x / 2
print(flush=True)
sys.stdin.readline()
assert [half(x) for x in eval(sys.argv[1])] == [x / 2 for x in eval(sys.argv[1])]
print(len(half.stats.cache_misses))
""")
    settings = {"NUMBA_CACHE_DIR": str(tmp_path), "PYTHONPATH": str(Path(bicolor.__file__).parents[1])}
    options = {
        "env": os.environ | settings,
        "stdin": subprocess.PIPE,
        "stdout": subprocess.PIPE,
        "bufsize": 0,
    }
    processes = [
        subprocess.Popen([sys.executable, tmp_path / "both.py", values], **options)
        for values in ("3, 5.0, 1j", "5.0, 3, 1j")
    ]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.write(b"\n")
    assert sum(int(process.communicate()[0]) for process in processes) == 3


def test_compiling_is_reported_and_kept_off_the_clock(monkeypatch):
    now, seen = [0.0], []
    monkeypatch.setattr(compilations, "time", types.SimpleNamespace(perf_counter=lambda: now[0]))

    def compile_for_an_hour():
        seen.append((is_compiling(), gc.isenabled()))
        now[0] += 3600

    monkeypatch.setattr(compilations, "_waits", compilations._Waits())
    with event.install_listener("numba:compile", Watch(compile_for_an_hour)):
        jit.bare(double)(2)
    now[0] += 5
    assert (running_time(), seen, is_compiling(), gc.isenabled()) == (5, [(True, False)], False, True)


def test_ctrl_c_in_a_kernel_that_returns_arrays_raises_and_does_not_crash():
    script = """
import os, signal, threading
import numpy as np
from bicolor.numerics.jit import kernel

@kernel
def slow(size):
    values = np.empty(size)
    for place in range(size):
        values[place] = np.sin(place)
    return values, values

slow(1)
for attempt in range(30):
    try:
        threading.Timer(0.01 + attempt / 1000, os.kill, (os.getpid(), signal.SIGINT)).start()
        while True:
            slow(300_000)
    except KeyboardInterrupt:
        print("heard")
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stdout.count("heard")) == (0, 30)

"""What Windows, macOS and network disks refuse, by simulation."""

import errno
import json
import os
import subprocess
import sys
from pathlib import Path

import filelock
import pytest

from bicolor.cli import main
from bicolor.formats import InputWarning
from bicolor.formats.files import write_atomically
from bicolor.inputs import InputError
from bicolor.sweep.folder import TABLE, newest_table, opened
from bicolor.sweep.table import read_table

ROW = {"kind": "landscape", "K": 4, "L": 19}


@pytest.fixture
def held(monkeypatch):
    """The names of the files that a spreadsheet holds open."""
    names, replace = {TABLE}, Path.replace

    def refusing(source, target):
        if Path(target).name in names:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", refusing)
    return names


def failing(number):
    def call(*arguments, **keywords):
        raise OSError(number, os.strerror(number))

    return call


def test_a_sweep_ends_well_though_its_table_is_held_open(tmp_path, held, monkeypatch, capsys):
    def sweep():
        monkeypatch.setattr(sys, "argv", f"bicolor sweep -K 4 -L 19 --m 1 --workers 1 -o {tmp_path}".split())
        with pytest.raises(SystemExit, match="0"):
            main()
        return capsys.readouterr().err

    assert sweep().startswith("Note: another program holds")
    spare = newest_table(tmp_path)
    assert spare.name != TABLE and len(read_table(data := spare.read_bytes())) == 1
    held.clear()
    assert (sweep(), newest_table(tmp_path).name, spare.exists()) == ("", TABLE, False)
    assert (tmp_path / TABLE).read_bytes() == data


def test_with_the_spare_held_too_the_warning_says_to_run_again(tmp_path, held):
    held.add("results-newer.csv")
    with pytest.warns(InputWarning, match="run again"), opened(tmp_path) as folder:
        folder.write_table()


def test_any_other_file_that_is_held_open_keeps_its_content(tmp_path, held):
    (path := tmp_path / TABLE).write_bytes(b"old")
    with pytest.raises(InputError, match="hold it open"):
        write_atomically(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")


@pytest.mark.parametrize("number", [errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_disk_with_no_locks_and_no_fsync_takes_a_sweep(tmp_path, monkeypatch, number):
    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", failing(number))
    monkeypatch.setattr(os, "fsync", failing(errno.EINVAL))
    with pytest.warns(InputWarning, match="no locks"), opened(tmp_path) as folder:
        folder.rows["a"] = [ROW]
        folder.write_table()
    assert len(read_table((tmp_path / TABLE).read_bytes())) == 1


def test_a_lock_that_cannot_be_made_for_another_cause_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(filelock.FileLock, "acquire", failing(errno.ENOSPC))
    with pytest.raises(InputError, match="No space left"), opened(tmp_path):
        pass


NO_POSIX = """
import os, signal, warnings
for name in ("fork", "register_at_fork", "killpg", "setsid", "nice", "setpriority", "sched_getaffinity"):
    vars(os).pop(name, None)
for name in ("SIGALRM", "SIGHUP", "SIGPIPE", "setitimer", "pthread_kill"):
    vars(signal).pop(name, None)
warnings.filterwarnings("error", category=EncodingWarning, module="bicolor")
"""


def test_the_commands_need_neither_posix_calls_nor_a_utf_8_locale(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(NO_POSIX)
    (tmp_path / "a.csv").write_text("Σ,Zoé\nZoé,Cy\nCy,Σ\n", encoding="utf-8")
    (tmp_path / "mine.py").write_text(
        "def plain(graph, rng):  # Σ\n    return [0] * graph.N\n", encoding="utf-8"
    )
    paths = os.pathsep.join([str(tmp_path), str(Path(__file__).parents[2])])
    locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONWARNDEFAULTENCODING": "1"}

    def run(line):
        command, settings = [sys.executable, "-m", "bicolor", *line.split()], locale | {"PYTHONPATH": paths}
        done = subprocess.run(command, cwd=tmp_path, env=os.environ | settings, capture_output=True)
        assert b"Traceback" not in done.stderr
        return done.stdout.decode()

    assert "line 3: Cy, Σ" in run("solve a.csv --algorithm exact -o a.sol.csv")
    assert json.loads(run("solve a.csv --algorithm mine.py:plain --json"))["violated"] == 3
    assert json.loads(run("sweep -K 4 -L 19 --m 1 --workers 1 -o runs --json"))["computed"] == 1

import os
import subprocess
import sys

import pytest

from bicolor.cli import instances, main


@pytest.mark.parametrize(
    ("fault", "status", "words"),
    [
        (EOFError("Ran out of input"), 70, "Internal error"),
        (KeyError("link"), 70, "KeyError: 'link'"),
        (OSError(28, "No space left on device"), 2, "No space left"),
        (MemoryError(), 2, "not enough memory"),
        (KeyboardInterrupt(), 130, "Stopped."),
    ],
)
def test_no_failure_exits_as_if_no_colouring_was_found(fault, status, words, tmp_path, monkeypatch, capsys):
    def fail(*arguments, **keywords):
        raise fault

    (tmp_path / "a.txt").write_text("a b c\n")
    monkeypatch.setattr(instances.solve, "callback", fail)
    monkeypatch.setattr(sys, "argv", ["bicolor", "solve", str(tmp_path / "a.txt")])
    with pytest.raises(SystemExit) as stop:
        main()
    assert stop.value.code == status and words in capsys.readouterr().err


def test_a_reader_that_goes_away_ends_a_command_quietly(tmp_path):
    (tmp_path / "a.txt").write_text("a b c\n")
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "bicolor", "info", tmp_path / "a.txt", "--json"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_redirected_output_is_utf_8_whatever_the_code_page(tmp_path):
    (tmp_path / "a.txt").write_text("Σ\nb c\n", encoding="utf-8")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [sys.executable, "-m", "bicolor", "info", tmp_path / "a.txt"]
    done = subprocess.run(command, env=ascii_only, capture_output=True)
    assert done.returncode == 0 and "'Σ'" in (done.stdout + done.stderr).decode()

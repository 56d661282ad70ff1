import signal
import subprocess
import sys
import time

import psutil
import pytest

from bicolor.ensemble import regular_hypergraph
from bicolor.formats import write_hypergraph


@pytest.mark.parametrize(
    "line",
    [
        "landscape -K 6 -L 121 --method population --population 1000000",
        "solve hard.hgr -o found.sol",
        "complexity hard.hgr",
        "compare -K 4 -L 30 -N 4000 --algorithms auto,sa --runs 9 --one-hypergraph",
    ],
)
def test_ctrl_c_ends_a_command_that_would_take_minutes(line, tmp_path):
    write_hypergraph(regular_hypergraph(4, 21, 8000), tmp_path / "hard.hgr")
    command = [sys.executable, "-m", "bicolor", *line.split()]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        try:
            while process.poll() is None and psutil.Process(process.pid).cpu_times().user < 4:
                time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            assert (process.wait(90), process.stderr.read().strip()) == (130, "Stopped.")
        finally:
            process.kill()
    assert [path.name for path in tmp_path.iterdir()] == ["hard.hgr"]

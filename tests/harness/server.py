"""A server of our own on loopback, for the tests and the benchmarks."""

import contextlib
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import psutil

ROOT = Path(__file__).parents[2]
SERVE = (sys.executable, "-m", "bicolor", "serve", "--workers", "1")
PANEL_SERVE = (sys.executable, "-m", "panel", "serve", "app.py", "--address", "127.0.0.1")


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen
    port: int
    log: Path

    @property
    def address(self):
        return f"http://localhost:{self.port}/"

    def complaints(self):
        """The lines of its log that speak of a failure."""
        words = ("Traceback", "Error", "ERROR", "xception", "Failed", "failed")
        return [line for line in self.log.read_text().splitlines() if any(word in line for word in words)]


def helpers(server, word):
    """The server's descendants with a word in their command."""
    found = []
    for child in psutil.Process(server.process.pid).children(recursive=True):
        try:
            found += [child] * any(word in part for part in child.cmdline())
        except psutil.NoSuchProcess:
            continue
    return found


def have_ended(processes):
    try:
        return all(not each.is_running() or each.status() == psutil.STATUS_ZOMBIE for each in processes)
    except psutil.NoSuchProcess:
        return False


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def serving(command=SERVE, cwd=ROOT, port=None, **environment):
    """Run ``COMMAND --port P``. Its log is printed at the end, so a failing test shows it."""
    port = port or free_port()
    command = [*map(str, command), "--port", str(port)]
    with tempfile.NamedTemporaryFile("w") as log:
        process = subprocess.Popen(
            command, cwd=cwd, env=os.environ | environment, stdout=log, stderr=log, start_new_session=True
        )
        server = Server(process, port, Path(log.name))
        try:
            _wait_for(server)
            yield server
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)  # with its workers
            process.wait()
            print(server.log.read_text(), end="", file=sys.stderr)


def _wait_for(server):
    for _ in range(2400):
        assert server.process.poll() is None, "the server ended"
        with contextlib.suppress(OSError):
            socket.create_connection(("127.0.0.1", server.port), timeout=5).close()
            return
        time.sleep(0.05)
    raise TimeoutError("the server did not start")

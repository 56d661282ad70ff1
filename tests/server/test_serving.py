"""The ways to start and stop a server, and its quotas across processes."""

import asyncio
import contextlib
import shutil
import signal
import ssl
import subprocess
import sys
import urllib.request
from types import SimpleNamespace

import psutil
import pytest
from click.testing import CliRunner

from bicolor.cli import commands
from bicolor.cli.serve import _hosts
from bicolor.inputs import InputError
from tests.harness.client import Client, eventually, run
from tests.harness.server import PANEL_SERVE, SERVE, have_ended, helpers, serving

SMALL = {"method": "quadrature", "K": 4, "L": 17, "N": 400}
TWO_WORKERS = (*SERVE, "--workers", "2")
EDGES = b"".join(b"%d %d %d\n" % (v, v + 1, v + 2) for v in range(1, 300))
# Panel and its libraries have chosen their ways by now, so only bicolor meets the lack.
LIKE_WINDOWS = """
import os, signal, sys, panel
from bicolor.cli import main
for name in "fork getuid kill killpg register_at_fork sched_getaffinity".split():
    delattr(os, name)
del signal.SIGKILL
main()
"""


async def solve_on(address, **options):
    page = await Client().open(address, **SMALL, **options)
    await page.until(lambda: (4, 17) in page.curves and page.value("facts")["has_runs"])
    return page


async def upload_to(page):
    await page.upload("hypergraph", "edges.txt", EDGES, piece=150)
    await page.until(lambda: page.value("facts")["has_graph"])


def workers_of(server):
    return [child for child in psutil.Process(server.process.pid).children() if "serve" in child.cmdline()]


@pytest.mark.parametrize(
    ("flags", "path"),
    [
        ("--num-procs 2 --prefix /lab --session-ids signed", "lab/app"),
        ("--num-threads 4 --warm --unused-session-lifetime 200 --check-unused-sessions 100", "app"),
        ("--dev", "app"),
    ],
)
def test_panels_own_flags_work_even_for_a_browser_that_connects_late(flags, path, tmp_path):
    async def visit(server):
        page = await solve_on(server.address + path, delay=1)
        await page.set(view="data")
        await upload_to(page)
        assert await page.download("hypergraph", "copy.txt") == EDGES  # its pieces were taken in order
        await page.send("piece", name="a.txt", data="A" * 1_100_000, first=True)
        await page.until(lambda: "may have 1 MB" in page.notice)

    with serving([*PANEL_SERVE, *flags.split()], BOKEH_SECRET_KEY="k" * 32, TMPDIR=str(tmp_path)) as server:
        run(visit(server))
        assert server.complaints() == []


@pytest.mark.parametrize(
    ("command", "stop"),
    [
        ((sys.executable, "-c", LIKE_WINDOWS, "serve"), signal.SIGINT),
        (TWO_WORKERS, signal.SIGTERM),
    ],
    ids=("with no fork", "with two workers"),
)
def test_it_listens_on_loopback_and_a_signal_stops_it_in_mid_computation(command, stop, tmp_path):
    async def visit(server):
        page = await Client().open(server.address + "lab/", K=4, L=22, N=3000, algorithm="exact")
        await page.send("find")
        await eventually(lambda: helpers(server, "cdcl.py"))
        workers, solvers = workers_of(server), helpers(server, "cdcl.py")
        assert len(workers) == (2 if command is TWO_WORKERS else 0)
        sockets = psutil.Process(server.process.pid).net_connections()
        assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]
        server.process.send_signal(stop)
        assert server.process.wait(30) == 0
        assert not any(worker.is_running() for worker in workers)
        await eventually(lambda: have_ended(solvers))

    with serving([*command, "--prefix", "lab/"], TMPDIR=str(tmp_path)) as server:
        run(visit(server))
        assert server.complaints() == []
    assert list(tmp_path.iterdir()) == []


@contextlib.contextmanager
def suspended(worker):
    """Then the other worker must answer."""
    worker.suspend()
    try:
        yield
    finally:
        worker.resume()


def test_seats_count_across_workers_a_page_finds_its_results_in_either_and_orphans_end(tmp_path):
    async def visit(address, first, second):
        with suspended(second):
            page = await solve_on(address)
            await upload_to(page)
            runs = await page.download("Runs", "runs.csv")
        with suspended(first):
            assert "The lab is full" in front_page(address)
        page.close()
        await eventually(lambda: "The lab is full" not in front_page(address))
        with suspended(first):  # these have their pages before the seat is taken again
            later = await Client().connect(address)
            back = await Client(page.page).connect(address)
        with suspended(second):
            again = await Client(page.page).connect(address)
        for each in (back, again):  # the first finds its connection closed, the second still open
            await each.hello(again=True, **SMALL)
            assert await each.download("Runs", "runs.csv") == runs
            assert each.value("facts")["has_graph"] and not each.notice
        await later.greet(view="data")
        assert "The lab is full" in later.status
        again.close()
        await later.until(lambda: later.status == "Up to date.")

    command = [*PANEL_SERVE, "--num-procs", "2"]
    with serving(command, BICOLOR_MAX_PAGES="1", TMPDIR=str(tmp_path)) as server:
        run(eventually(lambda: len(workers_of(server)) == 2))
        run(visit(server.address + "app", *(workers := workers_of(server))))
        server.process.kill()
        run(eventually(lambda: have_ended(workers)))
        assert server.complaints() == []
    assert list(tmp_path.iterdir()) == []


def front_page(address):
    with urllib.request.urlopen(address, timeout=60) as answer:
        return answer.read().decode().partition("<script")[0]


COUNTING = """
import gc, signal
from bicolor.cli import main
from bicolor.components import server
from bicolor.components.serving import visits

def count(*_):
    gc.collect()
    print(sum(type(each).__name__ in ("Lab", "Holdings") for each in gc.get_objects()), "kept", flush=True)

server.UNUSED_SESSION, visits._GRACE = 0.2, 0.5
signal.signal(signal.SIGUSR1, count)
main()
"""


def test_closed_pages_and_what_they_held_are_freed():
    async def kept(server):
        lines = len(server.log.read_text().splitlines())
        server.process.send_signal(signal.SIGUSR1)
        await eventually(lambda: server.log.read_text().count("\n") > lines)
        return int(server.log.read_text().split()[-2])

    async def visit(server):
        pages = [await solve_on(server.address) for _ in range(2)]
        await pages[0].set(view="algorithms")
        await pages[0].until(lambda: "Complexity" in pages[0].panes)
        await pages[1].set(view="data")
        await upload_to(pages[1])
        assert await kept(server) >= 4
        for page in pages:
            page.close()
        async with asyncio.timeout(60):
            while await kept(server):
                await asyncio.sleep(1)

    with serving([sys.executable, "-c", COUNTING, "serve", "--workers", "1"]) as server:
        run(visit(server))


def test_macos_gets_one_worker_and_a_system_with_no_fork_refuses_more(monkeypatch):
    counts = []
    monkeypatch.setattr("bicolor.components.server.run_server", lambda where, count, *_: counts.append(count))
    monkeypatch.setattr("bicolor.numerics.cores.CORES", 8)
    for system in ("linux", "darwin"):
        monkeypatch.setattr(sys.modules["bicolor.cli.serve"], "sys", SimpleNamespace(platform=system))
        CliRunner().invoke(commands, ["serve"], catch_exceptions=False)
    assert counts == [4, 1]
    monkeypatch.delattr("os.fork")
    with pytest.raises(InputError, match="cannot fork"):
        CliRunner().invoke(commands, ["serve", "--workers", "2"], catch_exceptions=False)


@pytest.mark.skipif(not shutil.which("openssl"), reason="needs openssl to make a certificate")
def test_it_serves_https(tmp_path):
    key, certificate = tmp_path / "key.pem", tmp_path / "certificate.pem"
    request = (
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    )
    subprocess.run([*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    with serving([*SERVE, "--ssl-certfile", certificate, "--ssl-keyfile", key]) as server:
        trusting = ssl.create_default_context(cafile=certificate)
        with urllib.request.urlopen(server.address.replace("http", "https"), context=trusting) as answer:
            assert b'"token"' in answer.read()


@pytest.mark.parametrize(
    ("origin", "hosts"),
    [
        ("http://Lab.example.org:5006", ["lab.example.org:5006"]),
        ("https://lab.example.org/course/", ["lab.example.org"]),
        ("lab.example.org:443", ["lab.example.org:443", "lab.example.org"]),
        ("*", ["*"]),
    ],
)
def test_an_origin_may_be_typed_as_an_address(origin, hosts):
    assert _hosts(origin) == hosts


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--origin ftp://a:b", "give HOST"),
        ("--workers 0", "from 1 to"),
        ("--prefix a?b", "give a path"),
        ("--password users.json", "no such file"),
        ("--password /etc/bicolor/users", "no such file"),
        ("--password tests/users", "no such file"),
        ("--password pyproject.toml", "users and their passwords"),
        ("--ssl-certfile pyproject.toml", "not a matching pair"),
    ],
)
def test_a_bad_option_is_refused_before_anything_starts(arguments, cause):
    with pytest.raises(InputError, match=cause):
        CliRunner().invoke(commands, ["serve", *arguments.split()], catch_exceptions=False)

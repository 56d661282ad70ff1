"""The ways to start and stop a server, and its quotas across processes."""

import asyncio
import shutil
import signal
import ssl
import subprocess
import urllib.request

import psutil
import pytest
from click.testing import CliRunner

from bicolor.cli import commands
from bicolor.cli.serve import _hosts
from bicolor.inputs import InputError
from tests.harness.client import Client, run
from tests.harness.server import PANEL_SERVE, SERVE, serving

SMALL = {"method": "quadrature", "K": 4, "L": 17, "N": 400}
TWO_WORKERS = (*SERVE, "--workers", "2")


async def solve_on(address, **options):
    page = await Client().open(address, **SMALL, **options)
    await page.send("find", algorithms=["auto"])
    await page.until(lambda: (4, 17) in page.curves and any(not each["running"] for each in page.searches))
    assert page.errors == []
    return page


@pytest.mark.parametrize(
    ("flags", "path"),
    [
        ("--num-procs 2 --prefix /lab", "lab/app"),
        ("--num-threads 2 --warm --unused-session-lifetime 200 --check-unused-sessions 100", "app"),
        ("--dev", "app"),
    ],
)
def test_panels_own_flags_work_even_for_a_browser_that_connects_late(flags, path):
    with serving([*PANEL_SERVE, *flags.split()]) as server:
        run(solve_on(server.address + path, delay=1))
        assert server.complaints() == []


@pytest.mark.parametrize(("command", "stop"), [(SERVE, signal.SIGINT), (TWO_WORKERS, signal.SIGTERM)])
def test_it_listens_on_loopback_and_a_signal_stops_it_in_mid_computation(command, stop):
    async def visit(server):
        page = await Client().open(server.address + "lab/", K=4, L=22, N=3000, time_limit=800)
        await page.send("find", algorithms=["walksat"])
        await page.until(lambda: page.searches and len(page.searches[0]["trace"]) > 2)
        parent = psutil.Process(server.process.pid)
        workers = [child for child in parent.children() if "serve" in child.cmdline()]
        assert len(workers) == (2 if command is TWO_WORKERS else 0)
        assert [each.laddr.ip for each in parent.net_connections() if each.status == "LISTEN"] == [
            "127.0.0.1"
        ]
        server.process.send_signal(stop)
        assert server.process.wait(30) == 0
        assert not any(worker.is_running() for worker in workers)

    with serving([*command, "--prefix", "lab/"]) as server:
        run(visit(server))
        assert server.complaints() == []


def test_seats_count_across_workers_and_a_page_finds_its_results_in_either():
    async def on_worker(server, asleep, page=None):
        """While one worker is suspended, the other must answer."""
        asleep.suspend()
        try:
            return await (Client(page).open(server.address, **SMALL) if page else solve_on(server.address))
        finally:
            asleep.resume()

    async def visit(server):
        parent = psutil.Process(server.process.pid)
        (await Client().open(server.address, view="data")).close()
        first, second = (child for child in parent.children() if "serve" in child.cmdline())
        await seats_free(server)
        page = await on_worker(server, second)
        first.suspend()
        assert "The lab is full" in front_page(server)
        first.resume()
        page.close()
        await seats_free(server)
        back = await on_worker(server, first, page.page)
        await back.until(lambda: back.searches)
        assert back.feeds["welcome"] == {"resumed": True}
        assert back.searches == page.searches

    with serving(TWO_WORKERS, BICOLOR_MAX_PAGES="1") as server:
        run(visit(server))
        assert server.complaints() == []


def front_page(server):
    with urllib.request.urlopen(server.address, timeout=60) as answer:
        return answer.read().decode().partition("<script")[0]


async def seats_free(server):
    async with asyncio.timeout(60):
        while "The lab is full" in front_page(server):
            await asyncio.sleep(0.1)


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

"""Real connections to a server with low limits, sending what no widget would."""

import asyncio
import base64
import gzip
import signal
import sys

import psutil
import pytest

from tests.harness.client import Client, run
from tests.harness.server import serving

LIMITS = {
    "BICOLOR_MAX_N": "30000",
    "BICOLOR_MAX_NP": "150000",
    "BICOLOR_MAX_LINKS": "2500000",
    "BICOLOR_MAX_SECONDS": "800",
    "BICOLOR_MAX_UPLOAD_MB": "1",
    "BICOLOR_MEMORY_MB": "100",
}
ENDLESS = "method=quadrature&L=128&N=3000&time_limit=800"


@pytest.fixture(scope="module")
def server():
    with serving(**LIMITS) as running:
        yield running
        assert running.complaints() == []


def test_pages_see_only_their_own_results_and_share_equal_ones(server):
    async def visit(L, seed):
        page = await Client().open(server.address, f"method=quadrature&K=4&L={L}&N=400&seed={seed}")
        await page.until(
            lambda: page.column("solutions auto", "seed") and "m = 1" in page.title("Complexity")
        )
        assert page.errors == []
        assert all(f"L = {L}" in title for title in page.titles)
        page.close()
        return page.column("solutions auto", "seed"), page.title("Search")

    async def together():
        return await asyncio.gather(visit(17, 1), visit(17, 1), visit(17, 2), visit(16, 3))

    seen = run(together())
    assert [seeds for seeds, _ in seen] == [[1], [1], [2], [3]]
    assert seen[0] == seen[1]  # down to the time that the search took


def test_the_limits_hold_whatever_is_sent(server):
    async def ask(page, label, value, *words):
        await page.set(label, value)
        if label.startswith("N:") and int(value) <= 30000:
            await page.until(lambda: value in page.text("size") or "links" in page.text("size"))
            await page.press("Find solutions")
        await page.until(lambda: all(word in page.text("notice") for word in words))

    async def visit():
        page = await Client().open(server.address, "method=quadrature&view=algorithms&L=120")
        await ask(page, "Nₚ: population", "150001", "N_p = 150001", "to 150000")
        await ask(page, "Time limit", "801", "801", "to 800")
        await ask(page, "N: variables", "30001", "N = 30001", "to 30000")
        await ask(page, "N: variables", "24000", "2880000 links", "to 20833")
        await ask(page, "N: variables", "12000", "69 MB", "50 MB", "up to 8680 would fit")
        assert not page.column("violated", "x")
        page.close()

    run(visit())


def test_an_upload_is_refused_at_its_first_chunk_past_the_limit(server):
    async def send(page, text, number, chunks):
        data = {"type": "bytes", "data": base64.b64encode(gzip.compress(text)).decode()}
        details = {"name": "edges.txt", "mime_type": "", "chunk": number, "total_chunks": chunks}
        await page.message("Open a hypergraph", status="upload_event", data=data, **details)

    async def visit():
        page = await Client().open(server.address, "view=data")
        for number in (1, 2):
            await send(page, b"1 2 3\n" * 100_000, number, 1000)
        await page.until(
            lambda: "edges.txt is too large. This server takes files of up to 1 MB" in page.text("notice")
        )
        await page.message("Open a hypergraph", status="finished")
        await send(page, b"1 2 3\n3 4 5\n", 1, 1)
        await page.message("Open a hypergraph", status="finished")
        await page.until(lambda: "5 vertices" in page.text("own"))
        page.close()

    run(visit())


def test_turns_are_shown_and_a_closed_page_stops_its_work(server):
    async def visit():
        first = await Client().open(server.address, ENDLESS)
        second = await Client().open(server.address, ENDLESS + "&view=algorithms&seed=7&compared=1&runs=9")
        await second.until(lambda: "more queued)… Taking turns with 1 other page." in second.text("status"))
        second.close()
        await first.until(lambda: first.text("status") == "Computing 1 search…")
        first.close()

    run(visit())
    process = psutil.Process(server.process.pid)
    assert any(process.cpu_percent(0.5) < 10 for _ in range(20))


def test_a_session_waits_for_a_slow_browser():
    async def visit(running):
        page = await Client().open(running.address + "app", "view=data", delay=3)
        assert page.errors == []

    impatient = ["--unused-session-lifetime", "500", "--check-unused-sessions", "200"]
    with serving(
        [sys.executable, "-m", "panel", "serve", "app.py", "--address", "127.0.0.1", *impatient]
    ) as running:
        run(visit(running))


def test_it_listens_on_loopback_and_ctrl_c_stops_it_in_mid_computation():
    async def visit(running):
        page = await Client().open(running.address, ENDLESS)
        await page.until(lambda: len(page.column("violated", "x")) > 2)
        sockets = psutil.Process(running.process.pid).net_connections()
        assert [each.laddr.ip for each in sockets if each.status == "LISTEN"] == ["127.0.0.1"]
        running.process.send_signal(signal.SIGINT)
        assert running.process.wait(30) == 0

    with serving() as running:
        run(visit(running))
        assert running.complaints() == []

"""Real connections to a server with low limits, sending what no widget would."""

import asyncio
import base64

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
ENDLESS = {"view": "algorithms", "K": 4, "L": 22, "N": 3000, "time_limit": 800}


@pytest.fixture(scope="module")
def server():
    with serving(**LIMITS) as running:
        yield running
        assert running.complaints() == []


def test_pages_see_only_their_own_results_and_share_equal_ones(server):
    async def visit(L, seed):
        page = await Client().open(server.address, method="quadrature", K=4, L=L, N=400, seed=seed)
        await page.send("find", algorithms=["auto"])
        await page.until(lambda: page.searches and not page.searches[0]["running"])
        page.close()
        assert page.errors == []
        return page.searches

    async def together():
        return await asyncio.gather(visit(17, 1), visit(17, 1), visit(17, 2), visit(16, 3))

    seen = run(together())
    assert [[(each["L"], each["seed"]) for each in page] for page in seen] == [
        [(17, 1)],
        [(17, 1)],
        [(17, 2)],
        [(16, 3)],
    ]
    assert seen[0] == seen[1]  # down to the time that the search took


def test_the_limits_hold_whatever_is_sent(server):
    async def ask(settings, *words):
        page = await Client().open(server.address, view="data")
        await page.set(view="algorithms", L=120, **settings)
        if settings.get("N", 10**6) <= 30000:
            await page.send("find", algorithms=["auto"])
        await page.until(lambda: all(word in page.notice for word in words))
        assert page.searches == []
        page.close()

    async def visit():
        await ask({"Np": 150001}, "N_p = 150001", "to 150000")
        await ask({"time_limit": 801}, "801", "to 800")
        await ask({"N": 30001}, "N = 30001", "to 30000")
        await ask({"N": 24000}, "2880000 links", "to 20833")
        await ask({"N": 12000}, "69 MB", "50 MB", "up to 8680 would fit")

    run(visit())


def test_an_upload_is_refused_at_its_first_chunk_past_the_limit(server):
    async def send(page, text, first):
        await page.send("chunk", name="edges.txt", data=base64.b64encode(text).decode(), first=first)

    async def visit():
        page = await Client().open(server.address, view="data")
        for first in (True, False, False):
            await send(page, b"1 2 3\n" * 100_000, first)
        await page.send("open", what="hypergraph")
        await page.until(
            lambda: "edges.txt is too large. This server takes files of up to 1 MB" in page.notice
        )
        await send(page, b"1 2 3\n3 4 5\n", True)
        await page.send("open", what="hypergraph")
        await page.until(lambda: page.feeds["own"]["graph"])
        assert page.feeds["own"]["graph"]["first"] == [["1", "2", "3"], ["3", "4", "5"]]
        await page.send("obey")
        await page.until(lambda: "command = obey is not allowed" in page.notice)
        page.close()

    run(visit())


def test_turns_are_shown_stop_can_be_undone_and_a_closed_page_stops_its_work(server):
    async def visit():
        first = await Client().open(server.address, **ENDLESS)
        second = await Client().open(server.address, **ENDLESS, seed=7, runs=9)
        await first.send("find", algorithms=["walksat"])
        await second.send("find", algorithms=["walksat"], repeated=True)
        await second.until(lambda: "more queued)… Taking turns with 1 other page." in second.status)
        await second.send("stop")
        await second.until(lambda: second.status == "Stopped, with 9 searches left.")
        await second.send("resume")
        await second.until(lambda: "more queued" in second.status)
        second.close()
        await first.until(lambda: first.status == "Computing 1 search…")
        first.close()

    run(visit())
    process = psutil.Process(server.process.pid)
    assert any(process.cpu_percent(0.5) < 10 for _ in range(20))


def test_a_frontier_spends_its_allowance_and_keeps_its_results_for_a_larger_one(server):
    def runs(page):
        value = (page.feeds.get("frontier") or {}).get("value")
        return value and value["algorithms"][0]["runs"]

    async def visit():
        asked = {"view": "frontier", "K": 4, "contenders": "bpr-tuned", "frontier_N": 300, "budget": 5}
        page = await Client().open(server.address, **asked, frontier_runs=12, compared=1)
        await page.until(lambda: runs(page) == 12 and page.status == "Up to date.")
        [found] = page.feeds["frontier"]["value"]["algorithms"]
        assert 16 < found["L_half"] < 21
        await page.set(frontier_runs=14, compared=0)
        await page.until(lambda: page.feeds["frontier"]["value"]["question"]["runs"] == 14)
        assert runs(page) == 12
        await page.set(K=10, frontier_N=2000)
        await page.until(lambda: "N must be at most" in page.feeds["frontier"]["error"])
        page.close()

    run(visit())

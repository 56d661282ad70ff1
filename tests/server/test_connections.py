"""Real connections to a server with low limits, sending what no widget would."""

import asyncio
import csv
import io
import json
import re
import urllib.error
import urllib.request

import psutil
import pytest

from tests.harness.client import Client, eventually, run
from tests.harness.server import SERVE, have_ended, helpers, serving

LIMITS = {
    "BICOLOR_MAX_N": "30000",
    "BICOLOR_MAX_NP": "150000",
    "BICOLOR_MAX_LINKS": "2500000",
    "BICOLOR_MAX_SECONDS": "800",
    "BICOLOR_MAX_UPLOAD_MB": "1",
    "BICOLOR_MEMORY_MB": "400",
}
ENDLESS = {"view": "algorithms", "K": 4, "L": 22, "N": 3000, "time_limit": 800, "algorithm": "walksat"}
STUBBORN = """
import subprocess, sys

def stubborn(graph, rng):
    subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)", "grandchild"])
    while True:
        pass
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    (file := tmp_path_factory.mktemp("own") / "own.py").write_text(STUBBORN)
    with serving([*SERVE, "--algorithms", f"{file}:stubborn"], **LIMITS) as running:
        yield running
        provoked = "malformed|could not be decoded|invalid signature"
        assert [line for line in running.complaints() if not re.search(provoked, line)] == []


async def runs_of(page):
    """The table of runs, once there is one and nothing is left to search."""
    await page.until(lambda: page.value("card Runs") and "search" not in page.status)
    return list(csv.DictReader(io.StringIO((await page.download("Runs", "runs.csv")).decode("utf-8-sig"))))


def test_pages_see_only_their_own_results_and_share_equal_ones(server):
    async def visit(L, seed):
        page = await Client().open(server.address, method="quadrature", K=4, L=L, N=400, seed=seed)
        runs = await runs_of(page)
        page.close()
        return runs

    async def together():
        return await asyncio.gather(visit(17, 1), visit(17, 1), visit(17, 2), visit(16, 3))

    seen = run(together())
    assert [[(each["L"], each["seed"]) for each in page] for page in seen] == [
        [("17", "1")],
        [("17", "1")],
        [("17", "2")],
        [("16", "3")],
    ]
    assert seen[0] == seen[1]  # down to the time that the search took


def test_a_search_that_ran_out_of_time_is_not_shown_to_the_next_visitor(server):
    async def visit():
        page = await Client().open(server.address, **ENDLESS | {"time_limit": 0.2})
        await page.send("find")
        [found] = await runs_of(page)
        page.close()
        return found

    first, second = run(visit()), run(visit())
    assert "time limit" in first["result"]
    assert first["seconds"] != second["seconds"]


def test_the_limits_hold_whatever_is_sent(server):
    async def ask(settings, *words):
        page = await Client().open(server.address, view="data")
        await page.set(view="algorithms", L=120, **settings)
        if settings.get("N", 10**6) <= 30000:
            await page.send("find")
        await page.until(lambda: all(word in page.notice for word in words))
        assert not page.value("facts")["has_runs"]
        page.close()

    async def visit():
        await ask({"Np": 150001}, "150001", "to 150000")
        await ask({"time_limit": 801}, "801", "to 800")
        await ask({"N": 30001}, "N = 30001", "to 30000")
        await ask({"N": 24000}, "2880000 links", "to 20833")
        await ask({"N": 12000, "algorithm": "stubborn"}, "219 MB", "200 MB", "up to 8680 would fit")

    run(visit())


def test_an_upload_is_refused_at_its_first_piece_past_the_limit(server):
    async def visit():
        page = await Client().open(server.address, view="data")
        await page.upload("hypergraph", "edges.txt", b"1 2 3\n" * 300_000)
        await page.until(lambda: "edges.txt is too large" in page.notice and "up to 1 MB" in page.notice)
        await page.upload("hypergraph", "edges.txt", b"1 2 3\n3 4 5\n", piece=5)
        await page.until(lambda: page.value("facts")["has_graph"])
        assert await page.download("hypergraph", "copy.txt") == b"1 2 3\n3 4 5\n"
        page.close()

    run(visit())


def test_a_message_of_many_commands_is_refused_whole_and_takes_the_upload_with_it(server):
    async def visit():
        page = await Client().open(server.address, view="data")
        await page.send("piece", name="edges.txt", data="MSAyIDMK", first=True)
        await page.patch(page.change("K", 3), *[page.command({"kind": "plant"})] * 1000)
        await page.until(lambda: "may hold 100 changes and commands, and one held 1001" in page.notice)
        assert page.feeds["settings"]["K"] == 6  # the browser is told what still holds
        await page.send("open", what="hypergraph")
        await page.send("download", what="workspace", name="w.json.gz", facts={"x": "x" * 5000})
        await page.until(lambda: "too long" in page.notice)
        assert page.status == "Up to date."
        assert not page.value("facts")["has_graph"] and not page.value("facts")["has_runs"]
        page.close()

    run(visit())


def test_commands_and_changes_are_refused_past_their_rates(server):
    async def visit():
        page = await Client().open(server.address, view="data")
        await page.patch(*[page.command({"kind": "stop"})] * 100)
        await page.until(lambda: "10 commands a second" in page.notice)
        async with asyncio.timeout(60):
            while "too much in a short time" not in page.notice:
                await page.patch(*[page.change("seed", 1)] * 100)
                await asyncio.sleep(0)
        page.close()

    run(visit())


def test_a_message_past_the_size_limit_ends_its_connection(server):
    async def visit():
        page = await Client().open(server.address, view="data")
        await page.send("piece", name="a.txt", data="A" * 1_000_000, first=True)
        await page.until(lambda: page.errors)
        assert page.errors == ["the server closed the connection"]

    run(visit())


def test_each_malformed_message_is_logged_in_one_short_line(server):
    async def visit():
        page = await Client().open(server.address, view="data")
        long = "x" * 50_000
        bad = [
            *map(page.command, (long, None, {"kind": "obey"}, {"kind": []}, {"kind": "stop", long: 1})),
            page.command({"kind": "piece", "name": "a", "data": 7, "first": True}),
            page.change("K", long),
            {"kind": "TitleChanged", "title": long},
            {"kind": "ModelChanged", "model": {"id": long}},
            long,
        ]
        for event in bad:
            await page.patch(event)
        await page.send("find")
        await page.until(lambda: "Open a hypergraph first" in page.notice)
        for frame in (json.dumps({"msgtype": "PATCH-DOC", "msgid": "1"}), "{}", long):
            await page.socket.write_message(frame)
        await page.until(lambda: page.errors)
        return len(bad) + 1

    before = len(server.log.read_text())
    count = run(visit())
    lines = server.log.read_text()[before:].splitlines()
    assert len(lines) == count
    assert max(map(len, lines)) < 250


def test_a_link_cannot_name_a_session(server):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.urlopen(server.address + "?bokeh-session-id=abc")


def test_turns_are_shown_stop_can_be_undone_and_a_closed_page_stops_its_work(server):
    async def visit():
        first = await Client().open(server.address, **ENDLESS)
        second = await Client().open(server.address, **ENDLESS, seed=7, runs=9, compare=["walksat"])
        await first.send("find")
        await second.send("compare")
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
    assert any(process.cpu_percent(0.5) < 1 for _ in range(20))


@pytest.mark.parametrize(
    ("algorithm", "word", "ending"),
    [
        ("stubborn", "grandchild", "stop"),
        ("stubborn", "grandchild", "close"),
        ("stubborn", "grandchild", "limit"),
        ("exact", "cdcl.py", "close"),
        ("exact", "cdcl.py", "limit"),
    ],
)
def test_a_search_leaves_no_process_behind(server, algorithm, word, ending):
    async def visit():
        limit = 1.5 if ending == "limit" else 800
        page = await Client().open(server.address, **ENDLESS | {"algorithm": algorithm, "time_limit": limit})
        await page.send("find")
        await eventually(lambda: helpers(server, word))
        processes = helpers(server, word) + helpers(server, "bicolor.custom.child")
        if ending == "limit":
            assert "time limit of 1.5 s" in (await runs_of(page))[0]["result"]
        else:
            await page.send("stop") if ending == "stop" else page.close()
        await eventually(lambda: have_ended(processes))
        page.close()

    run(visit())


def test_a_frontier_spends_its_allowance_and_keeps_its_results_for_a_larger_one(server):
    async def frontier(page):
        [found] = csv.DictReader(io.StringIO((await page.download("Frontiers", "f.csv")).decode("utf-8-sig")))
        return found

    async def visit():
        asked = {"view": "frontier", "K": 4, "contenders": ["bpr-tuned"], "frontier_N": 300, "budget": 5}
        page = await Client().open(server.address, **asked, frontier_runs=12, compared=True)
        await page.until(lambda: page.value("card Frontiers") and page.status == "Up to date.")
        found = await frontier(page)
        assert found["runs"] == "12"
        assert 16 < float(found["L_half"]) < 21
        await page.set(frontier_runs=14, compared=False)
        assert (await frontier(page))["runs"] == "12"
        await page.set(K=10, frontier_N=2000)
        await page.until(
            lambda: "N must be at most" in page.value("card Success against L").get("message", "")
        )
        page.close()

    run(visit())


def test_pages_that_open_plots_together_all_get_them_even_if_some_leave_first(server):
    async def visit():
        pages = [await Client().open(server.address, view="data", K=4, L=17) for _ in range(5)]
        for page in pages:
            await page.set(view="algorithms")
        for page in pages[1::2]:
            page.close()
        for page in pages[::2]:
            await page.until(lambda page=page: "Complexity" in page.panes)
        for page in pages[::2]:
            page.close()

    run(visit())

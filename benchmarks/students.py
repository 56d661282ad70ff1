"""A lecturer's slider while a class works: ``python -m benchmarks.students [PAGES]``.

The lecturer has Chromium. Each student is a real connection with a seed of their own, who moves L, rests,
samples and searches. One in ten stays until the search has ended. At last all open a Python view, within ten
seconds. All of it shares this machine's cores with ``bicolor serve``.
"""

import asyncio
import random
import statistics
import sys
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.harness.client import Client, run
from tests.harness.server import Server, serving

from .browser import PYTHON_VIEWS, chromium, percentile_95, step_times, visiting, wait_until_idle

_N, _WINDOW = 3000, 10


class _Class:
    def __init__(self, server: Server) -> None:
        self.server, self.arrived, self.stop = server, threading.Event(), threading.Event()
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.memory: list[float] = []

    async def work(self, count: int) -> None:
        opening = (Client().open(self.server.address, seed=seed, N=_N) for seed in range(count))
        pages = await asyncio.gather(*opening)
        await asyncio.sleep(2)
        asyncio.get_running_loop().call_later(5, self.arrived.set)
        await asyncio.gather(*(self._student(page, seed) for seed, page in enumerate(pages)))
        self._weigh()
        started = time.perf_counter()
        await asyncio.gather(*(self._open_view(page, n, n * _WINDOW / count) for n, page in enumerate(pages)))
        self.seconds["all views"].append(time.perf_counter() - started)
        self._weigh()

    async def alone(self) -> None:
        for seed in range(1000, 1005):
            page = await Client().open(self.server.address, view="theory", L=115, seed=seed, N=_N)
            await self._search(page, "search alone")
            page.close()

    async def _timed(self, name: str, page: Client, *conditions: Callable[[], object]) -> None:
        started = time.perf_counter()
        for condition in conditions:
            await page.until(condition)
        self.seconds[name].append(time.perf_counter() - started)

    async def _search(self, page: Client, name: str) -> None:
        await page.send("find")
        await self._timed(name, page, lambda: "search" in page.status, lambda: "search" not in page.status)

    async def _student(self, page: Client, seed: int) -> None:
        chance, is_patient = random.Random(seed), seed % 10 == 0
        await asyncio.sleep(chance.uniform(0, 5))
        while not self.stop.is_set():
            m = chance.randrange(501, 20_000, 2) / 10_000  # never on the ladder
            await page.set(L=115 if is_patient else chance.randint(112, 124), m=m)
            await self._timed("point", page, lambda m=m: _m_of_point(page) == [m])
            if is_patient:
                await self._search(page, "search")
            elif chance.random() < 0.5:
                await page.send("find")
            await asyncio.sleep(chance.uniform(2, 8))
        await page.send("stop")

    async def _open_view(self, page: Client, number: int, delay: float) -> None:
        view, last = list(PYTHON_VIEWS.items())[number % len(PYTHON_VIEWS)]
        await asyncio.sleep(delay)
        await page.set(view=view)
        await self._timed("view", page, lambda: last in page.panes)

    def _weigh(self) -> None:
        processes = [parent := psutil.Process(self.server.process.pid), *parent.children()]
        self.memory.append(sum(process.memory_full_info().pss for process in processes) / 1e6)


def _m_of_point(page: Client) -> list[float] | None:
    return (point := page.value("point")) and point["columns"]["m"]


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 100
    with (
        serving([sys.executable, "-m", "bicolor", "serve"]) as server,
        chromium() as browser,
        visiting(browser, server.address + "?method=quadrature") as page,
        ThreadPoolExecutor(1) as pool,
    ):
        wait_until_idle(page)
        run((students := _Class(server)).alone())
        idle = percentile_95(step_times(page, 60))
        working = pool.submit(asyncio.run, students.work(count))
        students.arrived.wait(120)
        busy = percentile_95(step_times(page, 100))
        students.stop.set()
        working.result()
    middle = {name: statistics.median(values) for name, values in students.seconds.items()}
    point, view = (percentile_95(students.seconds[name]) for name in ("point", "view"))
    print(
        f"a step of L, 95th percentile: {busy:.0f} ms at {count} pages, {idle:.0f} idle: "
        f"{busy / idle:.2f} ×\n"
        f"the point at a new m: median {middle['point']:.2f} s, 95th {point:.2f}: "
        f"{point / middle['point']:.1f} ×\n"
        f"a search with its s(d): median {middle['search']:.1f} s, alone {middle['search alone']:.1f}\n"
        f"a Python view, all asked for within {_WINDOW} s: median {middle['view']:.2f} s, 95th {view:.2f}, "
        f"the last after {middle['all views']:.1f}\n"
        "the server's memory: {:.0f} MB, and with those views {:.0f}".format(*students.memory)
    )


if __name__ == "__main__":
    main()

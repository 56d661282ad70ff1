"""A lecturer's slider while a class works: ``python -m benchmarks.students [PAGES]``.

The lecturer has Chromium. Each student is a real connection with a seed of their own, who moves L, rests,
samples and searches. All of it shares this machine's cores with ``bicolor serve``.
"""

import asyncio
import random
import statistics
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.harness.client import Client
from tests.harness.server import serving

from .browser import chromium, percentile_95, seconds_until, step_times, visiting


async def _student(page: Client, seed: int, stop: threading.Event, answers: list[float]) -> None:
    chance = random.Random(seed)
    while not stop.is_set():
        m, started = chance.randrange(501, 20_000, 2) / 10_000, time.perf_counter()  # never on the ladder
        await page.set(L=chance.randint(112, 124), m=m)
        await page.until(
            lambda m=m: (
                ((page.feeds.get("point") or {}).get("value") or {"points": [[0]]})["points"][0][0] == m
            )
        )
        answers.append(1000 * (time.perf_counter() - started))
        if chance.random() < 0.5:
            await page.send("find", algorithms=["auto"])
        await asyncio.sleep(chance.uniform(2, 8))


async def _class(address: str, count: int, arrived: threading.Event, stop: threading.Event) -> list[float]:
    pages = await asyncio.gather(*(Client().open(address, seed=seed, N=3000) for seed in range(count)))
    answers: list[float] = []
    asyncio.get_running_loop().call_later(5, arrived.set)
    await asyncio.gather(*(_student(page, seed, stop, answers) for seed, page in enumerate(pages)))
    if errors := [error for page in pages for error in page.errors]:
        raise RuntimeError(errors)
    return answers


def main() -> None:
    count = int(sys.argv[1]) if sys.argv[1:] else 100
    arrived, stop = threading.Event(), threading.Event()
    with (
        serving([sys.executable, "-m", "bicolor", "serve"]) as server,
        chromium() as browser,
        visiting(browser, server.address + "?method=quadrature") as page,
        ThreadPoolExecutor(1) as pool,
    ):
        seconds_until(page, "Entropy against distance", "s*")
        page.get_by_text("Up to date.").wait_for(timeout=300_000)
        idle = percentile_95(step_times(page, 60))
        students = pool.submit(asyncio.run, _class(server.address, count, arrived, stop))
        arrived.wait(120)
        busy = percentile_95(step_times(page, 100))
        processes = [parent := psutil.Process(server.process.pid), *parent.children()]
        memory = sum(process.memory_full_info().pss for process in processes) / 1e6
        stop.set()
        answers = students.result()
    print(
        f"a step of L, 95th percentile: {busy:.0f} ms at {count} pages, {idle:.0f} idle: {busy / idle:.2f} ×"
    )
    print(
        f"the point at a new m: median {statistics.median(answers):.0f} ms, 95th {percentile_95(answers):.0f}"
    )
    print(f"the server's memory: {memory:.0f} MB")


if __name__ == "__main__":
    main()

"""The page beside the least that a Panel page of five charts can cost, both under ``panel serve``."""

import asyncio
import statistics
import time
from typing import Any

from tests.harness.client import Client, run
from tests.harness.server import PANEL_SERVE, serving

from .browser import chromium, seconds_until, step_times, visiting


async def _twenty(address: str, bare: bool) -> float:
    """Until each of twenty pages has its document, and ours its curve too."""

    async def one() -> Client:
        page = await Client().connect(address)
        if not bare:
            await page.greet()
            await page.until(lambda: (6, 121) in page.curves)
        return page

    started = time.perf_counter()
    pages = await asyncio.gather(*(one() for _ in range(20)))
    seconds = time.perf_counter() - started
    for page in pages:
        page.close()
    return seconds


def _measure(browser: Any, address: str, bare: bool) -> tuple[float, float, float]:
    with visiting(browser, address) as page:
        opening = seconds_until(page)
        page.wait_for_timeout(1500)
        step = statistics.median(step_times(page, 20))
    return opening, step, run(_twenty(address, bare))


def main() -> None:
    bare_serve = [part.replace("app.py", "benchmarks/bare_page.py") for part in PANEL_SERVE]
    with serving(PANEL_SERVE) as ours, serving(bare_serve) as bare, chromium() as browser:
        addresses = {False: ours.address + "app", True: bare.address + "bare_page"}
        with visiting(browser, addresses[False]) as page:  # which warms the server
            seconds_until(page, "Entropy against distance", "s*")
            page.get_by_text("Up to date.").wait_for(timeout=300_000)
        _measure(browser, addresses[True], True)
        rounds = [[_measure(browser, addresses[side], side) for side in (False, True)] for _ in range(3)]
    for place, name in enumerate(("address to Σ(s), s", "step of L to paint, ms", "twenty pages at once, s")):
        own, least = (statistics.median(each[side][place] for each in rounds) for side in (0, 1))
        print(f"{name:26} {own:7.2f}, bare page {least:7.2f}: {own / least:.2f} ×")


if __name__ == "__main__":
    main()

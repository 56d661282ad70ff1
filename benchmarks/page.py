"""The page beside the least that a Panel page of five charts can cost, both under ``panel serve``."""

import asyncio
import statistics
import time
from typing import Any

from tests.harness.client import Client, run
from tests.harness.server import PANEL_SERVE, serving

from .browser import (
    BARE_SERVE,
    PYTHON_VIEWS,
    chromium,
    seconds_until,
    step_times,
    view_seconds,
    visiting,
    wait_until_idle,
)


async def _twenty(address: str, bare: bool) -> float:
    """Until each of twenty pages has its document, and ours its curve too."""

    async def one() -> Client:
        page = await Client().connect(address)
        if not bare:
            await page.hello()
            await page.until(lambda: (6, 121) in page.curves)
        return page

    started = time.perf_counter()
    pages = await asyncio.gather(*(one() for _ in range(20)))
    seconds = time.perf_counter() - started
    for page in pages:
        page.close()
    return seconds


def _measure(browser: Any, address: str, bare: bool) -> dict[str, float]:
    with visiting(browser, address) as page:
        found = {"address to Σ(s), s": (opening := seconds_until(page))}
        page.wait_for_timeout(1500)
        found["step of L to paint, ms"] = statistics.median(step_times(page, 20))
        for view in PYTHON_VIEWS:  # each against the bare page's opening
            found[f"opening {view}, s"] = opening if bare else view_seconds(page, view)
    return found | {"twenty pages at once, s": run(_twenty(address, bare))}


def main() -> None:
    with serving(PANEL_SERVE) as ours, serving(BARE_SERVE) as bare, chromium() as browser:
        addresses = {False: ours.address + "app", True: bare.address + "bare_page"}
        with visiting(browser, addresses[False]) as page:  # which warms the server
            wait_until_idle(page)
            first = {view: view_seconds(page, view) for view in reversed(PYTHON_VIEWS)}
            page.get_by_text("Up to date.").wait_for(timeout=900_000)
        with visiting(browser, addresses[True]) as page:
            seconds_until(page)
        rounds = [[_measure(browser, addresses[side], side) for side in (False, True)] for _ in range(3)]
    for name in rounds[0][0]:
        own, least = (statistics.median(each[side][name] for each in rounds) for side in (0, 1))
        print(f"{name:26} {own:7.2f}, bare page {least:7.2f}: {own / least:.2f} ×")
    print("a server's first of each view:", ", ".join(f"{view} {time:.2f} s" for view, time in first.items()))


if __name__ == "__main__":
    main()

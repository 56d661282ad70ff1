"""What the pages of the load benchmark do, and what each must then show."""

import asyncio
import contextlib
import random
import re
import statistics
import time
from collections.abc import AsyncIterator
from typing import Any, Self

import numpy as np
from playwright.async_api import async_playwright

from bicolor.landscape.methods import stream_curve
from tests.harness.chromium import CHART_SCOPE, launch_chromium
from tests.harness.client import Client

from .common import last

_PAUSE = 5  # mean seconds between two actions
_SEARCHES = 0.05  # their share of the actions
_DEGREES = range(100, 122)


def percentiles(seconds: list[float]) -> str:
    median, slow = statistics.median(seconds), statistics.quantiles(seconds, n=20)[-1]
    return f"{len(seconds)} answers, median {median:.3f} s, 95 % {slow:.3f} s, slowest {max(seconds):.2f} s"


class Student:
    """Moves L or m, and now and then searches and waits for the result. Its seeds are its own thousand."""

    def __init__(self, seed: int) -> None:
        self.seed, self.random = seed, random.Random(seed)
        self.L, self.m, self.asked = 121, 1.0, {121}
        self.delays: list[float] = []
        self.searches: list[float] = []
        self.faults: list[str] = []

    async def enter(self, address: str, query: str = "") -> Self:
        self.page = await Client().open(address, query)
        await self.page.until(lambda: "m = 1" in self.page.title("Complexity"))
        return self

    async def work(self, end: float) -> None:
        await self._take_own_seed()
        while True:
            await asyncio.sleep(min(self.random.expovariate(1 / _PAUSE), end - time.perf_counter()))
            if time.perf_counter() >= end:
                return
            if (luck := self.random.random()) < _SEARCHES:
                await self.search()
            elif luck < 0.6:
                self.delays.append(
                    await self.move(L=self.random.choice([L for L in _DEGREES if L != self.L]))
                )
            else:
                ms = [m for step in range(41) if (m := round(0.05 * step, 2)) != self.m]
                self.delays.append(await self.move(m=self.random.choice(ms)))

    async def move(self, L: int | None = None, m: float | None = None) -> float:
        """Seconds until Σ(s) shows the new value."""
        started = time.perf_counter()
        if L is not None:
            self.L = L
            self.asked.add(L)
            await self._slide("L", L, f"L = {L}")
        elif m is not None:
            self.m = m
            await self._slide("m", m, f"L = {self.L};  m = {m:g}:")
        return time.perf_counter() - started

    async def search(self) -> None:
        def rows() -> int:
            return self.page.rows("solutions")

        await self.page.until(lambda: "search" not in self.page.text("status"))
        before, started = rows(), time.perf_counter()
        await self.page.press("Find solutions")
        await self.page.until(lambda: rows() > before)
        self.searches.append(time.perf_counter() - started)
        seeds = self.page.column("solutions auto", "seed")
        self.faults += [
            f"seed {seed} on page {self.seed}"
            for seed in seeds
            if seed != 1 and not 0 <= seed - self.seed < 1000
        ]

    async def check(self) -> None:
        """The curve is the one computed here for the last move, and no other page's has been shown."""
        expected = last(stream_curve(6, self.L)).points
        wanted = [point.sigma for point in expected if point.status == "ok" and point.frozen == 0]
        shown = await self._unfrozen()
        if len(shown) != len(wanted) or not np.allclose(shown, wanted, atol=1e-5):
            self.faults.append(f"page {self.seed} ends on the wrong curve")

    async def _take_own_seed(self) -> None:
        await self.page.set("Seed", str(self.seed))

    async def _slide(self, key: str, value: float, title: str) -> None:
        await self.page.set(f"{key}:", value)
        await self.page.until(lambda: title in self.page.title("Complexity"))

    async def _unfrozen(self) -> list[float]:
        await self.page.until(lambda: "Σ(s)" not in self.page.text("status"))
        foreign = {int(L) for title in self.page.titles for L in re.findall(r"L = (\d+)", title)} - self.asked
        self.faults += [*self.page.errors, *(f"L = {L} on page {self.seed}" for L in foreign)]
        if self.page.is_visible("notice"):
            self.faults.append(self.page.text("notice"))
        return self.page.column("unfrozen", "y")


class Viewer(Student):
    """The same in Chromium. It types its values, and a time includes the drawing."""

    async def watch(self, browser: Any, address: str) -> Self:
        self.tab = await browser.new_page(viewport={"width": 1280, "height": 720})
        self.tab.set_default_timeout(180_000)
        self.tab.on("pageerror", lambda error: self.faults.append(str(error)))
        self.tab.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        await self.tab.goto(f"{address}?seed={self.seed}")
        found = f"() => {{ {CHART_SCOPE % repr('Complexity')} window.plot = plot; return true }}"
        await self.tab.wait_for_function(found, polling=500)
        await self._shows("m = 1")
        self._boxes = {
            key: await self.tab.get_by_role("textbox", name=key, exact=True).element_handle() for key in "Lm"
        }
        return self

    async def search(self) -> None:
        await self.tab.get_by_role("button", name="Find solutions").click()
        await asyncio.sleep(20)

    async def _take_own_seed(self) -> None:
        """It is in the link."""

    async def _slide(self, key: str, value: float, title: str) -> None:
        await self._boxes[key].fill(f"{value:g}", force=True)
        await self.tab.keyboard.press("Enter")
        await self._shows(title)

    async def _shows(self, title: str) -> None:
        await self.tab.wait_for_function("title => plot.title.text.includes(title)", arg=title, polling=50)

    async def _unfrozen(self) -> list[float]:
        await asyncio.sleep(3)
        return await self.tab.evaluate(
            f"() => {{ {CHART_SCOPE % repr('Complexity')} return layer('unfrozen').y }}"
        )


@contextlib.asynccontextmanager
async def browsing(address: str, count: int) -> AsyncIterator[list[Viewer]]:
    async with async_playwright() as playwright:
        browser = await launch_chromium(playwright)
        yield [await Viewer(100_000 + 1000 * place).watch(browser, address) for place in range(count)]
        await browser.close()

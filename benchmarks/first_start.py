"""From the command to a curve, to a solution and to "Up to date", with nothing compiled.

``python -m benchmarks.first_start [FOLDER]`` compares the first with the start of the bare page, and all
three with another checkout, or else with a second start.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from tests.harness.server import PANEL_SERVE, ROOT, serving

from .browser import BARE_SERVE, chromium, seconds_until, visiting, wait_until_idle


def _start(browser: Any, checkout: Path, cache: str) -> tuple[float, float, float]:
    started = time.perf_counter()
    with (
        serving(PANEL_SERVE, checkout, NUMBA_CACHE_DIR=cache, PYTHONPATH=str(checkout)) as server,
        visiting(browser, server.address + "app") as page,
    ):
        seconds_until(page)
        curve = time.perf_counter() - started
        seconds_until(page, "Entropy against distance", "s*")
        solution = time.perf_counter() - started
        wait_until_idle(page)
        return curve, solution, time.perf_counter() - started


def _start_bare(browser: Any) -> float:
    started = time.perf_counter()
    with serving(BARE_SERVE) as server, visiting(browser, server.address + "bare_page") as page:
        seconds_until(page)
        return time.perf_counter() - started


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        bare = min(_start_bare(browser) for _ in range(2))  # the first also fills the system's file cache
        own = _start(browser, ROOT, f"{folder}/own")
        print(
            f"{'to a curve':16} {own[0]:5.1f} s, bare page {bare:5.1f} s: {own[0] / bare:.2f} ×", flush=True
        )
        if sys.argv[1:]:
            name, other = sys.argv[1], _start(browser, Path(sys.argv[1]), f"{folder}/other")
        else:
            name, other = "a second start", _start(browser, ROOT, f"{folder}/own")
    for goal, first, second in zip(("a curve", "a solution", "“Up to date”"), own, other, strict=True):
        print(f"to {goal:13} {first:5.1f} s, {name} {second:5.1f} s: {first / second:.2f} ×")


if __name__ == "__main__":
    main()

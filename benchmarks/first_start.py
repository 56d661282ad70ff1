"""From the command to a curve and to a solution, with nothing compiled.

``python -m benchmarks.first_start [FOLDER]`` gives the ratios to another checkout, or else to a second start.
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from tests.harness.server import ROOT, serving

from .browser import chromium, seconds_until, visiting


def _start(browser: Any, checkout: Path, cache: str) -> tuple[float, float]:
    command = [sys.executable, "-m", "panel", "serve", "app.py", "--address", "127.0.0.1"]
    started = time.perf_counter()
    with (
        serving(command, checkout, NUMBA_CACHE_DIR=cache, PYTHONPATH=str(checkout)) as server,
        visiting(browser, server.address + "app") as page,
    ):
        seconds_until(page)
        curve = time.perf_counter() - started
        seconds_until(page, "Entropy against distance", "s*")
        return curve, time.perf_counter() - started


def main() -> None:
    with chromium() as browser, tempfile.TemporaryDirectory() as folder:
        own = _start(browser, ROOT, f"{folder}/own")
        if sys.argv[1:]:
            name, other = sys.argv[1], _start(browser, Path(sys.argv[1]), f"{folder}/other")
        else:
            name, other = "a second start", _start(browser, ROOT, f"{folder}/own")
    for goal, first, second in zip(("curve", "solution"), own, other, strict=True):
        print(f"to a {goal:8} {first:5.1f} s, {name} {second:5.1f} s: {first / second:.2f} ×")


if __name__ == "__main__":
    main()

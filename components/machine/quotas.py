"""What one page, and all together, may ask of the server. An operator sets each limit in the environment."""

import os
import time

from bicolor.inputs import MAX_LINKS, POPULATION, TIME_LIMIT, VERTICES, Parameter


def _limit(name: str, default: float, low: float, high: float) -> int:
    return int(Parameter(name, default, low, high, "").check(os.environ.get(name, default)))


MOST_VERTICES = _limit("BICOLOR_MAX_N", 200_000, 100, VERTICES.high)
MOST_FIELDS = _limit("BICOLOR_MAX_NP", 200_000, 100, POPULATION.high)
MOST_LINKS = _limit("BICOLOR_MAX_LINKS", 5_000_000, 1000, MAX_LINKS)
MOST_SECONDS = _limit("BICOLOR_MAX_SECONDS", 900, 1, TIME_LIMIT.high)
MOST_UPLOAD = _limit("BICOLOR_MAX_UPLOAD_MB", 50, 1, 2000) * 10**6
MOST_PAGES = _limit("BICOLOR_MAX_PAGES", 200, 1, 100_000)
MEMORY_BUDGET = _limit("BICOLOR_MEMORY_MB", 3000, 100, 10**7) * 10**6
PAGE_SHARE = 0.5  # of that memory, so that one page cannot hold up all the others
PIECE = 600_000  # bytes of a file in one message
MOST_MESSAGE = 1_000_000  # bytes in one message from a browser
MOST_EVENTS = 100  # changes and commands in one message


class Allowance:
    """``burst`` may be spent at once, and ``rate`` comes back each second."""

    def __init__(self, burst: float, rate: float) -> None:
        self._burst, self._rate = burst, rate
        self._left, self._since = burst, time.monotonic()

    def spend(self, amount: float = 1) -> bool:
        now = time.monotonic()
        self._left, self._since = min(self._left + (now - self._since) * self._rate, self._burst), now
        if enough := amount <= self._left:
            self._left -= amount
        return enough

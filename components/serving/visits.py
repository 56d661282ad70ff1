"""The seats of a server's pages, and what a page holds while its connection is down.

Holdings stay in their worker's memory. If the page comes back to another worker, that one claims them through
the ledger, whether or not the old connection has been seen to drop.
"""

import functools
import itertools
import logging
import math
import os
import re
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any

from ..machine.ledger import is_alive, shared_ledger
from ..machine.quotas import MOST_PAGES
from ..state.bench import Holdings
from .handover import packed, unpacked

_GRACE = 120.0  # seconds for which a dropped page's results wait for it
_PATIENCE = 60.0  # seconds for which a page waits for another worker to hand them over
_ROUND = 0.2
_visits: dict[str, "Visit"] = {}  # by name
_lock = threading.RLock()  # never held while a lab is called
_numbers = itertools.count()


class Visit:
    """One connection of a page. ``held`` gives what the page had before, or None."""

    def __init__(self, key: str, end: Callable[[], None]) -> None:
        self.key, self.name = key, f"{os.getpid()}-{next(_numbers)}"
        self.held: Future[Holdings | None] = Future()
        self.end: Callable[[], None] | None = end
        self.expires = math.inf

    def leave(self, held: Holdings | None) -> None:
        """Free the seat. With None, the page's earlier holdings have not been taken up, and still count."""
        with _lock:
            self.end, self.expires = None, time.monotonic() + _GRACE
            if held:
                self.held = Future()
                self.held.set_result(held)
            shared_ledger().declare("pages", seated())


def seated() -> int:
    return sum(visit.end is not None for visit in list(_visits.values()))


def is_full() -> bool:
    _begin_rounds(os.getpid())
    return seated() + shared_ledger().elsewhere("pages") >= MOST_PAGES


def arrive(key: str, end: Callable[[], None], algorithms: Mapping[str, Any]) -> Visit | None:
    """Take a seat, if there is one. ``key`` is drawn by the browser, and ``end`` must lead to ``leave``."""
    if not re.fullmatch(r"[0-9-]{16,48}", key):
        raise ValueError("a page with no proper name")
    visit, ledger = Visit(key, end), shared_ledger()
    with _lock, ledger.locked():
        own = next((name for name, each in reversed(_visits.items()) if each.key == key), "")
        earlier = (ledger.read(f"seat-{key}") or b"").decode() or own
        if is_full() and not earlier:  # a page that comes back may still be counted, so it always gets in
            return None
        _visits[visit.name] = visit
        ledger.declare("pages", seated())
        ledger.put(f"seat-{key}", visit.name.encode())
    if earlier in _visits:
        _give_up(earlier, visit.held.set_result)
    elif earlier and not earlier.startswith(f"{os.getpid()}-") and ledger.put(f"claim-{earlier}", b""):
        _aside(_fetch, earlier, algorithms, visit.held)
    else:
        visit.held.set_result(None)
    return visit


def _aside(work: Callable[..., None], *arguments: Any) -> None:
    threading.Thread(target=work, args=arguments, daemon=True, name="bicolor-visits").start()


def _give_up(name: str, receive: Callable[[Holdings | None], None]) -> None:
    with _lock:
        visit = _visits.pop(name, None)
    if visit is None:
        receive(None)
        return
    if end := visit.end:
        end()
    visit.held.add_done_callback(lambda held: receive(held.result()))


def _send(name: str, held: Holdings | None) -> None:
    ledger, sent = shared_ledger(), False
    try:
        sent = held is not None and ledger.put(f"held-{name}", packed(held))
    finally:
        if not sent:
            ledger.put(f"held-{name}", b"")
    time.sleep(_PATIENCE)
    ledger.take(f"held-{name}")  # if nobody has come for it


def _fetch(name: str, algorithms: Mapping[str, Any], held: "Future[Holdings | None]") -> None:
    ledger, deadline, found = shared_ledger(), time.monotonic() + _PATIENCE, None
    try:
        while (data := ledger.take(f"held-{name}")) is None:
            if time.monotonic() > deadline or not is_alive(int(name.partition("-")[0])):
                ledger.take(f"claim-{name}")
                break
            time.sleep(_ROUND / 4)
        found = unpacked(data, algorithms) if data else None
    except Exception as error:
        logging.getLogger("bicolor").error("A page's results could not be taken over: %.120r", error)
    held.set_result(found)


def expire(now: float) -> None:
    """Forget what dropped pages left: after a while, and sooner if there are many."""
    ledger = shared_ledger()
    with _lock:
        left = sorted((each for each in _visits.values() if not each.end), key=lambda each: each.expires)
        for place, visit in enumerate(left):
            if visit.expires < now or place < len(left) - MOST_PAGES:
                del _visits[visit.name]
                with ledger.locked():
                    if ledger.read(f"seat-{visit.key}") == visit.name.encode():
                        ledger.take(f"seat-{visit.key}")


@functools.cache
def _begin_rounds(process: int) -> None:
    """Once in each process, since a thread does not outlive a fork."""
    _aside(_make_rounds, os.getppid())


def _make_rounds(parent: int) -> None:
    ledger = shared_ledger()
    while True:
        time.sleep(_ROUND if ledger.folder else 2)
        for number in ledger.endings(f"claim-{os.getpid()}-"):
            name = f"{os.getpid()}-{number}"
            ledger.take(f"claim-{name}")
            _give_up(name, functools.partial(_aside, _send, name))
        expire(time.monotonic())
        ledger.end_if_orphaned(parent)  # ``panel serve`` leaves its workers behind

"""The seats of a server's pages, and what a page holds while its connection is down."""

import pickle
import re
import threading
import time
from collections.abc import Callable

from bicolor.inputs import InputError

from ..machine.ledger import shared_ledger
from ..machine.quotas import MOST_PAGES
from ..state.bench import Holdings

_GRACE = 120  # seconds for which a dropped page's results wait for it
_seated: dict[str, Callable[[], None]] = {}  # by the key that the browser drew: what ends that visit
_left: dict[str, tuple[float, Holdings | None]] = {}  # when each expires; None if it lies in the ledger
_lock = threading.RLock()


def is_full() -> bool:
    return len(_seated) + shared_ledger().elsewhere("pages") >= MOST_PAGES


def arrive(key: str, end: Callable[[], None]) -> Holdings | None:
    """Take a seat, and what the page held when it was last here. ``end`` must lead to ``leave``."""
    if not re.fullmatch(r"[0-9-]{16,48}", key):
        raise InputError("This page has no proper name.")
    if earlier := _seated.get(key):  # its last connection dropped, and that has not been noticed yet
        earlier()
    with _lock, (ledger := shared_ledger()).locked():
        if is_full():
            raise InputError("The lab is full. Try again in a minute.")
        _seated[key] = end
        ledger.declare("pages", len(_seated))
        held = _left.pop(key, (0, None))[1]
    if held is None and (stored := ledger.take(f"left-{key}")):
        held = pickle.loads(stored)  # from a folder that only this user can write
    return held


def leave(key: str, held: Holdings) -> None:
    ledger, now = shared_ledger(), time.monotonic()
    with _lock:
        del _seated[key]
        ledger.declare("pages", len(_seated))
        if ledger.folder:
            ledger.put(f"left-{key}", pickle.dumps(held))
        _left[key] = now + _GRACE, None if ledger.folder else held
        crowded_out = list(_left)[:-MOST_PAGES]
        for old in [old for old, (end, _) in _left.items() if end < now or old in crowded_out]:
            del _left[old]
            ledger.take(f"left-{old}")

"""A browser's connection to its lab.

A page's document holds one model, the wire, whose two texts carry JSON up and down. A lab is built only
when the browser first speaks, so the request for the page and its socket may reach different processes.
"""

import asyncio
import contextlib
import contextvars
import itertools
import json
import os
import pickle
import re
import time
from typing import Any

from bokeh.core.properties import String
from bokeh.model import DataModel

from bicolor.inputs import InputError

from ..state.commands import Commands
from ..state.feeds import Feeds
from ..state.lab import Holdings, Lab
from ..state.scheduler import shared_scheduler
from .ledger import shared_ledger
from .quotas import MOST_PAGES

_GRACE = 120  # seconds for which a dropped page's results wait for it
_ROUND = 0.5  # seconds between looks at every connection
_visits: dict[str, "Visit"] = {}  # by the key that the browser drew for its page
_left: dict[str, tuple[float, Holdings | None]] = {}  # when each expires; None if it lies in the ledger
_rounds: list[asyncio.Task[None]] = []


class Wire(DataModel):
    up = String("")
    down = String("")


def is_full() -> bool:
    return len(_visits) + shared_ledger().elsewhere("pages") >= MOST_PAGES


class Visit:
    def __init__(self, document: Any) -> None:
        self._document, self._context = document, document.session_context
        self._wire = Wire(name="wire")
        self._wire.on_change("up", lambda name, old, new: self._hear(new))
        self._key, self._woken, self._sent = "", False, 0
        document.add_root(self._wire)

    def _hear(self, text: str) -> None:
        """A message is a serial number, and then commands."""
        _, *commands = json.loads(text)
        for command in commands:
            if command["kind"] == "hello":
                self._arrive(command["page"], command["settings"])
            elif _visits.get(self._key) is self:
                try:
                    self._commands.obey(**command)
                except InputError as error:
                    self._lab.notify(str(error))
        self._speak()

    def _arrive(self, key: str, settings: dict[str, str]) -> None:
        if self._key or not re.fullmatch(r"[0-9a-f]{32}", key):
            return
        if key in _visits:  # its last connection dropped, and that has not been noticed yet
            _visits[key].leave()
        with (ledger := shared_ledger()).locked():
            if is_full():
                self._send('[["full",true]]')
                return
            self._key, _visits[key] = key, self
            ledger.declare("pages", len(_visits))
        self._loop = asyncio.get_running_loop()
        self._lab = Lab(shared_scheduler(), self.wake)
        self._commands, self._feeds = Commands(self._lab), Feeds(self._lab)
        self._commands.settings(settings)
        held = _left.pop(key, (0, None))[1]
        if held is None and (stored := ledger.take(f"left-{key}")):
            held = pickle.loads(stored)  # from a folder that only this user can write
        self._lab.held = held or self._lab.held
        self._lab.news.append({"welcome": {"resumed": held is not None}})
        if not _rounds or _rounds[-1].done():
            # A fresh context, or the task would keep this first page's document for ever.
            _rounds[:] = [self._loop.create_task(_make_rounds(), context=contextvars.Context())]

    def leave(self) -> None:
        """Stop this page's work, and keep its results for a while."""
        del _visits[self._key]
        self._lab.close()
        ledger, held = shared_ledger(), self._lab.held
        ledger.declare("pages", len(_visits))
        if ledger.folder:
            ledger.put(f"left-{self._key}", pickle.dumps(held))
        _left[self._key] = time.monotonic() + _GRACE, None if ledger.folder else held

    def is_connected(self) -> bool:
        return not self._context.destroyed and self._context.session.connection_count > 0

    def is_busy(self) -> bool:
        return not all(state.done for state in self._lab.states.values())

    def wake(self) -> None:
        """From any thread. Many calls in a row cost one message."""
        if not self._woken:
            self._woken = True
            with contextlib.suppress(RuntimeError):  # the server is stopping
                self._loop.call_soon_threadsafe(self._when_locked, context=contextvars.Context())

    def _when_locked(self) -> None:
        if _visits.get(self._key) is self and self.is_connected():
            self._document.add_next_tick_callback(self._speak)

    def _speak(self) -> None:
        self._woken = False
        if _visits.get(self._key) is self:
            self._lab.catch_up()
            if message := self._feeds.message():
                self._send(message)

    def _send(self, message: str) -> None:
        self._sent += 1
        self._wire.down = f"[{self._sent},{message}]"


async def _make_rounds() -> None:
    """Notice dropped pages, and keep the others' status lines true."""
    parent, ledger = os.getppid(), shared_ledger()
    for turn in itertools.count():
        await asyncio.sleep(_ROUND)
        for place, visit in enumerate(list(_visits.values())):
            if not visit.is_connected():
                visit.leave()
            elif visit.is_busy() and (turn + place) % max(2, len(_visits) // 5) == 0:
                visit.wake()
        crowded_out = list(_left)[:-MOST_PAGES]
        for key in [key for key, (end, _) in _left.items() if end < time.monotonic() or key in crowded_out]:
            del _left[key]
            ledger.take(f"left-{key}")
        ledger.end_if_orphaned(parent)  # ``panel serve`` leaves its workers behind

"""Where a lab's updates run: on its server's loop, on its notebook's, or else on a thread of their own."""

import asyncio
import contextlib
import contextvars
import functools
import threading
import time
from collections import deque
from collections.abc import Callable
from typing import Any


@functools.cache
def _own_loop() -> asyncio.AbstractEventLoop:
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, daemon=True, name="bicolor-labs").start()
    return loop


class _Turns:
    """A plot holds a server's loop for tenths of a second. So pages draw one by one, and between two of them
    the loop has time for everyone's light work."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._holder: Pulse | None = None
        self._waiting: deque[Pulse] = deque()
        self._timer: asyncio.TimerHandle | None = None

    def take(self, pulse: "Pulse") -> bool:
        self._holder = self._holder or pulse
        if self._holder is not pulse and pulse not in self._waiting:
            self._waiting.append(pulse)
        return self._holder is pulse

    def end(self, pulse: "Pulse", seconds: float) -> None:
        """After any beat, which took so long."""
        if self._holder is pulse:
            self._pass_on_after(_GAP * seconds)
            if self._waiting:
                self._holder = _NOBODY

    def _pass_on_after(self, seconds: float) -> None:
        if self._timer:
            self._timer.cancel()
        self._timer = self._loop.call_later(seconds, self._pass_on, context=contextvars.Context())

    def _pass_on(self) -> None:
        self._holder = self._timer = None
        while self._waiting and not self._holder:
            if (pulse := self._waiting.popleft()).is_connected():
                self._holder = pulse
                pulse.wake()
                self._pass_on_after(2)  # should its page close first


_turns_on = functools.cache(_Turns)
_GAP = 0.15  # of a turn's length
_NOBODY: Any = object()


class Pulse:
    """Calls ``beat`` when woken, from any thread. Many wakings in a row cost one call."""

    def __init__(self, beat: Callable[[], None], dropped: Callable[[], None]) -> None:
        self._beat, self._dropped = beat, dropped
        self._loop: asyncio.AbstractEventLoop | None = None
        self._context: Any = None  # of a server's session
        self._document: Any = None
        self._woken = False
        self._timer: asyncio.TimerHandle | None = None

    def follow(self, document: Any) -> None:
        """Call this while handling a message from the browser that shows the document."""
        is_new = document is not self._document
        self._document, self._context, self._woken = document, document and document.session_context, False
        if self._context:
            self._loop = self._context.server_context.application_context.io_loop.asyncio_loop
            if is_new:  # long before the session is destroyed, and just before Bokeh counts it
                document.on_event("connection_lost", lambda event: self._soon(self.is_connected))
        else:
            with contextlib.suppress(RuntimeError):
                self._loop = asyncio.get_running_loop()

    @property
    def is_served(self) -> bool:
        return self._context is not None

    def wake(self) -> None:
        if not self._woken:
            self._woken = True
            self._soon(self._when_locked)

    def after(self, seconds: float, action: Callable[[], None] | None = None) -> None:
        """Wake once more, or else do ``action``, unless this is called again first or the page has gone."""

        def act() -> None:
            if self.is_connected():
                (action or self.wake)()

        def start() -> None:
            if self._timer:
                self._timer.cancel()
            self._timer = asyncio.get_running_loop().call_later(seconds, act)

        self._soon(start)

    def take_turn(self) -> bool:
        """Whether this beat may do heavy work. If not, there will be one that may."""
        return not self._context or _turns_on(self._loop).take(self)

    def is_connected(self) -> bool:
        context = self._context
        if context and (context.destroyed or not context.session.connection_count):
            self._dropped()
            return False
        return True

    def _soon(self, action: Callable[[], object]) -> None:
        # A fresh context, or the loop would keep the caller's document.
        with contextlib.suppress(RuntimeError):  # the loop has closed
            (self._loop or _own_loop()).call_soon_threadsafe(action, context=contextvars.Context())

    def _when_locked(self) -> None:
        if not self._context:
            self._run()
        elif self.is_connected():
            self._document.add_next_tick_callback(self._run)

    def _run(self) -> None:
        self._woken, started = False, time.monotonic()
        try:
            self._beat()
        finally:
            if self._context:
                _turns_on(self._loop).end(self, time.monotonic() - started)

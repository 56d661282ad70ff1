"""What a browser may ask of its lab. Each message is a JSON object, whose ``kind`` names a method here."""

import functools
import json
from collections.abc import Callable
from typing import Any

from bicolor.experiment import PLANTED
from bicolor.inputs import InputError, choose

from .files import downloads
from .machine.quotas import Allowance
from .state import uploads
from .state.bench import Bench
from .views.screen import Screen

_KINDS = "begin find plant compare choose stop resume clear piece open refuse download".split()  # noqa: SIM905
_AT_ONCE, _A_SECOND = 40, 10  # commands, apart from the pieces of a file
_MOST_FACTS = 4000  # characters, which a CSV repeats in each row


class Commands:
    def __init__(self, bench: Bench, screen: Screen, deliver: Callable[[str, bytes], None]) -> None:
        self._bench, self._screen, self._deliver = bench, screen, deliver
        self._inbox = uploads.Inbox()
        self._allowance = Allowance(_AT_ONCE, _A_SECOND)
        self._postponed: list[Callable[[], None]] | None = None

    def admit(self, kind: str) -> None:
        if kind != "piece" and not self._allowance.spend():
            raise InputError(f"A page may send {_A_SECOND} commands a second. The others were ignored.")

    def obey(self, kind: str, **details: Any) -> None:
        """Raises InputError for what a user can put right, and another error for a malformed command."""
        if kind not in _KINDS:
            raise KeyError(kind)
        command = functools.partial(getattr(self, kind), **details)
        if self._postponed is None:
            command()
        elif len(self._postponed) < _AT_ONCE:
            self._postponed.append(command)
        else:
            self._postponed.clear()  # and so no file is left with a gap
            raise InputError("The lab was not ready, and has ignored what was asked of it.")

    def postpone(self) -> None:
        """Keep the commands until the page has its seat, and what it held before."""
        self._postponed = self._postponed or []

    def release(self) -> list[Callable[[], None]]:
        commands, self._postponed = self._postponed or [], None
        return commands

    def refused(self, reason: str) -> None:
        """A message was dropped, perhaps with a piece of the file that is coming in."""
        self._inbox.take()
        self._bench.notify(f"{reason} It was ignored.")

    def begin(self) -> None:
        self._bench.begin()

    def find(self) -> None:
        self._bench.find([self._bench.settings.algorithm])

    def plant(self) -> None:
        self._bench.find([PLANTED])

    def compare(self) -> None:
        settings = self._bench.settings
        if not settings.compare:
            raise InputError("Choose at least one algorithm to compare.")
        self._bench.find(settings.compare, settings.runs)
        settings.compared = True

    def choose(self, number: int) -> None:
        self._bench.choose(int(number))

    def stop(self) -> None:
        self._bench.stop()

    def resume(self) -> None:
        self._bench.resume()

    def clear(self) -> None:
        self._bench.set_outcomes([])

    def piece(self, name: str, data: str, first: bool) -> None:
        self._inbox.add(str(name), data, first)

    def open(self, what: str) -> None:
        if files := self._inbox.take():
            uploads.OPENERS[choose("file", what, uploads.OPENERS)](self._bench, files)

    def refuse(self, name: str) -> None:
        uploads.refuse(str(name))

    def download(self, what: str, name: str, facts: dict[str, Any]) -> None:
        """The ending of the name picks the format."""
        if len(json.dumps([name, facts])) > _MOST_FACTS:
            raise InputError("The file's name and its facts are too long.")
        request = downloads.request_for(
            self._bench, what, str(name), self._screen.contents.get(what), dict(facts)
        )
        self._bench.task(request, lambda data: self._deliver(str(name), data))

"""What a browser may ask of its lab. Each message is a JSON object, whose ``kind`` names a method here."""

from collections.abc import Callable
from typing import Any

from bicolor.experiment import PLANTED
from bicolor.inputs import InputError, choose

from .files import downloads
from .state import uploads
from .state.bench import Bench
from .views.screen import Screen


class Commands:
    def __init__(self, bench: Bench, screen: Screen, deliver: Callable[[str, bytes], None]) -> None:
        self._bench, self._screen, self._deliver = bench, screen, deliver
        self._inbox = uploads.Inbox()

    def obey(self, kind: str, **details: Any) -> None:
        """Raises InputError for what a user can put right."""
        getattr(self, choose("command", kind, _KINDS))(**details)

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
        request = downloads.request_for(
            self._bench, what, str(name), self._screen.contents.get(what), dict(facts)
        )
        self._bench.task(request, lambda data: self._deliver(str(name), data))


_KINDS = [name for name in vars(Commands) if not name.startswith("_") and name != "obey"]

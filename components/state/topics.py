"""Who is told of what on one page."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass


@dataclass(frozen=True, eq=False)
class Listener:
    topics: frozenset[str]
    call: Callable[[], None]


class Topics:
    """A topic is the name of a setting or of a run, or else "tick", "theme", "trials", "outcomes",
    "selected", "own" or "notice"."""

    def __init__(self) -> None:
        self._listeners: list[Listener] = []
        self._changed: set[str] = set()

    def listen(self, topics: Iterable[str], call: Callable[[], None]) -> Listener:
        """Call now, and whenever one of the topics changes."""
        self._listeners.append(listener := Listener(frozenset(topics), call))
        call()
        return listener

    def forget(self, listener: Listener) -> None:
        self._listeners.remove(listener)

    def _announce(self) -> None:
        changed, self._changed = self._changed, set()
        for listener in list(self._listeners):
            if listener.topics & changed and listener in self._listeners:
                listener.call()

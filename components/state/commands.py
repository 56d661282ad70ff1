"""What a browser may ask of its lab. Each message is a JSON object, whose ``kind`` names a method here."""

from typing import Any

from bicolor.experiment import PLANTED
from bicolor.inputs import choose
from bicolor.solvers.registry import ALGORITHMS

from ..files import downloads, uploads
from ..shell.scripts import modules_for
from .lab import Lab


class Commands:
    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._inbox = uploads.Inbox()

    def obey(self, kind: str, **details: Any) -> None:
        """Raises InputError for what a user can put right."""
        getattr(self, choose("command", kind, _KINDS))(**details)

    def settings(self, values: dict[str, str]) -> None:
        if problems := self._lab.settings.load(values):
            self._lab.notify(" ".join(problems[:5]))

    def find(self, algorithms: list[str], repeated: bool = False, fresh: bool = True) -> None:
        names = dict.fromkeys(choose("algorithm", name, (*ALGORITHMS, PLANTED)) for name in algorithms)
        self._lab.find(names, self._lab.settings.runs if repeated else 1, fresh)

    def feature(self, number: int) -> None:
        self._lab.featured = int(number)

    def reopen(self, number: int) -> None:
        """Go back to the hypergraph of an earlier search."""
        held = self._lab.held
        if (outcome := held.outcomes.get(number)) and (graph := outcome.trial.graph):
            self._lab.set_own(graph=graph, name=held.names.get(graph, "an earlier hypergraph"), upload=None)

    def stop(self) -> None:
        self._lab.stop()

    def resume(self) -> None:
        self._lab.resume()

    def clear(self) -> None:
        self._lab.set_outcomes([])

    def chunk(self, name: str, data: str, first: bool) -> None:
        self._inbox.add(str(name), data, first)

    def open(self, what: str) -> None:
        if files := self._inbox.take():
            uploads.OPENERS[choose("file", what, uploads.OPENERS)](self._lab, files)

    def reread(self, format: str) -> None:
        uploads.read_hypergraph(self._lab, format or None)

    def example(self) -> None:
        uploads.open_example(self._lab)

    def drop_singletons(self) -> None:
        if graph := self._lab.held.own.graph:
            self._lab.set_own(graph=graph.without_singletons())

    def own_curve(self) -> None:
        self._lab.set_own(wants_curve=True)

    def download(self, what: str, name: str) -> None:
        downloads.prepare(self._lab, what, str(name))

    def script(self, view: str) -> None:
        self._lab.news.append({"scripts": modules_for(view)})


_KINDS = [name for name in vars(Commands) if not name.startswith("_") and name != "obey"]

"""The files that only the server can write. The browser saves charts and tables by itself."""

import base64
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from bicolor.formats import hypergraph_bytes, solution_bytes
from bicolor.formats.tables import csv_bytes
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError, choose

from ..state.lab import Lab
from ..state.plan import once, sized
from ..state.saving import saver
from ..state.scheduler import Request
from ..teaching.offline import stream_lesson

_BYTES_PER_LINK = 120  # while a hypergraph is written as text


def prepare(lab: Lab, what: str, name: str) -> None:
    """Write a file in the background, and then hand it to the browser. The name's ending picks a format."""
    choose("file", what, ("hypergraph", "solution", "workspace", "lesson"))
    links = 0
    if what == "lesson":
        snapshots: Callable[[], Iterator[Any]] = stream_lesson
    elif what == "workspace":
        snapshots = partial(once, saver(lab))
    else:
        write, links = _of_search(lab, what, name)
        snapshots = partial(once, write)

    def encoded() -> Iterator[Any]:
        for snapshot in snapshots():
            yield base64.b64encode(snapshot).decode() if isinstance(snapshot, bytes) else snapshot

    request = Request(encoded, (), remember=False)
    if what == "hypergraph":
        request = sized(request, "links", links, _BYTES_PER_LINK)
    lab.task(request, lambda data: lab.news.append({"download": {"name": name, "data": data}}))


def _of_search(lab: Lab, what: str, name: str) -> tuple[Callable[[], bytes], int]:
    """How to write the featured search's hypergraph or colouring, and the number of its links."""
    outcome, own = lab.searches().get(lab.featured), lab.held.own.graph
    if outcome is None:
        if own is None or what == "solution":
            raise InputError("There is nothing to save yet. Find a solution first.")
        return partial(hypergraph_bytes, own, name), len(own.members)
    trial, colouring = outcome.trial, outcome.attempt.colouring

    def write() -> bytes:
        graph: Hypergraph = trial.hypergraph()
        if what == "hypergraph":
            return hypergraph_bytes(graph, name)
        if name.endswith(".csv"):
            return csv_bytes({"vertex": graph.labels, "colour": colouring})
        return solution_bytes(graph, colouring)

    return write, len(trial.graph.members) if trial.graph else round(trial.N * trial.L)

"""The files that Python writes. The browser saves pictures by itself."""

import codecs
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from bicolor.ensemble.recipe import Recipe
from bicolor.experiment import PLANTED
from bicolor.formats import hypergraph_bytes, solution_bytes
from bicolor.formats.tables import csv_bytes
from bicolor.inputs import InputError

from ..machine.scheduler import Request
from ..state.bench import Bench
from ..state.plan import once, sized
from ..state.saving import saver
from ..views.cards import Content, records_of
from .offline import stream_lesson

_BYTES_PER_LINK = 120  # while a hypergraph is written as text


def request_for(
    bench: Bench, what: str, name: str, card: Content | None, facts: Mapping[str, Any]
) -> Request:
    """The last snapshot is the file. ``what`` is a kind of file, or else the name of ``card``."""
    snapshots: Callable[[], Iterator[Any]]
    if what in ("hypergraph", "solution"):
        write, links = _of_search(bench, what, name)
        return sized(Request(once, (write,), remember=False), "links", links, _BYTES_PER_LINK)
    if what == "lesson":
        snapshots = stream_lesson
    elif what == "workspace":
        snapshots = partial(once, saver(bench))
    elif card and (card.get("rows") or "layers" in card):
        snapshots = partial(once, _table_bytes, records_of(card), facts)
    else:
        raise InputError("There is nothing to save yet.")
    return Request(snapshots, (), quick=what != "lesson", remember=False)


def _table_bytes(records: list[dict[str, Any]], facts: Mapping[str, Any]) -> bytes:
    """The facts follow as further columns, and fill in where a record has none of its own."""
    names = dict.fromkeys(name for record in (*records, facts) for name in record)
    data = csv_bytes({name: [record.get(name, facts.get(name)) for record in records] for name in names})
    # Scripts look for a picture's first column by its name, so there a "≥" alone brings no byte-order mark.
    bare = data.removeprefix(codecs.BOM_UTF8)
    return bare if bare.startswith(b"layer,") and bare.replace("≥".encode(), b"").isascii() else data


def _of_search(bench: Bench, what: str, name: str) -> tuple[Callable[[], bytes], int]:
    """How to write the featured search's hypergraph or colouring, and the number of its links."""
    outcome, own = bench.featured()[1], bench.held.own.graph
    if outcome is None:
        if own is None or what == "solution":
            raise InputError("There is nothing to save yet. Find a solution first.")
        return partial(hypergraph_bytes, own, name), len(own.members)
    trial, colouring = outcome.trial, outcome.attempt.colouring

    def write() -> bytes:
        graph = trial.hypergraph()
        if what == "hypergraph":
            recipe = trial.ensemble and Recipe(trial.ensemble, trial.N, trial.seed, trial.name == PLANTED)
            return hypergraph_bytes(graph, name, recipe.origin if recipe else "")
        if name.endswith(".csv"):
            return csv_bytes({"vertex": graph.labels, "colour": colouring})
        return solution_bytes(graph, colouring)

    return write, trial.links

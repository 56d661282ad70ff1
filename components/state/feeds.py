"""What a lab tells its browser: each result once, and again only when it has changed."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from bicolor.experiment import Outcome
from bicolor.formats import FORMATS, first_hyperedges
from bicolor.hypergraph import Hypergraph
from bicolor.small.scene import Scene

from .lab import Lab
from .own import OwnData
from .records import as_json
from .scheduler import RunState
from .status import status_of

_CURVES = ("curve", "pinned", "own ensemble")  # these go to the browser's own store of curves
_PREVIEW_EDGES, _PREVIEW_VERTICES, _SWEEP_ROWS = 5, 12, 5000


class Feeds:
    """A message is a JSON list of [name, value] pairs."""

    def __init__(self, lab: Lab) -> None:
        self._lab = lab
        self._told: dict[str, Any] = {}
        self._sent: set[int] = set()  # hashes of the texts that the browser has

    def message(self) -> str | None:
        pairs = [f"[{json.dumps(name)},{text}]" for name, text in self._changes()]
        return f"[{','.join(pairs)}]" if pairs else None

    def _changes(self) -> Iterator[tuple[str, str]]:
        lab = self._lab
        news, lab.news = lab.news, []
        yield from ((name, json.dumps(value)) for item in news for name, value in item.items())
        before, self._told = self._told, {}

        def changed(name: str, source: Any) -> bool:
            self._told[name] = source
            return before.pop(name, None) is not source

        for name, state in lab.states.items():
            if name != "file" and not name.startswith("search ") and changed(name, state):
                yield from self._of_run(name, state)
        if own_changed := changed("own", lab.held.own):
            yield "own", as_json(_own_record(lab.held.own))
        if (table := lab.held.own.table) is not None and changed("sweep", table):
            yield "sweep", _sweep_record(table)
        for number, outcome in lab.searches().items():
            ended = changed(f"ended {number}", number in lab.held.outcomes)
            if changed(f"search {number}", outcome) or ended or own_changed:
                yield f"search {number}", as_json(_search_record(number, outcome, lab))
        self._told["status"] = status = as_json(status_of(lab))
        if before.pop("status", None) != status:
            yield "status", status
        yield from ((name, "null") for name in before if not name.startswith("ended "))

    def _unsent(self, texts: Iterable[str]) -> Iterator[str]:
        for text in texts:
            if hash(text) not in self._sent:
                self._sent.add(hash(text))
                yield text

    def _of_run(self, name: str, state: RunState) -> Iterator[tuple[str, str]]:
        value = "null"
        if name in (*_CURVES, "family") and state.snapshot:
            texts = state.snapshot.values() if name == "family" else [state.snapshot]
            yield from (("traced", text) for text in self._unsent(texts))
        elif name == "phases":
            yield from (("phases of K", text) for text in self._unsent((state.snapshot or {}).values()))
        elif isinstance(state.snapshot, str):
            value = state.snapshot
        else:
            value = as_json(
                _scene_record(state.snapshot) if name == "scene" and state.snapshot else state.snapshot
            )
        yield name, f'{{"value":{value},"done":{json.dumps(state.done)},"error":{json.dumps(state.error)}}}'


def _scene_record(scene: Scene) -> dict[str, Any]:
    graph = scene.graph
    return vars(scene) | {"graph": {"N": graph.N, "edges": list(graph.edges()), "regular": graph.regular}}


def _search_record(number: int, outcome: Outcome, lab: Lab) -> dict[str, Any]:
    trial, attempt, analysis = outcome.trial, outcome.attempt, outcome.analysis
    profile, whitening = (analysis.profile, analysis.whitening) if analysis else (None, None)
    derived = ("s_star", "s_summed", "reached_maximum", "extrapolated")
    return {
        "number": number,
        "running": number in lab.held.waiting,
        **{name: getattr(trial, name) for name in ("K", "L", "N", "family", "algorithm", "seed")},
        **{name: getattr(attempt, name) for name in ("solved", "violated", "seconds", "stage", "failure")},
        "impossible": "no colouring exists" in attempt.failure,
        "file": trial.graph and lab.held.names.get(trial.graph, "an earlier hypergraph"),
        "open": trial.graph is not None and trial.graph is lab.held.own.graph,
        "trace": outcome.trace,
        "profile": profile and vars(profile) | {name: getattr(profile, name) for name in derived},
        "whitening": whitening and {"fractions": whitening.fractions, "frozen": whitening.frozen_variables},
    }


def _own_record(own: OwnData) -> dict[str, Any]:
    return {
        "name": own.name,
        "upload": own.upload and own.upload.name,
        "formats": dict(FORMATS),
        "ensemble": own.ensemble,
        "wants_curve": own.wants_curve,
        "graph": own.graph and _graph_record(own.graph),
    }


def _graph_record(graph: Hypergraph) -> dict[str, Any]:
    def preview(edge: list[str]) -> list[str]:
        return [label[:40] if place < _PREVIEW_VERTICES else "…" for place, label in enumerate(edge)]

    first = first_hyperedges(graph, _PREVIEW_EDGES, _PREVIEW_VERTICES + 1)
    return {
        "N": graph.N,
        "M": graph.M,
        "sizes": (graph.sizes.min(), graph.sizes.max()) if graph.M else None,
        "notes": graph.notes,
        "format": graph.format,
        "first": list(map(preview, first)),
    }


def _sweep_record(table: Any) -> str:
    shown = table.head(_SWEEP_ROWS).dropna(axis=1, how="all").to_json(orient="split", double_precision=15)
    return f'{{"rows":{len(table)},"shown":{shown}}}'

"""What a bench tells its browser: each result once, and again only when it has changed."""

import functools
import json
from collections.abc import Iterable, Iterator
from typing import Any

from bicolor.pictures.parts import roots_of
from bicolor.small.scene import Scene
from bicolor.theory.thresholds import Thresholds

from ..teaching.sentences import READINGS, words_on
from . import family
from .bench import Bench
from .records import as_json
from .status import status_of

Pair = tuple[str, str]  # a name, and its value as JSON
_TRACED = ("sketch", "curve", "pinned")  # these go to the browser's own store of curves
_FED = ("curve", "point", "sampled", "sampled point", "pi0", "pi1", "interpolation", "scene")


def message_of(pairs: Iterable[Pair]) -> str:
    return "[" + ",".join(f"[{json.dumps(name)},{text}]" for name, text in pairs) + "]"


curve_of = functools.lru_cache(64)(family.curve_of)


@functools.lru_cache(1024)
def curve_pair(traced: str) -> Pair:
    record = json.loads(traced)
    return "traced", as_json(
        record | {"words": words_on(record, family.extent(record["K"], record["family"])["L_d0"])}
    )


@functools.lru_cache(64)
def phase_row(text: str) -> dict[str, Any]:
    """A row of the phase diagram, with the thresholds that it names."""
    row = json.loads(text)
    named = {by: roots_of(Thresholds(**found)) for by, found in row["thresholds"].items() if by != "large"}
    large = {name: L for name, L in row["thresholds"].get("large", {}).items() if name.startswith("L_") and L}
    return row | {"named": named | {"large": large}}


def phase_pair(text: str) -> Pair:
    return "phases of K", json.dumps(phase_row(text))


def phase_rows(bench: Bench) -> dict[int, dict[str, Any]]:
    """Those that have been computed for the chosen ensemble, by rising K."""
    return {K: phase_row(text) for K, text in sorted((bench.state("phases").snapshot or {}).items())}


class Feeds:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._told: dict[str, Any] = {}
        self._sent: set[int] = set()  # hashes of the texts that the browser has

    def changes(self) -> Iterator[Pair]:
        bench, before = self._bench, self._told
        self._told = {"status": status_of(bench), **bench.states}
        if bench.notice:
            yield "notice", json.dumps(bench.notice)
            bench.notice = ""
        if before.get("status") != self._told["status"]:
            yield "status", json.dumps(self._told["status"])
        for name, state in bench.states.items():
            if before.get(name) is state:
                continue
            value = state.snapshot
            if name in (*_TRACED, "family") and value:
                yield from map(curve_pair, self._unsent(value.values() if name == "family" else [value]))
            elif name == "phases" and value:
                yield from map(phase_pair, self._unsent(value.values()))
            if name in _FED:
                value = None if name == "curve" else _scene(value) if isinstance(value, Scene) else value
                yield name, as_json({"value": value, "done": state.done, "error": state.error})
        yield from ((name, "null") for name in _FED if name in before and name not in bench.states)

    def _unsent(self, texts: Iterable[str]) -> list[str]:
        new = [text for text in texts if hash(text) not in self._sent]
        self._sent.update(map(hash, new))
        return new


def _scene(scene: Scene) -> dict[str, Any]:
    graph = {"N": scene.graph.N, "edges": list(scene.graph.edges()), "regular": scene.graph.regular}
    return vars(scene) | {"graph": graph, "reading": READINGS[scene.dynamics]}

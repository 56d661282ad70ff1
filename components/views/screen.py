"""What Python shows of the open view. Its Panel objects are built when their view opens, and go with it."""

import functools
import importlib
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import panel as pn

from ..state.bench import Bench
from ..state.feeds import Pair
from ..state.records import as_json
from ..teaching.glossary import explained
from . import data, frontier, runs, tables, theory  # noqa: F401 (each declares its cards)
from .cards import CARDS, Content
from .layouts import layouts
from .parts import every
from .styles import styled

_PAUSE = 1.0  # seconds between two drawings of a Python plot, while runs go on
_PYTHONS_OWN = ("rows", "header", "records", "folds", "verbatim", "kept")
_FORMATS = {"hMETIS": "hgr", "DIMACS": "cnf", "HIF": "json", "Edge list": "txt"}


@functools.cache
def load_plots() -> None:
    """Ahead of a server's first Python view, while a page is idle. A thread could meet a half-made module."""
    for module in (".plots", "holoviews.plotting.bokeh"):
        importlib.import_module(module, __package__)


def _same(before: Sequence[Any], now: Sequence[Any]) -> bool:
    plain = int | float | str
    return len(before) == len(now) and all(
        a is b or (isinstance(a, plain) and isinstance(b, plain) and a == b)
        for a, b in zip(before, now, strict=True)
    )


def _alike(before: Content, now: Content) -> bool:
    return all(before.get(key) == now.get(key) for key in ("header", "rows"))


class Screen:
    """``panes`` holds the Panel objects by name, and ``contents`` what each card shows."""

    def __init__(
        self, bench: Bench, own_views: Mapping[str, Any], act: data.Act, may_plot: Callable[[], bool]
    ) -> None:
        self._may_plot = may_plot
        self.panes: dict[str, Any] = {}
        self.contents: dict[str, Content | None] = {}
        self.is_behind = False  # whether a plot waits for its pause to end
        self._bench, self._own_views, self._act = bench, own_views, act
        self._layouts = layouts(bench.settings, list(own_views))
        self._keepers: dict[str, Any] = {}  # what updates a pane
        self._seen: dict[str, Sequence[Any]] = {}
        self._drawn: dict[str, float] = {}
        self._told: dict[str, str] = {}

    def forget(self) -> None:
        """A new browser has been told nothing."""
        self._seen, self._told = {}, {}

    def changes(self) -> Iterator[Pair]:
        settings = self._bench.settings
        slide = self._layouts.get(f"{settings.view} {settings.step}") if settings.present else None
        parts = every(part for parts in (slide or self._layouts[settings.view]).values() for part in parts)
        kinds = {
            part["name"]: part["kind"] for part in parts if part["kind"] in ("card", "plot", "table", "pane")
        }
        kinds |= {"solutions": "card"} if settings.view in ("explore", "theory") else {}
        for kept in (self.contents, self._seen):
            for name in kept.keys() - kinds.keys():
                del kept[name]
        for name in [name for name in self.panes if kinds.get(name, "card") == "card"]:
            del self.panes[name]
            if hasattr(keeper := self._keepers.pop(name, None), "close"):
                keeper.close()
        self.is_behind = False
        texts = {name: text for name, text in self._told.items() if name.removeprefix("card ") in kinds}
        for name, kind in kinds.items():
            if kind == "pane":
                self._show_pane(name)
            elif self._redraw(name, kind):
                texts[f"card {name}"] = _text(self.contents[name])
        texts |= {"facts": as_json({"value": self._facts()}), "offers": as_json({"value": self._offers()})}
        before, self._told = self._told, texts
        yield from ((name, text) for name, text in texts.items() if before.get(name) != text)
        yield from ((name, "null") for name in before.keys() - texts.keys())

    def _redraw(self, name: str, kind: str) -> bool:
        bench, card = self._bench, CARDS[name]
        inputs = [kind, kind == "plot" and bench.settings.theme, *card.inputs(bench)]
        if (before := self._seen.get(name)) and _same(before, inputs):
            return False
        if (
            before
            and kind == "plot"
            and bench.is_searching()
            and time.monotonic() < self._drawn[name] + _PAUSE
        ):
            self.is_behind = True
            return False
        if kind == "plot" and not self._may_plot():
            return False
        self._seen[name], self._drawn[name] = inputs, time.monotonic()
        content, last = card.draw(bench), self.contents.get(name) if before else None
        if content and content.get("kept") and last and "layers" in last:
            return False
        self.contents[name] = content
        if content and kind == "plot" and "layers" in content:
            self._plot(name).show(
                {key: content[key] for key in content if key not in ("dim", "at")}, bench.settings.theme
            )
        elif content and content.get("rows") and not (last and name in self.panes and _alike(last, content)):
            self._tabulate(name, content)
        return True

    def _plot(self, name: str) -> Any:
        if name not in self._keepers:
            from .plots import Plot  # HoloViews takes a second to load

            self._keepers[name] = Plot(name, lambda number: self._act(lambda: self._bench.choose(number)))
            self._add(name, self._keepers[name].pane)
        return self._keepers[name]

    def _tabulate(self, name: str, content: Content) -> None:
        import pandas as pd

        header = content["header"] if content.get("verbatim") else list(map(explained, content["header"]))
        frame = pd.DataFrame(content["rows"], columns=header, dtype=object)
        if name in self.panes:
            self.panes[name].object = frame
        else:
            classes = ["panel-df", "folds"] if content.get("folds") else ["panel-df"]
            self._add(
                name,
                styled(
                    pn.pane.DataFrame, frame, escape=False, index=False, classes=classes, disable_math=True
                ),
            )

    def _show_pane(self, name: str) -> None:
        kind, _, rest = name.partition(" ")
        if name in self.panes:
            pass
        elif kind == "view":
            self._add(name, styled(pn.Column, self._own_views[rest], sizing_mode="stretch_both"))
        elif kind == "open":
            self._add(name, data.opener(rest, self._bench, self._act))
        else:
            self._keepers[name] = data.Summary(self._bench, self._act)
            self._add(name, self._keepers[name].pane)
        if name in self._keepers:
            self._keepers[name].refresh()

    def _add(self, name: str, pane: Any) -> None:
        pane.tags = [name]  # by which the browser finds its place
        self.panes[name] = pane

    def _facts(self) -> dict[str, Any]:
        """What a layout's ``when`` and the browser's Play can ask about."""
        bench, held = self._bench, self._bench.held
        census, tallies = bench.state("census"), bench.state("growth").snapshot
        return {
            "has_runs": bool(held.outcomes),
            "has_graph": held.own.graph is not None,
            "has_more": held.own.graph is not None or len(held.outcomes) > 1,  # than its link brings back
            "span": (tallies[0].M, tallies[-1].M) if tallies else None,
            "counted": bench.settings.exact_M if census.snapshot or census.error else None,
        }

    def _offers(self) -> list[dict[str, Any]]:
        """The files that Python can write, beside the cards' own."""
        bench, own, view = self._bench, self._bench.held.own, self._bench.settings.view
        offers = []
        formats = {"DIMACS": "cnf"} if view == "data" and own.graph and own.graph.signed else _FORMATS
        if view in ("explore", "algorithms", "data") and (run := bench.featured()[1]):
            facts, title = (
                runs.facts_of(bench, run.trial),
                "Its solution" if run.attempt.solved else "Its best colouring",
            )
            offers.append(("Hypergraph of the run on show", "hypergraph", facts, formats))
            offers.append((title, "solution", facts, {"SAT form": "sol", "By label": "csv"}))
        elif view == "data" and own.graph is not None:
            facts = {"file": own.name} | dict.fromkeys(("K", "L", "method", "N_p", "seed"))
            offers.append(("Your hypergraph", "hypergraph", facts, formats))
        offers.append(("Settings, curves and solutions", "workspace", {}, {"Save workspace": "json.gz"}))
        offers.append(
            ("Explore's curves in one file, to use with no server", "lesson", {}, {"Offline lesson": "html"})
        )
        return [dict(zip(("title", "what", "facts", "formats"), offer, strict=True)) for offer in offers]


def _text(content: Content | None) -> str:
    if content is None:
        return "null"
    has_csv = bool(content.get("rows") or "layers" in content)
    return as_json(
        {"value": {key: content[key] for key in content if key not in _PYTHONS_OWN} | {"csv": has_csv}}
    )

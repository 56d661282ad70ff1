"""The lab as a Panel component."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import Children, JSComponent

from bicolor.api.compute import Solution
from bicolor.api.graphs import graph_of
from bicolor.clusters.analysis import Analysis
from bicolor.custom.choice import algorithms_of
from bicolor.formats.files import is_file
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve
from bicolor.solvers.registry import ALGORITHMS

from .connection import Connection
from .machine.warming import warm_up
from .settings import KEYS, Settings
from .state.family import extent
from .teaching.lessons import TOUR
from .views.constants import BUNDLES

_RESULTS = ("curve", "solution", "analysis")


class Lab(Connection, Settings, JSComponent):
    """The whole laboratory as a Panel object: show it in a notebook, serve it, or put it in a layout.

    Its settings are parameters. Python moves the page through them, and a hand on the page moves them.
    """

    curve = param.ClassSelector(class_=Curve, constant=True, doc="The last finished Σ(s) on show, or None")
    solution = param.ClassSelector(class_=Solution, constant=True, doc="The finished search on show, or None")
    analysis = param.ClassSelector(class_=Analysis, constant=True, doc="Its whitening and s(d), or None")
    graph = param.Parameter(doc="The hypergraph under Your data. It takes whatever `solve` takes")
    algorithms = param.Parameter((), constant=True, doc="Your own algorithms, added to the choice")
    views = param.Dict({}, constant=True, doc="Your own tabs: a Panel object for each title")
    page = param.Boolean(constant=True, doc="Be the whole served page, with its address bar and its keys")
    panes = Children(doc="Not public: the Panel objects of the open view")

    _bundle = BUNDLES / "lab.js"
    _render_policy = "manual"
    _rename: ClassVar[Mapping[str, None]] = dict.fromkeys((*_RESULTS, "graph", "algorithms", "views"))

    def __init__(self, **params: Any) -> None:
        warm_up()
        unknown = {key for key in params if key in _RESULTS or (key not in Lab.param and "." not in key)}
        if unknown:
            raise TypeError(f"Lab takes no {min(unknown)}.")
        given = {key: params.pop(key) for key in list(params) if key in KEYS or key == "graph" or "." in key}
        if not params.keys() & {"sizing_mode", "width"}:
            params["sizing_mode"] = "stretch_width"
        if params.get("sizing_mode") in (None, "fixed", "stretch_width"):
            params.setdefault("height", 720)
        super().__init__(**{"margin": 0} | params)
        self._offer(self.algorithms, self.views)
        self._connect(self.views)
        self.param.watch(self._open, "graph")
        self._start_with(given)
        self.param.watch(self._changed, list(KEYS))
        if pn.state.curdoc is None:  # on a server, a lab waits for its browser
            self._state = "working"
            self._act(self._bench.begin)

    def find(self) -> None:
        """Start a search, as “Find a solution” does. ``solution`` and ``analysis`` follow when it ends."""
        with self._lock:
            self._commands.find()
        self._pulse.wake()

    def close(self) -> None:
        """Stop all work, for good. A lab also stops when its page or its notebook's output is closed."""
        self._rest()
        self._state = "closed"

    def __repr__(self, depth: int = 0) -> str:
        return f"Lab({', '.join(f'{key}={getattr(self, key)!r}' for key in self.as_text() if key in KEYS)})"

    def _offer(self, algorithms: Any, views: Mapping[str, Any]) -> None:
        """Add the user's algorithms and tabs to the choices."""
        own = [algorithms] if callable(algorithms) else list(algorithms)
        added = {
            str(each): each for each in algorithms_of([*ALGORITHMS, *own]) if str(each) not in ALGORITHMS
        }
        self._algorithms = {**ALGORITHMS, **added}
        taken = {*self.param.view.names, *self.param.view.objects}
        if bad := [
            title for title in views if not isinstance(title, str) or not title.strip() or title in taken
        ]:
            raise InputError(f"A tab cannot be called {bad[0]!r}: give it a title that no other view has.")
        for key, names in {"algorithm": added, "compare": added, "contenders": added, "view": views}.items():
            if names:
                self.param[key].objects = self.param[key].names | {name: name for name in names}

    def _start_with(self, given: dict[str, Any]) -> None:
        tuning = {key: given.pop(key) for key in list(given) if "." in key}
        lesson = next((each for each in TOUR if each.number == given.get("step")), None)
        usual = self.sifted(lesson.settings)[0] if lesson else {}
        usual |= {"theme": "dark"} if pn.config.theme == "dark" else {}
        usual |= {"view": "data"} if given.get("graph") is not None else {}
        values = usual | given | ({"tuning": given.get("tuning", {}) | tuning} if tuning else {})
        self.param.update(dict(sorted(values.items(), key=lambda item: item[0] != "ensemble")))
        self._fit_range()

    def _fit_range(self) -> None:
        """For a widget that is made from L."""
        span = extent(self.K, self.ensemble)
        self.param.L.softbounds = min(span["low"], self.L), max(span["high"], self.L)
        self.param.L.step = 1 if self.ensemble == "regular" else 0.1

    def _changed(self, *events: Any) -> None:
        names = {event.name for event in events}
        if self.ensemble == "regular" and not isinstance(self.L, int):
            self.L = max(round(self.L), 1)
        if names & {"K", "L", "ensemble"}:
            self._fit_range()
        with self._lock:
            self._bench.outdate(names)
        lesson = names == {"step"} and next((each for each in TOUR if each.number == self.step), None)
        if lesson and not self._by_hand:
            self.load({**lesson.settings, "step": self.step, "present": self.present})
        begins = (lesson or ("compared" in names and self.compared)) and not self._by_hand
        self._act(self._bench.begin if begins and self._state == "working" else lambda: None)

    def _open(self, event: Any) -> None:
        if event.new is self._bench.held.own.graph:
            return
        try:
            graph = None if event.new is None else graph_of(event.new)
        except Exception:
            self.graph = self._bench.held.own.graph
            raise
        name = Path(event.new).name if isinstance(event.new, str | os.PathLike) and is_file(event.new) else ""
        self._act(lambda: self._bench.set_own(graph=graph, name=name or "your hypergraph", upload=None))
        self.param.update(graph=graph, **{} if self._state == "new" else {"view": "data"})

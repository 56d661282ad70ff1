"""A lab's traffic with its browser, through the hooks of Panel's component."""

import io
import json
import threading
import time
from collections.abc import Callable, Mapping
from typing import Any

import panel as pn
import param
from bokeh.document import Document
from panel.io.state import set_curdoc

from bicolor.inputs import InputError

from .commands import Commands
from .machine.pulse import Pulse
from .machine.scheduler import shared_scheduler
from .serving import visits
from .serving.gate import guard, log_malformed
from .serving.page import fill_page
from .settings import KEYS
from .state.bench import Bench, Holdings
from .state.feeds import Feeds, Pair, message_of
from .state.results import results_of
from .views.constants import constants
from .views.layouts import schema
from .views.screen import Screen, load_plots
from .views.styles import styled

# Seconds that a download is kept. Panel merges changes that wait for the socket, and would send none.
_FILE_SECONDS = 10
_Component: Any = object  # it is mixed into one: a second component would add its data model to every page


class Connection(_Component):
    """The part of ``Lab`` that hears the browser, lets the bench follow, and tells the results."""

    _debounce = 0  # the browser itself waits for the hand to rest
    _by_hand = False  # while a change from the browser is applied, which asks for its runs by itself

    def _connect(self, views: Mapping[str, Any]) -> None:
        self._lock = threading.RLock()
        self._state = "new"  # then "arriving", "working", "resting" while nobody sees it, or "closed"
        self._visit: visits.Visit | None = None
        self._tell_settings = self._is_loaded = self._spoke = False
        self._feeds: Feeds | None = None
        self._pulse = Pulse(self._beat, self._rest)
        self._constants = {"constants": constants(), "schema": schema(self, list(views))}
        self._bench = Bench(self, shared_scheduler, self._pulse.wake)
        self._screen = Screen(self._bench, views, self._act, self._pulse.take_turn)
        self._commands = Commands(self._bench, self._screen, self._deliver)
        self._download = styled(pn.widgets.FileDownload, tags=["download"], label="")
        self._delivered = 0.0
        self.panes = [self._download]

    def server_doc(self, doc: Any = None, title: str | None = None, location: Any = True) -> Any:
        if not self.page:
            return super().server_doc(doc, title, location)
        fill_page(doc := super().server_doc(doc, title, location=False))
        guard(doc, self._refused)
        self._busy__ignore = KEYS  # this page has no spinner, whose upkeep costs more than a change
        return doc

    def _rouse(self) -> None:
        """Several pages may show one lab. It rests when one closes, until another is used."""
        if self._state == "resting" and not self.page:
            self._greet("hello", "", False)

    def _process_events(self, events: dict[str, Any]) -> None:
        self._act(self._rouse)
        # In a notebook a watcher may redraw another cell, and Panel would lend it this cell's style sheets.
        with set_curdoc(doc if (doc := pn.state.curdoc) and doc.session_context else Document()):
            self._by_hand = True
            try:
                super()._process_events(events)
            finally:
                self._by_hand = False

    def _process_property_change(self, props: dict[str, Any]) -> dict[str, Any]:
        """The browser's values are checked again, whatever it says."""
        good, problems = self.sifted({key: props[key] for key in props if key in KEYS})
        if problems:
            self._act(lambda: self._bench.notify(" ".join(problems[:5])))
        return good

    def _server_event(self, doc: Any, event: Any) -> None:
        """At once, after the settings that came before it. Panel's threads would take them in any order."""
        with set_curdoc(doc):
            if self._events:
                self._change_event(doc)
            self._process_event(event)

    async def _change_coroutine(self, doc: Any, event_id: str | None = None) -> None:
        if not self.page:  # its user's watchers may be slow, and want those threads
            await super()._change_coroutine(doc, event_id)
            return
        pn.state._change_callbacks.pop(doc, None)
        if self._events:
            self._change_event(doc)

    def _handle_msg(self, data: Any) -> None:
        def obey() -> None:
            self._commands.admit(data["kind"])
            self._rouse()
            self._greet(**data) if data["kind"] == "hello" else self._commands.obey(**data)

        self._obey(obey)

    def _obey(self, command: Callable[[], None]) -> None:
        try:
            self._act(command)
        except (TypeError, KeyError, ValueError) as error:
            log_malformed(error)

    def _refused(self, reason: str) -> None:
        with self._lock:
            self._commands.refused(reason)
            self._tell_settings = True
        self._pulse.wake()

    def _say(self, status: str) -> None:
        self._send_msg(message_of([("status", json.dumps({"text": status, "action": ""}))]))

    def _greet(self, kind: str, page: str, again: bool) -> None:
        """A browser has drawn this lab, and knows nothing of its results."""
        if self._state == "closed":
            self._say("This lab has been closed.")
            return
        self._pulse.follow(pn.state.curdoc)
        self._feeds = Feeds(self._bench)
        self._screen.forget()
        # A notebook loses what Python changes before the first drawing.
        self._tell_settings = not self._pulse.is_served
        pn.state.onload(self._loaded) if self._pulse.is_served else self._loaded()
        if not (self.page and self._pulse.is_served):
            self._resume(None, again)
        elif not self._visit:
            self._commands.postpone()
            self._take_seat(page, again)

    def _loaded(self) -> None:
        """Until a served page has said so, Panel drops every change to its models, and only messages pass."""
        self._is_loaded = True
        self._pulse.wake()

    def _take_seat(self, page: str, again: bool) -> None:
        def take_up(held: Any) -> None:
            self._act(lambda: self._resume(held.result(), again) if self._visit is visit else None)

        with self._lock:
            if self._visit or self._state == "closed":
                return
            if visit := visits.arrive(page, self._rest, self._algorithms):
                self._visit, self._state = visit, "arriving"
                visit.held.add_done_callback(take_up)
            else:
                self._say("The lab is full. This page starts as soon as another closes.")
                self._pulse.after(1, lambda: self._take_seat(page, again))

    def _resume(self, held: Holdings | None, again: bool) -> None:
        self._state = "working"
        if held:
            self._bench.held = held
        else:
            if again:
                self._bench.notify(
                    "The server no longer has this page's files and solutions. Its settings are kept."
                )
            self._act(self._bench.begin)

    def _act(self, action: Callable[[], Any]) -> None:
        """Do something to the bench. What a user can put right becomes a notice."""
        with self._lock:
            try:
                action()
            except InputError as error:
                self._bench.notify(str(error))
        if self._state == "working":
            self._pulse.wake()

    def _beat(self) -> None:
        """Let the runs follow the settings, and the browser and the results follow the runs."""
        with self._lock:
            if self._state != "working":
                return
            if self._download.data and time.monotonic() > self._delivered + _FILE_SECONDS:
                self._download.data = ""
            self._bench.catch_up()
            if self._tell_settings:
                values = {key: getattr(self, key) for key in KEYS if key != "tuning"} | self.tuning
                self._send_msg(message_of([("settings", json.dumps(values))]))
                self._tell_settings = False
            spoke, self._spoke = self._spoke, False
            if self._feeds:  # first, since a plot takes longer
                self._tell(list(self._feeds.changes()))
            if self._is_loaded:
                self._tell(list(self._screen.changes()))
                if (panes := [self._download, *self._screen.panes.values()]) != self.panes:
                    self.panes = panes
                for command in self._commands.release():  # only now, since a download needs its card
                    self._obey(command)
            results = results_of(self._bench, self.curve, self.solution) | {
                "graph": self._bench.held.own.graph
            }
            if spoke and not self._spoke:
                # What Panel queues just as a write ends stays queued until its next message. So one follows.
                self._send_msg(message_of([]))
            if self._screen.is_behind:
                self._pulse.after(1)
            elif self._bench.is_busy():  # only for the status line, so less often in a class
                self._pulse.after(max(1, visits.seated() / 10))
            elif self._spoke:
                self._pulse.after(0.2)
            elif self._visit and not load_plots.cache_info().currsize:
                self._pulse.after(1, load_plots)
        if changed := {name: value for name, value in results.items() if value is not getattr(self, name)}:
            with param.edit_constant(self):
                self.param.update(changed)

    def _tell(self, pairs: list[Pair]) -> None:
        if pairs:
            self._send_msg(message_of(pairs))
            self._spoke = True

    def _deliver(self, name: str, data: bytes) -> None:
        self._download.param.update(file=io.BytesIO(data), filename=name)
        self._download.param.trigger("_clicks")  # as if it had been pressed
        self._download.file, self._delivered = None, time.monotonic()

    def _rest(self) -> None:
        with self._lock:
            if self._visit:
                self._visit.leave(self._bench.held if self._state == "working" else None)
            self._state, self._visit = "closed" if self._state == "closed" else "resting", None
            self._bench.close()

    def _cleanup(self, root: Any = None) -> None:
        super()._cleanup(root)
        if self._models.keys() <= set(pn.state._fake_roots):  # a template keeps one of those for itself
            self._rest()

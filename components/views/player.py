"""A Play button, which repeats an action until it is paused, the action ends, or its tab closes."""

import contextlib
from collections.abc import Callable, Sequence
from typing import Any

import panel as pn

from ..state.lab import Lab
from ..widgets.controls import button
from .view import View


class Player(View):
    """``advance`` returns whether to go on. ``begin`` runs first, on each press of Play.

    A change of one of the ``topics`` pauses it.
    """

    def __init__(
        self,
        lab: Lab,
        advance: Callable[[], bool],
        begin: Callable[[], None],
        milliseconds: int,
        label: str = "Play",
        topics: Sequence[str] = ("dynamics",),
        **look: Any,
    ) -> None:
        super().__init__(lab)
        self._advance, self._begin, self._period = advance, begin, milliseconds
        self._document: Any = pn.state.curdoc
        self._callback: Any = None
        self._label, self.topics = label, topics
        self.panel = button(label, self._toggle, **look or {"width": 68, "margin": (7, 4)})

    def draw(self) -> None:
        self.pause()

    def close(self) -> None:
        self.pause()
        super().close()

    def pause(self) -> None:
        if self._callback:
            with contextlib.suppress(ValueError):  # the page has just closed
                self._document.remove_periodic_callback(self._callback)
            self._callback, self.panel.label = None, self._label

    def _toggle(self) -> None:
        if self._callback:
            self.pause()
            return
        self._begin()
        self._callback = self._document.add_periodic_callback(self._tick, self._period)
        self.panel.label = "Pause"

    def _tick(self) -> None:
        if self._callback and not self._advance():
            self.pause()

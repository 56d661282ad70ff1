"""A picture in a Python view. The card around it draws the heading, the legend and the footnote."""

import functools
import math
import weakref
from collections.abc import Callable
from typing import Any

import holoviews as hv
import panel as pn
from bokeh.models import TapTool

from bicolor.api.overlays import Drawing
from bicolor.pictures.picture import Picture

_OF_THE_CARD = ("detail", "file", "footnote", "records", "facts")


class Plot:
    """``pane`` holds a Bokeh figure called ``name``. A tap on a run's mark calls ``choose``."""

    def __init__(self, name: str, choose: Callable[[int], None]) -> None:
        self._name, self._choose = name, choose
        self._shown: object = None
        self._drawing: Drawing | None = None
        self._pipe: Any = None
        self._figures: list[Any] = []
        self.pane = pn.pane.HoloViews(
            sizing_mode="stretch_both", margin=0, linked_axes=False, backend="bokeh"
        )

    def show(self, picture: Picture, theme: str) -> None:
        """Only the data are sent, unless the picture needs other elements or axes."""
        drawn = {key: part for key, part in picture.items() if key not in _OF_THE_CARD}, theme
        if drawn == self._shown:
            return
        self._shown = drawn
        if self._drawing and self._drawing.refill(picture, theme):
            self._pipe.send(self._drawing.overlay)
            return
        self.close()
        # HoloViews keeps a hook for as long as its overlay lives, so a strong one would keep the lab too.
        finish = functools.partial(Plot._connect, weakref.proxy(self))
        self._drawing = Drawing(picture, theme, bare_frame=True, finish=finish)
        self._pipe = hv.streams.Pipe(self._drawing.overlay)
        self.pane.object = hv.DynamicMap(lambda data: data, streams=[self._pipe])

    def close(self) -> None:
        """A browser remembers a dropped figure for half a minute, and a script would find it by its name."""
        with pn.io.unlocked():  # as Panel sends its changes, or the next figure would arrive first
            while self._figures:
                self._figures.pop().name = None

    def _connect(self, figure: Any) -> None:
        self._figures.append(figure)
        figure.name = self._name
        marks = [each for each in figure.renderers if "run" in each.data_source.data]
        if marks:
            figure.add_tools(TapTool(renderers=marks, mode="replace"))
        for renderer in marks:
            self._listen(renderer.data_source)

    def _listen(self, source: Any) -> None:
        def answer(rows: list[int]) -> None:
            runs = source.data["run"]
            hit = [int(runs[row]) for row in sorted(rows) if row < len(runs) and not math.isnan(runs[row])]
            source.selected.indices = []  # so that the same mark can be tapped again
            if hit:
                self._choose(hit[-1])

        async def answer_later(rows: list[int]) -> None:
            answer(rows)

        def tapped(attr: str, old: list[int], new: list[int]) -> None:
            if new and source.document and source.document.session_context:
                answer(new)
            elif new:  # a notebook drops what changes while the browser's message is being applied
                pn.state.execute(functools.partial(answer_later, new))

        source.selected.on_change("indices", tapped)

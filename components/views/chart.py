"""A Bokeh figure made of named layers, which streams by replacing their data."""

import math
import textwrap
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
import panel as pn
from bokeh.events import RangesUpdate
from bokeh.models import (
    ColumnDataSource,
    GlyphRenderer,
    HoverTool,
    Label,
    Legend,
    LegendItem,
    Node,
    Range1d,
    glyphs,
)
from bokeh.plotting import figure

from bicolor.numerics.jit import is_compiling

from ..state.lab import Lab
from ..widgets.style import INK, LIGHT_INK
from .view import View

Limits = tuple[float, float]

_KINDS: dict[str, tuple[Any, tuple[str, ...]]] = {
    "scatter": (glyphs.Scatter, ("x", "y")),
    "line": (glyphs.Line, ("x", "y")),
    "multi_line": (glyphs.MultiLine, ("xs", "ys")),
    "segment": (glyphs.Segment, ("x0", "y0", "x1", "y1")),
    "quad": (glyphs.Quad, ("left", "right", "bottom", "top")),
    "text": (glyphs.Text, ("x", "y", "text")),
    "tex": (glyphs.TeXGlyph, ("x", "y", "text")),
    "image": (glyphs.Image, ("image", "x", "y", "dw", "dh")),
}
_TEXT_SIZE = "0.95em"
_COMPACT_LEGEND = """
:host { font-size: 0.88em !important; pointer-events: none !important }
.bk-grid { gap: 0 10px !important }
.bk-item { gap: 4px !important }
.bk-item .bk-label { min-height: 0 !important; line-height: 1.35 !important }
"""


class Chart(View):
    name = ""  # for the export menu and file names
    guides: Sequence[str] = ()  # layers that only help the eye, and stay out of the CSV
    # Layers that come and go with a slider. They stay in the legend, which is dear to redraw.
    steady: Sequence[str] = ()
    _axes_when_filled = True

    def __init__(
        self, lab: Lab, x_label: str, y_label: str, legend: str = "top_left", **options: Any
    ) -> None:
        super().__init__(lab)
        options = {
            "tools": "box_zoom,pan,reset",
            "toolbar_location": "above",
            "toolbar_inner": True,
        } | options
        self.figure: Any = figure(
            title=" ",
            x_range=Range1d(0, 1),
            y_range=Range1d(0, 1),
            sizing_mode="stretch_both",
            name=self.name,
            **options,
        )
        plot = self.figure
        plot.toolbar.update(logo=None, autohide=True, stylesheets=[":host { background: none !important }"])
        plot.update(background_fill_alpha=0, border_fill_alpha=0, outline_line_alpha=0, min_border_right=12)
        plot.grid.grid_line_alpha = 0.3
        plot.xaxis.axis_label, plot.yaxis.axis_label = x_label, y_label
        for axis in plot.axis:
            axis.update(axis_label_text_font_style="normal", minor_tick_line_alpha=0, axis_label_standoff=2)
        self.legend = Legend(
            location=legend, background_fill_alpha=0, border_line_alpha=0, spacing=0, padding=2, margin=4
        )
        self.legend.stylesheets = [_COMPACT_LEGEND]
        plot.add_layout(self.legend)
        centre = Node(target="frame", symbol="center")
        self._message = Label(
            x=centre, y=centre, text="", text_align="center", text_baseline="middle", text_font_size="1.05em"
        )
        plot.add_layout(self._message)
        self.layers: dict[str, Any] = {}
        self._items: dict[str, LegendItem] = {}
        self._shown: dict[str, str] = {}
        self._inked: list[tuple[Any, str]] = [(self._message, "text_color")]
        self._subject: Hashable = None
        self._zoomed = False
        plot.on_event(RangesUpdate, self._note_zoom)
        self.panel = pn.pane.Bokeh(plot, sizing_mode="stretch_both", margin=0)

    def layer(self, name: str, kind: str, label: str = "", extra: Any = (), **style: Any) -> Any:
        """Add an empty layer. A style may name an ``extra`` column. It is in the legend while filled."""
        glyph_type, columns = _KINDS[kind]
        source = ColumnDataSource({column: [] for column in (*columns, *extra)})
        if kind in ("text", "tex"):
            style = {"text_color": INK, "text_font_size": _TEXT_SIZE} | style
        if colour := style.pop("color", None):
            style |= {"fill_color": colour, "line_color": colour}
        glyph = glyph_type(**{column: column for column in columns}, **style)
        renderer = GlyphRenderer(data_source=source, glyph=glyph, name=name, visible=False)
        renderer.update(nonselection_glyph=None, selection_glyph=None, muted_glyph=None)
        self.figure.renderers.append(renderer)
        self._inked += [(renderer.glyph, key) for key, value in style.items() if value == INK]
        self.layers[name], self._shown[name] = renderer, repr(dict(source.data))
        if label:
            if name in self.steady:  # a legend is rebuilt whenever the data of a renderer in it changes
                still = ColumnDataSource({column: [math.nan] for column in source.data})
                self.figure.renderers.append(sample := GlyphRenderer(data_source=still, glyph=glyph))
            else:
                sample = renderer
            self._items[name] = LegendItem(label=label, renderers=[sample], visible=False, name=name)
            self.legend.items.append(self._items[name])
        return renderer

    def hover(self, layers: Iterable[str], tips: Sequence[tuple[str, str]]) -> None:
        self.figure.add_tools(
            HoverTool(renderers=[self.layers[n] for n in layers], tooltips=list(tips), visible=False)
        )

    def fill(self, name: str, rows: Iterable[Sequence[Any]]) -> None:
        """Replace a layer's data. A row holds the kind's columns, then the extra ones."""
        renderer, rows = self.layers[name], list(rows)
        data = {column: [row[i] for row in rows] for i, column in enumerate(renderer.data_source.data)}
        # Every change costs the browser a redraw, and NaN would make equal data look new.
        if "image" in data or repr(data) != self._shown[name]:
            self._shown[name] = repr(data)
            renderer.data_source.data = data
            renderer.visible = bool(rows)
            if name in self._items and (rows or name not in self.steady):
                self._items[name].visible = bool(rows)

    def table(self) -> list[dict[str, Any]] | None:
        """Rows for the CSV, where the layers' coordinates are not the quantities themselves."""
        return None

    def clear(self) -> None:
        for name in self.layers:
            self.fill(name, ())

    def caption(self, title: str, message: str = "") -> None:
        """A message stands in the middle of the plot: why it is empty, and what to do next."""
        self.figure.title.text = title
        self._message.text = textwrap.fill(message, 38)
        if self._axes_when_filled:  # ticks round nothing would be meaningless numbers
            filled = any(layer.visible for layer in self.layers.values())
            self.figure.grid.visible, self.figure.axis.major_label_text_alpha = filled, float(filled)

    def waiting(self, run: str) -> str:
        """Why a run has nothing to show."""
        state = self.lab.state(run)
        if state.error or state.stopped:
            return state.error or "Stopped. Press Resume to go on."
        return (
            "Compiling the kernels. This happens on the first start only." if is_compiling() else "Computing…"
        )

    def show_error(self, message: str) -> None:
        self.clear()
        self.caption(self.name, message)

    def fit(self, subject: Hashable, x: Limits, y: Limits) -> None:
        """Set the axes, unless the user has zoomed since the subject last changed."""
        if subject != self._subject:
            self._subject, self._zoomed = subject, False
        for axis, (start, end) in ((self.figure.x_range, x), (self.figure.y_range, y)):
            axis.update(
                reset_start=start, reset_end=end, **{} if self._zoomed else {"start": start, "end": end}
            )

    def set_look(self, dark: bool, large: bool) -> None:
        for model, colour in self._inked:
            setattr(model, colour, LIGHT_INK if dark else INK)
        if large:
            self.figure.axis.major_label_text_font_size = "15px"
            self.figure.axis.axis_label_text_font_size = "17px"
            self.figure.title.text_font_size = self._message.text_font_size = "16px"
            for layer in self.layers.values():
                if getattr(layer.glyph, "text_font_size", None) == _TEXT_SIZE:
                    layer.glyph.text_font_size = "15px"

    def _note_zoom(self, event: Any) -> None:
        x, y = self.figure.x_range, self.figure.y_range
        fitted = (x.reset_start, x.reset_end, y.reset_start, y.reset_end)
        self._zoomed = None not in fitted and not np.allclose(
            fitted, (event.x0, event.x1, event.y0, event.y1)
        )


def padded(values: Iterable[float], below: float = 0.06, above: float = 0.06) -> Limits:
    """Limits that hold the finite values, with room to spare."""
    finite = [value for value in values if math.isfinite(value)] or [0.0, 1.0]
    low, high = min(finite), max(finite)
    span = high - low if high - low > 1e-9 else max(abs(high), 0.01)
    return low - below * span, high + above * span

"""What surrounds a picture's elements: the axes, the tools, and the names above the frame."""

import textwrap
import weakref
from collections.abc import Callable
from typing import Any

from bokeh import events, models
from bokeh.core.properties import field

from bicolor.pictures.looks import PALETTES
from bicolor.pictures.picture import Axis, Picture
from bicolor.pictures.words import plain

EM = 12  # Bokeh's type size, in pixels. A page may set another, as --bokeh-font-size
FONT = 'system-ui, "Segoe UI", Roboto, "Noto Sans", sans-serif'
_OPAQUE = 0.999  # Bokeh does not keep a value that equals its default, so a page's own theme would replace 1
_DRESSED: "weakref.WeakSet[Any]" = weakref.WeakSet()  # of several pictures in one figure, the first styles it

# Only the browser knows a frame's size and its type size, and whether a finger or a mouse points at it.
_FIT = """
const unsent = {sync: false}, em = Bokeh.index.find_one(plot)?.base_font_size ?? usual
scale.setv({y: [0, (100 * em) / usual]}, unsent)
for (const {glyph} of plot.renderers) {
  if (!glyph.text_font_size) continue
  glyph.share ??= parseFloat(glyph.text_font_size.value) / usual
  glyph.setv({text_font_size: {value: `${glyph.share * em}px`}}, unsent)
}
for (const [place, [axis, label, brief]] of axes.entries()) {
  const pixels = place ? plot.inner_height : plot.inner_width
  axis.setv({major_label_text_font_size: `${em}px`, axis_label_text_font_size: `${em}px`}, unsent)
  axis.setv({axis_label: label.length * 0.5 * em > pixels ? brief : label}, unsent)
  const count = Math.min(Math.max(Math.round(pixels / (place ? 3.6 : 7) / em), 3), 8)
  axis.ticker.setv({desired_num_ticks: count}, unsent)
}
if (matchMedia("(pointer: coarse)").matches) zoom.active = false  // a finger scrolls the page
"""
# Names keep as near to their places as they can without touching.
_SPREAD = """
const em = Bokeh.index.find_one(plot)?.base_font_size ?? usual
if (!plot.title_location) plot.setv({min_border_top: Math.round(2 * em)}, {sync: false})
const {start, end} = plot.x_range, top = plot.y_range.end, {at, x, y, foot, head} = names.data
const gap = 2 * em * (end - start) / plot.inner_width, rise = (top - plot.y_range.start) / plot.inner_height
const shown = [...at.keys()].filter((n) => start <= at[n] && at[n] <= end)
for (const n of at.keys()) {
  x[n] = at[n]
  foot[n] = shown.includes(n) ? top : NaN
  head[n] = foot[n] + 0.45 * em * rise
  y[n] = foot[n] + 0.9 * em * rise
}
for (let pass = 0; pass < 60; pass += 1) {
  for (const [place, n] of shown.entries()) {
    const before = shown[place - 1], push = place ? Math.max(0, gap - x[n] + x[before]) / 2 : 0
    if (push) x[before] -= push
    x[n] = Math.min(Math.max(x[n] + push, start), end)
  }
}
names.change.emit()
"""


class Dressing:
    """A HoloViews hook. It styles and ``finish``es a figure once, and keeps it up with ``picture``."""

    def __init__(
        self, picture: Picture, theme: str, bare_frame: bool, finish: Callable[[Any], None] | None = None
    ) -> None:
        self._finish = finish
        self.picture, self._palette, self._bare_frame = picture, PALETTES[theme], bare_frame

    def suits(self, picture: Picture) -> bool:
        """Whether the figures that were made for one picture can show another."""
        return _structure(picture) == _structure(self.picture)

    def options(self) -> dict[str, Any]:
        """What HoloViews can say stays an option, which a user's ``.opts`` may override."""
        picture, bare = self.picture, self.picture.get("bare")
        options: dict[str, Any] = {
            "xlabel": _titles(picture["x"])[0],
            "ylabel": _titles(picture["y"])[0],
            "show_grid": not bare and picture.get("grid", True),
            "active_tools": ["box_zoom"],
            "fontsize": {"title": f"{EM + 1}px"} | dict.fromkeys(("labels", "ticks", "legend"), f"{EM}px"),
            **({"xaxis": None, "yaxis": None} if bare else {}),
        }
        if self._bare_frame:
            return options | {
                "responsive": True,
                "toolbar": None,
                "default_tools": ["box_zoom"],
                "show_legend": False,
                "show_title": False,
                "shared_axes": False,
                "apply_ranges": False,
                "border": 2,  # at 0, specks of earlier paints stay along the edge
            }
        lines = [picture.get("title", ""), *textwrap.wrap(picture.get("detail", ""), 74)]
        title = plain("\n".join(lines))
        for name, axis in (("x", picture["x"]), ("y", picture["y"])):
            options[f"invert_{name}axis"] = axis["range"][0] > axis["range"][1]
            if ticks := axis.get("ticks"):
                options[f"{name}ticks"] = list(ticks)
        return options | {
            "title": title.replace("{", "{{").replace("}", "}}"),
            "width": 600,
            "height": 420,
            "padding": 0.03 if any(layer.get("marks") for layer in picture["layers"]) else 0,
            "bgcolor": self._palette["card"],
            "legend_position": "bottom",
            "legend_cols": 3,
        }

    def __call__(self, plot: Any, _: Any) -> None:
        figure, handles = plot.state, plot.handles
        if (
            self._bare_frame and plot.overlaid
        ):  # an overlay lends its hooks to each element, and runs them last
            return
        if figure not in _DRESSED:
            _DRESSED.add(figure)
            self._style(figure)
            handles["names"] = self._add_names(figure) if self.picture.get("top") else None
            if self._bare_frame:
                handles["scale"] = models.LinearInterpolator(x=[0, 100], y=[0, 100])  # of the marks' sizes
                self._fit(figure, handles["scale"])
            if self._finish:
                self._finish(figure)
        self._join(figure)
        if names := handles.get("names"):
            _show_names(names, self.picture)
        if self._bare_frame:
            self._follow(figure, handles["scale"])

    def _style(self, figure: Any) -> None:
        ink, muted, grey, grid, card = (
            self._palette[name] for name in ("ink", "muted", "grey", "grid", "card")
        )
        figure.update(outline_line_color=None, border_fill_color=None if self._bare_frame else card)
        figure.toolbar.logo, figure.output_backend = None, "canvas"  # a browser allows few WebGL contexts
        figure.js_on_event(events.DoubleTap, models.CustomJS(args={"plot": figure}, code="plot.reset.emit()"))
        for axis, own in ((figure.xaxis[0], self.picture["x"]), (figure.yaxis[0], self.picture["y"])):
            axis.update(
                axis_line_color=grey,
                axis_line_alpha=_OPAQUE,
                axis_label_standoff=4,
                axis_label_text_color=muted,
                axis_label_text_font=FONT,
                axis_label_text_font_style="normal",
                major_label_text_color=muted,
                major_label_text_font=FONT,
                major_label_standoff=3,
                major_label_policy=models.NoOverlap(min_distance=1),
                major_tick_line_color=grey,
                major_tick_line_alpha=_OPAQUE,
                major_tick_in=0,
                major_tick_out=4,
                minor_tick_line_color=None,
            )
            if own.get("integer") and isinstance(axis.ticker, models.BasicTicker):
                axis.ticker.min_interval, axis.formatter.use_scientific = 1, False
            if own.get("ticks") == []:
                axis.ticker = []
        for each in figure.grid:
            if each.grid_line_color is not None:
                each.update(grid_line_color=grid, grid_line_alpha=_OPAQUE)
        if figure.title:
            figure.title.update(text_font=FONT, text_color=ink, text_font_style="normal")

    def _join(self, figure: Any) -> None:
        """These grow with each element. HoloViews merges equal hover tools, but not their elements."""
        tipped = [each for each in figure.renderers if "tip" in each.data_source.data]
        for tool in figure.tools:
            if isinstance(tool, models.HoverTool) and "tip}" in str(tool.tooltips):
                tool.renderers = tipped
        for legend in () if self._bare_frame else figure.legend:
            legend.update(label_text_font=FONT, label_text_color=self._palette["muted"], margin=3, padding=4)
            legend.update(border_line_color=None, background_fill_color=None, spacing=6)

    def _add_names(self, figure: Any) -> Any:
        """Bokeh sets no subscripts, so a letter and its index are two texts that meet."""
        names = models.ColumnDataSource()
        look = {
            "x": "x",
            "y": "y",
            "text_font": {"value": FONT},
            "text_color": self._palette["ink"],
            "text_baseline": "alphabetic",
        }
        glyphs = (
            models.Text(
                text="letter", text_align="right", text_font_size=f"{EM}px", text_font_style="italic", **look
            ),
            models.Text(
                text="index", text_font_size=f"{0.8 * EM:g}px", x_offset=0.5, y_offset=0.22 * EM, **look
            ),
            models.Segment(x0="at", y0="foot", x1="x", y1="head", line_color=self._palette["grey"]),
        )
        for glyph in glyphs:
            figure.add_glyph(names, glyph, level="annotation")
        if figure.title:
            figure.title.standoff = 2.8 * EM
        spread = models.CustomJS(args={"plot": figure, "names": names, "usual": EM}, code=_SPREAD)
        names.js_on_change("data", spread)
        figure.js_on_change("min_border_top", spread)  # which each update sets for the usual type
        for model in (figure.x_range, figure.y_range):
            model.js_on_change("start", spread)
            model.js_on_change("end", spread)
        _on_resize(figure, spread)
        return names

    def _fit(self, figure: Any, scale: Any) -> None:
        figure.update(background_fill_color=None, title_location=None, title=models.Title())
        for renderer in figure.renderers:  # every update would restyle these too
            renderer.update(selection_glyph=None, nonselection_glyph=None, hover_glyph=None, muted_glyph=None)
        axes = list(
            zip((figure.xaxis[0], figure.yaxis[0]), (self.picture["x"], self.picture["y"]), strict=True)
        )
        for (axis, own), grid in zip(axes, figure.grid, strict=True):
            if "ticks" in own:
                axis.ticker = grid.ticker = models.FixedTicker()
        arguments = {
            "plot": figure,
            "axes": [(axis, *_titles(own)) for axis, own in axes],
            "zoom": figure.select_one(models.BoxZoomTool),
            "scale": scale,
            "usual": EM,
        }
        _on_resize(figure, models.CustomJS(args=arguments, code=_FIT))

    def _follow(self, figure: Any, scale: Any) -> None:
        """A zoom outlasts an update, and undoing it shows the newest picture whole."""
        figure.title.text = plain(self.picture.get("title", ""))
        for each in figure.renderers:
            if isinstance(each.glyph, models.Scatter) and "size" in each.data_source.data:
                each.glyph.size = field("size", scale)
        if not self.picture.get("bare"):  # HoloViews has just made the four borders equal
            figure.update(min_border_right=EM + 4, min_border_top=2 * EM if self.picture.get("top") else 8)
        spans = figure.x_range, figure.y_range
        zoomed = any(
            s.reset_end is not None and (s.start, s.end) != (s.reset_start, s.reset_end) for s in spans
        )
        axes = figure.xaxis[0], figure.yaxis[0]
        for span, axis, own in zip(spans, axes, (self.picture["x"], self.picture["y"]), strict=True):
            start, end = own["range"]
            span.update(reset_start=start, reset_end=end, **({} if zoomed else {"start": start, "end": end}))
            if "ticks" in own:
                axis.ticker.ticks = [value for value, _ in own["ticks"]]
                axis.major_label_overrides = dict(own["ticks"])


def _structure(picture: Picture) -> object:
    axes = [(_titles(axis), axis.get("integer"), "ticks" in axis) for axis in (picture["x"], picture["y"])]
    return axes, picture.get("bare"), picture.get("grid"), bool(picture.get("top"))


def _titles(axis: Axis) -> tuple[str, str]:
    label = plain(axis.get("label", ""))
    return label, axis.get("brief", label)


def _on_resize(figure: Any, callback: Any) -> None:
    for name in ("inner_width", "inner_height"):
        figure.js_on_change(name, callback)


def _show_names(source: Any, picture: Picture) -> None:
    rising = sorted(picture["top"], key=lambda name: name["x"])
    names = [(name["x"], *name["text"].partition("_")[::2]) for name in rising]
    at, letters, indices = map(list, zip(*names, strict=True))
    if [source.data.get(key) for key in ("at", "letter", "index")] != [at, letters, indices]:
        places = {key: [float("nan")] * len(at) for key in ("x", "y", "foot", "head")}
        source.data = {"at": at, "letter": letters, "index": indices, **places}

"""A picture as a HoloViews overlay. Importing this module loads HoloViews."""

import functools
import importlib
import math
import textwrap
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import holoviews as hv
import numpy as np
from bokeh.core.properties import value

from bicolor.pictures.looks import PALETTES
from bicolor.pictures.picture import Item, Label, Layer, Picture
from bicolor.pictures.words import plain

from .figures import EM, FONT, Dressing

# The kinds from back to front, as on the page's canvas, with their usual widths of line.
_WIDTHS = {"shapes": 1, "boxes": 1, "lines": 2, "marks": 1.4}
_DASHES = {None: "solid", "dashed": "6 4", "dotted": "2 3", "dashdot": "7 3 2 3"}
_LOOKS = {"fill", "colour", "alpha", "width", "size", "marker", "set"}
_CLEAR = "#00000000"
_USUAL_FRAME = (500, 260)  # in pixels, for the room that a label has
_TIP = '<div style="white-space: pre-line; max-width: 22em; padding: 0.25em 0">@tip</div>'


class Row(NamedTuple):
    """A mark, box, shape or label, or all the lines of a layer with gaps between them."""

    data: Item
    style: Item


class Part(NamedTuple):
    """All that an element keeps while its data change. A style that is a column has that column's name."""

    kind: str
    label: str
    columns: tuple[str, ...]  # after the coordinates
    style: Item


def _paint(name: str | None, theme: str, alpha: float = 1) -> str:
    """The alpha goes into the colour, since each further column of styles slows an update."""
    colour = PALETTES[theme].get(name, name) if name else _CLEAR
    return (
        f"{colour}{round(255 * alpha):02x}" if alpha < 1 and colour[0] == "#" and len(colour) == 7 else colour
    )


def _rows(kind: str, layer: Layer, theme: str) -> Iterator[Row]:
    usual: Item = {"width": _WIDTHS[kind], "alpha": 1, "size": 1, "marker": "circle", **layer}
    if kind == "lines":
        points = [point for line in layer["lines"] for point in ({"x": math.nan, "y": math.nan}, *line)][1:]
        style = {
            "line_color": _paint(layer.get("colour"), theme, usual["alpha"]),
            "line_width": usual["width"],
        }
        data = {axis: np.array([point[axis] for point in points], float) for axis in "xy"}
        yield Row(data, style | {"line_dash": _DASHES[layer.get("dash")]})
        return
    for item in usual[kind]:
        look = usual | item
        style = {
            "fill_color": _paint(look.get("fill"), theme, look["alpha"]),
            "line_color": _paint(look.get("colour"), theme),
            "line_width": look["width"],
        }
        if kind == "boxes":
            data = {"x": item["left"], "y": item["bottom"], "x1": item["right"], "y1": item["top"]}
        elif kind == "shapes":
            data = {"x": np.array(item["xs"]), "y": np.array(item["ys"])}
        else:
            data = {name: figure for name, figure in item.items() if name not in _LOOKS}
            style |= {"size": look["size"] * EM, "marker": look["marker"]}
        yield Row(data | ({"tip": plain(item["tip"])} if "tip" in item else {}), style)


def _labels(picture: Picture, theme: str) -> Iterator[Row]:
    spans = [abs(end - start) for start, end in (picture["x"]["range"], picture["y"]["range"])]
    for label in picture.get("labels", ()):
        size, text = EM * label.get("size", 1), plain(label["text"])
        room = zip(label.get("room", (math.inf, math.inf)), spans, _USUAL_FRAME, strict=True)
        width, height = (own / span * pixels for own, span, pixels in room)
        if width < 0.6 * size * len(text) + 4 or height < 1.2 * size:
            continue
        side = "" if label.get("centred") else label.get("sides", ["ne"])[0]
        style = {
            "text_color": _paint(label.get("ink", "ink"), theme),
            "text_font": value(FONT),
            "text_font_size": f"{size:g}px",
            "text_align": "left" if "e" in side else "right" if "w" in side else "center",
            "text_baseline": "bottom" if "n" in side else "top" if "s" in side else "middle",
        }
        # The spaces keep it clear of the point that it names.
        yield Row({"x": label["x"], "y": label["y"], "text": f"\u2002{text}\u2002" if side else text}, style)


def _parts(picture: Picture, theme: str, merged: bool) -> list[tuple[Part, list[Row]]]:
    """An element is slow, so layers are ``merged`` where no legend needs them apart."""
    groups: dict[tuple[Any, ...], list[Row]] = {}
    for kind in _WIDTHS:
        for place, layer in enumerate(picture["layers"]):
            own = ("", 0) if merged else (plain(layer.get("legend", "")), place)
            for row in _rows(kind, layer, theme) if layer.get(kind) else ():
                groups.setdefault((kind, *own, "tip" in row.data, row.style.get("line_dash")), []).append(row)
    for row in _labels(picture, theme):
        groups.setdefault(("labels", "", repr(row.style)), []).append(row)
    parts = []
    for (kind, label, *_), rows in groups.items():
        data, style = rows[0]
        varied = [name for name in style if any(row.style[name] != style[name] for row in rows)]
        columns = [name for name in data if name not in ("x", "y", "x1", "y1")]
        if merged and kind == "marks":  # these come and go, and the page needs none of their figures
            columns, varied = ["run", *(["tip"] if "tip" in data else [])], list(style)
        parts.append((Part(kind, label, (*columns, *varied), style | {name: name for name in varied}), rows))
    return parts


def _drawable(picture: Picture) -> Picture:
    if picture.get("layers"):
        return picture
    text = textwrap.fill(picture.get("message", ""), 44)
    label: Label = {"x": 0, "y": 0, "text": text, "centred": True, "ink": "muted"}
    frame: Picture = {"bare": True, "x": {"range": (-1, 1)}, "y": {"range": (-1, 1)}}
    return {**picture, **frame, "layers": [], "labels": [label]}


class Drawing:
    """``overlay`` shows a picture. With ``bare_frame`` it has no title, legend or toolbar, and fills its box.

    ``dimensions`` names x and y. ``finish`` is called once with each Bokeh figure that is made of it.
    """

    def __init__(
        self,
        picture: Picture,
        theme: str = "light",
        bare_frame: bool = False,
        dimensions: tuple[str, str] = ("x", "y"),
        finish: Callable[[Any], None] | None = None,
    ) -> None:
        if bare_frame:  # Panel shows it, and the extension would write into a notebook's cell
            importlib.import_module("holoviews.plotting.bokeh")
        else:
            load_bokeh()
        picture = _drawable(picture)
        self._theme, self._bare_frame, self._dimensions = theme, bare_frame, dimensions
        self._dressing = Dressing(picture, theme, bare_frame, finish)
        parts = _parts(picture, theme, bare_frame)
        self._parts = [part for part, _ in parts]
        elements = [each for part, rows in parts for each in self._elements(part, rows, picture)]
        self.overlay = hv.Overlay(elements or [hv.Scatter([], *dimensions)])
        frame = self._dressing.options() | {"hooks": [self._dressing], "backend": "bokeh"}
        self.overlay.opts(**frame)
        # `*` keeps the options of elements, and of no overlay. The title may not hold of what it makes.
        for element in () if bare_frame else self.overlay:
            lacks = (
                ("title",) if isinstance(element, hv.Scatter) else ("title", "legend_position", "legend_cols")
            )
            element.opts(**{name: option for name, option in frame.items() if name not in lacks})

    def refill(self, picture: Picture, theme: str) -> bool:
        """Put another picture into a bare frame's elements, if they suit it.

        A clone keeps its options, which are slow to set.
        """
        picture = _drawable(picture)
        parts = _parts(picture, theme, self._bare_frame)
        alike = theme == self._theme and [part for part, _ in parts] == self._parts
        if not (alike and parts and self._dressing.suits(picture)):
            return False
        self._dressing.picture = picture
        pairs = zip(self.overlay.data.items(), parts, strict=True)
        self.overlay = self.overlay.clone([(key, old.clone(self._data(*new))) for (key, old), new in pairs])
        return True

    def _data(self, part: Part, rows: list[Row]) -> Any:
        names = {name: name for name in (*(("x1", "y1") if part.kind == "boxes" else ()), *part.columns)}
        names |= dict(zip(self._dimensions, "xy", strict=True))
        whole = [row.data | row.style for row in rows]
        if part.kind in ("lines", "shapes"):
            return [{name: row[key] for name, key in names.items()} for row in whole]
        return {
            name: np.array([math.nan if row.get(key) is None else row[key] for row in whole])
            for name, key in names.items()
        }

    def _elements(self, part: Part, rows: list[Row], picture: Picture) -> Iterator[Any]:
        # A soft range, unlike a limit, widens when a user lays another plot over this one.
        x, y = (
            hv.Dimension(name, soft_range=tuple(sorted(axis["range"])))
            for name, axis in zip(self._dimensions, (picture["x"], picture["y"]), strict=True)
        )
        columns, data = (
            [name for name in part.columns if name not in self._dimensions],
            self._data(part, rows),
        )
        # Marks widen the ranges. Lines and areas may run out of the frame, unless there is nothing else.
        kinds = {each.kind for each in self._parts}
        widens = not self._bare_frame and (part.kind == "marks" or "marks" not in kinds)
        options = part.style | {"show_legend": bool(part.label), "apply_ranges": widens}
        if self._bare_frame:
            options["default_tools"] = ["box_zoom"]
        if "tip" in columns:
            options["hover_tooltips"] = _TIP
        if part.kind == "lines" and not self._bare_frame:
            options["color"] = options.pop("line_color")
            points = np.column_stack([rows[0].data["x"], rows[0].data["y"]])
            lines = np.split(points, np.flatnonzero(np.isnan(points[:, 0])))
            elements = [hv.Curve(line[~np.isnan(line[:, 0])], x, y, label=part.label) for line in lines]
        elif part.kind in ("lines", "shapes"):
            options["color"] = _CLEAR  # or else the first column would choose colours from a map
            elements = [
                (hv.Contours if part.kind == "lines" else hv.Polygons)(
                    data, [x, y], columns, label=part.label
                )
            ]
        elif part.kind == "marks":
            elements = [hv.Scatter(data, x, [y, *columns], label=part.label)]
        elif part.kind == "boxes":
            elements = [hv.Rectangles(data, [x, y, "x1", "y1"], columns, label=part.label)]
        else:
            elements = [hv.Labels(data, [x, y], columns)]
        return (element.opts(backend="bokeh", **options) for element in elements)


@functools.cache
def load_bokeh() -> None:
    """Let a notebook show HoloViews objects. A lab may have loaded the backend, which is not enough."""
    if "bokeh" not in (loaded := hv.Store.loaded_backends()) or len(loaded) == 1:
        hv.extension("bokeh", logo=False, inline=True)  # so that it needs no network


def overlay(picture: Picture, theme: str = "light", bare_frame: bool = False) -> Any:
    return Drawing(picture, theme, bare_frame).overlay

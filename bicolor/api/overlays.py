"""A picture as a HoloViews overlay. Importing this module loads HoloViews."""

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

_KINDS = ("shapes", "boxes", "lines", "marks")  # from back to front, as on the page's canvas
_DASHES = {None: "solid", "dashed": "6 4", "dotted": "2 3", "dashdot": "7 3 2 3"}
_WIDTHS = {"shapes": 1, "boxes": 1, "lines": 2, "marks": 1.4}
_AREA = ("fill_color", "fill_alpha", "line_color", "line_alpha", "line_width")
_STYLES = {
    "shapes": _AREA,
    "boxes": _AREA,
    "lines": ("line_color", "line_alpha", "line_width"),
    "marks": (*_AREA, "size", "marker"),
    "labels": ("text_color",),
}
_NO_COLUMNS = {"x", "y", "fill", "colour", "alpha", "width", "size", "marker", "set"}
_USUAL_FRAME = (500, 260)  # in pixels, for the room that a label has
_TIP = '<div style="white-space: pre-line; max-width: 22em">@tip</div>'


class Part(NamedTuple):
    """All that an element keeps while its data change."""

    kind: str
    options: tuple[tuple[str, Any], ...] = ()
    tips: bool = False
    label: str = ""
    place: int = 0


def _style(kind: str, look: Item, theme: str) -> Item:
    palette, fill, colour, alpha = PALETTES[theme], look.get("fill"), look.get("colour"), look.get("alpha", 1)
    style = {
        "fill_color": palette.get(fill, fill) if fill else "#000000",
        "fill_alpha": alpha if fill else 0,
        "line_color": palette.get(colour, colour) if colour else "#000000",
        "line_alpha": (alpha if kind == "lines" else 1) if colour else 0,
        "line_width": look.get("width", _WIDTHS[kind]),
        "size": look.get("size", 1) * EM,
        "marker": look.get("marker", "circle"),
    }
    return {name: style[name] for name in _STYLES[kind]}


def _rows(kind: str, layer: Layer, theme: str) -> Iterator[Item]:
    """A row for each mark, box or shape. A layer's lines are one row, with gaps between them."""
    look: Item = dict(layer)
    if kind == "lines":
        gap = {"x": math.nan, "y": math.nan}
        points = [point for line in layer["lines"] for point in (gap, *line)][1:]
        yield {axis: np.array([point[axis] for point in points]) for axis in "xy"} | _style(kind, look, theme)
        return
    for item in look[kind]:
        if kind == "boxes":
            row = {"x": item["left"], "y": item["bottom"], "x1": item["right"], "y1": item["top"]}
        elif kind == "shapes":
            row = {"x": np.array(item["xs"]), "y": np.array(item["ys"])}
        else:
            row = {name: value for name, value in item.items() if name in "xy" or name not in _NO_COLUMNS}
        yield row | _style(kind, look | item, theme) | ({"tip": plain(item["tip"])} if "tip" in item else {})


def _label(label: Label, picture: Picture, theme: str) -> Iterator[tuple[Part, Item]]:
    size, text = EM * label.get("size", 1), plain(label["text"])
    if room := label.get("room"):
        spans = [abs(end - start) for start, end in (picture["x"]["range"], picture["y"]["range"])]
        width, height = (own / span * all for own, span, all in zip(room, spans, _USUAL_FRAME, strict=True))
        if width < 0.6 * size * len(text) + 4 or height < 1.2 * size:
            return
    side = "" if label.get("centred") else label.get("sides", ["ne"])[0]
    options = {
        "text_font_size": f"{size:g}px",
        "text_align": "left" if "e" in side else "right" if "w" in side else "center",
        "text_baseline": "bottom" if "n" in side else "top" if "s" in side else "middle",
    }
    text = f"\u2002{text}\u2002"  # clear of the point that it names
    ink = PALETTES[theme].get(label.get("ink", "ink"), label.get("ink"))
    yield (
        Part("labels", tuple(options.items())),
        {"x": label["x"], "y": label["y"], "text": text, "text_color": ink},
    )


def _parts(picture: Picture, theme: str, merged: bool) -> dict[Part, list[Item]]:
    """The rows of each element. An element is slow, so layers are ``merged`` where no legend needs them."""
    parts: dict[Part, list[Item]] = {}
    for kind in _KINDS:
        for place, layer in enumerate(picture["layers"]):
            if not layer.get(kind):
                continue
            dash = (("line_dash", _DASHES[layer.get("dash")]),) if kind == "lines" else ()
            label = "" if merged else plain(layer.get("legend", ""))
            for row in _rows(kind, layer, theme):
                part = Part(kind, dash, "tip" in row, label, 0 if merged else place)
                parts.setdefault(part, []).append(row)
    for each in picture.get("labels", ()):
        for part, row in _label(each, picture, theme):
            parts.setdefault(part, []).append(row)
    return parts


def _drawable(picture: Picture) -> Picture:
    if picture.get("layers"):
        return picture
    text = textwrap.fill(picture.get("message", ""), 44)
    label: Label = {"x": 0, "y": 0, "text": text, "centred": True, "ink": "muted"}
    return {
        **picture,
        "bare": True,
        "x": {"range": (-1, 1)},
        "y": {"range": (-1, 1)},
        "layers": [],
        "labels": [label],
    }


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
        load_bokeh()
        picture = _drawable(picture)
        self._theme, self._bare_frame, self._dimensions = theme, bare_frame, dimensions
        self._dressing = Dressing(picture, theme, bare_frame, finish)
        parts = _parts(picture, theme, bare_frame)
        self._structure = self._structure_of(picture, theme, parts)
        elements = [each for part, rows in parts.items() for each in self._elements(part, rows, picture)]
        self.overlay = hv.Overlay(elements or [hv.Scatter([], *dimensions)]).opts(
            hooks=[self._dressing], backend="bokeh", **self._dressing.options()
        )

    def refill(self, picture: Picture, theme: str) -> bool:
        """Put another picture into a bare frame's elements, if they suit it.

        A clone keeps its options, which cost more to set than the data do to draw.
        """
        picture = _drawable(picture)
        parts = _parts(picture, theme, True)
        if self._structure_of(picture, theme, parts) != self._structure:
            return False
        self._dressing.picture = picture
        if parts:
            pairs = zip(self.overlay.data.items(), parts.items(), strict=True)
            self.overlay = self.overlay.clone(
                [(key, old.clone(self._data(part, rows))) for (key, old), (part, rows) in pairs]
            )
        return True

    @staticmethod
    def _structure_of(picture: Picture, theme: str, parts: dict[Part, list[Item]]) -> object:
        return theme, list(parts), Dressing.structure(picture)

    def _columns(self, part: Part, rows: list[Item]) -> list[str]:
        """Those after the coordinates. The page needs only a mark's run, and a notebook all its figures."""
        names = ["text"] * (part.kind == "labels") + ["tip"] * part.tips
        if self._bare_frame:
            return names + list(_STYLES[part.kind]) + ["run"] * (part.kind == "marks")
        taken = {"x", "y", "x1", "y1", *self._dimensions, *names, *_STYLES[part.kind]}
        varied = [name for name in _STYLES[part.kind] if any(row[name] != rows[0][name] for row in rows)]
        return [name for name in rows[0] if name not in taken] + names + varied

    def _data(self, part: Part, rows: list[Item]) -> Any:
        names = dict(zip(self._dimensions, "xy", strict=True))
        names |= {name: name for name in ["x1", "y1"] * (part.kind == "boxes") + self._columns(part, rows)}
        if part.kind in ("lines", "shapes"):
            return [{name: row[key] for name, key in names.items()} for row in rows]
        return {name: np.array([row.get(key, math.nan) for row in rows]) for name, key in names.items()}

    def _elements(self, part: Part, rows: list[Item], picture: Picture) -> Iterator[Any]:
        # A soft range, unlike a limit, widens when a user lays another plot over this one.
        x, y = (
            hv.Dimension(name, soft_range=tuple(sorted(axis["range"])))
            for name, axis in zip(self._dimensions, (picture["x"], picture["y"]), strict=True)
        )
        columns, data = self._columns(part, rows), self._data(part, rows)
        options = {name: name if name in columns else rows[0][name] for name in _STYLES[part.kind]}
        options |= dict(part.options, show_legend=bool(part.label), apply_ranges=not self._bare_frame)
        if part.kind == "labels":
            options["text_font"] = value(FONT)
        if part.tips:
            options["hover_tooltips"] = _TIP
        if part.kind == "lines" and not self._bare_frame:
            options["color"], (row,) = options.pop("line_color"), rows
            points = np.column_stack([row["x"], row["y"]])
            lines = np.split(points, np.flatnonzero(np.isnan(row["x"])))
            elements = [hv.Curve(line[bool(n) :], x, y, label=part.label) for n, line in enumerate(lines)]
        elif part.kind == "marks":
            elements = [hv.Scatter(data, x, [y, *columns], label=part.label)]
        elif part.kind == "boxes":
            elements = [hv.Rectangles(data, [x, y, "x1", "y1"], columns, label=part.label)]
        else:
            kind = {"shapes": hv.Polygons, "lines": hv.Path, "labels": hv.Labels}[part.kind]
            elements = [kind(data, [x, y], columns, label=part.label)]
        return (element.opts(backend="bokeh", **options) for element in elements)


def load_bokeh() -> None:
    if "bokeh" not in hv.Store.loaded_backends():
        hv.extension("bokeh", logo=False)


def overlay(picture: Picture, theme: str = "light", bare_frame: bool = False) -> Any:
    return Drawing(picture, theme, bare_frame).overlay

"""Any chart as PNG, SVG or CSV. Pictures are redrawn by Matplotlib, in print colours, with no browser."""

import io
import re
import threading
from collections.abc import Iterator
from typing import Any

import numpy as np
from bokeh.core.property.vectorization import Field, Value
from bokeh.models import LinearColorMapper, glyphs

from bicolor.formats.tables import csv_bytes

from ..views.chart import Chart
from ..widgets.style import INK, LIGHT_INK

_MARKERS = {
    **{"circle": "o", "square": "s", "x": "x", "hex": "H", "star": "*", "diamond": "d", "plus": "P"},
    **{"triangle": "^", "inverted_triangle": "v", "square_pin": "X", "triangle_pin": ">"},
}
_HATCHES = {".": "..", "/": "///", "|": "||", "x": "xx"}
_drawing = threading.Lock()  # Matplotlib's typesetter is not thread-safe


def chart_csv(chart: Chart) -> bytes:
    """One row for each point of each layer that holds data, in a tidy table."""
    if (rows := chart.table()) is None:
        rows = list(_layer_rows(chart))
    titles = {}
    for key, axis in (("x", chart.figure.xaxis[0]), ("y", chart.figure.yaxis[0])):
        warped = " (position on its uneven axis)" if axis.major_label_overrides else ""
        titles[key] = f"{key}: {_plain(axis.axis_label)}{warped}".rstrip(": ")
    columns = dict.fromkeys(key for row in rows for key in row)
    return csv_bytes({titles.get(key, key): [row.get(key) for row in rows] for key in columns})


def _layer_rows(chart: Chart) -> Iterator[dict[str, Any]]:
    for name, layer in chart.layers.items():
        if name not in chart.guides and not isinstance(layer.glyph, glyphs.Text | glyphs.TeXGlyph):
            data = layer.data_source.data
            for part, values in enumerate(zip(*data.values(), strict=True), 1):
                yield from (
                    {"layer": name} | row for row in _rows(dict(zip(data, values, strict=True)), part)
                )


def _rows(record: dict[str, Any], part: int) -> list[dict[str, Any]]:
    if "xs" in record:
        return [{"x": x, "y": y, "part": part} for x, y in zip(record["xs"], record["ys"], strict=True)]
    if "image" in record:
        image = record["image"]
        dy, dx = np.divide((record["dh"], record["dw"]), image.shape)
        return [
            {"x": record["x"] + (j + 0.5) * dx, "y": record["y"] + (i + 0.5) * dy, "value": image[i, j]}
            for i, j in np.argwhere(np.isfinite(image))
        ]
    return [{key: value for key, value in record.items() if key not in ("size", "colour")}]


def _plain(label: str | None) -> str:
    return " ".join(re.sub(r"\\text|\\mathcal|[\\${}]", "", label or "").split())


def chart_picture(chart: Chart, extension: str) -> bytes:
    """What the chart shows now, at its present zoom."""
    import matplotlib as mpl
    from matplotlib.figure import Figure

    plot, out = chart.figure, io.BytesIO()
    with _drawing, mpl.rc_context({"svg.hashsalt": "bicolor", "font.size": 11, "mathtext.fontset": "cm"}):
        figure = Figure(figsize=(7.5, 4.8), layout="constrained")
        axes = figure.add_subplot()
        labels = {item.name: item.label.value for item in chart.legend.items}
        for order, (name, layer) in enumerate(chart.layers.items()):
            if layer.visible:
                _draw(axes, layer, {"label": labels.get(name), "zorder": 1 + order / 100})
        axes.set(xlim=(plot.x_range.start, plot.x_range.end), ylim=(plot.y_range.start, plot.y_range.end))
        axes.set_title(plot.title.text, loc="left", fontsize=11, parse_math=False)
        for axis, source in ((axes.xaxis, plot.xaxis[0]), (axes.yaxis, plot.yaxis[0])):
            axis.set_label_text(_typeset(source.axis_label or ""), fontsize=13)
            axis.set_visible(source.visible)
            if ticks := dict(source.major_label_overrides):
                limits = sorted(axis.get_view_interval())
                axis.set_ticks(
                    *zip(*(tick for tick in ticks.items() if limits[0] <= tick[0] <= limits[1]), strict=True)
                )
        axes.spines[["top", "right"]].set_visible(False)
        if axes.get_legend_handles_labels()[0]:
            figure.legend(loc="outside lower center", ncols=4, frameon=False, fontsize=9)
        figure.savefig(
            out, format=extension, dpi=220, metadata={"Date": None} if extension == "svg" else None
        )
    return out.getvalue()


def _typeset(text: str) -> str:
    """MathJax's $$…$$ in Matplotlib's dialect."""
    if not text.startswith("$$"):
        return text.replace("$", r"\$")
    parts = re.split(r"\\text\{([^}]*)\}", text.strip("$"))
    return "".join(part if place % 2 or not part else f"${part}$" for place, part in enumerate(parts))


def _draw(axes: Any, layer: Any, common: dict[str, Any]) -> None:
    from matplotlib.collections import LineCollection
    from matplotlib.colors import ListedColormap, Normalize

    look: dict[str, Any]
    glyph, data = layer.glyph, layer.data_source.data

    def get(name: str) -> Any:
        value = getattr(glyph, name)
        if isinstance(value, Field) and isinstance(colours := value.transform, LinearColorMapper):
            shares = Normalize(colours.low, colours.high)(data[value.field])
            return ListedColormap(colours.palette)(shares).tolist()
        if isinstance(value, Field | Value):
            value = value.field if isinstance(value, Field) else value.value
        return data.get(value, INK if value == LIGHT_INK else value) if isinstance(value, str) else value

    if isinstance(glyph, glyphs.Scatter):
        marker, edge, face = (
            _MARKERS[str(glyph.marker)],
            get("line_color") or "none",
            get("fill_color") or "none",
        )
        look = {"color": edge} if marker == "x" else {"facecolors": face, "edgecolors": edge}
        size = (np.asarray(get("size")) * (1.1 if marker == "*" else 0.8)) ** 2
        axes.scatter(
            data["x"], data["y"], size, marker=marker, linewidths=0.8 * get("line_width"), **look, **common
        )
    elif isinstance(glyph, glyphs.Quad):
        width, height = np.subtract(data["right"], data["left"]), np.subtract(data["top"], data["bottom"])
        look = {
            "color": get("fill_color"),
            "alpha": get("fill_alpha"),
            "hatch": _HATCHES.get(get("hatch_pattern")),
        }
        axes.bar(data["left"], height, width, data["bottom"], align="edge", linewidth=0, **look, **common)
    elif isinstance(glyph, glyphs.Image):
        colours, x, y = glyph.color_mapper, data["x"][0], data["y"][0]
        look = {"cmap": ListedColormap(colours.palette), "vmin": colours.low, "vmax": colours.high}
        extent = (x, x + data["dw"][0], y, y + data["dh"][0])
        axes.figure.colorbar(
            axes.imshow(data["image"][0], origin="lower", aspect="auto", extent=extent, **look)
        )
    elif isinstance(glyph, glyphs.Text | glyphs.TeXGlyph):
        for row, (x, y, text) in enumerate(zip(data["x"], data["y"], data["text"], strict=True)):
            anchor, align, base, colour = (
                value if isinstance(value := get(name), str) else value[row]
                for name in ("anchor", "text_align", "text_baseline", "text_color")
            )
            if anchor != "auto":
                base, _, align = anchor.partition("_")
            look = {"ha": align or "center", "va": base.replace("middle", "center"), "color": colour}
            axes.text(x, y, _typeset(text), fontsize=10, clip_on=False, zorder=3, **look)
    else:
        if isinstance(glyph, glyphs.Segment):
            lines = (
                np.column_stack([data[key] for key in ("x0", "y0", "x1", "y1")]).reshape(-1, 2, 2).tolist()
            )
        else:
            xs, ys = (data["xs"], data["ys"]) if "xs" in data else ([data["x"]], [data["y"]])
            lines = [np.column_stack(line) for line in zip(xs, ys, strict=True)]
        dash = get("line_dash")
        look = {
            "colors": get("line_color"),
            "alpha": get("line_alpha"),
            "linewidths": np.multiply(get("line_width"), 0.8),
        }
        style = (0, tuple(np.divide(dash, 1.5))) if isinstance(dash, list) and dash else dash or "solid"
        axes.add_collection(LineCollection(lines, linestyles=style, **look, **common), autolim=False)

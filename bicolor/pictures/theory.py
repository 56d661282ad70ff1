"""The thresholds of one K, the law of the cavity field, and the map of Σ over (L, s)."""

import bisect
import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from bicolor.landscape.field_law import BLUR, FieldLaw
from bicolor.theory.thresholds import MEANINGS, Thresholds

from .parts import line_through, names_of, padded, uprights
from .picture import Item, Layer, Picture
from .words import fixed, short

_SHADES = 6
_STABILITY = {
    "pending": "its stability is still being computed",
    "not computed": "its stability is not computed",
    "computed": "",
}
_MAP_LINES: list[Layer] = [
    {"name": "typical", "legend": "most numerous", "colour": "green"},
    {"name": "dominant", "legend": "dominant", "colour": "red"},
    {"name": "last frozen", "legend": "last frozen", "colour": "pink", "dash": "dashed"},
    {"name": "largest", "legend": "largest: Σ = 0", "colour": "ink", "dash": "dotted"},
]


def thresholds_picture(thresholds: Thresholds) -> Picture:
    """A row for each threshold that has a root, by rising L."""
    roots = sorted((L, name) for name in MEANINGS if (L := getattr(thresholds, name)) is not None)
    errors = {"L_f": f" ± {fixed(thresholds.L_f_error, 2)}"} if thresholds.L_f_error else {}
    marks = [
        {
            "x": L,
            "y": row,
            "threshold": name,
            "meaning": MEANINGS[name],
            "tip": f"{name} = {fixed(L, 2)}{errors.get(name, '')}\n{MEANINGS[name]}",
        }
        for row, (L, name) in enumerate(roots)
    ]
    family = "" if thresholds.family == "regular" else f", {thresholds.family} degrees"
    return {
        "title": f"Thresholds at K = {thresholds.K}{family}",
        "x": {"range": padded([L for L, _ in roots], 0.08, 0.08), "label": "degree L", "column": "L"},
        "y": {
            "range": (-0.6, len(roots) - 0.4),
            "ticks": [(row, f"{name} = {fixed(L, 2)}") for row, (L, name) in enumerate(roots)],
        },
        "layers": [{"name": "thresholds", "marks": marks, "fill": "curve", "size": 0.8}],
    }


def law_picture(law: FieldLaw) -> Picture:
    title, point = "Law of the cavity field", law.point
    if point.status not in ("ok", "trivial"):
        message = f"The point at m = {short(point.m)} is {point.status}. Choose another m."
        return {"title": title, "message": message}
    frozen, density = float(point.frozen), law.density.tolist()
    top = 1.25 * max([1, *density])
    height, ends = 0.8 * top * frozen, (0, 1) if frozen else ()
    return {
        "title": title,
        "detail": f"m = {short(point.m)}: {fixed(100 * frozen, 2)} % frozen",
        "x": {"range": (-0.04, 1.04), "label": "r: the chance of colour 0", "column": "r = mu(0)"},
        "y": {"range": (0, top), "label": "density ρ(r)", "column": "rho(r)"},
        "layers": [
            {
                "name": "soft",
                "legend": f"unfrozen fields, blurred by {BLUR}",
                "lines": line_through(zip(law.r.tolist(), density, strict=True)),
                "colour": "curve",
            },
            {"lines": [[{"x": r, "y": 0}, {"x": r, "y": height}] for r in ends], "colour": "red", "width": 3},
            {
                "name": "atoms",
                "legend": "frozen fields, with their share",
                "marks": [{"x": r, "y": height, "mass": frozen / 2} for r in ends],
                "marker": "triangle",
                "fill": "red",
                "size": 1,
            },
        ],
        "labels": [
            {"x": r, "y": height, "text": fixed(frozen / 2), "sides": ["nw" if r else "ne"]} for r in ends
        ],
    }


def _peaks(column: Sequence[float | None]) -> list[float]:
    """The greatest Σ so far, along a column."""
    peak = -math.inf
    return [peak := value if value is not None and value > peak else peak for value in column]


def _contours(record: dict[str, Any]) -> tuple[float, list[Item]]:
    """The step between levels, and the outlines of where Σ exceeds each. They overlie, and so darken."""
    rows = len(record["columns"][0])
    height = record["top"] / rows
    peaks = [(_peaks(column), _peaks(column[::-1])) for column in record["columns"]]
    most = max(1e-6, *(upward[-1] for upward, _ in peaks))
    step, shapes = float(f"{most / _SHADES:.1g}"), []
    for level in (place * step for place in range(math.ceil(most / step))):
        spans = [
            (L, bisect.bisect_left(upward, level) * height, (rows - bisect.bisect_left(down, level)) * height)
            for L, (upward, down) in zip(record["degrees"], peaks, strict=True)
        ]
        for reached, run in itertools.groupby(spans, lambda span: span[2] > 0):
            degrees, bottoms, tops = zip(*run, strict=True)
            if reached and len(degrees) > 1:
                shapes.append({"xs": [*degrees, *degrees[::-1]], "ys": [*bottoms, *tops[::-1]]})
    return step, shapes


def _cells(record: dict[str, Any], kind: str) -> list[Item]:
    """Boxes for the runs of marked cells in each column."""
    degrees, height = record["degrees"], record["top"] / len(record["columns"][0])
    half = (degrees[1] - degrees[0]) / 2
    return [
        {"left": L - half, "right": L + half, "bottom": start * height, "top": end * height}
        for L, spans in zip(degrees, record[kind], strict=False)
        for start, end in spans
    ]


def _stretches(record: dict[str, Any], name: str) -> list[list[Item]]:
    points = ({"x": L, "y": s} for L, s in zip(record["computed"], record["lines"][name], strict=True))
    return [list(run) for known, run in itertools.groupby(points, lambda p: p["y"] is not None) if known]


def map_picture(record: dict[str, Any], thresholds: Mapping[str, float]) -> Picture:
    """The cells of its CSV are many, so ``map_records`` gives them apart."""
    step, shapes = _contours(record)
    detail = _STABILITY[record["stability"]]
    family = "" if record["family"] == "regular" else f", {record['family'].capitalize()} degrees"
    layers: list[Layer] = [
        {"shapes": shapes, "fill": "curve", "alpha": 0.14},
        {"legend": "unstable", "boxes": _cells(record, "unstable"), "fill": "orange", "alpha": 0.4},
        {
            "legend": "stability unresolved",
            "boxes": _cells(record, "unresolved"),
            "fill": "grey",
            "alpha": 0.5,
        },
        uprights(thresholds, 0, record["top"]),
    ]
    layers += [{**line, "width": 2.4, "lines": _stretches(record, line["name"])} for line in _MAP_LINES]
    return {
        "title": f"Where the clusters are, at K = {record['K']}{family}",
        "detail": f"coarse: {100 * record['progress']:.0f} % computed" if record["progress"] < 1 else detail,
        "footnote": f"Shaded where clusters exist. Each step darker adds {short(step)} to Σ.",
        "x": {"range": (record["degrees"][0], record["degrees"][-1]), "label": "L"},
        "y": {"range": (0, record["top"]), "label": "cluster entropy s"},
        "top": names_of(thresholds),
        "layers": layers,
        "cursor": "L",
        "facts": {"K": record["K"], "ensemble": record["family"], "method": "quadrature"},
    }


def map_records(record: dict[str, Any], thresholds: Mapping[str, float]) -> list[dict[str, Any]]:
    def row(layer: str, L: float, s: float) -> dict[str, Any]:
        return {"layer": layer, "x: L": L, "y: cluster entropy s": s}

    def rows() -> Iterator[dict[str, Any]]:
        for L, column in zip(record["degrees"], record["columns"], strict=True):
            for place, value in enumerate(column):
                if value is not None:
                    yield row("complexity", L, (place + 0.5) * record["top"] / len(column)) | {"value": value}
        for L in thresholds.values():
            yield {"layer": "thresholds", "x0": L, "y0": 0, "x1": L, "y1": record["top"]}
        for name in (line["name"] for line in _MAP_LINES):
            yield from (
                row(name, point["x"], point["y"]) for run in _stretches(record, name) for point in run
            )

    return list(rows())

"""What Python's Σ(s) takes from a traced curve's record: its glow, its second branch and its landmarks."""

import functools
import itertools
import json
from typing import Any

from bicolor.pictures.picture import Item, Label, Layer, Picture
from bicolor.pictures.words import fixed, short

# Each with its side. The one on top stands a line higher, clear of its neighbour.
_LANDMARKS = {
    "typical": ("most numerous", "n"),
    "last_frozen": ("last frozen", "ne"),
    "dominant": ("dominant", "sw"),
}


def with_branches(picture: Picture, traced: str) -> Picture:
    if "layers" not in picture:
        return picture
    glow, second, labels = _additions(traced)
    shaded, *rest = picture["layers"]
    curve = [layer for layer in rest if not layer.get("name", "").startswith("solutions")]
    layers = [shaded, glow, *curve, second, *rest[len(curve) :]]
    return {**picture, "layers": layers, "labels": [*picture["labels"], *labels]}


@functools.lru_cache(64)
def _additions(traced: str) -> tuple[Layer, Layer, list[Label]]:
    record = json.loads(traced)
    first, soft = _points(record), _points(record["soft"])
    unstable = [
        [_place(p), _place(q)]
        for p, q in (*itertools.pairwise(first), *itertools.pairwise(soft))
        if q["joined"] and p.get("stable") is False and q.get("stable") is False
    ]
    marks = [_place(p) | {"m": p["m"], "tip": _tip(p)} for p in soft if p["status"] == "ok" and p["distinct"]]
    labels: list[Label] = [
        {
            "x": at["s"],
            "y": at["sigma"],
            "text": f"{text}{' (2nd branch)' * at['distinct']}, m = {short(at['m'])}" + "\n" * (side == "n"),
            "sides": [side],
        }
        for name, (text, side) in _LANDMARKS.items()
        if (at := record["landmarks"].get(name))
    ]
    glow: Layer = {"legend": "unstable", "lines": _chained(unstable), "colour": "orange", "alpha": 0.35}
    second: Layer = {"name": "soft branch", "legend": "second branch", "marks": marks, "marker": "diamond"}
    return {**glow, "width": 12}, {**second, "colour": "pink", "fill": "card", "size": 0.85}, labels


def _points(record: dict[str, Any] | None) -> list[Item]:
    columns = record["columns"] if record else {}
    return [dict(zip(columns, values, strict=True)) for values in zip(*columns.values(), strict=True)]


def _place(point: Item) -> Item:
    return {"x": point["s"], "y": point["sigma"]}


def _tip(point: Item) -> str:
    return f"m = {fixed(point['m'], 3)}\ns = {fixed(point['s'], 6)}\nΣ = {fixed(point['sigma'], 6)}"


def _chained(segments: list[list[Item]]) -> list[list[Item]]:
    lines: list[list[Item]] = []
    for start, end in segments:
        if not lines or lines[-1][-1] != start:
            lines.append([start])
        lines[-1].append(end)
    return lines

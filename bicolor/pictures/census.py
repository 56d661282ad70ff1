"""An enumeration: its clusters, their frozen variables and s(d), and how they change with M."""

import itertools
import math
from collections.abc import Sequence

from bicolor.clusters.growth import Census, Headcount

from .parts import line_through, padded
from .picture import Item, Label, Layer, Picture
from .words import counted, fixed, whole

_ROWS = 8  # of patterns, at a time
_LINE = 0.15  # between the two lines of a tile's label, in a box that is 2 high
_PATTERNS = {
    "0": ("frozen to colour 0", "#56b4e9"),
    "1": ("frozen to colour 1", "#e69f00"),
    ".": ("unfrozen", "grid"),
}
_GROWTH_LINES: list[Layer] = [
    {"name": "solutions", "legend": "solutions", "colour": "curve"},
    {"name": "largest", "legend": "in the largest cluster", "colour": "red", "dash": "dashed"},
    {"name": "clusters", "legend": "clusters", "colour": "green", "dash": "dotted"},
]


def _empty(title: str, census: Census) -> Picture:
    return {"title": title, "message": f"No solution is left at M = {census.tally.M}. Lower M."}


def _tiles(sizes: Sequence[int], box: Item) -> list[Item]:
    """Cut the box across its longer side into two shares as equal as the order allows, and so on."""
    if len(sizes) == 1:
        return [box]
    *sums, total = itertools.accumulate(sizes)
    cut = min(range(len(sums)), key=lambda place: abs(2 * sums[place] - total))
    share, width, height = sums[cut] / total, box["right"] - box["left"], box["top"] - box["bottom"]
    x, y = box["left"] + share * width, box["top"] - share * height
    first, second = ({"right": x}, {"left": x}) if width >= height else ({"bottom": y}, {"top": y})
    return _tiles(sizes[: cut + 1], box | first) + _tiles(sizes[cut + 1 :], box | second)


def _shade(share: float) -> str:
    """From cream to blue, as more of the variables are frozen. It stays light on either page."""
    return "#" + "".join(f"{round(a + share * (b - a)):02x}" for a, b in ((244, 90), (241, 165), (228, 220)))


def _tile_labels(box: Item, *lines: str) -> list[Label]:
    """A tile too low for two lines has the first alone."""
    x, y = (box["left"] + box["right"]) / 2, (box["bottom"] + box["top"]) / 2
    width, height = box["right"] - box["left"], box["top"] - box["bottom"]
    rows = [(y + _LINE / 2, lines[0]), (y - _LINE / 2, lines[1])] if height > 2 * _LINE else [(y, lines[0])]
    room = width, height / len(rows)
    return [
        {"x": x, "y": y, "text": text, "centred": True, "room": room, "ink": "on-fill"} for y, text in rows
    ]


def cluster_picture(census: Census) -> Picture:
    if not census.clusters:
        return _empty("Clusters", census)
    tally, sizes = census.tally, [cluster.size for cluster in census.clusters]
    rest = tally.solutions - sum(sizes)
    boxes = _tiles([*sizes, rest] if rest else sizes, {"left": 0, "right": 3, "bottom": 0, "top": 2})
    own = [
        {
            **box,
            "rank": rank,
            "frozen": frozen,
            "share": frozen / census.N,
            "solutions": size,
            "fill": _shade(frozen / census.N),
            "tip": f"cluster {rank}: {counted(size, 'solution')}, {counted(frozen, 'frozen variable')}",
            "set": {"cluster": rank},
        }
        for rank, (box, (size, frozen, _)) in enumerate(zip(boxes, census.clusters, strict=False), 1)
    ]
    labels = [
        label
        for box in own
        for label in _tile_labels(box, whole(box["solutions"]), f"{box['frozen']} frozen")
    ]
    others = boxes[len(sizes) :]
    for box in others:
        smaller = f"{whole(tally.clusters - len(sizes))} more"
        labels += _tile_labels(box, smaller, "smaller clusters")
    solutions, clusters = counted(tally.solutions, "solution"), counted(tally.clusters, "cluster")
    return {
        "title": f"M = {tally.M}: {solutions} in {clusters}",
        "footnote": "A tile is a cluster. Its area counts its solutions, and bluer is more frozen.",
        "bare": True,
        "x": {"range": (-0.015, 3.015)},
        "y": {"range": (-0.015, 2.015)},
        "layers": [
            {"name": "clusters", "boxes": own, "colour": "#555555", "width": 0.8},
            {"name": "others", "boxes": others, "fill": "#c8c8c8", "colour": "#555555", "width": 0.8},
            {
                "name": "chosen",
                "boxes": boxes[census.chosen - 1 : census.chosen],
                "colour": "red",
                "width": 3.5,
            },
        ],
        "labels": labels,
    }


def pattern_picture(census: Census) -> Picture:
    if not census.clusters:
        return _empty("Frozen variables", census)
    N, chosen = census.N, census.chosen
    first = (chosen - 1) // _ROWS * _ROWS + 1
    rows = list(enumerate(census.clusters[first - 1 : first - 1 + _ROWS], first))
    cells = [(x, rank, value) for rank, cluster in rows for x, value in enumerate(cluster.pattern, 1)]
    layers: list[Layer] = [
        {
            "name": "cells",
            "legend": legend,
            "fill": fill,
            "boxes": [
                {
                    "left": x - 0.46,
                    "right": x + 0.46,
                    "bottom": y - 0.44,
                    "top": y + 0.44,
                    "value": value,
                    "set": {"cluster": y},
                }
                for x, y, value in cells
                if value == wanted
            ],
        }
        for wanted, (legend, fill) in _PATTERNS.items()
    ]
    outline = {"left": 0.5, "right": N + 0.5, "bottom": chosen - 0.5, "top": chosen + 0.5}
    return {
        "title": f"Cluster {chosen}: {census.clusters[chosen - 1].frozen} of {N} variables frozen",
        "grid": False,
        "x": {"range": (0.4, N + 0.6), "label": "variable", "integer": True},
        "y": {
            "range": (first + _ROWS - 0.4, first - 0.6),
            "label": "cluster (its solutions)",
            "brief": "cluster",
            "ticks": [(rank, f"{rank} ({whole(cluster.size)})") for rank, cluster in rows],
        },
        "layers": [*layers, {"name": "chosen", "boxes": [outline], "colour": "red", "width": 2}],
        "labels": [
            {"x": x, "y": y, "text": value, "size": 0.85, "centred": True, "room": (1, 1), "ink": "on-fill"}
            for x, y, value in cells
            if value != "."
        ],
    }


def distance_picture(census: Census) -> Picture:
    if not census.clusters:
        return _empty("Exact s(d)", census)
    exact, inside = (
        [{"x": d, "y": s, "tip": f"d = {fixed(d, 3)}\ns = {fixed(s)}"} for d, s in pairs]
        for pairs in (census.exact, census.inside)
    )
    bp = [(point.d, point.s) for point in census.profile.points] if census.profile else []
    return {
        "title": f"s(d) around the centre of cluster {census.chosen}",
        "x": {"range": (-0.03, 1.03), "label": "distance d"},
        "y": {"range": padded([0.05, *(s for _, s in (*census.exact, *bp))], 0.08, 0.1), "label": "s(d)"},
        "layers": [
            {
                "name": "exact",
                "legend": "all solutions",
                "marks": exact,
                "colour": "ink",
                "size": 0.8,
                "width": 1,
            },
            {"name": "inside", "legend": "this cluster", "marks": inside, "fill": "red", "size": 0.5},
            {"name": "bp", "legend": "BP, a large-N formula", "lines": line_through(bp), "colour": "curve"},
        ],
    }


def growth_picture(tallies: Sequence[Headcount]) -> Picture:
    title = "Clusters as constraints are added"
    if not tallies:
        return {"title": title, "message": "Adding constraints…"}

    def lines(name: str) -> list[list[Item]]:
        counts = ((tally.M, getattr(tally, name)) for tally in tallies)
        line = [{"x": M, "y": math.log10(count), "count": count} for M, count in counts if count]
        return [line] if line else []

    first, last = tallies[0], tallies[-1]
    return {
        "title": title if last.solutions else f"The last solution vanishes at M = {last.M}",
        "x": {"range": padded([first.M, last.M], 0.02, 0.02), "label": "constraints M", "integer": True},
        "y": {
            "range": (-0.3, 6.4),
            "label": "count",
            "column": "count (position on its uneven axis)",
            "ticks": [(power, whole(10**power)) for power in (0, 2, 4, 6)],
        },
        "layers": [{**line, "lines": lines(line["name"])} for line in _GROWTH_LINES],
        "cursor": "exact_M",
    }

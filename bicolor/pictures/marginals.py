"""Each vertex's chance of colour 1."""

import numpy as np

from bicolor.numerics.jit import Array

from .picture import Picture
from .words import fixed

_MOST_MARKS = 1000
_BINS = 51  # odd, so that ½ is the middle of one


def marginal_picture(marginals: Array, detail: str = "") -> Picture:
    """A mark for each vertex, counted from 1. Where those would be too many, a histogram."""
    N = len(marginals)
    if N > _MOST_MARKS:
        counts, edges = (each.tolist() for each in np.histogram(marginals, _BINS, (0, 1)))
        bars = [
            {"left": a, "right": b, "bottom": 0, "top": n}
            for a, b, n in zip(edges, edges[1:], counts, strict=False)
        ]
        return {
            "title": "Marginals",
            "detail": detail,
            "x": {"range": (0, 1), "label": "chance of colour 1", "column": "marginal"},
            "y": {
                "range": (0, 1.05 * max(1, *counts)),
                "label": "vertices",
                "column": "vertices",
                "integer": True,
            },
            "layers": [{"name": "marginals", "boxes": bars, "fill": "sky", "colour": "card"}],
        }
    marks = [
        {"x": vertex, "y": chance, "tip": f"vertex {vertex}: {fixed(chance, 6)}"}
        for vertex, chance in enumerate(marginals.tolist(), 1)
    ]
    return {
        "title": "Marginals",
        "detail": detail,
        "x": {"range": (0, N + 1), "label": "vertex", "column": "vertex", "integer": True},
        "y": {"range": (-0.05, 1.05), "label": "chance of colour 1", "column": "marginal"},
        "layers": [{"name": "marginals", "marks": marks, "fill": "curve", "size": 0.55}],
    }

"""What several pictures are built from."""

import math
from collections.abc import Iterable, Mapping

from bicolor.theory.thresholds import Thresholds

from .picture import Item, Layer, Name


def padded(values: Iterable[float], below: float = 0.05, above: float = 0.05) -> tuple[float, float]:
    """The range of the values, widened by shares of its length."""
    known = [value for value in values if math.isfinite(value)] or [0, 1]
    low, high = min(known), max(known)
    span = high - low if high - low > 1e-9 else abs(high) * 0.2 or 0.02
    return low - below * span, high + above * span


def line_through(pairs: Iterable[tuple[float, float]]) -> list[list[Item]]:
    """A layer's lines: one, or none if there is no point."""
    line = [{"x": x, "y": y} for x, y in pairs]
    return [line] if line else []


def roots_of(thresholds: Thresholds) -> dict[str, float]:
    """The thresholds at which something happens before the last solution goes."""
    roots = {name: getattr(thresholds, name) for name in ("L_d", "L_r", "L_f", "L_c", "L_s")}
    return {name: L for name, L in roots.items() if L and thresholds.L_s >= L}


def names_of(thresholds: Mapping[str, float]) -> list[Name]:
    return [{"text": name, "x": L} for name, L in thresholds.items()]


def uprights(thresholds: Mapping[str, float], bottom: float, top: float) -> Layer:
    lines = [[{"x": L, "y": bottom}, {"x": L, "y": top}] for L in thresholds.values()]
    return {"lines": lines, "colour": "grey", "width": 1}

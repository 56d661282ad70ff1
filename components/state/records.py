"""Results as the JSON that the browser draws. It holds no formula, so all that it needs is spelt out."""

import dataclasses
import json
import math
from typing import Any

import numpy as np

from bicolor.landscape.curve import Curve, joined

_POINT = ("m", "s", "sigma", "frozen", "s_error", "sigma_error", "F_error", "frozen_error", "status")


def as_json(value: Any) -> str:
    """Ten digits are more than any method here can vouch for. NaN and infinity become null."""
    return json.dumps(_plain(value), separators=(",", ":"), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else None
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    if isinstance(value, Curve):
        return _plain(curve_record(value))
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if hasattr(value, "_asdict"):
        return _plain(value._asdict())
    if dataclasses.is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    return [_plain(item) for item in (sorted(value) if isinstance(value, frozenset) else value)]


def curve_record(curve: Curve) -> dict[str, Any]:
    """Each point is a row of ``_POINT``, and then whether a line joins it to the one before."""
    rows = [
        [*(getattr(point, name) for name in _POINT), int(before is not None and joined(before, point))]
        for before, point in zip((None, *curve.points), curve.points, strict=False)
    ]
    return {
        "K": curve.K,
        "L": curve.L,
        "family": curve.family,
        "method": curve.method,
        "m_f": curve.m_f,
        "m_s": curve.m_s,
        "final": curve.progress == 1,
        "points": rows,
    }

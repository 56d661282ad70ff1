"""Results as the JSON that the browser draws. It holds no formula, so all that it needs is spelt out."""

import dataclasses
import json
import math
from typing import Any

import numpy as np

from bicolor.landscape.curve import Curve
from bicolor.landscape.record import curve_record


def as_json(value: Any) -> str:
    """Ten digits are more than any method here can vouch for. NaN and infinity become null."""
    return json.dumps(_plain(value), separators=(",", ":"), allow_nan=False)


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return float(f"{value:.10g}") if math.isfinite(value) else None
    if value is None or isinstance(value, (str, int)):
        return value
    if type(value) is list:
        return list(map(_plain, value))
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

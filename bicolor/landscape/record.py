"""A curve as plain data with named fields, with every rule of its reading already applied."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from .curve import Branch, Curve
from .equilibrium import equilibrium_of, has_soft_branch
from .phases import Phase, phase_of
from .point import Point
from .stability import FACTORS, Stability, has_stability

Record = dict[str, Any]

_NUMBERS = [field.name for field in fields(Point) if field.name != "status"]
_SAME_ENTROPY = 1e-4


def curve_record(
    curve: Curve, soft: Curve | None = None, verdicts: Mapping[Branch, Sequence[Stability]] | None = None
) -> Record:
    """``soft`` is the second branch, and ``verdicts`` holds the stability of each branch's points."""
    ensemble, verdicts = curve.ensemble, verdicts or {}
    found = equilibrium_of(curve, soft)
    phase = found.phase if found else phase_of(curve)
    record = _branch_record(curve, verdicts.get(curve.branch))
    lacks_soft = phase is not None and ensemble is not None and has_soft_branch(ensemble) and soft is None
    record |= {
        "complete": curve.progress == 1 and record["stability"] != "pending" and not lacks_soft,
        "phase": phase and phase.value,
        "equilibrium": found and vars(found) | {"phase": found.phase.value},
        "landmarks": {
            name: {"m": point.m, "s": point.s, "sigma": point.sigma, "branch": owner.branch}
            | {"distinct": owner is soft and not _lies_on(curve, point)}
            for name, (owner, point) in landmarks(curve, soft).items()
        },
        "soft": soft and _branch_record(soft, verdicts.get(soft.branch)),
    }
    if soft:
        # At larger m the soft start falls onto the other solution, and adds nothing to the picture.
        distinct = [not _lies_on(curve, point) for point in soft.points]
        record["soft"]["columns"]["distinct"] = distinct
    return record


def curve_from_record(record: Record) -> Curve:
    """The main branch again. None stands for NaN, as in JSON."""
    columns = record["columns"]

    def point(place: int, status: Any) -> Point:
        numbers = {name: math.nan if (x := columns[name][place]) is None else float(x) for name in _NUMBERS}
        return Point(status="unconverged" if status == "coarse" else status, **numbers)

    named = {
        name: record[name] for name in ("K", "L", "method", "m_f", "m_s", "progress", "branch", "family")
    }
    return Curve(points=tuple(point(*each) for each in enumerate(columns["status"])), **named)


def landmarks(curve: Curve, soft: Curve | None = None) -> dict[str, tuple[Curve, Point]]:
    """The kinds of cluster that have a name and exist, each with the branch that it lies on."""
    if found := equilibrium_of(curve, soft):
        dominant = soft if soft and found.branch == "soft" else curve, found.m
    elif phase_of(curve) is Phase.CONDENSED:
        dominant = curve, None  # the other branch may yet hold more solutions
    else:
        dominant = curve, 1.0 if (point := curve.at(1.0)) and point.sigma >= 0 else curve.m_s
    places = {
        "dominant": dominant,
        "typical": (curve, 0.0),
        "last_frozen": (curve, curve.m_f),
        "largest": (curve, curve.m_s),
    }
    return {
        name: (owner, point) for name, (owner, m) in places.items() if (point := owner.at(m)) and point.exists
    }


def _branch_record(curve: Curve, verdicts: Sequence[Stability] | None) -> Record:
    points = curve.points
    columns: Record = {
        name: [getattr(point, name) for point in points] for name in (*_NUMBERS, "F", "exists")
    }
    columns["status"] = ["coarse" if point.is_coarse else point.status for point in points]
    columns["joined"] = [
        place > 0 and curve.joins(points[place - 1], point) for place, point in enumerate(points)
    ]
    if verdicts is not None:
        columns |= {
            name: [getattr(each, name) for each in verdicts] for name in (*FACTORS, "stable", "unstable")
        }
    awaited = "pending" if has_stability(curve.ensemble, curve.method) else "not computed"
    named = ("K", "L", "family", "method", "branch", "m_f", "m_s", "progress")
    return {name: getattr(curve, name) for name in named} | {
        "quality": "final"
        if curve.progress == 1
        else "coarse"
        if "coarse" in columns["status"]
        else "growing",
        "stability": awaited if verdicts is None else "computed",
        "columns": columns,
    }


def _lies_on(curve: Curve, point: Point) -> bool:
    below = [p.s for p in curve.points if p.status == "ok" and p.m <= point.m]
    above = [p.s for p in curve.points if p.status == "ok" and p.m >= point.m]
    return bool(below and above) and below[-1] - _SAME_ENTROPY <= point.s <= above[0] + _SAME_ENTROPY

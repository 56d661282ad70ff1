"""What the charts of points share."""

from collections.abc import Iterable
from typing import Any

from bicolor.landscape.curve import Curve
from bicolor.landscape.point import Point

from ..state.lab import Lab

DETAILS = ("m", "s", "s_error", "sigma", "sigma_error", "frozen", "status")
TIPS = [
    ("m", "@m{0.000}"),
    ("s", "@s{0.000000} ± @s_error{0.000000}"),
    ("Σ", "@sigma{0.000000} ± @sigma_error{0.000000}"),
    ("frozen", "@frozen{0.0000}"),
    ("status", "@status"),
]


def details(point: Point) -> tuple[Any, ...]:
    return tuple(getattr(point, name) for name in DETAILS)


def error_bars(points: Iterable[Point]) -> list[tuple[float, float, float, float]]:
    """A cross of one error each way, in the plane of s and Σ."""
    return [
        (p.s - ds, p.sigma - dsigma, p.s + ds, p.sigma + dsigma)
        for p in points
        if p.status in ("ok", "unconverged")
        for ds, dsigma in ((p.s_error, 0), (0, p.sigma_error))
    ]


def sampled_curve(lab: Lab) -> Curve:
    """The sampled points so far, with the one at the chosen m."""
    curve = Curve(lab.settings.K, lab.settings.L, "population")
    for run in ("sampled", "sampled point"):
        if found := lab.snapshot(run):
            curve = curve.including(found.points, found.progress)
    return curve

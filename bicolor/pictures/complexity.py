"""Σ(s) of any curve, with the solutions found."""

import collections
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from bicolor.experiment import Outcome
from bicolor.landscape.curve import Curve
from bicolor.landscape.point import Point

from .looks import look_of, title_of
from .parts import line_through, padded
from .picture import Item, Layer, Look, Picture
from .words import fixed, whole

_FEWEST_VARIABLES = 1000  # below this, a solution's s* says little about the large-N curve
_SAMPLED = ("population", "single-graph")
_COLUMNS = ("m", "s", "s_error", "sigma", "sigma_error", "frozen")


class Landing(NamedTuple):
    """Where a search ended: in a cluster of entropy s*, or at least that."""

    algorithm: str
    N: int
    seed: int
    s: float
    at_least: bool
    drawn: bool = True  # from an ensemble, whose curve holds for large N
    run: int | None = None


def _landings(runs: Mapping[int, Outcome]) -> Iterator[Landing]:
    for number, outcome in runs.items():
        trial, s = outcome.trial, outcome.s_star
        profile = outcome.analysis.profile if outcome.analysis else None
        if s is not None and profile is not None:
            yield Landing(
                trial.name, trial.N, trial.seed, s, not profile.reached_maximum, trial.graph is None, number
            )


def solution_layers(runs: Mapping[int, Outcome], featured: int, curves: Sequence[Curve] = ()) -> list[Layer]:
    """A layer for each algorithm, with a mark at each s*: on the first curve that covers it, or else at 0."""
    return _landing_layers(_landings(runs), featured, curves)


def _landing_layers(landings: Iterable[Landing], featured: int, curves: Sequence[Curve]) -> list[Layer]:
    groups: dict[tuple[str, bool], list[Item]] = {}
    for algorithm, N, seed, s, at_least, drawn, run in landings:
        bound, small = "≥" if at_least else "", drawn and N < _FEWEST_VARIABLES
        tip = f"{title_of(algorithm)}, N = {whole(N)}, seed {seed}\ns* {bound or '='} {fixed(s)}"
        if small:
            tip += "\nThe curve holds for large N, and this hypergraph is too small to follow it."
        y = next((sigma for curve in curves if (sigma := curve.sigma_at(s)) is not None), 0)
        mark = {"x": s, "y": y, "seed": seed, "N": N, "bound": bound, "tip": tip}
        mark |= {"size": 1.5 if run == featured else 1} | ({} if run is None else {"run": run})
        groups.setdefault((algorithm, small), []).append(mark)
    layers: list[Layer] = []
    for (algorithm, small), marks in groups.items():
        title, look = title_of(algorithm), look_of(algorithm)
        if small:
            look = {**look, "fill": None, "colour": look["fill"], "width": 1.5}
        legend = f"{title}: N too small for the curve" if small else f"solution: {title}"
        layers.append({"name": f"solutions {algorithm}", "legend": legend, "marks": marks, **look})
    return layers


def _measured(value: float, error: float) -> str:
    return fixed(value, 6) + (f" ± {fixed(error, 6)}" if math.isfinite(error) else "")


def _marks(points: Iterable[Point]) -> list[Item]:
    """Each with its tip, and with the columns that it has in a CSV."""
    return [
        {
            "x": p.s,
            "y": p.sigma,
            **{name: value if math.isfinite(value := getattr(p, name)) else None for name in _COLUMNS},
            "status": p.status,
            "tip": f"m = {fixed(p.m, 3)}\ns = {_measured(p.s, p.s_error)}"
            f"\nΣ = {_measured(p.sigma, p.sigma_error)}\nfrozen fields: {fixed(100 * p.frozen, 2)} %"
            + ("" if p.status == "ok" else f"\n{p.status}"),
        }
        for p in points
    ]


def _lines(curve: Curve | None, coarse: bool = False) -> list[list[Item]]:
    return [[{"x": p.s, "y": p.sigma} for p in run] for run in curve.branches(coarse)] if curve else []


def _error_bars(points: Iterable[Point]) -> list[list[Item]]:
    return [
        line
        for p in points
        for ds, dsigma in ((p.s_error, 0), (0, p.sigma_error))
        if ds + dsigma > 0
        for line in line_through([(p.s - ds, p.sigma - dsigma), (p.s + ds, p.sigma + dsigma)])
    ]


def _giant(curve: Curve | None) -> list[Point]:
    """Every trivial point is the same cluster, so one stands for all: that of m = 1, if it is among them."""
    trivial = [point for point in curve.points if point.status == "trivial"] if curve else []
    return sorted(trivial, key=lambda point: abs(point.m - 1))[:1]


def _title(curve: Curve | None) -> str:
    if curve is None:
        return "Σ(s) of its ensemble"
    if not curve.K:
        return "Σ(s) of your hypergraph"
    family = "" if curve.family == "regular" else f"{curve.family.capitalize()} "
    return f"Σ(s) at K = {curve.K}, {family}L = {curve.L:.12g}"


def curve_picture(
    curve: Curve | None,
    beside: Curve | None = None,
    runs: Mapping[int, Outcome] = MappingProxyType({}),
    featured: int = 0,
    *,
    unconverged: bool = True,
    landings: Iterable[Landing] = (),
) -> Picture:
    """``beside`` is the ensemble's curve, as a line under a hypergraph's own. ``landings`` add to the runs.

    With ``unconverged``, sampled points that have not settled are crosses, and first guesses a dashed line.
    The detail counts what is not drawn.
    """
    points, source = curve.points if curve else (), curve or beside
    if source is None or not (points or beside):
        return {"title": _title(curve) if curve else "Σ(s)", "message": "Computing the curve…"}
    sampled = source.method in _SAMPLED
    good = [p for p in points if p.status == "ok"]
    settling = [
        p
        for p in points
        if unconverged and sampled and p.status == "unconverged" and math.isfinite(p.s + p.sigma)
    ]
    # The ensemble's giant cluster, and that of a whole curve, count only where they hold the solutions.
    giant = [p for p in _giant(source) if p.m == 1 or (curve and not (good and curve.K))]
    dot: Look = {"colour": "curve", "size": 0.55}
    if sampled:
        dot = {"marker": "square", "colour": "orange", "size": 0.62}
    whose = "your hypergraph, " if beside else ""
    guessed = [p for p in points if unconverged and not sampled and source.progress < 1 and p.is_coarse]
    coarse = _lines(curve, coarse=True) if guessed else []
    layers: list[Layer] = [
        {"name": "coarse", "legend": "coarse", "lines": coarse, "colour": "curve", "dash": "dashed"},
        {"name": "ensemble", "legend": "regular ensemble", "lines": _lines(beside), "colour": "curve"},
        {"name": "curve", "lines": [] if beside else _lines(curve), "colour": "curve", "width": 2.2},
        {"lines": _error_bars(good + settling) if sampled else [], "colour": "orange", "width": 1.3},
        {
            "name": "frozen",
            "legend": f"{whose}frozen",
            "marks": _marks(p for p in good if p.frozen > 0),
            **dot,
            "fill": dot["colour"],
        },
        {
            "name": "unfrozen",
            "legend": f"{whose}unfrozen",
            "marks": _marks(p for p in good if not p.frozen > 0),
            **dot,
            "fill": "card",
        },
        {
            "name": "unconverged",
            "legend": "unconverged",
            "marks": _marks(settling),
            "marker": "x",
            "colour": "orange",
            "size": 0.7,
        },
        {
            "name": "one cluster" if curve and curve.K else "trivial",
            "legend": "one giant cluster",
            "marks": _marks(giant),
            "marker": "hex",
            "colour": "curve",
            "fill": "wash",
            "size": 1.2,
        },
    ]
    curves = [each for each in (curve, beside) if each]
    for layer in _landing_layers([*_landings(runs), *landings], featured, curves):
        layers.append(layer if curve and curve.K else {**layer, "name": "solutions"})
    places = [mark for layer in layers for mark in layer.get("marks", ())]
    places += [point for line in _lines(beside) + coarse for point in line]
    heights = [0, *(place["y"] for place in places)]
    x = padded([0, *(place["x"] for place in places)], 0, 0.12)
    y = (-0.02, 0.1) if max(heights) - min(heights) < 1e-6 else padded(heights, 0.1, 0.2)
    negative = {"left": x[0], "right": x[1], "bottom": y[0], "top": 0}
    hidden = collections.Counter(
        p.status
        for p in points
        if p.status != "ok" and p not in settling + guessed and not (giant and p.status == "trivial")
    )
    notes = [
        source.method != "quadrature" and source.K and source.method,
        source.branch == "soft" and "soft branch",
        hidden and "not drawn: " + ", ".join(f"{count} {status}" for status, count in hidden.most_common()),
    ]
    known = beside or source
    return {
        "title": _title(curve),
        "detail": "; ".join(str(note) for note in notes if note),
        "x": {
            "range": x,
            "label": "cluster entropy s: larger clusters →",
            "brief": "cluster entropy s",
            "column": "cluster entropy s",
        },
        "y": {
            "range": y,
            "label": "complexity Σ: more clusters →",
            "brief": "complexity Σ",
            "column": "complexity Sigma",
        },
        "layers": [{"boxes": [negative], "fill": "grey", "alpha": 0.13}, *layers],
        "labels": [
            {
                "x": x[0],
                "y": y[0],
                "text": "Σ < 0: no such clusters",
                "sides": ["ne"],
                "ink": "muted",
                "size": 0.92,
            }
        ],
        "facts": {"K": known.K or None, "L": known.L or None, "method": source.method},
    }

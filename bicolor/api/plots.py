"""Results as HoloViews plots, for a notebook. HoloViews loads with the first plot."""

from typing import Any

from bicolor.clusters.analysis import Analysis
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve
from bicolor.theory.thresholds import Thresholds

from .compute import Solution, analyse
from .frames import to_frame

_BLUE = "#0072b2"
_FRAME = {"width": 600, "height": 380, "show_grid": True, "backend": "bokeh"}
_MARKS = {"size": 8, "line_color": _BLUE, "tools": ["hover"], "backend": "bokeh"}


def plot(result: Curve | Thresholds | Solution | Analysis) -> Any:
    """Σ(s), the thresholds, or the s(d) of a solution, as a HoloViews object that draws with Bokeh."""
    import holoviews as hv

    if "bokeh" not in hv.Store.loaded_backends():
        hv.extension("bokeh", logo=False)
    match result:
        case Curve():
            return _curve(hv, result)
        case Thresholds():
            return _thresholds(hv, result)
        case Solution():
            return _profile(hv, analyse(result.graph, result.colouring))
        case Analysis():
            return _profile(hv, result)
    raise TypeError(
        f"plot takes a Curve, Thresholds, a Solution or an Analysis, not {type(result).__name__}."
    )


def _named(family: str) -> str:
    return "" if family == "regular" else f", {family} degrees"


def _curve(hv: Any, curve: Curve) -> Any:
    """Only points whose status is "ok" are drawn. The title counts the others."""
    frame = to_frame(curve)
    good = frame[frame.status == "ok"]
    layers = [
        hv.Curve([(p.s, p.sigma) for p in branch], "s", "sigma").opts(color=_BLUE, backend="bokeh")
        for branch in curve.branches()
    ]
    bars = good[good.sigma_error > 0]
    if len(bars):
        layers.append(hv.ErrorBars(bars, "s", ["sigma", "sigma_error"]))
    for label, points, fill in (
        ("frozen", good[good.frozen > 0], _BLUE),
        ("unfrozen", good[good.frozen <= 0], "white"),
    ):
        if len(points) or good.empty:
            layers.append(
                hv.Scatter(points, "s", ["sigma", "m", "frozen"], label=label).opts(fill_color=fill, **_MARKS)
            )
    title = f"K = {curve.K}, L = {curve.L:.12g}, {curve.method}" if curve.K else "One hypergraph"
    title += _named(curve.family) + (", soft branch" if curve.branch == "soft" else "")
    if left_out := frame.status[frame.status != "ok"].value_counts().to_dict():
        title += " (not drawn: " + ", ".join(f"{count} {status}" for status, count in left_out.items()) + ")"
    return hv.Overlay(layers).opts(title=title, xlabel="cluster entropy s", ylabel="complexity Σ", **_FRAME)


def _thresholds(hv: Any, thresholds: Thresholds) -> Any:
    frame = to_frame(thresholds).dropna().sort_values("L")
    marks = hv.Scatter(frame, "threshold", ["L", "meaning"]).opts(fill_color=_BLUE, **_MARKS)
    return marks.opts(
        title=f"K = {thresholds.K}{_named(thresholds.family)}", ylabel="degree L", invert_axes=True, **_FRAME
    )


def _profile(hv: Any, analysis: Analysis) -> Any:
    if analysis.violated:
        raise InputError(f"The colouring violates {analysis.violated} hyperedges, so it has no s(d).")
    frame = to_frame(analysis)
    line = hv.Curve(frame, "d", "s").opts(color=_BLUE, backend="bokeh")
    marks = hv.Scatter(frame, "d", "s").opts(fill_color=_BLUE, **_MARKS)
    title = f"Frozen variables: {analysis.whitening.frozen_variables}" if analysis.whitening else ""
    return (line * marks).opts(title=title, xlabel="distance d", ylabel="entropy s", **_FRAME)

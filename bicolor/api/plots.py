"""Results as HoloViews plots, for a notebook. HoloViews loads with the first plot."""

from typing import Any

from bicolor.clusters.analysis import Analysis
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import thresholds
from bicolor.pictures.complexity import curve_picture
from bicolor.pictures.frontier import success_picture
from bicolor.pictures.looks import PALETTES
from bicolor.pictures.parts import roots_of
from bicolor.pictures.runs import profile_picture
from bicolor.pictures.theory import thresholds_picture
from bicolor.sweep.frontier import Frontier
from bicolor.theory.thresholds import Thresholds

from .compute import Solution, analyse


def plot(result: Curve | Thresholds | Solution | Analysis | Frontier) -> Any:
    """A HoloViews object that draws with Bokeh: Σ(s), the thresholds, a solution's s(d), or a frontier."""
    match result:
        case Curve():
            return _curve(result)
        case Thresholds():
            return _thresholds(result)
        case Solution():
            return _profile(analyse(result.graph, result.colouring))
        case Analysis():
            return _profile(result)
        case Frontier():
            return _frontier(result)
    kind = type(result).__name__
    raise TypeError(f"plot takes a Curve, Thresholds, a Solution, an Analysis or a Frontier, not {kind}.")


def _curve(curve: Curve) -> Any:
    """Every element holds points of the curve alone, so the shading and the error bars take other forms."""
    import holoviews as hv
    from bokeh.models import BoxAnnotation

    from .overlays import Drawing

    picture, colours = curve_picture(curve, unconverged=False), PALETTES["light"]
    shade = {
        "top": 0,
        "fill_color": colours["grey"],
        "fill_alpha": 0.13,
        "line_color": None,
        "level": "underlay",
    }
    layers = [layer for layer in picture.get("layers", ()) if "name" in layer]
    drawing = Drawing(
        {**picture, "layers": layers, "labels": []},
        dimensions=("s", "sigma"),
        finish=lambda figure: figure.add_layout(BoxAnnotation(**shade)),
    )
    good = [
        p for p in curve.points if p.status == "ok" and p.sigma_error > 0 and curve.method != "quadrature"
    ]
    if not good:
        return drawing.overlay
    bars = hv.ErrorBars([(p.s, p.sigma, p.sigma_error) for p in good], "s", ["sigma", "sigma_error"])
    bars.opts(line_color=colours["orange"], lower_head=None, upper_head=None, backend="bokeh")
    return drawing.overlay.clone([*drawing.overlay, bars])


def _thresholds(thresholds: Thresholds) -> Any:
    import holoviews as hv

    from .figures import Dressing
    from .overlays import load_bokeh

    load_bokeh()
    picture = thresholds_picture(thresholds)
    rows = [(mark["threshold"], mark["x"], mark["meaning"]) for mark in picture["layers"][0]["marks"]]
    dressing = Dressing(picture, "light", bare_frame=False)
    frame = dressing.options() | {"xlabel": "", "ylabel": picture["x"]["label"], "padding": 0.08}
    del frame["yticks"]
    look = {"color": PALETTES["light"]["curve"], "size": 9, "tools": ["hover"], "backend": "bokeh"}
    return hv.Scatter(rows, "threshold", ["L", "meaning"]).opts(
        invert_axes=True, hooks=[dressing], **look, **frame
    )


def _profile(analysis: Analysis) -> Any:
    from .overlays import Drawing

    if analysis.violated:
        raise InputError(f"The colouring violates {analysis.violated} hyperedges, so it has no s(d).")
    picture = profile_picture(analysis)
    if analysis.whitening:
        frozen = f"Frozen variables: {analysis.whitening.frozen_variables}"
        picture["detail"] = "; ".join(filter(None, (frozen, picture.get("detail"))))
    return Drawing(picture, dimensions=("d", "s")).overlay


def _frontier(frontier: Frontier) -> Any:
    """The first snapshot of the thresholds lacks only an L_f that would have to be sampled."""
    from .overlays import Drawing

    question = frontier.question
    roots = roots_of(thresholds(question.K, "full", ensemble=question.family))
    return Drawing(success_picture(question, frontier.algorithms, roots), dimensions=("L", "share")).overlay

"""Results as HoloViews plots, for a notebook. HoloViews loads with the first plot."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from bicolor.clusters.analysis import Analysis
from bicolor.clusters.growth import Census, Cluster, Headcount
from bicolor.inputs import InputError
from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import thresholds
from bicolor.pictures.census import cluster_picture
from bicolor.pictures.complexity import Landing, curve_picture
from bicolor.pictures.frontier import success_picture
from bicolor.pictures.looks import PALETTES
from bicolor.pictures.marginals import marginal_picture
from bicolor.pictures.parts import roots_of
from bicolor.pictures.picture import Picture
from bicolor.pictures.runs import profile_picture
from bicolor.pictures.theory import thresholds_picture
from bicolor.pictures.words import counted, whole
from bicolor.sweep.frontier import Frontier
from bicolor.theory.thresholds import Thresholds

from .compute import Solution, analyse, complexity
from .marginals import Beliefs, Enumeration

if TYPE_CHECKING:
    from pandas import DataFrame

_RESULTS = (
    "a Curve, Thresholds, a Solution, an Analysis, a Frontier, an Enumeration, Beliefs or compare's table"
)
_TILES = 100  # smaller clusters share one


def plot(
    result: "Curve | Thresholds | Solution | Analysis | Frontier | Enumeration | Beliefs | DataFrame",
) -> Any:
    """A result as a HoloViews object that draws with Bokeh. A DataFrame is one that ``compare`` returned."""
    import pandas as pd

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
        case Enumeration():
            return _clusters(result)
        case Beliefs():
            return _marginals(result)
        case pd.DataFrame():
            return _comparison(result)
    raise TypeError(f"plot takes {_RESULTS}, not {type(result).__name__}.")


def _drawn(picture: Picture, x: str, y: str) -> Any:
    from .overlays import Drawing

    return Drawing(picture, dimensions=(x, y)).overlay


def _comparison(frame: "DataFrame") -> Any:
    """Without the column that says which s* are exact, ≥ holds of all."""
    if not (
        {"K", "L", "N", "ensemble"} <= frame.attrs.keys() and {"algorithm", "seed", "s_star"} <= {*frame}
    ):
        raise TypeError(
            f"plot takes {_RESULTS}. This DataFrame lacks the columns or the attrs of a comparison."
        )
    facts, solved = frame.attrs, frame.dropna(subset="s_star")
    landings = [
        Landing(
            run["algorithm"],
            facts["N"],
            run["seed"],
            run["s_star"],
            run.get("s_star_is_lower_estimate", True),
        )
        for run in solved.to_dict("records")
    ]
    note = f"N = {whole(facts['N'])}: {len(solved)} of {counted(len(frame), 'run')} have a mark"
    return _curve(complexity(facts["K"], facts["L"], ensemble=facts["ensemble"]), landings, note)


def _curve(curve: Curve, landings: Sequence[Landing] = (), note: str = "") -> Any:
    """Every element holds points of the curve alone, so the shading and the error bars take other forms."""
    import holoviews as hv
    from bokeh.models import BoxAnnotation

    from .overlays import Drawing

    picture, colours = curve_picture(curve, unconverged=False, landings=landings), PALETTES["light"]
    shade = {
        "top": 0,
        "fill_color": colours["grey"],
        "fill_alpha": 0.13,
        "line_color": None,
        "level": "underlay",
    }
    layers = [layer for layer in picture.get("layers", ()) if "name" in layer]
    drawing = Drawing(
        {**_noted(picture, note), "layers": layers, "labels": []},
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


def _noted(picture: Picture, note: str) -> Picture:
    return {**picture, "detail": "; ".join(filter(None, (note, picture.get("detail"))))}


def _profile(analysis: Analysis) -> Any:
    if analysis.violated:
        raise InputError(f"The colouring violates {analysis.violated} hyperedges, so it has no s(d).")
    note = f"Frozen variables: {analysis.whitening.frozen_variables}" if analysis.whitening else ""
    return _drawn(_noted(profile_picture(analysis), note), "d", "s")


def _frontier(frontier: Frontier) -> Any:
    question = frontier.question
    roots = roots_of(thresholds(question.K, "full", ensemble=question.family))
    return _drawn(success_picture(question, frontier.algorithms, roots), "L", "share")


def _clusters(found: Enumeration) -> Any:
    sizes, frozen = (each[:_TILES].tolist() for each in (found.clusters, found.frozen_variables))
    tally = Headcount(found.graph.M, found.count, len(found.clusters), max(sizes, default=0))
    clusters = tuple(Cluster(size, count, "") for size, count in zip(sizes, frozen, strict=True))
    picture = cluster_picture(Census(max(found.graph.N, 1), tally, clusters))
    if not clusters:
        picture["message"] = "The hypergraph has no solution."
    return _drawn(_noted(picture, picture.get("footnote", "")), "x", "y")


def _marginals(beliefs: Beliefs) -> Any:
    verdict = "converged in" if beliefs.converged else "did not converge in"
    picture = marginal_picture(beliefs.marginals, f"BP {verdict} {counted(beliefs.sweeps, 'sweep')}")
    return _drawn(picture, picture["x"]["column"], picture["y"]["column"])

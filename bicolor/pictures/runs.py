"""The three pictures of one run: its search, its s(d), and its whitening."""

import itertools
import math
from collections.abc import Sequence

from bicolor.clusters.analysis import Analysis
from bicolor.clusters.local_bp import DistancePoint
from bicolor.experiment import PLANTED, UPLOADED, Outcome

from .looks import look_of, title_of
from .parts import line_through, padded
from .picture import Item, Layer, Picture
from .words import capitalised, counted, fixed, short, whole

_GIVEN = {PLANTED: "The hypergraph was built around this solution.", UPLOADED: "You brought this solution."}
_NO_SOLUTION = "This needs a solution."


def _height(count: int) -> float:
    """A logarithmic axis with room for zero."""
    return math.log10(count) + 0.5 if count else 0


def _verdict(outcome: Outcome, past_the_end: bool) -> str:
    trial, attempt, trace = outcome.trial, outcome.attempt, outcome.trace
    if not attempt.failure:
        return ""
    reason = f"{capitalised(attempt.failure).removesuffix('.')}."
    if attempt.impossible or trial.name in _GIVEN:
        return reason
    if past_the_end:
        return f"{reason} Past L_s a large hypergraph has no solution."
    advice = f"Try {'a smaller L, ' if trial.graph is None else ''}more time or another algorithm."
    halfway = next((count for sweeps, count in trace if sweeps >= trace[-1][0] / 2), math.inf)
    course = "levelled off at" if halfway <= 1.25 * attempt.violated + 2 else "got no lower than"
    return f"No solution: the violations {course} {whole(attempt.violated)}. {reason} {advice}"


def search_picture(outcome: Outcome, past_the_end: bool = False) -> Picture:
    """The violated constraints against time. ``past_the_end`` says that L lies beyond L_s."""
    trial, attempt, verdict = outcome.trial, outcome.attempt, _verdict(outcome, past_the_end)
    detail = f"{title_of(trial.name)}, N = {whole(trial.N)}"
    if outcome.beta_step:
        detail += f", Δβ = {short(outcome.beta_step)}"
    if trial.name in _GIVEN:
        return {"title": "Search", "detail": detail, "message": verdict or _GIVEN[trial.name]}
    if attempt.solved:
        detail += f": solved in {short(attempt.seconds)} seconds"
    elif attempt.failure:
        detail += ": proved impossible" if attempt.impossible else ": failed"
    else:
        detail += f": {attempt.stage}"
    if len(outcome.trace) < 2:
        progress = "The first random colouring was a solution." if attempt.solved else "Searching…"
        return {"title": "Search", "detail": detail, "message": verdict or progress}
    (line,) = line_through((sweeps, _height(count)) for sweeps, count in outcome.trace)
    unit = "sweeps" if isinstance(trial.algorithm, str) else "colourings given"  # by a user's algorithm
    return {
        "title": "Search",
        "detail": detail,
        "footnote": verdict,
        "x": {"range": padded([0, 10, line[-1]["x"]], 0.02), "label": unit, "integer": True},
        "y": {
            "range": padded([0, 1, *(point["y"] for point in line)]),
            "label": "violated constraints",
            "brief": "violated",
            "ticks": [(_height(count), whole(count)) for count in (0, *(10**power for power in range(8)))],
        },
        "layers": [{"lines": [line], "colour": "red"}, {"marks": line[-1:], "fill": "red", "size": 0.65}],
        "records": [{"sweeps": sweeps, "violated": count} for sweeps, count in outcome.trace],
    }


def _mark(point: DistancePoint) -> Item:
    return {"x": point.d, "y": point.s, "tip": f"d = {fixed(point.d, 5)}\ns = {fixed(point.s, 5)}"}


def _line(points: Sequence[DistancePoint]) -> list[list[Item]]:
    return line_through((point.d, point.s) for point in points)


def profile_picture(
    analysis: Analysis,
    others: Sequence[tuple[str, Analysis]] = (),
    asked: tuple[float, DistancePoint | None] | None = None,
) -> Picture:
    """s(d), over that of ``others``, by algorithm. ``asked`` is a d and its point, if BP converged there."""
    title, profile = "s(d) of a solution", analysis.profile
    if profile is None:
        return {"title": title, "message": _NO_SOLUTION}
    points, ending, figures = profile.points, profile.ending, []
    if ending and profile.s_star is not None:
        figures.append(f"s* {'=' if profile.reached_maximum else '≥'} {fixed(profile.s_star)}")
    d, given = asked or (0, None)
    if asked:
        figures.append(f"s({short(d, 10)}) " + (f"= {fixed(given.s)}" if given else "does not converge"))
    if not points:
        message = f"{capitalised(ending)}." if ending else "Measuring…"
        return {"title": title, "detail": ", ".join(figures), "message": message}
    top = [end] if ending and (end := profile.extrapolated) else []
    faint = [(algorithm, other.profile.points) for algorithm, other in others if other.profile]
    layers: list[Layer] = [
        {"name": "others", "lines": _line(own), "colour": look_of(name)["fill"], "alpha": 0.6, "width": 1.2}
        for name, own in faint
    ]
    layers += [
        {"lines": _line(points), "colour": "curve"},
        {"lines": _line([points[-1], *top] if top else []), "colour": "curve", "dash": "dotted"},
        {
            "name": "points",
            "marks": [_mark(point) | {"multiplier": point.x} for point in points],
            "fill": "curve",
            "size": 0.42,
        },
        {
            "name": "last",
            "legend": "where BP stops",
            "marks": [{"x": points[-1].d, "y": points[-1].s}] if ending.startswith("BP") else [],
            "marker": "x",
            "colour": "red",
            "size": 0.9,
            "width": 2,
        },
        {
            "name": "top",
            "legend": "extrapolated top",
            "marks": list(map(_mark, top)),
            "colour": "curve",
            "fill": "card",
            "size": 0.65,
        },
        {
            "name": "asked",
            "legend": "at the given d",
            "marks": [_mark(given)] if given else [],
            "marker": "diamond",
            "fill": "green",
            "size": 1.1,
        },
    ]
    drawn = [*points, *top, *([given] if given else []), *(point for _, own in faint for point in own)]
    return {
        "title": title,
        "detail": ", ".join(figures),
        "x": {"range": padded([0, *(point.d for point in drawn)], 0), "label": "distance d"},
        "y": {"range": padded([0, *(point.s for point in drawn)], 0, 0.12), "label": "s(d)"},
        "layers": layers,
        "facts": {"s*": profile.s_star, "bound": None if profile.reached_maximum else "≥"},
    }


def whitening_picture(analysis: Analysis, N: int) -> Picture:
    if analysis.whitening is None:
        return {"title": "Whitening", "message": _NO_SOLUTION}
    fractions, frozen = analysis.whitening.fractions.tolist(), analysis.whitening.frozen_variables
    bars = [
        {"left": place + 0.6, "right": place + 1.4, "bottom": 0, "top": share}
        for place, share in enumerate(fractions)
    ]
    so_far = line_through(enumerate(itertools.accumulate(fractions, initial=0)))
    return {
        "title": f"Whitening: {'frozen' if frozen else 'unfrozen'}",
        "detail": f"{fixed(100 * frozen / N, 1)} % stay" if frozen else counted(len(fractions), "round"),
        "x": {"range": (0, len(fractions) + 1), "label": "round", "integer": True},
        "y": {
            "range": (0, 1.04),
            "label": "variables freed",
            "brief": "freed",
            "column": "fraction whitened",
        },
        "layers": [
            {"name": "each round", "legend": "in this round", "boxes": bars, "fill": "sky"},
            {"name": "so far", "legend": "so far", "lines": so_far, "colour": "curve"},
        ],
    }

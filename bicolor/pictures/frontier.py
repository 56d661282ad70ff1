"""Where each algorithm stops: its chance of success against L, and its place among the phases."""

import math
from collections.abc import Mapping, Sequence

from bicolor.success.estimate import Estimate
from bicolor.success.question import Question

from .looks import look_of, title_of
from .parts import line_through, names_of, padded, uprights
from .picture import Layer, Picture
from .words import fixed, short, whole

_SHARES = (-0.07, 1.07)


def _frame(question: Question, estimates: Sequence[Estimate], thresholds: Mapping[str, float]) -> Picture:
    """One axis for both pictures. It holds the thresholds, and closes in on a frontier once that is known."""
    ends = list(thresholds.values())
    for each in estimates:
        if each.L_half is None or each.L_half_error is None:
            ends += [point.L for point in each.points]
        else:
            ends += [each.L_half - 2 * each.L_half_error, each.L_half + each.L_half_error]
    degrees = padded(ends or [question.L_min, question.L_max], 0.12, 0.06)
    return {
        "x": {"range": degrees, "label": "L: more constraints →", "brief": "L", "column": "L"},
        "top": names_of(thresholds),
        "facts": {
            "K": question.K,
            "L": None,
            "method": "frontier",
            "N_p": None,
            "seed": question.seed,
            "N": question.N,
            "seconds per run": question.time_limit,
            "runs allowed": question.runs,
        },
    }


def success_picture(
    question: Question, estimates: Sequence[Estimate], thresholds: Mapping[str, float]
) -> Picture:
    title, tried = "Chance of finding a solution", [each for each in estimates if each.runs]
    if not tried:
        return {"title": title, "message": "The first runs are under way…"}
    layers = [uprights(thresholds, *_SHARES)]
    for each in tried:
        name, look = title_of(each.algorithm), look_of(each.algorithm)
        marks = [
            {
                "x": point.L,
                "y": point.solved / point.runs,
                "solved": point.solved,
                "runs": point.runs,
                "size": min(0.55 + 0.25 * math.sqrt(point.runs), 1.7),
                "tip": f"{name} at L = {point.L:.12g}: {point.solved} of {point.runs} solved",
            }
            for point in each.points
        ]
        layers += [
            {"name": f"fit {each.algorithm}", "lines": line_through(each.curve), "colour": look["fill"]},
            {"name": each.algorithm, "legend": name, "marks": marks, **look},
        ]
    return {
        **_frame(question, tried, thresholds),
        "title": title,
        "detail": f"K = {question.K}, N ≈ {whole(question.N)}, {short(question.time_limit, 10)} sec a run. "
        "Larger marks stand for more runs.",
        "y": {"range": _SHARES, "label": "share of runs solved", "brief": "solved"},
        "layers": layers,
    }


def strip_picture(
    question: Question,
    estimates: Sequence[Estimate],
    thresholds: Mapping[str, float],
    bands: Sequence[tuple[float, float | None, str]],
) -> Picture:
    """A band is (from L, to L, phase). The last has no end."""
    title = "Where each stops, among the phases"
    if not bands:
        return {"title": title, "message": "Computing the thresholds…"}
    frame = _frame(question, estimates, thresholds)
    low, high = frame["x"]["range"]
    layers: list[Layer] = []
    for start, given, phase in bands:
        end = given or math.inf
        since = f"from L = {fixed(start, 2)} " if start else ""
        tip = f"K = {question.K}: {phase}, {since}{f'up to {fixed(end, 2)}' if end < math.inf else 'on'}"
        if (left := max(start, low)) < (right := min(end, high)):
            box = {"left": left, "right": right, "bottom": 0, "top": 1, "tip": tip}
            layers.append({"legend": phase, "fill": phase.replace(" ", "-"), "boxes": [box]})
    placed = [(e.algorithm, e.L_half, e.L_half_error or 0) for e in estimates if e.L_half is not None]
    for place, (algorithm, L, error) in enumerate(placed, 1):
        y, name = 1 - place / (len(placed) + 1), title_of(algorithm)
        mark = {"x": L, "y": y, "error": error, "tip": f"{name}: L = {fixed(L, 1)} ± {fixed(error, 1)}"}
        layers += [
            {"lines": line_through([(L - error, y), (L + error, y)]), "colour": "ink", "width": 1.5},
            {"name": algorithm, "legend": name, "marks": [mark], **look_of(algorithm), "size": 1.2},
        ]
    return {
        **frame,
        "title": title,
        "y": {"range": (0, 1), "ticks": []},
        "grid": False,
        "print_height": 150,
        "layers": layers,
    }

"""Σ(s): the curve, its landmarks, the sampled check, overlays, and the solutions found."""

import itertools
import math
from collections.abc import Iterable
from typing import Any

from bokeh.events import Tap

from bicolor.landscape.curve import Curve
from bicolor.landscape.point import Point

from ..state.lab import Lab
from ..state.settings import OVERLAYS
from ..widgets import style
from .chart import Chart, padded
from .marks import DETAILS, TIPS, details, error_bars, sampled_curve

_OVERLAY_LOOKS = {
    "pi0": (style.GREEN, "dashed"),
    "pi1": (style.PINK, "dotted"),
    "interpolation": (style.RED, "dashdot"),
}


class ComplexityChart(Chart):
    name = "Complexity"
    steady = ("frozen", "unfrozen", "sampled frozen", "sampled unfrozen", "settling")
    guides = ("below zero", "first pass", "curve", "tangent", "error bars", "landmarks", "chosen m")
    topics = (
        "curve",
        "point",
        "sampled",
        "sampled point",
        *OVERLAYS,
        "pinned",
        "method",
        "outcomes",
        "selected",
    )

    def __init__(self, lab: Lab) -> None:
        super().__init__(
            lab, r"$$\text{cluster entropy } s$$", r"$$\text{complexity } \Sigma$$", "bottom_left"
        )
        layer, blue, orange = self.layer, style.CURVE, style.ORANGE
        layer("below zero", "quad", fill_color=style.GREY, fill_alpha=0.16, line_color=None)
        layer("below zero label", "text", text_align="center", text_baseline="bottom", y_offset=-3)
        layer("pinned", "multi_line", line_color=style.GREY, line_width=3)
        layer("pinned label", "text", text_align="left", text_baseline="middle", x_offset=6)
        layer("first pass", "line", line_color=blue, line_alpha=0.45, line_width=2)
        layer("exact top", "segment", "Σ(m = 0), exact; s unresolved", line_color=blue, line_dash="dashed")
        layer("curve", "multi_line", line_color=blue, line_width=2)
        for name, (colour, dash) in _OVERLAY_LOOKS.items():
            layer(name, "multi_line", OVERLAYS[name], line_color=colour, line_dash=dash, line_width=2)
        layer("tangent", "line", line_color=style.INK, line_alpha=0.55, line_dash="dashed")
        layer("frozen", "scatter", "frozen", DETAILS, color=blue, size=7)
        layer(
            "unfrozen",
            "scatter",
            "unfrozen",
            DETAILS,
            line_color=blue,
            fill_color=None,
            size=8,
            line_width=1.5,
        )
        layer("uncertain", "scatter", "unresolved", DETAILS, marker="x", color=style.GREY, size=7)
        layer("error bars", "segment", line_color=orange, line_width=1.5)
        square = {"marker": "square", "line_color": orange, "size": 8, "line_width": 1.5}
        layer("sampled frozen", "scatter", "population, frozen", DETAILS, fill_color=orange, **square)
        layer("sampled unfrozen", "scatter", "population, unfrozen", DETAILS, fill_color=None, **square)
        layer("settling", "scatter", "population, unconverged", DETAILS, marker="x", color=orange, size=8)
        layer("one cluster", "scatter", "", DETAILS, marker="hex", color=style.GREEN, size=16)
        layer("landmarks", "segment", line_color=style.INK, line_alpha=0.5)
        layer("landmark labels", "text", extra=("anchor",), anchor="anchor", padding=1)
        layer("chosen m", "scatter", line_color=style.INK, fill_color=None, size=17, line_width=2)
        for name, (colour, marker) in style.ALGORITHM_LOOKS.items():
            look = {"marker": marker, "fill_color": colour, "line_color": style.INK, "line_width": 0.6}
            layer(f"solutions {name}", "scatter", f"solutions: {name}", ("size", "seed"), size="size", **look)
        marks = (
            "frozen",
            "unfrozen",
            "uncertain",
            "sampled frozen",
            "sampled unfrozen",
            "settling",
            "one cluster",
        )
        self.hover(marks, TIPS)
        self.hover(
            (f"solutions {name}" for name in style.ALGORITHM_LOOKS), [("s*", "@x{0.0000}"), ("seed", "@seed")]
        )
        self.figure.on_event(Tap, self._select_solution)
        self._solutions: list[tuple[float, float, Any]] = []

    def draw(self) -> None:
        curve: Curve | None = self.lab.snapshot("curve")
        if curve is None:
            # The last curve stays for the instant until the next, under its own title, without its company.
            if self.lab.state("curve").error or not self.layers["below zero"].visible:
                self.show_error(self.waiting("curve"))
            return
        sampled = sampled_curve(self.lab)
        alone = self.settings.method == "population"
        points = () if alone else curve.points
        first_pass = [p for p in points if p.status == "unconverged" and math.isnan(p.s_error)]
        trivial = [p for p in (sampled if alone else curve).points if p.m == 1 and p.status == "trivial"]
        top = [p for p in points if p.m == 0 and p.status == "unresolved"]
        self._solutions = [
            (s, curve.sigma_at(s) or 0.0, outcome)
            for outcome in self.lab.outcomes_here()
            if (s := outcome.s_star)
        ]
        pinned = self.lab.snapshot("pinned")
        kept = pinned.branches() if pinned else []
        x, y = self._fit(curve, [*first_pass, *trivial, *itertools.chain(*kept)], top)
        self.fill("pinned", _lines(kept))
        self.fill("pinned label", ((b[-1].s, b[-1].sigma, f"({pinned.K},{pinned.L})") for b in kept[-1:]))

        self.fill("below zero", [(-1, 2, -1e4, 0)])
        self.fill("below zero label", [(0.62 * x[1], y[0], "Σ < 0: no such clusters")])
        self.fill("first pass", ((p.s, p.sigma) for p in first_pass))
        self.fill("exact top", ((x[0], p.sigma, x[1], p.sigma) for p in top))
        self.fill("curve", _lines(() if alone else curve.branches()))
        self._fill_marks(("frozen", "unfrozen"), points)
        doubtful = [p for p in points if p.status not in ("ok", "trivial") and p not in first_pass]
        self.fill("uncertain", (_mark(p) for p in doubtful if p.s_error < 0.002))
        self.fill("one cluster", map(_mark, trivial))
        self._draw_sampled(sampled)
        for name in OVERLAYS:
            overlay = self.lab.snapshot(name)
            self.fill(name, _lines([[p for p in overlay.points if p.status == "ok"]] if overlay else ()))
        self._draw_landmarks(curve, trivial, y[1] - y[0])
        self._draw_solutions()
        chosen = self._draw_chosen(sampled if alone else self.lab.snapshot("point"), x[1] - x[0])
        error = next(filter(None, (self.lab.state(run).error for run in ("sampled", *OVERLAYS))), "")
        self.caption(f"Σ(s) at K = {curve.K}, L = {curve.L}{chosen}", error)

    def _fit(self, curve: Curve, also: list[Point], top: list[Point]) -> Any:
        shown = [p for p in curve.points if p.status == "ok"] + also
        s = [p.s for p in shown] + [s for s, _, _ in self._solutions]
        sigma = [p.sigma for p in shown + top] + [0.0]
        x = padded(
            [0.0, *s], 0, 0.16 if self.settings.pin or any(p.status == "trivial" for p in also) else 0.08
        )
        y = padded(sigma if max(sigma) > min(sigma) else [-0.02, 0.1], 0.12, 0.27)
        self.fit((curve.K, curve.L), x, y)
        low = any(p.status != "trivial" for p in shown) and max(sigma) > 0
        self.legend.location = "bottom_left" if low else "center_left"
        return x, y

    def _fill_marks(self, layers: tuple[str, str], points: Iterable[Point]) -> None:
        good = [p for p in points if p.status == "ok"]
        self.fill(layers[0], (_mark(p) for p in good if p.frozen > 0))
        self.fill(layers[1], (_mark(p) for p in good if p.frozen == 0))

    def _draw_sampled(self, sampled: Curve) -> None:
        self._fill_marks(("sampled frozen", "sampled unfrozen"), sampled.points)
        self.fill("settling", (_mark(p) for p in sampled.points if p.status == "unconverged"))
        self.fill("error bars", error_bars(sampled.points))

    def _draw_landmarks(self, curve: Curve, trivial: list[Point], height: float) -> None:
        one = curve.at(1.0)
        # Plain text: typesetting these anew on every move would cost the browser more than all the rest.
        wanted = [
            (0.0, "most numerous", 0.09, "bottom_left"),
            (1.0 if one and one.sigma >= 0 else curve.m_s, "dominant", -0.12, "top_right"),
            (curve.m_f, "last frozen", 0.06, "bottom_left"),
        ]
        marks = [
            (p, f"{text}: m = {p.m:.3g}", rise, at)
            for m, text, rise, at in wanted
            if (p := curve.at(m)) and p.status == "ok"
        ]
        if (
            len(marks) > 1
            and marks[-1][0].m == curve.m_f
            and marks[0][0].sigma - marks[-1][0].sigma < 0.09 * height
        ):
            marks[-1] = (*marks[-1][:2], 0.005, "bottom_left")  # or the two upper labels would collide
        # A label that hangs to the left of a point near the axis would be cut off.
        margin = 0.25 * max(point.s for point in curve.points if point.status == "ok") if marks else 0
        marks = [
            (p, text, rise, at.replace("right", "left") if p.s < margin else at)
            for p, text, rise, at in marks
        ]
        # One that hangs to the right, near the curve's far end, takes two lines for the same reason.
        marks = [
            (p, text.replace(": ", ":\n") if "left" in at and p.s > 3 * margin else text, rise, at)
            for p, text, rise, at in marks
        ]
        marks += [(p, "one giant cluster", 0.08, "bottom_center") for p in trivial]
        self.fill("landmarks", ((p.s, p.sigma, p.s, p.sigma + rise * height) for p, _, rise, _ in marks))
        self.fill("landmark labels", ((p.s, p.sigma + rise * height, t, at) for p, t, rise, at in marks))

    def _draw_chosen(self, source: Curve | None, width: float) -> str:
        """Mark the chosen m. Returns its figures, for the title."""
        m = self.settings.m
        point = source.at(m) if source else None
        good = [point] if point and point.status == "ok" else []
        self.fill("chosen m", ((p.s, p.sigma) for p in good))
        self.fill("tangent", ((p.s + d, p.sigma - m * d) for p in good for d in (-width / 5, width / 5)))
        if point is None:
            return ""
        return f";  m = {m:g}: " + (f"s = {point.s:.4f}, Σ = {point.sigma:.4f}" if good else point.status)

    def _draw_solutions(self) -> None:
        featured = self.lab.featured()
        for name in style.ALGORITHM_LOOKS:
            rows = [row for row in self._solutions if row[2].trial.algorithm == name]
            self.fill(
                f"solutions {name}", ((s, y, 19 if o is featured else 12, o.trial.seed) for s, y, o in rows)
            )

    def _select_solution(self, event: Any) -> None:
        x, y = self.figure.x_range, self.figure.y_range

        def distance(row: tuple[float, float, Any]) -> float:
            return math.hypot((row[0] - event.x) / (x.end - x.start), (row[1] - event.y) / (y.end - y.start))

        if self._solutions and distance(nearest := min(self._solutions, key=distance)) < 0.05:
            self.lab.select(nearest[2])


def _mark(point: Point) -> tuple[Any, ...]:
    return (point.s, point.sigma, *details(point))


def _lines(branches: Iterable[list[Point]]) -> list[tuple[list[float], list[float]]]:
    return [([p.s for p in branch], [p.sigma for p in branch]) for branch in branches if branch]

"""The phases of every K, and a strip in L for the chosen one. A click moves there."""

import math
from typing import Any

from bokeh.events import Tap
from bokeh.models import FixedTicker

from bicolor.landscape.phases import Phase
from bicolor.theory.asymptotics import large_k_thresholds
from bicolor.theory.closed_forms import satisfiability_threshold

from ..state.lab import Lab
from ..state.plan import ALL_K, Diagram
from ..widgets import style
from .chart import Chart, padded

SYMBOLS = ("L_d", "L_r", "L_f", "L_c", "L_s")
_POWER, _LOW, _HIGH = 0.42, 0.5, 1.1


def stretched(ratio: float) -> float:
    """The axis: L/L_s, magnified near 1, where the thresholds crowd."""
    ratio = min(max(ratio, _LOW), _HIGH)
    return (ratio - 1) ** _POWER / 2.5 if ratio > 1 else -((1 - ratio) ** _POWER)


def unstretched(x: float) -> float:
    return 1 + (2.5 * x) ** (1 / _POWER) if x > 0 else 1 - (-x) ** (1 / _POWER)


class _Bands(Chart):
    topics = ("diagram", "K", "L", "thresholds", "large_K")
    _axes_when_filled = False

    def __init__(self, lab: Lab, x_label: str, y_label: str, named: bool) -> None:
        super().__init__(lab, x_label, y_label, tools="", toolbar_location=None)
        self.figure.grid.visible = False
        for phase, (colour, hatch) in style.PHASE_LOOKS.items():
            look = {"hatch_pattern": hatch, "hatch_alpha": 0.35, "hatch_scale": 8, "hatch_color": "#000000"}
            label = phase.value if named else ""
            self.layer(
                phase.value, "quad", label, fill_color=colour, fill_alpha=0.75, line_color=None, **look
            )
        self.figure.on_event(Tap, lambda event: self.settings.load(self.place(event.x, event.y)))

    def place(self, x: float, y: float) -> dict[str, int]:
        raise NotImplementedError

    def table(self) -> list[dict[str, Any]]:
        return [
            {"K": K, "method": method, "phase": phase.value, "from L": start, "to L": end}
            for K, row in self.rows.items()
            for method, bands in row.bands.items()
            for start, end, phase in bands
        ]

    @property
    def method(self) -> str:
        return "paper" if self.settings.thresholds == "paper" else "full"

    @property
    def rows(self) -> dict[int, Diagram]:
        return self.lab.snapshot("diagram") or {}


class PhaseDiagram(_Bands):
    name = "Phase diagram"

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, r"$$L/L_s\text{, magnified near 1}$$", "$$K$$", named=True)
        plot = self.figure
        ticks = {stretched(ratio): f"{ratio:g}" for ratio in (0.5, 0.7, 0.8, 0.9, 0.95, 0.99, 1, 1.05)}
        plot.xaxis[0].update(ticker=FixedTicker(ticks=list(ticks)), major_label_overrides=ticks)
        plot.yaxis.ticker = FixedTicker(ticks=list(ALL_K))
        plot.center.remove(self.legend)
        plot.add_layout(self.legend, "right")
        self.legend.update(location="center", spacing=3, glyph_width=14)
        self.layer("edges", "segment", line_color=style.INK, line_width=1.2)
        self.layer("names", "tex", anchor="bottom_center")
        mark = {"size": 7, "line_color": "#000000", "extra": ("threshold", "L")}
        self.layer("paper", "scatter", "paper's", marker="triangle", fill_color="#FFFFFF", **mark)
        self.layer("large K", "scatter", "large K", marker="diamond", fill_color=style.PINK, **mark)
        self.layer(
            "here",
            "scatter",
            "you are here",
            size=11,
            fill_color="#FFFFFF",
            line_color="#000000",
            line_width=3,
        )
        self.hover(("paper", "large K"), [("threshold", "@threshold"), ("L", "@L{0.0}")])

    def place(self, x: float, y: float) -> dict[str, int]:
        K = min(max(round(y), ALL_K[0]), ALL_K[-1])
        return {"K": K, "L": round(unstretched(x) * satisfiability_threshold(K))}

    def draw(self) -> None:
        rows, method, settings = self.rows, self.method, self.settings

        def at(K: int, L: float) -> float:
            return stretched(L / rows[K].thresholds["paper"].L_s)

        def marks(K: int, values: dict[str, Any]) -> list[tuple[Any, ...]]:
            return [(at(K, L), K, name, L) for name in SYMBOLS if (L := values.get(name))]

        bands = [(K, *band) for K, row in rows.items() for band in row.bands[method]]
        for phase in Phase:
            self.fill(
                phase.value, ((at(K, a), at(K, b), K - 0.42, K + 0.42) for K, a, b, p in bands if p is phase)
            )
        self.fill("edges", ((at(K, a), K - 0.42, at(K, a), K + 0.42) for K, a, _, _ in bands if a))
        top = marks(ALL_K[-1], vars(rows[ALL_K[-1]].thresholds[method])) if ALL_K[-1] in rows else []
        nudges = {"L_d": -0.015, "L_r": 0.02, "L_c": -0.015, "L_s": 0.02}
        self.fill("names", ((x + nudges.get(name, 0), K + 0.45, style.tex(name)) for x, K, name, _ in top))
        papers = rows if settings.thresholds == "both" else ()
        self.fill("paper", (mark for K in papers for mark in marks(K, vars(rows[K].thresholds["paper"]))))
        self.fill(
            "large K", (mark for K in rows if settings.large_K for mark in marks(K, large_k_thresholds(K)))
        )
        self.fill("here", [(at(settings.K, settings.L), settings.K)] if settings.K in rows else [])
        self.fit(None, (stretched(_LOW) - 0.02, stretched(_HIGH) + 0.025), (ALL_K[0] - 0.55, ALL_K[-1] + 1.5))
        source = "the paper's method" if method == "paper" else "the full equation"
        self.caption(f"Phases by {source}", "" if rows else self.waiting("diagram"))


class PhaseStrip(_Bands):
    name = "Phases of one K"

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "", "", named=False)
        self.figure.update(title_location=None, min_border_left=42, min_border_top=0)
        self.figure.yaxis.visible = False
        self.layer("names", "tex", anchor="bottom_center")
        self.layer("axis name", "tex", anchor="center_left", text_color="#000000", x_offset=4)
        self.layer("here", "scatter", size=11, fill_color="#FFFFFF", line_color="#000000", line_width=3)

    def place(self, x: float, y: float) -> dict[str, int]:
        return {"L": round(x)}

    def draw(self) -> None:
        row, (low, high) = self.rows.get(self.settings.K), self.settings.degree_range()
        for phase in Phase:
            bands = row.bands[self.method] if row else []
            self.fill(phase.value, ((a, min(b, 2 * high), 0, 1) for a, b, p in bands if p is phase))
        values = vars(row.thresholds[self.method]) if row else {}
        names, last = [], -math.inf
        # Names are pushed apart, keeping their order, where thresholds crowd.
        for L, name in sorted(
            (L, name) for name in SYMBOLS if (L := values.get(name)) and values["L_s"] >= L
        ):
            last = max(L, last + 0.055 * (high - low))
            names.append((last, 1, style.tex(name)))
        self.fill("names", names)
        self.fill("axis name", [(low, 0.5, rf"$$L\text{{ at }}K={self.settings.K}$$")])
        self.fill("here", [(self.settings.L, 0.5)])
        self.fit(None, padded((low, high), 0.02, 0.02), (0, 2.1))

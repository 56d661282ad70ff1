"""The map of Σ over (L, s) for the chosen K."""

import math

import numpy as np
from bokeh.events import Tap
from bokeh.models import ColorBar, LinearColorMapper
from bokeh.palettes import Purples9, interp_palette

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart
from .phase_diagram import SYMBOLS

_LINES = {
    "typical": ("typical (m = 0)", style.GREEN, "solid"),
    "dominant": ("dominant", style.RED, "solid"),
    "last frozen": ("last frozen", style.ORANGE, "dashed"),
    "largest": ("Σ = 0", style.INK, "dotted"),
}


class AtlasChart(Chart):
    name = "Map of the complexity"
    topics = ("atlas", "diagram", "L")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "$$L$$", r"$$\text{cluster entropy } s$$", "top_right")
        self.colours = LinearColorMapper(palette=interp_palette(Purples9[6::-1], 64), nan_color="#00000000")
        self.layer("complexity", "image", color_mapper=self.colours)
        plot = self.figure
        plot.center.remove(self.legend)
        plot.add_layout(self.legend, "below")
        self.legend.update(orientation="horizontal", location="center", spacing=8)
        plot.add_layout(ColorBar(color_mapper=self.colours, width=10, background_fill_alpha=0), "right")
        self.layer("thresholds", "segment", line_color=style.INK, line_alpha=0.5)
        self.layer("names", "tex", extra=("anchor",), anchor="anchor", padding=2)
        for name, (label, colour, dash) in _LINES.items():
            self.layer(name, "line", label, line_color=colour, line_dash=dash, line_width=2.5)
        self.layer("here", "scatter", marker="triangle", fill_color=style.INK, line_color=None, size=16)
        plot.on_event(Tap, lambda event: self.settings.load({"L": round(event.x)}))
        self._drawn = None

    def draw(self) -> None:
        atlas = self.lab.snapshot("atlas")
        if atlas is None:
            self.show_error(self.waiting("atlas"))
            self._drawn = None
            return
        entropies = [
            p.s for curve in atlas.curves for p in curve.points if p.status == "ok" and p.sigma > -1e-4
        ]
        top, step = 1.15 * max(entropies, default=0.1), atlas.degrees[1] - atlas.degrees[0]
        left, right = atlas.degrees[0] - step / 2, atlas.degrees[-1] + step / 2
        if atlas is not self._drawn:
            self._drawn = atlas
            image = atlas.complexity((np.arange(200) + 0.5) * top / 200).astype(np.float32)
            extent = float(np.abs(np.nan_to_num(image)).max()) or 1.0
            self.colours.update(low=0, high=extent)
            self.fill("complexity", [(image, left, 0, right - left, top)])
            for name, values in atlas.lines().items():
                self.fill(name, zip((curve.L for curve in atlas.curves), values, strict=True))
        row = (self.lab.snapshot("diagram") or {}).get(atlas.K)
        roots = [(L, name) for name in SYMBOLS if row and (L := getattr(row.thresholds["full"], name))]
        self.fill("thresholds", ((L, 0, L, top) for L, _ in roots))
        names, last, level = [], -math.inf, 0
        for L, name in sorted(roots):
            level = level + 1 if L - last < 0.06 * (right - left) else 0  # a crowded name steps down
            names.append((L, top * (1 - 0.08 * level), style.tex(name), "top_left" if level else "top_right"))
            last = L
        self.fill("names", names)
        self.fill("here", [(self.settings.L, 0.01 * top)])
        self.fit(atlas.K, (left, right), (0, top))
        done = f", {atlas.progress:.0%} computed" if atlas.progress < 1 else ""
        self.caption(f"Σ (shade) over L and s at K = {atlas.K}{done}")

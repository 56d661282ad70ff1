"""One quantity against m."""

from bicolor.landscape.point import Point

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart, padded
from .marks import DETAILS, TIPS, details, sampled_curve

QUANTITIES = {
    "s": ("Cluster entropy", "s"),
    "sigma": ("Complexity", r"\Sigma"),
    "F": ("Free entropy", r"\mathcal{F}"),
    "frozen": ("Frozen fraction", r"1-\pi"),
}


class AgainstM(Chart):
    topics = ("curve", "sampled", "sampled point", "m", "method")
    guides = ("chosen m",)

    def __init__(self, lab: Lab, quantity: str) -> None:
        self.quantity, (self.title, symbol) = quantity, QUANTITIES[quantity]
        self.name = f"{self.title} against m"
        super().__init__(lab, "$$m$$", f"$${symbol}$$")
        self.figure.xaxis.ticker.desired_num_ticks = 4
        self.layer("chosen m", "segment", line_color=style.INK, line_dash="dashed", line_alpha=0.55)
        self.layer("quadrature", "multi_line", line_color=style.CURVE, line_width=2)
        self.layer("trivial", "scatter", "", DETAILS, marker="hex", color=style.GREEN, size=8)
        self.layer("error bars", "segment", line_color=style.ORANGE)
        self.layer("population", "scatter", "", DETAILS, marker="square", color=style.ORANGE, size=6)
        self.hover(("population", "trivial"), TIPS)

    def draw(self) -> None:
        if (curve := self.lab.snapshot("curve")) is None:
            if self.lab.state("curve").error or self.figure.title.text == " ":
                self.show_error(self.waiting("curve"))
            return

        def value(point: Point) -> float:
            return getattr(point, self.quantity)

        # The frozen fraction jumps at m_f, so no line joins its two sides.
        runs = [
            [p for p in branch if self.quantity != "frozen" or (p.frozen > 0) == side]
            for branch in curve.branches()
            for side in ((True, False) if self.quantity == "frozen" else (True,))
        ]
        trivial = [p for p in curve.points if p.status == "trivial"]
        sampled = [p for p in sampled_curve(self.lab).points if p.status == "ok"]
        shown = [] if self.settings.method == "population" else runs
        self.fill("quadrature", (([p.m for p in run], [value(p) for p in run]) for run in shown if run))
        self.fill("trivial", ((p.m, value(p), *details(p)) for p in trivial))
        self.fill("population", ((p.m, value(p), *details(p)) for p in sampled))
        errors = [(p, getattr(p, f"{self.quantity}_error")) for p in sampled]
        self.fill("error bars", ((p.m, value(p) - error, p.m, value(p) + error) for p, error in errors))
        known = [*trivial, *(p for run in runs for p in run)]
        y = padded([0.0, 1.0] if self.quantity == "frozen" else map(value, known), 0.1, 0.1)
        self.fill("chosen m", [(self.settings.m, y[0], self.settings.m, y[1])])
        self.fit((curve.K, curve.L), padded(p.m for p in curve.points), y)
        self.caption(self.title)

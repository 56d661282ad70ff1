"""The law of the cavity field at the chosen m."""

from bicolor.landscape.field_law import BLUR

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart


class FieldLawChart(Chart):
    name = "Law of the cavity field"
    topics = ("law",)

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, r"$$r = \mu(0)$$", r"$$\rho(r)$$", "top_center")
        self.layer("soft", "line", f"soft fields, blurred by {BLUR}", line_color=style.CURVE, line_width=2)
        self.layer("stems", "segment", line_color=style.RED, line_width=3)
        self.layer("atoms", "scatter", "frozen atoms", ("mass",), marker="triangle", color=style.RED, size=12)
        self.layer("masses", "text", extra=("side",), text_align="side", text_baseline="middle")

    def draw(self) -> None:
        if (law := self.lab.snapshot("law")) is None:
            if self.lab.state("law").error or self.figure.title.text == " ":
                self.show_error(self.waiting("law"))
            return
        point, top = law.point, 1.3 * float(law.density.max(initial=1))
        if point.status not in ("ok", "trivial"):
            self.show_error(f"The point at m = {point.m:g} is {point.status}. Choose another m.")
            return
        ends, mass = (0, 1) if point.frozen else (), point.frozen / 2
        height = top * 1.6 * mass
        self.fill("soft", zip(law.r.tolist(), law.density.tolist(), strict=True))
        self.fill("stems", ((r, 0, r, height) for r in ends))
        self.fill("atoms", ((r, height, mass) for r in ends))
        self.fill(
            "masses", ((0.03 + 0.94 * r, height, f"{mass:.4f}", "right" if r else "left") for r in ends)
        )
        self.fit(point, (-0.04, 1.04), (0, top))
        self.caption(f"Cavity field at m = {point.m:g}: {point.frozen:.2%} frozen")

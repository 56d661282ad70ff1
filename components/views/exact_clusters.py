"""The pictures of an enumeration: its clusters, their frozen variables, their history, and s(d)."""

import math
from collections.abc import Sequence
from typing import Any

from bokeh.events import Tap
from bokeh.models import LinearColorMapper
from bokeh.palettes import interp_palette

from bicolor.clusters.growth import Census
from bicolor.small.step import counted

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart, padded
from .frame import Frame
from .treemap import Box, tiles

_ON_FILL = "#000000"  # the fills are light on either page
_CENTRED: dict[str, Any] = {"text_align": "center", "text_baseline": "middle"}
_FIXED: dict[str, Any] = {"tools": "", "toolbar_location": None}


class _CensusChart(Chart):
    topics: Sequence[str] = ("census",)
    census: Census | None = None

    def draw(self) -> None:
        state = self.lab.state("census")
        if state.snapshot is None:
            if state.error or self.census is None:  # otherwise the last picture stays, and nothing flickers
                self.census = None
                self.show_error(self.why_empty())
            return
        self.census = state.snapshot
        if state.snapshot.clusters:
            self.draw_census(state.snapshot)
        else:
            self.show_error(f"No solution is left at M = {state.snapshot.tally.M}. Lower M.")

    def draw_census(self, census: Census) -> None:
        raise NotImplementedError

    def why_empty(self) -> str:
        return "Nothing was enumerated." if self.lab.state("census").error else self.waiting("census")


class ClusterMap(_CensusChart):
    name = "Clusters"
    _axes_when_filled = False
    topics = ("census", "frame")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "", "", **_FIXED)
        self.figure.axis.visible = self.figure.grid.visible = False
        self._boxes: list[Box] = []
        self._frame = Frame(self.figure, 460, 240, lambda: lab.tell("frame"))  # a unit is a pixel
        shades = LinearColorMapper(interp_palette(("#F4F1E4", style.CURVE), 32), low=0, high=1)
        fill = {"field": "share", "transform": shades}
        self.layer(
            "clusters",
            "quad",
            extra=("rank", "size", "frozen", "share"),
            fill_color=fill,
            line_color="#444444",
        )
        self.layer("others", "quad", fill_color="#C8C8C8", line_color="#444444")
        self.layer("chosen", "quad", fill_color=None, line_color=style.RED, line_width=4)
        self.layer("labels", "text", text_color=_ON_FILL, text_font_size="11px", **_CENTRED)
        self.hover(
            ("clusters",), [("cluster", "@rank"), ("solutions", "@size"), ("frozen variables", "@frozen")]
        )
        self.figure.on_event(Tap, self._tap)

    def why_empty(self) -> str:
        return self.waiting("census")

    def draw_census(self, census: Census) -> None:
        clusters, tally = census.clusters, census.tally
        sizes = [cluster.size for cluster in clusters]
        rest = tally.solutions - sum(sizes)
        boxes = tiles(sizes + [rest] * (rest > 0), (0, self._frame.width, 0, self._frame.height))
        self._boxes = boxes[: len(sizes)]
        rows = [(*boxes[i], i + 1, c.size, c.frozen, c.frozen / census.N) for i, c in enumerate(clusters)]
        texts = [(f"{c.size:,}", f"{c.frozen} frozen") for c in clusters]
        texts += [(f"{tally.clusters - len(sizes):,}", "smaller clusters")] * (rest > 0)
        self.fill("clusters", rows)
        self.fill("others", boxes[len(sizes) :])
        self.fill("chosen", [boxes[census.chosen - 1]])
        self.fill("labels", filter(None, map(_label, boxes, texts)))
        self.fit(None, (-3, self._frame.width + 3), (-3, self._frame.height + 3))
        self.caption(f"M = {tally.M}: {tally.solutions:,} solutions in {counted(tally.clusters, 'cluster')}")

    def _tap(self, event: Any) -> None:
        for rank, (left, right, bottom, top) in enumerate(self._boxes if self.census else (), 1):
            if left <= event.x <= right and bottom <= event.y <= top:
                self.settings.assign("cluster", rank)


def _label(box: Box, lines: tuple[str, str]) -> tuple[float, float, str] | None:
    """Both lines, or a bare size, as far as the tile has room."""
    left, right, bottom, top = box
    for shown in (lines, lines[:1] if lines[1].endswith("frozen") else lines):
        if right - left > 6 * max(map(len, shown)) + 4 and top - bottom > 14 * len(shown):
            return (left + right) / 2, (bottom + top) / 2, "\n".join(shown)
    return None


class FrozenChart(_CensusChart):
    name = "Frozen variables"
    _ROWS = 10

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "variable (blank: not frozen)", "cluster (size)", **_FIXED)
        self.figure.grid.grid_line_color = None
        self.figure.xaxis.ticker.min_interval = 1
        self.layer("cells", "quad", extra=("fill",), fill_color="fill", line_color=None)
        self.layer("colours", "text", text_color=_ON_FILL, text_font_size="11px", **_CENTRED)
        self.layer("chosen", "quad", fill_color=None, line_color=style.RED, line_width=2)
        self._ranks = range(0)
        self.figure.on_event(Tap, self._tap)

    def draw_census(self, census: Census) -> None:
        first = (census.chosen - 1) // self._ROWS * self._ROWS + 1
        self._ranks = range(first, min(first + self._ROWS, len(census.clusters) + 1))
        rows = {rank: census.clusters[rank - 1] for rank in self._ranks}
        cells = [(x, y, mark) for y, cluster in rows.items() for x, mark in enumerate(cluster.pattern, 1)]
        fills = {"0": style.SKY, "1": style.ORANGE, ".": f"{style.GREY}30"}
        self.fill("cells", ((x - 0.46, x + 0.46, y - 0.44, y + 0.44, fills[mark]) for x, y, mark in cells))
        self.fill("colours", (cell for cell in cells if cell[2] != "."))
        self.fill("chosen", [(0.5, census.N + 0.5, census.chosen - 0.5, census.chosen + 0.5)])
        labels = {rank: f"{rank} ({cluster.size:,})" for rank, cluster in rows.items()}
        self.figure.yaxis[0].update(ticker=list(labels), major_label_overrides=labels)
        self.fit(None, (0.4, census.N + 0.6), (first + self._ROWS - 0.4, first - 0.6))
        self.caption(f"Cluster {census.chosen}: {rows[census.chosen].frozen} of {census.N} variables frozen")

    def _tap(self, event: Any) -> None:
        if self.census and round(event.y) in self._ranks:
            self.settings.assign("cluster", round(event.y))


class ExactProfileChart(_CensusChart):
    name = "Exact s(d)"

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "distance d", "s(d)", "top_center")
        self.legend.orientation = "horizontal"
        self.layer("exact", "scatter", "exact: all solutions", line_color=style.INK, fill_color=None, size=10)
        self.layer("inside", "scatter", "this cluster", color=style.RED, size=6)
        self.layer("bp", "line", "BP", line_color=style.CURVE, line_width=2)
        self.hover(("exact", "inside"), [("d", "@x{0.000}"), ("s", "@y{0.0000}")])

    def draw_census(self, census: Census) -> None:
        bp = [(p.d, p.s) for p in census.profile.points] if census.profile else []
        self.fill("exact", census.exact)
        self.fill("inside", census.inside)
        self.fill("bp", bp)
        self.fit(
            census.tally, (-0.03, 1.03), padded([0.05, *(s for _, s in (*census.exact, *bp))], 0.08, 0.3)
        )
        self.caption(f"s(d) around the central solution of cluster {census.chosen}")


class GrowthChart(Chart):
    name = "Clusters as constraints are added"
    topics = ("growth", "exact_M")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "constraints M", "count", "top_right", **_FIXED)
        self.layer("here", "segment", line_color=style.INK, line_dash="dotted", line_width=1.5)
        line: dict[str, Any] = {"extra": ("count",), "line_width": 2}
        self.layer("solutions", "line", "solutions", line_color=style.CURVE, **line)
        self.layer("largest", "line", "largest cluster", line_color=style.RED, line_dash="dashed", **line)
        self.layer("clusters", "line", "clusters", line_color=style.GREEN, line_dash="dotted", **line)
        ticks = {power: f"{10**power:,}" for power in (0, 2, 4, 6)}
        self.figure.yaxis[0].update(ticker=list(ticks), major_label_overrides=ticks)
        self.figure.on_event(Tap, self._tap)

    def draw(self) -> None:
        if not (tallies := self.lab.snapshot("growth")):
            self.show_error(self.waiting("growth"))
            return
        for name in ("solutions", "largest", "clusters"):
            counts = [(tally.M, getattr(tally, name)) for tally in tallies]
            self.fill(name, ((M, round(math.log10(count), 4), count) for M, count in counts if count))
        M, last = self.settings.value("exact_M"), tallies[-1]
        here = next((tally.solutions for tally in tallies if tally.M >= M), 0)
        self.fill("here", [(M, -0.3, M, math.log10(max(here, 1)) + 0.6)])
        self.fit(None, padded((tallies[0].M, last.M, M), 0.02, 0.02), (-0.3, 6.4))
        self.caption(self.name if last.solutions else f"The last solution vanishes at M = {last.M}")

    def _tap(self, event: Any) -> None:
        if tallies := self.lab.snapshot("growth"):
            self.settings.assign("exact_M", min(max(round(event.x), tallies[0].M), tallies[-1].M))

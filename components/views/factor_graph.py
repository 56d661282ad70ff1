"""The factor graph of a small instance, with its colours and messages."""

from collections.abc import Callable, Iterator
from typing import Any

from bokeh.colors import RGB
from bokeh.events import Tap

from bicolor.small.drawing import WIDTH
from bicolor.small.scene import Scene
from bicolor.small.step import Moment

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart
from .frame import Frame

_ON_FILL, _UNDECIDED = "#000000", "#EEEEEE"  # the fills are light on either page
_ROOMY_LINKS = 32  # a drawing with more, or a narrow one, has smaller marks
_MARGIN = 30  # pixels: round the drawing, and the reach of a click


def shade(lean: float) -> str:
    """Blue for colour 0 and orange for colour 1, paler as the lean nears ½."""
    sure, pale = (
        RGB.from_hex_string(style.ORANGE if lean > 0.5 else style.SKY),
        RGB.from_hex_string(_UNDECIDED),
    )
    share = abs(2 * lean - 1)
    return RGB(*(round(share * getattr(sure, c) + (1 - share) * getattr(pale, c)) for c in "rgb")).to_hex()


def shown_step(lab: Lab, scene: Scene) -> int:
    return min(lab.settings.value("small_step"), len(scene.steps) - 1)


class FactorGraph(Chart):
    name = "Factor graph"
    topics = ("scene", "small_step", "frame")
    _axes_when_filled = False

    def __init__(self, lab: Lab, touch: Callable[[int], None]) -> None:
        super().__init__(lab, "", "", tools="", toolbar_location=None)
        self._touch = touch
        self._scene: Scene | None = None
        self._frame = Frame(self.figure, 940, 400, lambda: lab.tell("frame"))
        self._circles: list[complex] = []
        self.figure.axis.visible = self.figure.grid.visible = False
        self.figure.center.remove(self.legend)
        self.figure.add_layout(self.legend, "below")
        self.legend.update(orientation="horizontal", location="center", margin=0)
        self.layer("links", "segment", line_color=style.GREY, line_width=1.5)
        self.layer("violated links", "segment", line_color=style.RED, line_width=3.5)
        self.layer(
            "sources", "segment", "drawn from", line_color=style.GREEN, line_width=4, line_dash="dashed"
        )
        self.layer("updated", "segment", "updated", line_color=style.PINK, line_width=7)
        self.layer("arrows", "multi_line", line_color=style.INK, line_width=1.6)
        mark: dict[str, Any] = {"extra": ("fill", "size"), "fill_color": "fill", "size": "size"}
        self.layer("tags", "scatter", line_color=None, **mark)
        self.layer("frozen fields", "scatter", "frozen field", marker="diamond", line_color=style.INK, **mark)
        self.layer("soft fields", "scatter", "soft field", line_color=style.INK, **mark)
        self.layer("constraints", "scatter", "constraint", marker="square", line_color=style.INK, **mark)
        self.layer("violated", "scatter", "violated (!)", marker="square", line_color=style.INK, **mark)
        self.layer("pins", "scatter", "pinned", line_color=style.INK, line_width=3, **mark)
        self.layer(
            "conflicts",
            "scatter",
            "forced both ways",
            marker="hex",
            line_color=style.RED,
            line_width=4,
            **mark,
        )
        self.layer("variables", "scatter", line_color=style.INK, **mark)
        text: dict[str, Any] = {"text_color": _ON_FILL, "text_align": "center", "text_baseline": "middle"}
        self.layer("messages", "text", text_font_size="11px", **text)
        self.layer("alarms", "text", text_font_size="18px", text_font_style="bold", **text)
        self.layer("names", "text", text_font_size="10px", y_offset=-7, **text)
        self.layer("values", "text", text_font_size="13px", text_font_style="bold", y_offset=6, **text)
        self.figure.on_event(Tap, self._tap)

    def draw(self) -> None:
        state = self.lab.state("scene")
        if (scene := state.snapshot) is None:
            if state.error or self._scene is None:  # otherwise the last picture stays, and nothing flickers
                self._scene = None
                self.show_error(self.waiting("scene"))
            return
        self._scene, graph = scene, scene.graph
        step, roomy = (
            scene.steps[shown_step(self.lab, scene)],
            len(graph.members) <= _ROOMY_LINKS and self._frame.width > 600,
        )
        # One unit of the chart is one pixel, so that arrows keep their shape and clear their labels.
        width, height = self._frame.width - 2 * _MARGIN, self._frame.height - 2 * _MARGIN
        points = [complex(x * width / WIDTH, y * height) for x, y in scene.points.tolist()]
        self._circles = points[: graph.N]
        self._draw_links(scene, step, points, roomy)
        self._draw_nodes(scene, step, points, 38 if roomy else 32)
        self.fit(None, (-_MARGIN, width + _MARGIN), (-_MARGIN, height + _MARGIN))
        K, L = graph.regular
        self.caption(f"K = {K}, L = {L}, N = {graph.N}: {graph.M} constraints, {scene.solutions:,} solutions")

    def _draw_links(self, scene: Scene, step: Moment, points: list[complex], roomy: bool) -> None:
        N = scene.graph.N
        owners = [(i, a) for a, edge in enumerate(scene.graph.edges()) for i in edge]
        ends = [(points[i], points[N + a]) for i, a in owners]
        lines = [(*_xy(p), *_xy(q)) for p, q in ends]
        self.fill("links", lines)
        self.fill("violated links", (lines[k] for k, (_, a) in enumerate(owners) if a in step.violated))
        self.fill("sources", (lines[k] for k in sorted(step.sources)))
        self.fill("updated", (lines[k] for k in step.updated))
        size = 22 if roomy else 19
        tags = [(*_xy(_middle(*ends[k])), lean, label) for k, lean, label in step.messages if label]
        self.fill("tags", ((x, y, shade(lean), size) for x, y, lean, _ in tags))
        self.fill("messages", ((x, y, label) for x, y, _, label in tags))
        self.fill("arrows", (_arrow(*ends[k], step.to_variables) for k, _, _ in step.messages))
        fields = [field for k, leans in enumerate(step.populations) for field in _along(*ends[k], leans)]
        size = 10 if roomy else 7
        self.fill(
            "frozen fields", ((*_xy(p), shade(lean), 1.5 * size) for p, lean in fields if lean in (0, 1))
        )
        self.fill("soft fields", ((*_xy(p), shade(lean), size) for p, lean in fields if 0 < lean < 1))

    def _draw_nodes(self, scene: Scene, step: Moment, points: list[complex], size: int) -> None:
        N = scene.graph.N
        circles, squares = [_xy(p) for p in points[:N]], [_xy(p) for p in points[N:]]
        calm = [square for a, square in enumerate(squares) if a not in step.violated]
        self.fill("constraints", ((*square, style.GREY, size / 2) for square in calm))
        self.fill("violated", ((*squares[a], style.RED, 0.75 * size) for a in sorted(step.violated)))
        self.fill("alarms", ((*squares[a], "!") for a in sorted(step.violated)))
        self.fill("pins", ((*circles[i], "#00000000", size + 8) for i in sorted(scene.pinned)))
        self.fill("conflicts", ((*circles[i], "#00000000", size + 22) for i in sorted(step.conflicts)))
        self.fill("variables", ((*circles[i], shade(lean), size) for i, lean in enumerate(step.leans)))
        self.fill("names", ((*circle, f"x{i + 1}") for i, circle in enumerate(circles)))
        self.fill("values", ((*circles[i], label) for i, label in enumerate(step.labels)))
        self.layers["names"].glyph.y_offset = -7 if any(step.labels) else 0

    def _tap(self, event: Any) -> None:
        if self._scene and event.x is not None:
            gaps = [abs(circle - complex(event.x, event.y)) for circle in self._circles]
            if min(gaps) < _MARGIN:
                self._touch(gaps.index(min(gaps)))


def _xy(point: complex) -> tuple[float, float]:
    return round(point.real, 1), round(point.imag, 1)


def _middle(circle: complex, square: complex) -> complex:
    """Of the stretch that the two marks leave visible."""
    return (circle + square) / 2 + 5 * (square - circle) / abs(square - circle)


def _arrow(circle: complex, square: complex, to_circle: bool) -> tuple[list[float], list[float]]:
    """A chevron just ahead of the link's label."""
    heading = (square - circle) / abs(square - circle) * (-1 if to_circle else 1)
    tip = _middle(circle, square) + 18 * heading
    corners = [_xy(tip + heading * offset) for offset in (-7 + 5j, 0, -7 - 5j)]
    return [x for x, _ in corners], [y for _, y in corners]


def _along(circle: complex, square: complex, leans: tuple[float, ...]) -> Iterator[tuple[complex, float]]:
    length = abs(square - circle)
    stretch = (square - circle) * min(max(length - 36, 20), 70) / length
    for place, lean in enumerate(leans):
        yield _middle(circle, square) + stretch * ((place + 0.5) / len(leans) - 0.5), lean

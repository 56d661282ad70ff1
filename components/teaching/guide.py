"""The tour's banner, and the list of the paper's figures."""

from collections.abc import Callable
from typing import Any

import panel as pn
import panel_material_ui as mui

from ..state.lab import Lab
from ..views.view import View, text_pane
from ..widgets.controls import button
from ..widgets.layout import toolbar
from ..widgets.style import SKY, marked_up
from .lessons import FIGURES, TOUR, Lesson


def go_to_step(lab: Lab, step: int) -> None:
    TOUR[step - 1].show(lab, step=step)


class TourBanner(View):
    topics = ("step",)

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self._text = text_pane(css_classes=["tour"], align="center", styles={"font-size": "0.9em"})
        small = {"size": "small", "margin": (0, 3), "align": "center"}
        self._back = button("Back", lambda: go_to_step(lab, self.settings.step - 1), variant="text", **small)
        self._next = button("Next", self._advance, **small)
        close = button("Close", lambda: self.settings.assign("step", 0), variant="text", **small)
        self.panel = pn.Row(
            *(self._text, self._back, self._next, close),
            sizing_mode="stretch_width",
            margin=(0, 8, 4, 8),
            styles={"background": f"{SKY}26", "border-radius": "4px", "padding": "3px"},
        )

    def _advance(self) -> None:
        if self.settings.step < len(TOUR):
            go_to_step(self.lab, self.settings.step + 1)

    def draw(self) -> None:
        step = self.settings.step
        self.panel.visible = step > 0
        if step:
            scene = TOUR[step - 1]
            self._text.object = (
                f"<b>{step} of {len(TOUR)}. {marked_up(scene.title)}.</b> {marked_up(scene.text)}"
            )
            self._back.disabled, self._next.disabled = step == 1, step == len(TOUR)


def figure_list(lab: Lab, chosen: Callable[[], None]) -> pn.Column:
    def offer(key: str, scene: Lesson, full: bool) -> Any:
        def show() -> None:
            scene.show(lab, full)
            chosen()

        size = "Paper's size" if full else "Quick size" if scene.full else "Show"
        look = {"variant": "outlined", "size": "small", "margin": 2, "width": 160}
        return button(
            f"{size}: {scene.waits[full]}", show, css_classes=[f"figure-{key}{'-full' * full}"], **look
        )

    rows = [
        toolbar(
            mui.Typography(scene.title, width=330, margin=2, variant="body2"),
            *(offer(key, scene, full) for full in ((False, True) if scene.full else (False,))),
        )
        for key, scene in FIGURES.items()
    ]
    return pn.Column(*rows, sizing_mode="stretch_width")

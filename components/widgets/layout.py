"""What tabs are built from. A tab is built when it is opened, and dropped when it is left."""

from collections.abc import Callable
from typing import Any

import panel as pn

from ..state.lab import Lab
from ..views.view import View
from .controls import Controls

# Two rows fill the window below the header and the sentence: the page sets --room to that height.
TALL, SHORT = "max(300px, min(0.6 * var(--room), 45vw))", "max(200px, min(0.4 * var(--room), 30vw))"


class Tab(Controls):
    def __init__(self, lab: Lab, layout: Callable[["Tab"], list[Any]]) -> None:
        super().__init__(lab)
        self.views: list[View] = []
        self.objects = layout(self)
        for view in self.views:
            view.open()

    def add(self, kind: Callable[..., View], *arguments: Any) -> Any:
        self.views.append(kind(self.lab, *arguments))
        return self.views[-1].panel

    def close(self) -> None:
        super().close()
        for view in self.views:
            view.close()


def cells(height: str, *contents: tuple[Any, int]) -> pn.FlexBox:
    """A row of (content, least width in pixels). Cells grow in proportion, and wrap on a narrow screen."""
    boxes = [
        pn.Column(content, styles={"flex": f"{width} 1 {width}px", "height": height, "min-width": "0"})
        for content, width in contents
    ]
    return pn.FlexBox(*boxes, sizing_mode="stretch_width", styles={"flex": "none"})


def toolbar(*widgets: Any) -> pn.FlexBox:
    return pn.FlexBox(*widgets, sizing_mode="stretch_width", align_items="center", styles={"flex": "none"})


def narrow(width: int) -> dict[str, Any]:
    return {"sizing_mode": None, "width": width}

"""What all views share."""

import logging
from collections.abc import Sequence
from typing import Any

import panel as pn

from ..state.lab import Lab


class View:
    """``draw`` runs once the view is opened, and then whenever one of its topics changes."""

    topics: Sequence[str] = ()
    panel: Any

    def __init__(self, lab: Lab) -> None:
        self.lab, self.settings = lab, lab.settings

    def open(self) -> None:
        self._listener = self.lab.listen(self.topics, self._draw_or_report)

    def close(self) -> None:
        self.lab.forget(self._listener)

    def draw(self) -> None:
        raise NotImplementedError

    def show_error(self, message: str) -> None:
        self.lab.notify(message)

    def _draw_or_report(self) -> None:
        try:
            self.draw()
        except Exception as error:
            logging.getLogger("bicolor").exception("A view failed")
            self.show_error(f"This view could not be drawn: {type(error).__name__}: {error}")


def text_pane(**options: Any) -> pn.pane.HTML:
    return pn.pane.HTML(**{"sizing_mode": "stretch_width", "margin": (2, 8), "disable_math": True} | options)

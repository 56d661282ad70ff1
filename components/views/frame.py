"""The size of a chart's frame on screen, for marks that are placed by the pixel."""

from collections.abc import Callable
from typing import Any


class Frame:
    """Holds a guess until the browser reports. ``resized`` is called after each report."""

    def __init__(self, figure: Any, width: int, height: int, resized: Callable[[], None]) -> None:
        self.width, self.height, self._resized = width, height, resized
        for name in ("inner_width", "inner_height"):
            figure.on_change(name, self._note)

    def _note(self, attr: str, old: Any, new: int) -> None:
        if new > 100:
            setattr(self, attr.removeprefix("inner_"), new)
            self._resized()

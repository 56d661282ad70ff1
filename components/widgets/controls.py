"""Widgets tied to settings. A widget proposes a value; the settings decide, and the widget follows."""

from collections.abc import Callable, Mapping
from typing import Any

import panel_material_ui as mui

from bicolor.inputs import InputError

from ..state.lab import Lab
from ..state.settings import NUMBERS, TUNING, as_text
from ..state.topics import Listener

WIDE = {"sizing_mode": "stretch_width", "margin": (7, 10)}


class Controls:
    """Makes widgets for one part of the page, and lets go of the lab when that part closes."""

    def __init__(self, lab: Lab) -> None:
        self.lab, self.settings = lab, lab.settings
        self._listeners: list[Listener] = []

    def listen(self, topics: list[str], call: Callable[[], None]) -> None:
        self._listeners.append(self.lab.listen(topics, call))

    def close(self) -> None:
        while self._listeners:
            self.lab.forget(self._listeners.pop())

    def tie(self, widget: Any, key: str, shown: Callable[[Any], Any] = lambda value: value) -> Any:
        following = False

        def follow() -> None:
            nonlocal following
            following = True
            try:
                widget.value = shown(self.settings.value(key))
                self._complain(widget, "")
            finally:
                following = False

        def propose(event: Any) -> None:
            if not following:
                try:
                    self.settings.assign(key, event.new)
                    self._complain(widget, "")
                except InputError as error:
                    self._complain(widget, str(error))

        self.listen(["tuning" if key in TUNING else key], follow)
        widget.param.watch(propose, "value")
        return widget

    def _complain(self, widget: Any, message: str) -> None:
        if "error_state" in widget.param:
            if message or widget.error_state:
                self.lab.notify(message)
            widget.error_state = bool(message)
        elif message:
            self.lab.notify(message)

    def number(self, key: str, label: str, **options: Any) -> Any:
        """A text box, since a numeric one would silently clamp or drop what it cannot take."""
        parameter = (NUMBERS | TUNING)[key]
        options = (
            {"size": "small", "description": f"{parameter.meaning}: {parameter.allowed}."} | WIDE | options
        )
        return self.tie(mui.TextInput(label=label, **options), key, as_text)

    def select(self, key: str, label: str, titles: Mapping[str, str], **options: Any) -> Any:
        choices = {title: name for name, title in titles.items()}
        widget = mui.Select(label=label, options=choices, size="small", **WIDE | options)
        return self.tie(widget, key)

    def toggles(
        self,
        key: str,
        titles: Mapping[str, str],
        many: bool,
        first: Callable[[Any], None] | None = None,
        **options: Any,
    ) -> Any:
        """``first`` hears of a change before the settings do."""
        kind = mui.CheckButtonGroup if many else mui.RadioButtonGroup
        widget = kind(
            options={title: name for name, title in titles.items()}, size="small", margin=(7, 10), **options
        )
        widget.sx = {"& button": {"whiteSpace": "nowrap", "width": "auto"}}
        if first:
            widget.param.watch(first, "value")
        return self.tie(widget, key, list if many else str)

    def switch(self, key: str, label: str) -> Any:
        return self.tie(mui.Switch(label=label, size="small", margin=(7, 14), align="center"), key)


def button(label: str, action: Callable[[], None], **options: Any) -> Any:
    widget = mui.Button(label=label, **{"margin": (7, 10), "disable_elevation": True} | options)
    widget.on_click(lambda event: action())
    return widget

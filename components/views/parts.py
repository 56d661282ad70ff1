"""The words that a layout is written in. ``browser/shell/layout.ts`` builds a part by its kind.

Any part may have ``share``, its room against its neighbours'; ``classes``; and ``when``, which gives for some
settings, or some of the screen's facts, the values at which it shows.
"""

from collections.abc import Iterable, Iterator
from typing import Any

Part = dict[str, Any]


def part(kind: str, name: str = "", *parts: Part, **details: Any) -> Part:
    return {"kind": kind, "name": name, "parts": parts, **details}


def row(*parts: Part, lower: bool = False, **details: Any) -> Part:
    """A lower row, like any part of the class ``lower``, gives way when presenting."""
    return part("group", "", *parts, classes="row lower" if lower else "row", **details)


def stack(*parts: Part, **details: Any) -> Part:
    return part("group", "", *parts, classes="stack", **details)


def setting(key: str, **details: Any) -> Part:
    """The control that suits a setting's type."""
    return part("setting", key, **details)


def button(label: str, command: str = "", classes: str = "", **details: Any) -> Part:
    """``set`` holds settings to change first."""
    return part("button", label=label, classes=classes, send=command and {"kind": command}, **details)


def when(parts: Iterable[Part], **conditions: list[Any]) -> list[Part]:
    return [each | {"when": each.get("when", {}) | conditions} for each in parts]


def first(control: Part) -> Part:
    """When presenting, and on a phone, the sidebar shrinks to its first and second controls."""
    return control | {"classes": f"{control.get('classes', '')} first".strip()}


def second(control: Part) -> Part:
    return control | {"classes": f"{control.get('classes', '')} second".strip()}


def every(parts: Iterable[Part]) -> Iterator[Part]:
    for each in parts:
        yield each
        yield from every(each["parts"])

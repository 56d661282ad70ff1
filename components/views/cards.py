"""A card is a function of the bench. It gives a picture or a table, or None to be hidden."""

import html
import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from bicolor.pictures.words import plain

from ..state.bench import Bench

# A ``Picture``, or a heading with a table's ``header`` and ``rows`` of HTML. Either may have ``records``, a
# function that gives the rows of its CSV. ``dim``, ``at`` and ``action`` are as in ``Shown``, in picture.ts.
Content = dict[str, Any]
Draw = Callable[[Bench], Any]
_LOOKS = {"tip", "set", "run", "fill", "colour", "size", "marker", "width", "alpha", "xs", "ys"}


@dataclass(frozen=True)
class Card:
    draw: Draw
    inputs: Callable[[Bench], Sequence[Any]]  # it is drawn again when one of these is replaced


CARDS: dict[str, Card] = {}


def card(name: str, inputs: Callable[[Bench], Sequence[Any]]) -> Callable[[Draw], Draw]:
    def declare(draw: Draw) -> Draw:
        CARDS[name] = Card(draw, inputs)
        return draw

    return declare


def muted(text: str) -> str:
    return f'<span class="aside">{html.escape(text)}</span>' if text else ""


def prose(markup: str) -> str:
    """A cell that may wrap."""
    return f'<span class="prose">{markup}</span>'


def pick(markup: str, chosen: bool, **action: Any) -> str:
    """A row's first cell, if a click on the row applies the settings in ``set`` or shows the ``run``."""
    act = html.escape(json.dumps(action))
    return f'<button data-act="{act}" aria-pressed="{json.dumps(chosen)}">{markup}</button>'


def records_of(content: Content) -> list[dict[str, Any]]:
    """Unless a picture has its own, a record for each item of each layer that has a name."""
    if records := content.get("records"):
        return list(records() if callable(records) else records)
    titles = {
        key: f"{key}: {content[key].get('column') or plain(content[key].get('label', ''))}" for key in "xy"
    }

    def items(layer: Content) -> Iterator[Content]:
        for kind in ("marks", "boxes", "shapes"):
            yield from layer.get(kind, ())
        for place, line in enumerate(layer.get("lines", ()), 1):
            yield from (point | {"part": place} for point in line)

    return [
        {"layer": layer["name"]}
        | {titles.get(key, key).removesuffix(": "): value for key, value in item.items() if key not in _LOOKS}
        for layer in content["layers"]
        if layer.get("name")
        for item in items(layer)
    ]

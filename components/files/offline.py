"""The lesson: one HTML file that needs no server. It holds the lab's own script, and every family."""

import itertools
import json
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bokeh.resources import Resources

from bicolor.ensemble import FAMILIES

from ..serving.page import TEMPLATE
from ..settings import Settings
from ..state.diagrams import phases
from ..state.family import ALL_K, degrees, stream_traced, traced
from ..state.feeds import curve_pair, message_of, phase_pair
from ..views.constants import BUNDLES, constants
from ..views.layouts import schema


class Progress(NamedTuple):
    progress: float


def members(sizes: Sequence[int] = ALL_K) -> list[tuple[int, float, str]]:
    """(K, L, ensemble) of every curve in the lesson."""
    return [(K, L, ensemble) for ensemble in FAMILIES for K in sizes for L in degrees(K, ensemble)]


def stream_lesson(sizes: Sequence[int] = ALL_K) -> Iterator[Progress | bytes]:
    """The last snapshot is the file, with the curves of these values of K."""
    pairs = []
    for K, ensemble in itertools.product(sizes, FAMILIES):
        yield Progress(0.0)
        pairs.append(phase_pair(phases(K, ensemble)))
    wanted = members(sizes)
    for done, member in enumerate(wanted):
        yield from (Progress(done / len(wanted)) for _ in stream_traced(*member))
        pairs.append(curve_pair(traced(*member)))
    told = {"constants": constants(), "schema": schema(Settings(), offline=True), "lesson": message_of(pairs)}
    yield TEMPLATE.render(
        model=json.dumps({"esm_constants": told, "page": True}).replace("<", "\\u003c"),
        library=Resources(mode="inline", components=["bokeh"]).js_raw[0],
        script=(BUNDLES / "lab.js").read_text(encoding="utf-8"),
    ).encode()

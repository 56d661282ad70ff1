"""The lesson: one HTML file that needs no server. It holds the page's own scripts, and every family."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from bokeh.resources import Resources

from ..shell.document import TEMPLATES, boot_json
from ..state.diagrams import phases
from ..state.family import ALL_K, degrees, stream_traced, traced


class Progress(NamedTuple):
    progress: float


def members(sizes: Sequence[int] = ALL_K) -> list[tuple[int, int]]:
    """(K, L) of every curve in the lesson."""
    return [(K, L) for K in sizes for L in degrees(K)]


def stream_lesson(sizes: Sequence[int] = ALL_K) -> Iterator[Progress | bytes]:
    """The last snapshot is the file, with the curves of these values of K."""
    rows = []
    for K in sizes:
        yield Progress(0.0)
        rows.append(phases(K))
    wanted = members(sizes)
    for done, (K, L) in enumerate(wanted):
        yield from (Progress(done / len(wanted)) for _ in stream_traced(K, L))
    boot = boot_json(["explore", "downloads", "reference"], (traced(K, L) for K, L in wanted), rows)
    library = Resources(mode="inline", components=["bokeh"]).js_raw[0]
    yield TEMPLATES.get_template("shell/page.html").render(boot=lambda: boot, library=library).encode()

"""Everything that comes into the page. Files are parsed in the background, and a bad one changes nothing."""

import math
from collections.abc import Callable
from typing import Any

import panel_material_ui as mui

from bicolor.experiment import UPLOADED, Trial
from bicolor.formats import parse_hypergraph, parse_solution
from bicolor.formats.limits import Limits
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.sweep.table import read_table
from bicolor.workspace import stream_workspace

from ..serving.limits import MEMORY_BUDGET, MOST_LINKS, MOST_UPLOAD, PAGE_SHARE
from ..state.lab import Lab
from ..state.plan import once, sized
from ..state.runs import Request
from ..state.saving import restore

Opener = Callable[[Lab, bytes, str], None]
_BYTES_PER_MEGABYTE = 14_000_000  # of text, while it is parsed


def _bound_chunks(widget: Any, refuse: Callable[[str], None]) -> None:
    """A file arrives in chunks, and the widget would gather any amount of them. A subclass would not draw."""
    handle, received = widget._handle_msg, 0
    limit = f"This server takes files of up to {MOST_UPLOAD / 1e6:.0f} MB, which may be gzipped."

    def count(message: Any) -> None:
        nonlocal received
        is_chunk = message["status"] == "upload_event"
        received = received + len(message["data"]) if is_chunk else 0
        if message["status"] == "error":  # the browser's own check, which would show as a mere icon
            cause = str(message.get("error"))[:200]
            refuse(
                f"The file is too large. {limit}" if "exceeds" in cause else f"The file was not sent: {cause}"
            )
        elif received <= MOST_UPLOAD:
            handle(message)
        else:
            refuse(f"{message['name']} is too large. {limit}")
        if received > MOST_UPLOAD or not is_chunk:
            widget._file_buffer.clear()
            widget._buffer.clear()

    widget._handle_msg = count


def upload_button(lab: Lab, label: str, opener: Opener) -> Any:
    def receive(event: Any) -> None:
        if event.new is not None:
            widget.value = None  # so that the same file can be opened again, and is not held twice
            opener(lab, event.new, str(widget.filename))

    widget = mui.FileInput(
        label=label,
        uploaded_label=label,
        variant="outlined",
        max_file_size=MOST_UPLOAD,
        margin=(7, 6),
        css_classes=[opener.__name__],
    )
    _bound_chunks(widget, lab.notify)
    widget.param.watch(receive, "value")
    return widget


def _megabytes(data: bytes) -> int:
    size = len(data)
    if data.startswith(b"\x1f\x8b"):
        # gzip ends with the unpacked size. A file cut short does not, and is left to its reader's message.
        unpacked = int.from_bytes(data[-4:], "little")
        size = unpacked if size < unpacked <= min(1000 * size, Limits(MOST_LINKS).size) else size
    return math.ceil(size / 1e6)


def reading(data: bytes, read: Callable[..., Any], *arguments: Any) -> Request:
    request = Request(lambda: once(read, data, *arguments), (), remember=False)
    return sized(request, "MB of text", _megabytes(data), _BYTES_PER_MEGABYTE)


def open_hypergraph(lab: Lab, data: bytes, name: str) -> None:
    request = reading(data, parse_hypergraph, name, MOST_LINKS)
    lab.task(request, lambda graph: lab.set_own(graph=graph, name=name))


def open_solution(lab: Lab, data: bytes, name: str) -> None:
    graph: Hypergraph | None = lab.own.graph

    def parse(data: bytes) -> Trial:
        if graph is None:
            raise InputError("Open the hypergraph first, and then its solution.")
        return Trial(
            0, 0, graph.N, UPLOADED, 1, graph=graph, colouring=parse_solution(data, name, graph).tobytes()
        )

    lab.task(reading(data, parse), lambda trial: lab.queue([trial]))


def open_workspace(lab: Lab, data: bytes, name: str) -> None:
    # Whatever a page could save must open, so a large one takes the page's whole share and is not refused.
    memory = min(_megabytes(data) * _BYTES_PER_MEGABYTE, int(PAGE_SHARE * MEMORY_BUDGET))
    request = Request(lambda: stream_workspace(data, MOST_LINKS), (), memory=memory, remember=False)
    lab.task(request, lambda workspace: restore(lab, workspace))


def open_sweep(lab: Lab, data: bytes, name: str) -> None:
    lab.task(reading(data, read_table), lambda table: lab.set_own(table=table))

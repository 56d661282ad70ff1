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

from .lab import Lab
from .limits import MEMORY_BUDGET, MOST_LINKS, MOST_UPLOAD, PAGE_SHARE
from .plan import once, sized
from .runs import Request
from .saving import restore

Opener = Callable[[Lab, bytes, str], None]
_BYTES_PER_MEGABYTE = 14_000_000  # of text, while it is parsed


class _BoundedInput(mui.FileInput):
    """A file arrives in chunks, and the widget itself would gather any amount of them."""

    refuse: Callable[[str], None]
    _received = 0

    def _handle_msg(self, message: Any) -> None:
        if message["status"] != "upload_event":
            super()._handle_msg(message)
            self._received = 0
            self._drop()
            return
        self._received += len(message["data"])
        if self._received <= MOST_UPLOAD:
            super()._handle_msg(message)
        else:
            self._drop()
            self.refuse(
                f"{message['name']} is too large: this server takes up to {MOST_UPLOAD / 1e6:.0f} MB."
            )

    def _drop(self) -> None:
        self._file_buffer.clear()
        self._buffer.clear()


def upload_button(lab: Lab, label: str, opener: Opener) -> Any:
    def receive(event: Any) -> None:
        if event.new is not None:
            widget.value = None  # so that the same file can be opened again, and is not held twice
            opener(lab, event.new, str(widget.filename))

    widget = _BoundedInput(
        label=label,
        uploaded_label=label,
        variant="outlined",
        max_file_size=MOST_UPLOAD,
        margin=(7, 6),
        css_classes=[opener.__name__],
    )
    widget.refuse = lab.notify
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

"""Everything that comes into the page. Files are parsed in the background, and a bad one changes nothing."""

from collections.abc import Callable
from typing import Any

import panel_material_ui as mui

from bicolor.experiment import UPLOADED, Trial
from bicolor.formats import parse_hypergraph, parse_solution
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.sweep.table import read_table
from bicolor.workspace import parse_workspace

from .lab import Lab
from .limits import MOST_LINKS, MOST_UPLOAD

Opener = Callable[[Lab, bytes, str], None]


def upload_button(lab: Lab, label: str, opener: Opener) -> Any:
    def receive(event: Any) -> None:
        if event.new is None:
            return
        data, name = event.new, str(widget.filename)
        widget.value = None  # so that the same file can be opened again, and is not held twice
        if len(data) > MOST_UPLOAD:
            lab.notify(
                f"{name} has {len(data) / 1e6:.0f} MB, and this server takes {MOST_UPLOAD / 1e6:.0f} MB."
            )
        else:
            opener(lab, data, name)

    widget = mui.FileInput(
        label=label,
        uploaded_label=label,
        variant="outlined",
        max_file_size=MOST_UPLOAD,
        margin=(7, 6),
        css_classes=[opener.__name__],
    )
    widget.param.watch(receive, "value")
    return widget


def open_hypergraph(lab: Lab, data: bytes, name: str) -> None:
    lab.task(
        lambda: parse_hypergraph(data, name, MOST_LINKS), lambda graph: lab.set_own(graph=graph, name=name)
    )


def open_solution(lab: Lab, data: bytes, name: str) -> None:
    graph: Hypergraph | None = lab.own.graph

    def parse() -> Trial:
        if graph is None:
            raise InputError("Open the hypergraph first, and then its solution.")
        return Trial(
            0, 0, graph.N, UPLOADED, 1, graph=graph, colouring=parse_solution(data, name, graph).tobytes()
        )

    lab.task(parse, lambda trial: lab.queue([trial]))


def open_workspace(lab: Lab, data: bytes, name: str) -> None:
    lab.task(lambda: parse_workspace(data, MOST_LINKS), lab.restore)


def open_sweep(lab: Lab, data: bytes, name: str) -> None:
    lab.task(lambda: read_table(data), lambda table: lab.set_own(table=table))

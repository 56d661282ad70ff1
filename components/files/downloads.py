"""Everything that leaves the page: plots, their data, the run on show, and the workspace."""

import io
import re
from collections.abc import Callable
from typing import Any

import panel as pn
import panel_material_ui as mui

from bicolor.formats import hypergraph_bytes, solution_bytes
from bicolor.formats.tables import csv_bytes
from bicolor.inputs import InputError
from bicolor.workspace import workspace_bytes

from ..state.lab import Lab
from ..state.runs import off_the_loop
from ..state.saving import workspace_of
from ..views.chart import Chart
from ..widgets.layout import toolbar
from .export import chart_csv, chart_picture

_FORMATS = {"hMETIS": "hgr", "DIMACS": "cnf", "HIF": "json", "Edge list": "txt"}


def download_panel(lab: Lab, charts: list[Chart]) -> pn.Column:
    def offer(label: str, filename: str, make: Callable[[], bytes]) -> Any:
        async def content() -> io.BytesIO | None:
            try:
                return io.BytesIO(await off_the_loop(make))
            except InputError as error:
                lab.notify(str(error))
                return None

        return mui.FileDownload(
            label=label,
            filename=filename,
            callback=content,
            variant="outlined",
            size="small",
            margin=3,
            icon=None,
        )

    def line(title: str, *offers: Any) -> Any:
        return toolbar(mui.Typography(title, width=210, margin=3, variant="body2"), *offers)

    def chart_line(chart: Chart) -> Any:
        stem = re.sub(r"\W+", "-", chart.name.lower())
        return line(
            chart.name,
            offer("PNG", f"{stem}.png", lambda: chart_picture(chart, "png")),
            offer("SVG", f"{stem}.svg", lambda: chart_picture(chart, "svg")),
            offer("CSV", f"{stem}.csv", lambda: chart_csv(chart)),
        )

    def graph_offer(label: str, name: str) -> Any:
        return offer(label, name, lambda: hypergraph_bytes(graph(), name))

    def graph() -> Any:
        return run.trial.hypergraph() if run else lab.own.graph

    lines = list(map(chart_line, charts))
    run = lab.featured()
    if run or lab.own.graph:
        title = "Hypergraph of the run on show" if run else "Your hypergraph"
        lines.append(
            line(title, *(graph_offer(label, f"hypergraph.{end}") for label, end in _FORMATS.items()))
        )
    if run:
        colouring = run.attempt.colouring
        lines.append(
            line(
                "Its solution" if run.attempt.solved else "Its best colouring",
                offer("SAT form", "solution.sol", lambda: solution_bytes(graph(), colouring)),
                offer(
                    "By label",
                    "solution.csv",
                    lambda: csv_bytes({"vertex": graph().labels, "colour": colouring}),
                ),
            )
        )
    save = offer("Save workspace", "workspace.json.gz", lambda: workspace_bytes(workspace_of(lab)))
    lines.append(line("Settings, curves and solutions", save))
    return pn.Column(*lines, sizing_mode="stretch_width", css_classes=["downloads"])

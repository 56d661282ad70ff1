"""Which views each tab holds, and where."""

from typing import Any

import panel as pn
import panel_material_ui as mui

from bicolor.solvers.registry import ALGORITHMS

from ..files import uploads
from ..small.tabs import exact, touch
from ..state.settings import OVERLAYS, THRESHOLDS
from ..views.against_m import QUANTITIES, AgainstM
from ..views.atlas import AtlasChart
from ..views.complexity import ComplexityChart
from ..views.field_law import FieldLawChart
from ..views.own_data import OwnComplexity, OwnSummary, SweepTable
from ..views.phase_diagram import PhaseDiagram, PhaseStrip
from ..views.phase_sentence import PhaseSentence
from ..views.run_tables import SolutionTable, SummaryTable
from ..views.solution import ProfileChart, SearchChart, WhiteningChart
from ..views.threshold_table import ThresholdTables
from ..widgets.controls import button
from ..widgets.layout import SHORT, TALL, Tab, cells, narrow, toolbar


def _phases_with_strip(tab: Tab) -> pn.Column:
    strip = pn.Column(tab.add(PhaseStrip), height=64, sizing_mode="stretch_width")
    return pn.Column(tab.add(PhaseDiagram), strip, sizing_mode="stretch_both")


def _one_run(tab: Tab) -> pn.FlexBox:
    return cells(SHORT, *((tab.add(kind), 270) for kind in (SearchChart, ProfileChart, WhiteningChart)))


def explore(tab: Tab) -> list[Any]:
    top = cells(TALL, (_phases_with_strip(tab), 400), (tab.add(ComplexityChart), 500))
    return [tab.add(PhaseSentence), top, _one_run(tab), tab.add(SolutionTable)]


def theory(tab: Tab) -> list[Any]:
    return [
        tab.add(PhaseSentence),
        cells(TALL, (tab.add(ComplexityChart), 540), (tab.add(FieldLawChart), 360)),
        toolbar(
            mui.Typography("Overlay the paper's approximations:", margin=(0, 0, 0, 10), variant="body2"),
            tab.toggles("overlays", OVERLAYS, many=True),
            tab.number("Nm", "Nₘ", **narrow(90)),
        ),
        cells(
            "max(170px, min(0.4 * var(--room) - 55px, 25vw))",
            *((tab.add(AgainstM, quantity), 210) for quantity in QUANTITIES),
        ),
    ]


def phases(tab: Tab) -> list[Any]:
    return [
        tab.add(PhaseSentence),
        toolbar(tab.toggles("thresholds", THRESHOLDS, many=False), tab.switch("large_K", "Large-K forms")),
        cells(
            "max(380px, min(var(--room) - 50px, 55vw))",
            (_phases_with_strip(tab), 420),
            (tab.add(AtlasChart), 480),
        ),
    ]


def tables(tab: Tab) -> list[Any]:
    return [tab.add(ThresholdTables)]


def data(tab: Tab) -> list[Any]:
    lab = tab.lab

    def drop_singletons() -> None:
        lab.set_own(graph=lab.own.graph and lab.own.graph.without_singletons())

    def show_actions() -> None:
        graph = lab.own.graph
        drop.visible, curve.visible = bool(graph and (graph.sizes == 1).any()), graph is not None

    drop = button("Drop single-vertex hyperedges", drop_singletons)
    curve = button("Compute its Σ(s)", lambda: lab.set_own(wants_curve=True), variant="outlined")
    tab.listen(["own"], show_actions)
    summary = pn.Column(
        toolbar(curve, drop), tab.add(OwnSummary), sizing_mode="stretch_both", scroll="y-auto"
    )
    return [
        toolbar(
            uploads.upload_button(lab, "Open a hypergraph", uploads.open_hypergraph),
            uploads.upload_button(lab, "Open its solution", uploads.open_solution),
            uploads.upload_button(lab, "Open a workspace", uploads.open_workspace),
            uploads.upload_button(lab, "Open a sweep's table", uploads.open_sweep),
        ),
        tab.add(SweepTable),
        cells(
            "max(280px, min(0.6 * var(--room) - 20px, 40vw))", (summary, 420), (tab.add(OwnComplexity), 480)
        ),
        _one_run(tab),
        tab.add(SolutionTable),
    ]


def algorithms(tab: Tab) -> list[Any]:
    settings = tab.settings

    def compare() -> None:
        if settings.compare:
            settings.assign("compared", True)
            tab.lab.find(settings.compare, settings.runs)
        else:
            tab.lab.notify("Choose at least one algorithm to compare.")

    return [
        tab.add(PhaseSentence),
        toolbar(
            tab.toggles("compare", {name: name for name in ALGORITHMS}, many=True),
            tab.number("runs", "Runs of each", **narrow(130)),
            button("Compare algorithms", compare),
        ),
        cells(
            "max(250px, min(0.6 * var(--room) - 55px, 45vw))",
            (tab.add(ComplexityChart), 500),
            (tab.add(SummaryTable), 400),
        ),
        _one_run(tab),
        tab.add(SolutionTable),
    ]


LAYOUTS = {
    layout.__name__: layout for layout in (explore, theory, phases, tables, algorithms, touch, exact, data)
}

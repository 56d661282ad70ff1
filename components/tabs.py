"""Which views each tab holds, and where."""

from typing import Any

import panel as pn
import panel_material_ui as mui

from bicolor.solvers.registry import ALGORITHMS

from .controls import button
from .layout import SHORT, TALL, Tab, cells, narrow, toolbar
from .settings import OVERLAYS, THRESHOLDS
from .small_tabs import exact, touch
from .views.against_m import QUANTITIES, AgainstM
from .views.atlas import AtlasChart
from .views.complexity import ComplexityChart
from .views.field_law import FieldLawChart
from .views.phase_diagram import PhaseDiagram, PhaseStrip
from .views.run_tables import SolutionTable, SummaryTable
from .views.solution import ProfileChart, SearchChart, WhiteningChart
from .views.threshold_table import ThresholdTables


def _phases_with_strip(tab: Tab) -> pn.Column:
    strip = pn.Column(tab.add(PhaseStrip), height=64, sizing_mode="stretch_width")
    return pn.Column(tab.add(PhaseDiagram), strip, sizing_mode="stretch_both")


def _one_run(tab: Tab) -> pn.FlexBox:
    return cells(SHORT, *((tab.add(kind), 270) for kind in (SearchChart, ProfileChart, WhiteningChart)))


def explore(tab: Tab) -> list[Any]:
    top = cells(TALL, (_phases_with_strip(tab), 400), (tab.add(ComplexityChart), 500))
    return [top, _one_run(tab), tab.add(SolutionTable)]


def theory(tab: Tab) -> list[Any]:
    return [
        cells(TALL, (tab.add(ComplexityChart), 540), (tab.add(FieldLawChart), 360)),
        toolbar(
            mui.Typography("Overlay the paper's approximations:", margin=(0, 0, 0, 10), variant="body2"),
            tab.toggles("overlays", OVERLAYS, many=True),
            tab.number("Nm", "Nₘ", **narrow(90)),
        ),
        cells("max(180px, 42vh - 125px)", *((tab.add(AgainstM, quantity), 210) for quantity in QUANTITIES)),
    ]


def phases(tab: Tab) -> list[Any]:
    return [
        toolbar(tab.toggles("thresholds", THRESHOLDS, many=False), tab.switch("large_K", "Large-K forms")),
        cells("max(380px, 58vh - 70px)", (_phases_with_strip(tab), 420), (tab.add(AtlasChart), 480)),
        tab.add(ThresholdTables),
    ]


def algorithms(tab: Tab) -> list[Any]:
    settings = tab.settings

    def compare() -> None:
        if settings.compare:
            tab.lab.find(settings.compare, settings.runs)
        else:
            tab.lab.notify("Choose at least one algorithm to compare.")

    return [
        toolbar(
            tab.toggles("compare", {name: name for name in ALGORITHMS}, many=True),
            tab.number("runs", "Runs of each", **narrow(130)),
            button("Compare algorithms", compare),
        ),
        cells("max(290px, 58vh - 125px)", (tab.add(ComplexityChart), 500), (tab.add(SummaryTable), 400)),
        _one_run(tab),
        tab.add(SolutionTable),
    ]


LAYOUTS = {"explore": explore, "theory": theory, "phases": phases, "algorithms": algorithms, "touch": touch, "exact": exact}

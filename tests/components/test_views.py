"""Every tab, drawn without a browser."""

import csv
import io
import queue
from xml.etree import ElementTree

import pytest
from bicolor.components.files.export import chart_csv, chart_picture
from bicolor.components.shell.tabs import LAYOUTS
from bicolor.components.state.lab import Lab
from bicolor.components.state.runs import Scheduler
from bicolor.components.state.settings import Settings
from bicolor.components.views.chart import Chart
from bicolor.components.widgets.layout import Tab

SCHEDULER = Scheduler()


def settled(view, runs=(), **settings):
    calls = queue.Queue()
    lab = Lab(Settings(), SCHEDULER, calls.put)
    assert lab.settings.load({"view": view, "Np": 100, "N": 200, **settings}) == []
    tab = Tab(lab, LAYOUTS[view])
    lab.start()
    lab.begin(runs)
    while not lab.states or not calls.empty() or not all(state.done for state in lab.states.values()):
        calls.get(timeout=300)()
    return lab, {view.name: view for view in tab.views if isinstance(view, Chart)}


@pytest.mark.parametrize("view", ["explore", "theory", "phases", "touch", "exact"])
def test_every_chart_fills_and_exports(view, caplog):
    lab, charts = settled(
        view, ["walksat"], K=4, L=14 if view == "explore" else 19, overlays="pi0", large_K=True
    )
    assert (lab.notice, caplog.text) == ("", "")
    for name, chart in charts.items():
        assert len(ElementTree.fromstring(chart_picture(chart, "svg")).findall(".//{*}path")) > 5, name
        assert len(list(csv.reader(io.StringIO(chart_csv(chart).decode("utf-8-sig"))))) > 1, name


@pytest.mark.parametrize(
    ("K", "L"), [(3, 1), (3, 6), (3, 10000), (4, 17), (4, 18), (6, 91), (10, 1), (10, 10000)]
)
@pytest.mark.parametrize("method", ["quadrature", "population"])
def test_the_curve_is_never_empty_and_never_an_error(K, L, method, caplog):
    lab, charts = settled("theory", K=K, L=L, method=method, overlays="pi0,pi1,interpolation")
    assert (lab.notice, caplog.text) == ("", "")
    assert [state.error for state in lab.states.values() if state.error] == []
    marks = ("frozen", "unfrozen", "one cluster", "sampled frozen", "sampled unfrozen", "settling")
    assert any(charts["Complexity"].layers[name].visible for name in marks)


def test_a_changed_setting_cancels_the_search():
    lab, _ = settled("explore", method="quadrature")
    lab.find(["auto"])
    assert lab.waiting
    lab.settings.assign("L", 120)
    assert not lab.waiting


def test_a_size_beyond_the_limit_says_what_would_fit():
    lab, _ = settled("explore", ["auto"], method="quadrature", N=100_000)
    assert "N must be from 6 to 41322" in lab.notice

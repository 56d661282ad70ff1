"""What reaches Bokeh: from ``bicolor.plot``, and from a Python view's ``Plot``."""

from concurrent.futures import ThreadPoolExecutor

import holoviews as hv
import numpy as np
import pandas as pd
import pytest
from bicolor.components.views.plots import Plot
from bokeh.document import Document
from bokeh.models import BoxAnnotation, BoxZoomTool, HoverTool, MultiLine

import bicolor
from bicolor.landscape.point import Point
from bicolor.pictures.looks import PALETTES
from bicolor.success import posterior
from bicolor.success.estimate import Estimate
from bicolor.success.question import ask

POINTS = (Point(0, 0.1, 0.02, 0.9, 1e-3, 2e-3, "ok"), Point(1, 0.11, 0.015, 0, 1e-3, 3e-3, "ok"))
CURVE = bicolor.Curve(4, 19, "population", POINTS)


def test_a_curves_elements_keep_their_names_and_figures():
    drawn = bicolor.plot(CURVE)
    assert drawn.Scatter.Frozen.array(["s", "sigma", "m", "frozen"]).tolist() == [[0.1, 0.02, 0, 0.9]]
    assert drawn.Scatter.Unfrozen["s"].tolist() == drawn.Curve.I["s"].tolist()[1:] == [0.11]
    assert drawn.ErrorBars.I["sigma_error"].tolist() == [2e-3, 3e-3]
    figure = hv.render(drawn.opts(title="Mine", width=300, xlim=(0, 2)))
    assert (figure.title.text, figure.width, figure.x_range.end) == ("Mine", 300, 2)


def test_a_users_points_widen_the_frame_which_keeps_its_look():
    figure = hv.render(bicolor.plot(CURVE) * hv.Scatter([(0.5, 0.3)]))
    assert (
        figure.x_range.end > 0.5 and figure.y_range.end > 0.3 and "complexity" in figure.yaxis[0].axis_label
    )
    assert [each.top for each in figure.center if isinstance(each, BoxAnnotation)] == [0]
    assert len(figure.select_one(HoverTool).renderers) == 2


def test_a_comparison_puts_each_solution_on_the_ensembles_curve():
    frame = pd.DataFrame({"algorithm": ["walk", "walk"], "seed": [1, 2], "s_star": [0.04, np.nan]})
    with pytest.raises(TypeError, match="lacks"):
        bicolor.plot(frame)
    frame.attrs.update(K=4, L=19, N=1000, ensemble="regular")
    drawn = bicolor.plot(frame)
    (marks,) = (element for element in drawn if element.label == "solution: walk")
    assert marks.array(["s", "sigma"]).tolist() == [[0.04, bicolor.complexity(4, 19).sigma_at(0.04)]]
    assert "1 of 2 runs" in hv.render(drawn).title.text


def test_a_frontier_has_its_shares_and_the_thresholds():
    estimate = Estimate("{x}", 18.5, 0.2, "ok", None, (posterior.RunsAt(L=18, solved=3, runs=4),), 0, 0, ())
    drawn = bicolor.plot(bicolor.Frontier(ask(4, 100), (estimate,), 0, ()))
    (marks,) = (element for element in drawn if element.label == "{x}")
    assert marks.array(["L", "share"]).tolist() == [[18, 0.75]]
    names = next(r.data_source.data for r in hv.render(drawn).renderers if "letter" in r.data_source.data)
    assert (names["index"][-1], names["at"][-1]) == ("s", bicolor.thresholds(4, "full").L_s)


def test_enumerations_and_beliefs():
    graph = bicolor.Hypergraph.from_edges([[0, 1, 2], [2, 3]])
    found = bicolor.enumerate_solutions(graph)
    tiles = bicolor.plot(found)
    assert tiles.Rectangles.I.dframe().eval("(x1 - x) * (y1 - y)").tolist() == pytest.approx([3, 3])
    assert f"{found.count} solutions in 2 clusters" in hv.render(tiles).title.text
    beliefs = bicolor.belief_propagation(graph, [1, 0, 0, 0])
    assert bicolor.plot(beliefs).Scatter.I["marginal"].tolist() == beliefs.marginals.tolist()
    triangle = bicolor.Hypergraph.from_edges([[0, 1], [1, 2], [0, 2]])
    assert bicolor.plot(bicolor.enumerate_solutions(triangle)).Labels.I["text"][0].endswith("no solution.")


def picture(end, *runs):
    line = [{"x": x, "y": x / 2} for x in range(end)]
    marks = [{"x": 0, "y": 0, "tip": "a point"}, *({"x": n, "y": 1, "tip": "a run", "run": n} for n in runs)]
    return {
        "title": f"Up to {end}",
        "x": {"range": (0, end), "label": "x"},
        "y": {"range": (0, 9), "ticks": [(end, "end")]},
        "top": [{"x": end - 1, "text": "L_s"}],
        "layers": [{"lines": [line], "colour": "red", "dash": "dashed"}, {"marks": marks, "fill": "curve"}],
    }


def opened(choose=print):
    plot, document = Plot("Mine", choose), Document()
    plot.show(picture(3), "light")
    document.add_root(plot.pane.get_root(document))
    return plot, document, document.get_model_by_name("Mine")


def test_an_update_keeps_the_figure_and_another_theme_replaces_it():
    plot, document, figure = opened()
    plot.show(picture(5, 2), "light")
    assert document.get_model_by_name("Mine") is figure and figure.select_one(BoxZoomTool)
    (lines,) = (each for each in figure.renderers if isinstance(each.glyph, MultiLine))
    assert [list(xs) for xs in lines.data_source.data["xs"]] == [[0, 1, 2, 3, 4]]
    assert (figure.title.text, figure.x_range.end, figure.yaxis[0].ticker.ticks) == ("Up to 5", 5, [5])
    assert figure.min_border_top >= 20 and figure.renderers[-1].data_source.data["at"] == [4]
    plot.show(picture(5, 2), "dark")
    assert document.get_model_by_name("Mine").xaxis[0].axis_line_color == PALETTES["dark"]["grey"]


def test_a_zoom_outlasts_an_update_which_says_where_to_return():
    plot, _, figure = opened()
    figure.x_range.update(start=1, end=2)
    plot.show(picture(5), "light")
    assert (figure.x_range.start, figure.x_range.end, figure.x_range.reset_end) == (1, 2, 5)


def test_a_tap_chooses_a_run_each_time():
    chosen = []
    plot, _, figure = opened(chosen.append)
    plot.show(picture(5, 2, 4), "light")
    (source,) = (each.data_source for each in figure.renderers if "run" in each.data_source.data)
    with ThreadPoolExecutor(1) as pool:  # after a browser test, this thread's loop would put the answers off
        for row in (2, 0, 2, 1):
            pool.submit(source.selected.update, indices=[row]).result()
    assert chosen == [4, 4, 2]

"""The two tabs on small instances."""

from functools import partial
from typing import Any

import panel_material_ui as mui

from bicolor.small.scene import WITH_PINS

from ..views.exact_clusters import ClusterMap, ExactProfileChart, FrozenChart, GrowthChart
from ..views.factor_graph import FactorGraph
from ..views.player import Player
from ..views.small_sentences import StepSentence, exact_caveat
from ..views.view import text_pane
from ..widgets.controls import button
from ..widgets.layout import Tab, cells, narrow, toolbar
from . import actions

_DYNAMICS = {
    "flip": "Flip",
    "wp": "Warnings",
    "bp": "BP",
    "whitening": "Whitening",
    "population": "Populations",
}
_CLOSE: dict[str, Any] = {"margin": (7, 4)}
_OUTLINED = _CLOSE | {"variant": "outlined"}


def _box(tab: Tab, key: str, label: str, width: int = 60) -> Any:
    return tab.number(key, label, description="", **narrow(width), **_CLOSE)


def _modes(tab: Tab) -> Any:
    def restart(event: Any) -> None:
        # Only a press differs from the settings here. A link brings its own step.
        if event.new != tab.settings.value("dynamics"):
            tab.settings.assign("small_step", 0)

    return tab.toggles("dynamics", _DYNAMICS, many=False, first=restart)


def touch(tab: Tab) -> list[Any]:
    lab, settings = tab.lab, tab.settings
    player = Player(lab, partial(actions.next_step, lab), partial(actions.rewind_steps, lab), 1100)
    tab.views.append(player)

    def step() -> None:
        player.pause()
        actions.next_step(lab)

    def reset() -> None:
        player.pause()
        settings.assign("small_step", 0)

    stepping = [button("Step", step, **_OUTLINED), player.panel, button("Reset", reset, **_OUTLINED)]
    variable = mui.Select(
        label="Variable", options={"x1": 0}, value=0, size="small", width=90, margin=(7, 4, 7, 10)
    )
    change = button("Flip it", lambda: actions.touch_variable(lab, variable.value), **_OUTLINED)
    solve = button("Find a solution", partial(actions.find_solution, lab), **_OUTLINED)
    modes = _modes(tab)

    def follow() -> None:
        dynamics = settings.value("dynamics")
        for widget in stepping:
            widget.disabled = dynamics == "flip"
        for widget in (variable, change, solve):
            widget.disabled = dynamics == "population"
        change.label = "Pin or free it" if dynamics in WITH_PINS else "Flip it"
        if (scene := lab.snapshot("scene")) and len(variable.options) != (N := scene.graph.N):
            variable.param.update(
                options={f"x{i + 1}": i for i in range(N)}, value=min(variable.value, N - 1)
            )

    tab.listen(["dynamics", "scene"], follow)
    graph = tab.add(FactorGraph, partial(actions.touch_variable, lab))
    return [
        toolbar(modes, *stepping, *(_box(tab, f"small_{key}", f"{key} here", 72) for key in "KLN")),
        tab.add(StepSentence),
        cells("max(360px, min(100vh - 250px, 70vw))", (graph, 400)),
        toolbar(variable, change, solve),
    ]


def exact(tab: Tab) -> list[Any]:
    lab = tab.lab
    slider = mui.IntSlider(
        label="M: constraints",
        size="small",
        show_value=False,
        width=250,
        margin=(0, 14),
        css_classes=["slider-M"],
    )

    def set_range() -> None:
        M = tab.settings.value("exact_M")
        first, last = actions.constraint_range(lab) or (M, M)
        slider.param.update(start=min(first, M), end=max(last, M, first + 1))

    tab.listen(["growth", "exact_M"], set_range)
    play = tab.add(
        Player, partial(actions.add_constraints, lab), partial(actions.rewind_constraints, lab), 450
    )
    sizes = [_box(tab, f"exact_{key}", f"{key} here", 72) for key in "KN"]
    return [
        toolbar(
            tab.tie(slider, "exact_M"),
            _box(tab, "exact_M", "M", 68),
            play,
            *sizes,
            _box(tab, "cluster", "Cluster", 76),
        ),
        text_pane(object=exact_caveat(), css_classes=["caveat"]),
        cells("clamp(250px, 54vh - 100px, 40vw)", (tab.add(ClusterMap), 420), (tab.add(FrozenChart), 420)),
        cells(
            "clamp(200px, 46vh - 90px, 34vw)", (tab.add(GrowthChart), 420), (tab.add(ExactProfileChart), 420)
        ),
    ]

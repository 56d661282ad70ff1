"""K, L, m, N_p and the algorithm; everything else folds away."""

from collections.abc import Callable
from typing import Any

import panel as pn
import panel_material_ui as mui

from bicolor.experiment import PLANTED
from bicolor.inputs import InputError
from bicolor.landscape.point import LOWEST_STABLE_M
from bicolor.solvers.registry import ALGORITHMS

from ..state.lab import Lab
from ..state.settings import METHOD_TITLES, NUMBERS
from ..views.view import text_pane
from ..widgets.controls import WIDE, Controls, button
from ..widgets.curve_buttons import curve_buttons
from .status import Status


class Sidebar(Controls):
    def __init__(self, lab: Lab, start_tour: Callable[[], None], show_figures: Callable[[], None]) -> None:
        super().__init__(lab)
        K = NUMBERS["K"]
        self._sliders = {
            "K": self._slider(mui.IntSlider, "K", "constraint size", start=K.low, end=K.high),
            "L": self._slider(mui.IntSlider, "L", "variable degree"),
            "m": self._slider(mui.FloatSlider, "m", "selects cluster size", step=0.05),
        }
        self.listen(["K", "L", "m"], self._set_ranges)
        rows = [
            pn.Row(self.tie(slider, key), self.number(key, key, **_BESIDE), sizing_mode="stretch_width")
            for key, slider in self._sliders.items()
        ]
        self._tuning, self._tuning_controls = pn.Column(sizing_mode="stretch_width"), Controls(lab)
        self._size = text_pane(
            margin=(0, 12), styles={"opacity": "0.75", "font-size": "0.9em"}, css_classes=["size"]
        )
        self.advanced = mui.Accordion(
            ("Advanced", self._advanced()), disable_gutters=True, elevation=0, title_variant="body2", **WIDE
        )
        self.listen(["algorithm"], self._show_tuning)
        self.listen(["tick"], self._show_size)
        self.listen(["present"], lambda: self.advanced.param.update(visible=not self.settings.present))
        status = Status(lab)
        quiet = {"variant": "text", "size": "small", "sizing_mode": "stretch_width"}
        self.panel = pn.Column(
            pn.Row(
                button("Take the tour", start_tour, icon="school", margin=(6, 2, 4, 8), **quiet),
                button("Paper's figures", show_figures, icon="article", margin=(6, 8, 4, 2), **quiet),
                sizing_mode="stretch_width",
            ),
            *rows,
            curve_buttons(lab),
            self.number("Np", "Nₚ: population size"),
            self.select("algorithm", "Algorithm", {name: a.title for name, a in ALGORITHMS.items()}),
            button("Find solutions", self._find, **WIDE),
            self._size,
            status.panel,
            self.advanced,
            sizing_mode="stretch_width",
        )

    def _find(self) -> None:
        if self.settings.view not in ("explore", "algorithms", "data"):
            self.settings.assign("view", "explore")  # where the search can be seen
        self.lab.notify("")
        self.lab.find([self.settings.algorithm])

    def _slider(self, kind: Any, key: str, meaning: str, **options: Any) -> Any:
        options |= {
            "description": NUMBERS[key].meaning,
            "size": "small",
            "show_value": False,
            "css_classes": [f"slider-{key}"],
        }
        slider = kind(label=f"{key}: {meaning}", sizing_mode="stretch_width", margin=(4, 6, 0, 14), **options)
        slider._debounce = 5  # Panel waits 50 ms on each move; the lab merges bursts of them itself
        return slider

    def _set_ranges(self) -> None:
        low, high = self.settings.degree_range()
        self._sliders["L"].param.update(start=low, end=high)
        m = self.settings.m
        self._sliders["m"].param.update(start=min(LOWEST_STABLE_M, m), end=max(3, self.settings.K - 3, m))

    def _advanced(self) -> pn.Column:
        return pn.Column(
            self.number("N", "N: variables (empty: automatic)"),
            self.number("seed", "Seed"),
            self.number("time_limit", "Time limit of a search, in seconds"),
            self._tuning,
            self.select("method", "Σ(s) by", METHOD_TITLES),
            self.select(
                "sampler", "Population sampler", {"efficient": "Efficient", "paper": "Paper's accept/reject"}
            ),
            self.number("link_Np", "Nₚ per link, on one hypergraph"),
            self.number("d", "Also give s(d) at this d"),
            button("Plant a solution", lambda: self.lab.find([PLANTED]), variant="outlined", **WIDE),
            button("Clear solutions", lambda: self.lab.set_outcomes([]), variant="outlined", **WIDE),
            sizing_mode="stretch_width",
            margin=(0, -16),
        )

    def _show_tuning(self) -> None:
        self._tuning_controls.close()
        algorithm = ALGORITHMS[self.settings.algorithm]
        self._tuning.objects = [
            self._tuning_controls.number(f"{algorithm.name}.{p.name}", f"{algorithm.name}: {p.name}")
            for p in algorithm.parameters
        ]

    def _show_size(self) -> None:
        self._size.visible = self.settings.view != "data"
        try:
            N, note = self.settings.size(ALGORITHMS[self.settings.algorithm].quick_links)
            self._size.object = note or f"N = {N}"
        except InputError as error:
            self._size.object = str(error)


_BESIDE = {"sizing_mode": None, "width": 68, "margin": (12, 10, 0, 6), "description": ""}

"""Play: sweep L through the transitions."""

from typing import Any

import numpy as np
import panel as pn

from bicolor.theory.closed_forms import satisfiability_threshold

from .controls import button
from .lab import Lab
from .views.phase_diagram import stretched, unstretched

_FRAMES, _PERIOD = 36, 450  # milliseconds


class Player:
    def __init__(self, lab: Lab) -> None:
        self.lab, self.settings = lab, lab.settings
        self._document: Any = pn.state.curdoc
        self._timer: Any = None
        look = {"variant": "outlined", "size": "small", "sizing_mode": "stretch_width"}
        self._play = button("Play L", self._toggle, icon="play_arrow", margin=(8, 4, 4, 10), **look)
        self._pin = button("Pin curve", self._toggle_pin, icon="push_pin", margin=(8, 10, 4, 4), **look)
        self.panel = pn.Row(self._play, self._pin, sizing_mode="stretch_width")
        lab.listen(
            ["pin"], lambda: self._pin.param.update(label="Unpin" if self.settings.pin else "Pin curve")
        )
        lab.listen(["K", "step"], self._halt)

    def _frames(self) -> list[int]:
        """Even steps along the phase diagram's axis, so that the narrow phases get their share."""
        end, low = satisfiability_threshold(self.settings.K), self.settings.degree_range()[0]
        places = np.linspace(stretched(low / end), stretched(1.02), _FRAMES)
        return sorted({*(round(unstretched(x) * end) for x in places), int(end) + 1})

    def _toggle(self) -> None:
        if self._timer:
            self._halt()
            return
        if self._frames()[-1] <= self.settings.L:
            self.settings.assign("L", self._frames()[0])
        self._timer = self._document.add_periodic_callback(self._advance, _PERIOD)
        self._play.param.update(label="Pause", icon="pause")

    def _halt(self) -> None:
        if self._timer:
            self._document.remove_periodic_callback(self._timer)
            self._timer = None
            self._play.param.update(label="Play L", icon="play_arrow")

    def _advance(self) -> None:
        if not self.lab.state("curve").done:
            return
        if later := [L for L in self._frames() if L > self.settings.L]:
            self.settings.assign("L", later[0])
        else:
            self._halt()

    def _toggle_pin(self) -> None:
        self.settings.assign("pin", () if self.settings.pin else (self.settings.K, self.settings.L))

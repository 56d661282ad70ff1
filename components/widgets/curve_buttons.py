"""Play L, which sweeps through the transitions, and Pin curve."""

import numpy as np
import panel as pn

from bicolor.theory.closed_forms import satisfiability_threshold

from ..state.lab import Lab
from ..views.phase_diagram import stretched, unstretched
from ..views.player import Player
from .controls import button

_FRAMES = 36


def curve_buttons(lab: Lab) -> pn.Row:
    settings = lab.settings

    def frames() -> list[int]:
        """Even steps along the phase diagram's axis, so that the narrow phases get their share."""
        end, low = satisfiability_threshold(settings.K), settings.degree_range()[0]
        places = np.linspace(stretched(low / end), stretched(1.02), _FRAMES)
        return sorted({*(round(unstretched(x) * end) for x in places), int(end) + 1})

    def rewind() -> None:
        if frames()[-1] <= settings.L:
            settings.assign("L", frames()[0])

    def advance() -> bool:
        later = [L for L in frames() if L > settings.L]
        if later and lab.state("curve").done:
            settings.assign("L", later[0])
        return bool(later)

    def toggle_pin() -> None:
        settings.assign("pin", () if settings.pin else (settings.K, settings.L))

    look = {"variant": "outlined", "size": "small", "sizing_mode": "stretch_width"}
    player = Player(lab, advance, rewind, 450, "Play L", ("K", "step"), margin=(8, 4, 4, 10), **look)
    player.open()
    pin = button("Pin curve", toggle_pin, margin=(8, 10, 4, 4), **look)
    lab.listen(["pin"], lambda: pin.param.update(label="Unpin" if settings.pin else "Pin curve"))
    return pn.Row(player.panel, pin, sizing_mode="stretch_width")

"""What is running, with a Stop button."""

import itertools

import panel as pn

from bicolor.numerics.jit import is_compiling

from ..state.lab import RUNS_AT_A_TIME, Lab
from ..views.view import text_pane
from ..widgets.controls import button
from ..widgets.style import CURVE

_TITLES = {
    "curve": "Σ(s)",
    "diagram": "thresholds",
    "atlas": "map",
    "distance": "s at d",
    "own curve": "your Σ(s)",
    "file": "the file",
    **dict.fromkeys(("scene", "census", "growth"), "the small instance"),
}


def _counted(count: int, noun: str, ending: str) -> str:
    return f"{count} {noun}{ending if count != 1 else ''}"


class Status:
    def __init__(self, lab: Lab) -> None:
        self.lab, self._halted = lab, False
        self._others, self._ticks = 0, itertools.count()
        self._text = text_pane(
            margin=(0, 4), align="center", css_classes=["status"], styles={"font-size": "0.9em"}
        )
        self._bar = text_pane(margin=(0, 4), height=4)
        self._button = button("Stop", self._press, variant="text", size="small", margin=0, align="center")
        self.panel = pn.Column(
            pn.Row(self._text, self._button, sizing_mode="stretch_width", min_height=40),
            self._bar,
            sizing_mode="stretch_width",
            margin=(4, 8),
        )
        lab.listen(["tick"], self.draw)

    def draw(self) -> None:
        lab = self.lab
        if (
            next(self._ticks) % 8 == 0 or not self._others
        ):  # in a class it changes too fast to read, or to send
            self._others = lab.others_at_work()
        active = {name: state for name, state in lab.states.items() if not state.done}
        parts = list(dict.fromkeys(title for name, title in _TITLES.items() if name in active))
        if active.keys() & {"sampled", "sampled point"}:
            parts.append("population")
        if searches := min(len(lab.waiting), RUNS_AT_A_TIME):
            queued = len(lab.waiting) - searches
            parts.append(_counted(searches, "search", "es") + (f" ({queued} more queued)" if queued else ""))
        self._halted = not active and any(state.stopped for state in lab.states.values())
        if active and is_compiling():
            text = "Compiling the kernels, on the first start only…"
        elif active:
            text = f"Computing {', '.join(parts)}".strip() + "…"
            if place := min(filter(None, (state.queue_place for state in active.values())), default=0):
                text += f" Waiting for memory: number {place} in the queue."
            elif self._others:
                text += f" Taking turns with {_counted(self._others, 'other page', 's')}."
        else:
            text = "Stopped." if self._halted else "Up to date." if lab.states else "Starting…"
        self._text.object = text
        self._button.param.update(
            label="Resume" if self._halted else "Stop", disabled=not (active or self._halted)
        )
        shares = [getattr(state.snapshot, "progress", None) for state in active.values()]
        known = [share for share in shares if share is not None]
        share = max(min(known), 0.03) if known else 0.5 if active else 0
        fill = f"linear-gradient(90deg, {CURVE} {share:.0%}, #8883 0)"
        self._bar.object = f'<div style="height: 4px; background: {fill}"></div>'

    def _press(self) -> None:
        (self.lab.resume if self._halted else self.lab.stop)()

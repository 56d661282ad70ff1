"""The table of solutions, and its summary by algorithm."""

from typing import Any

import pandas as pd
import panel as pn

from bicolor.experiment import Outcome, summarise

from ..state.lab import Lab
from .html_table import html_table
from .view import View, text_pane

_COLUMNS = ("K", "L", "N", "algorithm", "seed", "seconds", "s*", "summed s", "whitening", "result")


def _fixed(value: float | None, digits: int = 4) -> str:
    return "–" if value is None else f"{value:.{digits}f}"


def _row(outcome: Outcome) -> tuple[Any, ...]:
    trial, attempt, analysis = outcome.trial, outcome.attempt, outcome.analysis
    start = (
        str(trial.K or "own"),
        str(trial.L or "own"),
        str(trial.N),
        trial.algorithm,
        str(trial.seed),
        _fixed(attempt.seconds, 2),
    )
    if not (analysis and analysis.profile and analysis.whitening):
        return (*start, "–", "–", "–", f"{attempt.violated} violated: {attempt.failure}")
    profile, whitening = analysis.profile, analysis.whitening
    frozen = whitening.frozen_variables
    status = f"frozen ({frozen} variables)" if frozen else f"unfrozen ({whitening.rounds} rounds)"
    bound = "" if profile.reached_maximum or profile.s_star is None else "≥ "
    return (
        *start,
        bound + _fixed(profile.s_star),
        bound + _fixed(profile.s_summed),
        status,
        "solved and verified",
    )


class SolutionTable(View):
    topics = ("outcomes",)

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self._listed: list[Outcome] = []
        self.panel = pn.widgets.Tabulator(
            pd.DataFrame(columns=_COLUMNS),
            disabled=True,
            show_index=False,
            layout="fit_data_stretch",
            sizing_mode="stretch_width",
            max_height=360,
            margin=(8, 8),
            css_classes=["solutions"],
            configuration={"placeholder": "No solutions yet: press “Find solutions”."},
        )
        self.panel.on_click(lambda event: lab.select(self._listed[event.row]))

    def draw(self) -> None:
        listed = self.lab.outcomes[::-1]
        if list(map(id, listed)) != list(map(id, self._listed)):
            self._listed = listed
            self.panel.value = pd.DataFrame(map(_row, listed), columns=_COLUMNS)


class SummaryTable(View):
    topics = ("outcomes",)

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.panel = text_pane(css_classes=["summary"])

    def draw(self) -> None:
        rows = [
            (
                s.algorithm,
                f"{s.solved} of {s.runs}",
                _fixed(s.s_mean),
                _fixed(s.s_spread),
                s.frozen,
                f"{s.seconds:.2f}",
            )
            for s in summarise(self.lab.outcomes_here())
        ]
        header = ("algorithm", "solved", "mean s*", "spread", "frozen", "median seconds")
        empty = "Searching…" if self.lab.waiting else "Choose algorithms, and press “Compare algorithms”."
        self.panel.object = html_table(header, rows) if rows else empty

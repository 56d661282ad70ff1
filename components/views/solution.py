"""The three pictures of one run: its search, its s(d), and its whitening."""

import itertools
import math
from typing import Any

from bicolor.clusters.profile import Profile
from bicolor.experiment import PLANTED, UPLOADED, Outcome

from ..state.lab import Lab
from ..widgets import style
from .chart import Chart, padded


class _RunChart(Chart):
    topics = ("trials", "outcomes", "selected", "distance", "L")

    def draw(self) -> None:
        if (outcome := self.lab.featured()) is None or not self.draw_run(outcome):
            self.clear()
            self.caption(self.name, self._why_empty(outcome))

    def draw_run(self, outcome: Outcome) -> bool:
        """Returns whether there was anything to draw."""
        raise NotImplementedError

    def _why_empty(self, outcome: Outcome | None) -> str:
        if self.settings.view != "data" and not self.settings.satisfiable():
            return "Above the threshold there is no solution to find. Lower L."
        if outcome is None:
            return (
                self.waiting(next(iter(self.lab.waiting))) if self.lab.waiting else "Press “Find solutions”."
            )
        if outcome.attempt.failure:
            return "No solution was found. Try a smaller L, or another algorithm."
        return "Waiting for a solution…"


class SearchChart(_RunChart):
    name = "Search"

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "sweeps", "violated constraints")
        self.layer("violated", "line", extra=("violated",), line_color=style.RED, line_width=2)
        self.layer("end", "scatter", color=style.RED, size=8)
        # A logarithmic axis that has room for zero.
        ticks = {_height(count): f"{count:,}" for count in (0, *(10**power for power in range(8)))}
        self.figure.yaxis[0].update(ticker=list(ticks), major_label_overrides=ticks)
        self.figure.xaxis.ticker.desired_num_ticks = 4

    def table(self) -> list[dict[str, Any]]:
        outcome = self.lab.featured()
        return [{"sweeps": sweeps, "violated": count} for sweeps, count in (outcome.trace if outcome else ())]

    def draw_run(self, outcome: Outcome) -> bool:
        attempt, trial = outcome.attempt, outcome.trial
        if trial.algorithm in (PLANTED, UPLOADED):
            self.clear()
            given = (
                "the hypergraph was built around this solution"
                if trial.graph is None
                else "you brought this one"
            )
            self.caption(f"{trial.algorithm}, N = {trial.N}", f"No search: {attempt.failure or given}.")
            return True
        rows = [(sweeps, _height(count), count) for sweeps, count in outcome.trace]
        self.fill("violated", rows)
        self.fill("end", (row[:2] for row in rows[-1:]))
        self.fit(trial, padded([0, 10, attempt.sweeps], 0.02), padded([0, 1, *(row[1] for row in rows)]))
        if attempt.solved or attempt.failure:
            status = (
                f"solved in {attempt.seconds:.2g} s" if attempt.solved else f"failed, best {attempt.violated}"
            )
        else:
            status = attempt.stage
        self.caption(
            f"{trial.algorithm}, N = {trial.N}: {status}", attempt.failure[:1].upper() + attempt.failure[1:]
        )
        return True


def _height(count: int) -> float:
    return math.log10(count) + 0.5 if count else 0.0


class ProfileChart(_RunChart):
    name = "Entropy against distance"
    guides = ("line", "extrapolation")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, r"$$\text{distance } d$$", "$$s(d)$$", "bottom_right")
        self.layer("others", "multi_line", extra=("colour",), line_color="colour", line_alpha=0.6)
        self.layer("line", "line", line_color=style.CURVE, line_width=2)
        self.layer("points", "scatter", extra=("multiplier",), color=style.CURVE, size=5)
        self.layer("extrapolation", "line", line_color=style.CURVE, line_dash="dotted", line_width=2)
        self.layer(
            "last", "scatter", "BP's last fixed point", marker="x", color=style.RED, size=11, line_width=2
        )
        self.layer("top", "scatter", "extrapolated maximum", line_color=style.CURVE, fill_color=None, size=8)
        self.layer("asked", "scatter", "at the given d", marker="diamond", color=style.GREEN, size=13)
        self.hover(("points", "top", "asked"), [("d", "@x{0.00000}"), ("s", "@y{0.00000}")])
        self.figure.xaxis.ticker.desired_num_ticks = 4

    def draw_run(self, outcome: Outcome) -> bool:
        profile = (outcome.analysis and outcome.analysis.profile) or Profile(outcome.trial.N)
        others = [
            (
                [p.d for p in found.points],
                [p.s for p in found.points],
                style.ALGORITHM_LOOKS[o.trial.algorithm][0],
            )
            for o in self.lab.outcomes_here()
            if o is not outcome and o.analysis and (found := o.analysis.profile)
        ]
        if not (outcome.analysis or others):  # the others stay while this run searches, or if it fails
            return False
        points = [(p.d, p.s) for p in profile.points]
        top = [(p.d, p.s) for p in [profile.extrapolated] if p and profile.ending]
        asked = [(p.d, p.s) for p in [self.lab.snapshot("distance")] if p]
        self.fill("others", others)
        self.fill("line", points)
        self.fill("points", ((p.d, p.s, p.x) for p in profile.points))
        self.fill("extrapolation", points[-1:] + top if top else [])
        self.fill("top", top)
        self.fill("last", points[-1:] if profile.ending.startswith("BP") else [])
        self.fill("asked", asked)
        shown = [
            (0.0, 0.0),
            *points,
            *top,
            *asked,
            *(p for d, s, _ in others for p in zip(d, s, strict=True)),
        ]
        self.fit(outcome.trial, padded((d for d, _ in shown), 0), padded((s for _, s in shown), 0, 0.12))
        title = "s(d)"
        if profile.ending and profile.s_star is not None:
            title += f": s* {'=' if profile.reached_maximum else '≥'} {profile.s_star:.4f}"
        if self.lab.state("distance").done:
            title += f", s({self.settings.d:g}) " + (f"= {asked[0][1]:.4f}" if asked else "does not converge")
        self.caption(title, "" if points else profile.ending)
        return True


class WhiteningChart(_RunChart):
    name = "Whitening"

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab, "round", "fraction whitened")
        self.layer("each round", "quad", "in this round", fill_color=style.SKY, line_color=None)
        self.layer("so far", "line", "so far", line_color=style.CURVE, line_width=2)
        self.figure.xaxis.ticker.min_interval = 1

    def draw_run(self, outcome: Outcome) -> bool:
        whitening = outcome.analysis and outcome.analysis.whitening
        if not whitening:
            return False
        fractions = whitening.fractions.tolist()
        self.fill("each round", ((n - 0.4, n + 0.4, 0, share) for n, share in enumerate(fractions, 1)))
        self.fill("so far", enumerate(itertools.accumulate([0.0, *fractions])))
        self.fit(outcome.trial, (0, whitening.rounds + 1), (0, 1.04))
        if frozen := whitening.frozen_variables:
            self.caption(f"Frozen: {frozen / len(whitening.round_of):.1%} never whiten")
        else:
            self.caption(f"Unfrozen: all white in {whitening.rounds} rounds")
        return True

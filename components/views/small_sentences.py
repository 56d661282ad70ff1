"""The words that go with the pictures of small instances."""

from bicolor.clusters.growth import MOST_SOLUTIONS, VERTICES

from ..state.lab import Lab
from ..widgets import style
from .factor_graph import shown_step
from .view import View, text_pane

_CYCLE = "A click pins a variable to 0, then to 1, then frees it."
_READING = {
    "flip": "Circles are variables, of colour 0 or 1. A square is a constraint, and needs both colours. "
    "Click a circle to flip it.",
    "wp": f"On a link, +1 says “colour 1”, −1 says “colour 0”, and 0 leaves the choice open. {_CYCLE}",
    "bp": f"Each number is a chance of colour 1: a message on a link, a belief in a circle. {_CYCLE}",
    "whitening": "An arrow marks a constraint that holds a variable alone in its colour. A variable that "
    "nothing holds turns white (∗), which releases all its constraints.",
    "population": "Each bead is a field r = μ(0) from a variable to a constraint: blue for r = 1, orange "
    "for r = 0, pale between. The sidebar's m weighs the new fields.",
}


def _two_parts(main: str, aside: str) -> str:
    return f'{main}<div style="opacity: 0.75; font-size: 0.92em">{aside}</div>'


class StepSentence(View):
    topics = ("scene", "small_step")

    def __init__(self, lab: Lab) -> None:
        super().__init__(lab)
        self.panel = text_pane(css_classes=["step-sentence"], styles={"min-height": "4.3em"})

    def draw(self) -> None:
        if self.lab.state("scene").error:
            self.panel.object = ""
        elif scene := self.lab.snapshot("scene"):
            now, aside = shown_step(self.lab, scene), _READING[scene.dynamics]
            if (asked := self.settings.value("small_N")) != scene.graph.N:
                aside += f" N moves from {asked} to {scene.graph.N}, since N·L must be a multiple of K."
            count = f"<b>Step {now} of {len(scene.steps) - 1}.</b> " if len(scene.steps) > 1 else ""
            sentence = style.marked_up(scene.steps[now].sentence).replace("w_max", "w<sub>max</sub>")
            self.panel.object = _two_parts(count + sentence, aside)


def exact_caveat() -> str:
    return _two_parts(
        "<b>Small instances only hint at the large-N picture:</b> no transition is sharp, "
        "and BP's s(d) is a large-N formula.",
        "A tile is a cluster under single flips: its area counts solutions, and darker is more frozen. "
        f"Limits: N ≤ {VERTICES.high:g}, {MOST_SOLUTIONS:,} solutions.",
    )

"""The guided tour and the paper's figures. Each is settings, as in a link, and some runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from bicolor.experiment import PLANTED

from ..state.lab import Lab


@dataclass(frozen=True)
class Lesson:
    title: str
    settings: Mapping[str, Any]
    text: str = ""
    runs: tuple[str, ...] = ()  # algorithms to run once each
    full: Mapping[str, Any] = field(default_factory=dict)  # what the paper's own size changes
    waits: tuple[str, str] = ("a second", "")  # quick and full, on two cores

    def show(self, lab: Lab, full: bool = False, **extra: Any) -> None:
        kept = {"present": lab.settings.present}
        problems = lab.settings.load(
            {**kept, **self.settings, **(self.full if full else {}), **extra}, reset=True
        )
        lab.notify(" ".join(problems))
        lab.begin(self.runs)


_CURVE = {"method": "quadrature"}

TOUR = (
    Lesson(
        "The problem",
        {"view": "touch"},
        "Give every circle one of two colours, so that no square sees one colour only. Each square "
        "joins K circles, "
        "and each circle L squares. Click circles to flip them: with a larger L it soon gets hard.",
    ),
    Lesson(
        "One cluster",
        _CURVE | {"L": 70, "N": 3000},
        "With few constraints there are about e^(N·s) solutions, and small changes lead from almost "
        "any to any "
        "other. They form one giant cluster, the hexagon on the right. The search below ends at once.",
        ("auto",),
    ),
    Lesson(
        "Shattering at L_d",
        _CURVE | {"L": 116, "N": 3000},
        "Past L_d the giant cluster breaks into islands that lie far apart. The curve counts them: there are "
        "e^(N·Σ) clusters of e^(N·s) solutions each. Small ones, on the left, are far more numerous "
        "than large ones.",
        ("auto",),
    ),
    Lesson(
        "What m selects",
        _CURVE | {"view": "theory", "L": 116, "m": 0},
        "Drag m, and watch the ring move to where the curve has slope −m. At m = 0 every cluster "
        "counts alike, and "
        "the most numerous win. At m = 1 each counts by its size, which picks those that hold most "
        "solutions.",
    ),
    Lesson(
        "Rigidity and freezing",
        _CURVE | {"L": 121, "N": 3000},
        "Filled marks are frozen clusters, in which most variables can never change. Past L_r they hold most "
        "solutions, such as the planted one below, whose whitening stalls. Past L_f, at L = 127, no "
        "other kind is left.",
        (PLANTED,),
    ),
    Lesson(
        "Condensation, and the end at L_s",
        _CURVE | {"L": 129, "pin": "6,125"},
        "Each new constraint lowers the curve; the grey one is L = 125. Past L_c the m = 1 point has "
        "sunk below "
        "zero, and a few clusters hold almost everything. Raise L by one: at L_s the last solution goes.",
    ),
    Lesson(
        "Algorithms in the landscape",
        _CURVE
        | {
            "view": "algorithms",
            "K": 4,
            "L": 19,
            "N": 3000,
            "compare": "bpr,bpr-tuned,spd",
            "compared": True,
        },
        "Each new mark is a solution, placed at the size of its own cluster, which is the top of its s(d). "
        "Each algorithm has its own kind of cluster, and all of them lie among the hollow, unfrozen ones.",
    ),
    Lesson(
        "The surprise beyond L_r",
        _CURVE | {"L": 121},
        "Here almost every solution is frozen, which was thought to defeat fast algorithms. Yet "
        "reinforcement finds one in seconds, and it whitens completely. It lands in the rare unfrozen "
        "clusters, just right of the last frozen one.",
        ("auto",),
    ),
)

_FOUR = {"K": 4, "L": 19}
_COMPARED = _CURVE | {"view": "algorithms", "compared": True}

FIGURES = {
    "1": Lesson("Figure 1: a regular factor graph", {"view": "touch"}),
    "2": Lesson(
        "Figure 2: a population on each link", {"view": "touch", "dynamics": "population", "small_step": 1}
    ),
    "3a": Lesson(
        "Figure 3, top: Σ(s) at K = 4, L = 18 and 19",
        _FOUR | {"view": "theory", "pin": "4,18"},
        full={"Np": 100_000},
        waits=("15 s", "1 min"),
    ),
    "3b": Lesson("Figure 3, bottom: Σ(s) at (6,121)", {"view": "theory"}, waits=("15 s", "")),
    "4": Lesson(
        "Figure 4: one hypergraph against one link",
        _FOUR | {"view": "theory", "method": "single-graph", "N": 500},
        full={"N": 10_000},
        waits=("10 s", "3 min"),
    ),
    "5": Lesson("Figure 5: the case π = 0", _CURVE | {"view": "theory", "overlays": "pi0"}),
    "6": Lesson("Figure 6: interpolation in m", _CURVE | {"view": "theory", "overlays": "interpolation"}),
    "7": Lesson("Figure 7: warning propagation", {"view": "touch", "dynamics": "wp", "small_step": 7}),
    "8a": Lesson(
        "Figure 8, top: s(d) at (4,19)", _COMPARED | _FOUR | {"compare": "bpr", "runs": 4}, waits=("5 s", "")
    ),
    "8b": Lesson(
        "Figure 8, bottom: s(d) at (6,121)", _COMPARED | {"compare": "auto", "runs": 3}, waits=("10 s", "")
    ),
    "9": Lesson(
        "Figure 9: FSA, SA and reinforcement",
        _COMPARED | _FOUR | {"compare": "bpr,sa,fsa", "N": 500, "runs": 3},
        full={"N": 10_000, "runs": 20, "time_limit": 900},
        waits=("30 s", "90 min"),
    ),
    "10": Lesson(
        "Figure 10: reinforcement beyond rigidity",
        _COMPARED | {"compare": "bpr-tuned", "runs": 4},
        full={"runs": 20},
        waits=("10 s", "1 min"),
    ),
    "tables": Lesson("Tables I and II: the thresholds", {"view": "tables"}, waits=("5 s", "")),
}

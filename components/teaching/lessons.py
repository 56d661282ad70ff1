"""The guided tour and the paper's figures. Each is settings, as in a link, and some runs."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from bicolor.experiment import PLANTED


@dataclass(frozen=True)
class Lesson:
    title: str
    settings: Mapping[str, Any]
    text: str = ""
    number: int = 0  # a step's name in links, which stays when the tour is reordered
    slide: tuple[str, ...] = ("Complexity", "Solution space")  # what it shows when presenting
    controls: tuple[str, ...] = ("L", "phase", "play")  # likewise
    runs: tuple[str, ...] = ()  # algorithms to run once each
    about_runs: str = ""  # said only where there is a server to run them
    full: Mapping[str, Any] = field(default_factory=dict)  # what the paper's own size changes
    waits: tuple[str, str] = ("a second", "")  # quick and full, on two cores


_CURVE = {"method": "quadrature"}

TOUR = (
    Lesson(
        "The problem",
        {"view": "small"},
        "Give every circle one of two colours, so that no square sees one colour only. Each square joins "
        "K circles, and each circle L squares. Click circles to flip them: a larger L soon makes it hard.",
        number=1,
        slide=("Factor graph",),
        controls=("small_L",),
    ),
    Lesson(
        "One cluster",
        _CURVE | {"L": 75, "N": 3000},
        "With few constraints there are about e^{N·s} solutions, and small changes lead from almost any to "
        "any other. They form one giant cluster: the one big blob.",
        number=2,
        runs=("auto",),
        about_runs="A search ends at once.",
    ),
    Lesson(
        "Shattering at L_d",
        _CURVE | {"L": 116, "N": 3000},
        "Past L_d the giant cluster breaks into islands that lie far apart. The curve counts them: there are "
        "e^{N·Σ} clusters of e^{N·s} solutions each. Small ones far outnumber large ones.",
        number=3,
        runs=("auto",),
    ),
    Lesson(
        "What m selects",
        _CURVE | {"L": 116, "m": 0},
        "Drag m: the ring moves to where the curve has slope −m, and the blobs of that size light up. m = 0 "
        "picks the most numerous clusters. m = 1 picks the dominant ones, which hold most solutions.",
        number=4,
        controls=("m", "L"),
    ),
    Lesson(
        "Rigidity and freezing",
        _CURVE | {"L": 121, "N": 3000},
        "Filled marks are frozen clusters, in which most variables can never change. Past L_r they hold most "
        "solutions. Raise L past L_f, and no other kind is left.",
        number=5,
        slide=("Complexity", "Search", "Whitening"),  # the search gives way to its solution
        runs=(PLANTED,),
        about_runs="A planted solution lies in one: its whitening stalls.",
    ),
    Lesson(
        "Condensation, and the end at L_s",
        _CURVE | {"L": 129, "pin": "6,125"},
        "Each new constraint lowers the curve. Past L_c the m = 1 point has sunk below zero, and a few "
        "clusters hold almost everything. Raise L by one: at L_s the last solution goes.",
        number=6,
    ),
    Lesson(
        "From the sketch to real clusters",
        {"view": "exact"},
        "The blobs were a schematic. These tiles are real: every solution of one small instance, grouped "
        "into its clusters. Press Play to add constraints, and watch them split, freeze and vanish.",
        number=9,
        slide=("Clusters", "Frozen variables"),
        controls=("M", "play M"),
    ),
    Lesson(
        "Where the theory holds",
        _CURVE | {"view": "theory", "K": 4, "L": 19},
        "The paper leaves open whether its solution is stable. Where a growth factor exceeds 1 it is not, "
        "and the curve glows: there it is only approximate. Raise K, and the glow retreats.",
        number=10,
        slide=("Complexity", "Stability against m"),
        controls=("K", "L"),
    ),
    Lesson(
        "Algorithms in the landscape",
        _CURVE
        | {"view": "algorithms", "K": 4, "L": 19, "N": 3000, "compare": "bpr,bpr-tuned,spd", "compared": 1},
        "Each new mark is a solution, placed at the size s* of its own cluster. Each algorithm has its own "
        "usual size, and all of them land among the hollow, unfrozen clusters.",
        number=7,
        slide=("Complexity", "Summary"),
        controls=("L", "Compare"),
    ),
    Lesson(
        "The surprise beyond L_r",
        _CURVE | {"L": 121},
        number=8,
        slide=("Complexity", "Search", "Whitening"),  # the search gives way to its solution
        controls=("L", "phase", "Find a solution"),
        runs=("auto",),
        about_runs="Here almost every solution is frozen, which was thought to defeat fast algorithms. Yet "
        "reinforcement finds one in seconds, and it whitens completely: it lands in a rare unfrozen cluster.",
    ),
    Lesson(
        "Where each algorithm stops",
        {"view": "frontier", "K": 5, "L": 47, "compared": 1},
        "The page now runs three algorithms at ever better chosen L, and marks where half of each one's runs "
        "succeed. All stop while solutions still exist. Give them more time, and see which of them gain.",
        number=11,
        slide=("Success against L", "Frontiers"),
        controls=("K", "budget"),
    ),
)

_FOUR = {"K": 4, "L": 19}
_COMPARED = _CURVE | {"view": "algorithms", "compared": 1}

FIGURES = (
    Lesson("Figure 1: a regular factor graph", {"view": "small"}),
    Lesson(
        "Figure 2: a population on each link", {"view": "small", "dynamics": "population", "small_step": 1}
    ),
    Lesson(
        "Figure 3, top: Σ(s) at K = 4, L = 18 and 19",
        _FOUR | {"view": "theory", "pin": "4,18"},
        full={"Np": 100_000},
        waits=("15 s", "1 min"),
    ),
    Lesson("Figure 3, bottom: Σ(s) at (6,121)", {"view": "theory"}, waits=("15 s", "")),
    Lesson(
        "Figure 4: one hypergraph against one link",
        _FOUR | {"view": "theory", "method": "single-graph", "N": 500},
        full={"N": 10_000},
        waits=("10 s", "3 min"),
    ),
    Lesson("Figure 5: the case π = 0", _CURVE | {"view": "theory", "overlays": "pi0"}),
    Lesson("Figure 6: interpolation in m", _CURVE | {"view": "theory", "overlays": "interpolation"}),
    Lesson("Figure 7: warning propagation", {"view": "small", "dynamics": "wp", "small_step": 7}),
    Lesson(
        "Figure 8, top: s(d) at (4,19)", _COMPARED | _FOUR | {"compare": "bpr", "runs": 4}, waits=("5 s", "")
    ),
    Lesson(
        "Figure 8, bottom: s(d) at (6,121)", _COMPARED | {"compare": "auto", "runs": 3}, waits=("10 s", "")
    ),
    Lesson(
        "Figure 9: FSA, SA and reinforcement",
        _COMPARED | _FOUR | {"compare": "bpr,sa,fsa", "N": 500, "runs": 3},
        full={"N": 10_000, "runs": 20, "time_limit": 900},
        waits=("30 s", "90 min"),
    ),
    Lesson(
        "Figure 10: reinforcement beyond rigidity",
        _COMPARED | {"compare": "bpr-tuned", "runs": 4},
        full={"runs": 20},
        waits=("10 s", "1 min"),
    ),
    Lesson("Tables I and II: the thresholds", {"view": "tables"}, waits=("5 s", "")),
)

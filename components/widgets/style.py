"""Colours and marks. The colours are Okabe and Ito's, which colour-blind readers can tell apart."""

import html
import itertools
import re

from bicolor.experiment import PLANTED, UPLOADED
from bicolor.landscape.phases import Phase
from bicolor.solvers.registry import ALGORITHMS
from bicolor.theory.thresholds import MEANINGS

BLUE, SKY, GREEN, ORANGE = "#0072B2", "#56B4E9", "#009E73", "#E69F00"
RED, PINK, YELLOW, GREY = "#D55E00", "#CC79A7", "#F0E442", "#8A8A8A"
CURVE = "#1A85C8"  # a blue that stands out on both the light and the dark page
INK = "#222222"  # charts swap it for a light one on the dark page
LIGHT_INK = "#E8E8E8"

PHASE_LOOKS = {
    Phase.ONE_CLUSTER: (GREEN, " "),
    Phase.CLUSTERED: (YELLOW, "."),
    Phase.RIGID: (SKY, " "),
    Phase.FROZEN: (BLUE, "/"),
    Phase.CONDENSED: (RED, "|"),
    Phase.UNSATISFIABLE: (GREY, "x"),
}

_MARKERS = ("star", "triangle", "inverted_triangle", "diamond", "hex", "plus", "square_pin", "triangle_pin")
ALGORITHM_LOOKS = dict(
    zip(
        [*ALGORITHMS, PLANTED, UPLOADED],
        zip(itertools.cycle((RED, GREEN, PINK, ORANGE, SKY)), itertools.cycle(_MARKERS)),
        strict=False,
    )
)


def tex(symbol: str) -> str:
    """A symbol such as L_d0 or m_f, typeset."""
    special = {"L_d0": "L_d^0", "L_s_rs": r"L_s^{\mathrm{RS}}"}
    return f"$${special.get(symbol, symbol)}$$"


GLOSSARY = {
    "K": "variables in each constraint",
    "L": "constraints on each variable",
    "N": "number of variables",
    "s": "entropy of a cluster: the logarithm of its size, over N",
    "Σ": "complexity: the logarithm of the number of clusters, over N",
    "m": "Parisi parameter: each cluster counts by its size to the power m",
    "m_f": "the last m whose clusters are frozen",
    "m_s": "the m at which Σ reaches zero",
    "π": "fraction of the cavity fields that are not frozen",
    "d": "fraction of the variables in which two colourings differ",
    "s*": "the top of s(d): the entropy of a solution's own cluster",
    "N_p": "cavity fields in a population",
    "N_m": "integer values of m in the interpolation",
    **MEANINGS,
}
_SYMBOL = re.compile(
    rf"(?<![\w;])({'|'.join(map(re.escape, sorted(GLOSSARY, key=len, reverse=True)))})(?![\w*])"
)
_SHAPES = {"L_d0": "L<sub>d</sub><sup>0</sup>", "L_s_rs": "L<sub>s</sub><sup>RS</sup>"}


def marked_up(text: str) -> str:
    """Plain text as HTML. Each symbol gets its subscript, and its meaning as a tooltip."""

    def symbol(match: re.Match[str]) -> str:
        shape = _SHAPES.get(match[1]) or re.sub(r"_(\w)", r"<sub>\1</sub>", match[1])
        look = "font-style: italic; text-decoration: none; cursor: help"
        return f'<abbr title="{html.escape(GLOSSARY[match[1]])}" style="{look}">{shape}</abbr>'

    return re.sub(r"e\^\((.*?)\)(?=[ .,])", r"e<sup>\1</sup>", _SYMBOL.sub(symbol, html.escape(text)))

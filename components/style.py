"""Colours and marks. The colours are Okabe and Ito's, which colour-blind readers can tell apart."""

import html
import itertools
import re

from bicolor.experiment import PLANTED
from bicolor.landscape.phases import Phase
from bicolor.solvers.registry import ALGORITHMS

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
        [*ALGORITHMS, PLANTED],
        zip(itertools.cycle((RED, GREEN, PINK, ORANGE, SKY)), itertools.cycle(_MARKERS)),
        strict=False,
    )
)


def tex(symbol: str) -> str:
    """A symbol such as L_d0 or m_f, typeset."""
    special = {"L_d0": "L_d^0", "L_s_rs": r"L_s^{\mathrm{RS}}"}
    return f"$${special.get(symbol, symbol)}$$"


def marked_up(text: str) -> str:
    """Plain text as HTML, with subscripts for symbols such as L_d."""
    text = html.escape(text).replace("L_d0", "L_d<sup>0</sup>").replace("L_s_rs", "L_s<sup>RS</sup>")
    return re.sub(r"\b([LmN])_([a-z])\b", r"<i>\1</i><sub>\2</sub>", text)

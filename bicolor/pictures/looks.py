"""Every colour of the page and its plots, and how each algorithm looks."""

import zlib

from bicolor.experiment import PLANTED, UPLOADED
from bicolor.solvers.registry import ALGORITHMS

from .picture import Look

# (light, dark). Marks use Okabe and Ito's hues, which colour-blind readers tell apart. The phases darken as
# L rises, so they keep their order in grey.
_COLOURS = {
    "page": ("#f4f5f7", "#12151a"),
    "card": ("#ffffff", "#1b2027"),
    "ink": ("#1d2430", "#e7eaef"),
    "muted": ("#586272", "#a3acba"),
    "rule": ("#dde1e7", "#343b46"),
    "grid": ("#eceef2", "#272d36"),
    "accent": ("#0b6aa8", "#62b6ee"),
    "on-accent": ("#ffffff", "#0d1620"),
    "wash": ("#e5f0f8", "#1f3242"),
    "curve": ("#0b6aa8", "#62b6ee"),
    "orange": ("#d98a00", "#f0ad2e"),
    "red": ("#c84c00", "#ff8447"),
    "green": ("#008a66", "#2fc69b"),
    "pink": ("#b85c96", "#e394c3"),
    "sky": ("#56b4e9", "#8fd0f5"),
    "grey": ("#8a919c", "#868f9c"),
    "on-fill": ("#10141a", "#10141a"),
    "one-cluster": ("#eef3e6", "#2c3830"),
    "clustered": ("#c8e0dc", "#335659"),
    "rigid": ("#94c0d6", "#42779a"),
    "frozen": ("#5b91bf", "#6aa3d3"),
    "condensed": ("#59508f", "#c3b8f0"),
    "no-solution": ("#d3d4d8", "#3b3e45"),
}
PALETTES = {
    theme: {name: pair[place] for name, pair in _COLOURS.items()}
    for place, theme in enumerate(("light", "dark"))
}

_LOOKS = {
    "auto": ("star", "green"),
    "bpr": ("triangle", "pink"),
    "bpr-tuned": ("inverted_triangle", "orange"),
    "bpd": ("diamond", "red"),
    "spd": ("hex", "sky"),
    "wp": ("plus", "green"),
    "sa": ("square_pin", "pink"),
    "fsa": ("triangle_pin", "orange"),
    "walksat": ("star", "red"),
    "exact": ("diamond", "sky"),
    PLANTED: ("triangle", "sky"),
    UPLOADED: ("inverted_triangle", "green"),
}
# No built-in algorithm has one of these shapes or colours, which show on both themes.
_OWN_LOOKS = [
    (marker, fill)
    for marker in ("square", "circle")
    for fill in ("#8a63e0", "#a9744a", "#8fa31e", "#e0407b", "#14a5b8", "#5672f0", "#c43fd0")
]


def title_of(algorithm: str) -> str:
    """A user's algorithm goes by its name."""
    if algorithm in (PLANTED, UPLOADED):
        return algorithm.capitalize()
    return ALGORITHMS[algorithm].title if algorithm in ALGORITHMS else algorithm


def look_of(algorithm: str) -> Look:
    """It depends on the name alone, so it is the same in every plot and every process."""
    own = _OWN_LOOKS[zlib.crc32(algorithm.encode(errors="replace")) % len(_OWN_LOOKS)]
    marker, fill = _LOOKS.get(algorithm, own)
    return {"marker": marker, "fill": fill, "colour": "ink", "width": 0.7}

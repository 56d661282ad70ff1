"""The one meaning of each symbol and term. The page explains them wherever they appear."""

import html
import re
from typing import Any

from bicolor.pictures.words import typeset
from bicolor.theory.thresholds import MEANINGS

GLOSSARY: dict[str, Any] = {
    "symbols": {
        "K": "variables in each constraint",
        "L": "constraints on each variable",
        "N": "number of variables",
        "M": "number of constraints",
        "s": "entropy of a cluster: it holds e^{N·s} solutions",
        "Σ": "complexity: there are e^{N·Σ} clusters of a given size",
        "m": "picks a size of cluster: each counts by its size to the power m",
        "m_f": "the last m whose clusters are frozen",
        "m_s": "the m at which Σ reaches zero",
        "π": "fraction of the cavity fields that are not frozen",
        "α": "constraints for each variable: L/K",
        "d": "fraction of the variables in which two colourings differ",
        "s*": "the top of s(d): the entropy of a solution's own cluster. “≥” marks a lower estimate",
        "N_p": "cavity fields in a population: more give smaller error bars",
        "N_m": "integer values of m in the paper's interpolation",
        **MEANINGS,
    },
    # Term → (the pattern that finds it in a sentence, its meaning).
    "terms": {
        "cluster": ("clusters?", "a group of solutions joined by small changes, and far from all the others"),
        "frozen": ("frozen", "has variables that keep one colour in every solution of the cluster"),
        "unfrozen": ("unfrozen", "every variable takes both colours somewhere in the cluster"),
        "whitening": (
            "whiten(?:ing|s|ed)?",
            "a test for a frozen cluster: free each variable that no constraint holds, and repeat. "
            "Those that never come free are frozen",
        ),
        "most numerous": ("most numerous", "the size of cluster of which there are most: m = 0"),
        "dominant": (
            "dominant",
            "the size of cluster that holds most solutions: m = 1, or m_s once Σ(1) is negative",
        ),
        "trivial": ("trivial", "at this m the equation finds only the one giant cluster"),
        "unresolved": ("unresolved", "the method cannot vouch for the value here"),
        "unconverged": ("unconverged", "the iteration has not settled, or not yet"),
        "coarse": ("coarse", "a first pass, or a blend of the two nearest computed curves"),
        "quadrature": ("quadrature", "solving the cavity equation on a grid, with no random numbers"),
        "population": ("population", "the paper's way to solve the cavity equation: by a random sample"),
        "cavity field": (
            "cavity fields?",
            "a variable's chance of colour 0 within one cluster, with one of its constraints removed",
        ),
        "planted": ("planted", "the hypergraph was drawn around this solution, so nothing was searched"),
        "sweep": ("sweeps", "one sweep updates every variable once"),
        "BP": ("BP", "belief propagation: variables and constraints trade estimates until they agree"),
        "unstable": (
            "unstable",
            "a small disturbance of the 1RSB solution grows, so its numbers are only approximate here",
        ),
        "aggregation": ("aggregation", "an instability: clusters group into larger ones (type I)"),
        "splitting": ("splitting", "an instability: a cluster breaks into smaller ones (type II)"),
        "thawing": ("thawing", "an instability: a cluster's frozen variables melt (type II)"),
        "second branch": ("second branch", "another solution of the same equation, reached from weak fields"),
        "Poisson": ("Poisson", "constraints are drawn independently, so that L is only the mean degree"),
        "1RSB": ("1RSB", "one-step replica symmetry breaking: the theory of clusters that gives Σ(s)"),
    },
}
_SYMBOLS = "|".join(map(re.escape, sorted(GLOSSARY["symbols"], key=len, reverse=True)))
_TERMS = "|".join(pattern for pattern, _ in GLOSSARY["terms"].values())
_KNOWN = re.compile(rf"(?<![\w'’])({_SYMBOLS}|{_TERMS})(?!\w)")


def explained(text: str) -> str:
    """HTML for a table's own words, in which each symbol and term carries its meaning."""
    pieces = _KNOWN.split(text)
    return "".join(_explained(piece) if place % 2 else typeset(piece) for place, piece in enumerate(pieces))


def _explained(word: str) -> str:
    if meaning := GLOSSARY["symbols"].get(word):
        shown = typeset(word) if "_" in word or word == "Σ" else f"<i>{word}</i>"
        return f'<span data-tip="{html.escape(meaning)}">{shown}</span>'
    meaning = next(meaning for pattern, meaning in GLOSSARY["terms"].values() if re.fullmatch(pattern, word))
    return f'<span class="term" data-tip="{html.escape(meaning)}">{word}</span>'

"""What is the same for every visitor: each K's family of curves, its thresholds and its map.

Each is computed once, as JSON, and then comes from the shelf.
"""

import functools
import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from bicolor.inputs import EDGE_SIZE
from bicolor.landscape.atlas import stream_atlas
from bicolor.landscape.curve import Curve
from bicolor.landscape.methods import stream_curve, thresholds
from bicolor.landscape.phases import bands, full_bands, phase_of
from bicolor.theory import closed_forms
from bicolor.theory.asymptotics import large_k_thresholds

from .records import as_json, curve_record
from .shelf import shared_shelf

ALL_K = range(int(EDGE_SIZE.low), int(EDGE_SIZE.high) + 1)
_WHOLE_UP_TO = 80  # degrees; a longer family is thinned
_BELOW_ONSET, _ABOVE_ONSET = 4, 24  # evenly spaced curves of a thinned family
_ATLAS_ROWS = 150


@functools.cache
def extent(K: int) -> dict[str, float]:
    """The slider's range of L, and the scales of the schematic."""
    onset, end = closed_forms.typical_onset(K), closed_forms.satisfiability_threshold(K)
    return {
        "low": math.floor(0.8 * onset),
        "high": math.ceil(1.06 * end),
        "L_d0": onset,
        "L_s": end,
        "sigma": closed_forms.rs_entropy(K, onset),
        "s": closed_forms.rs_entropy(K, (onset + end) / 2),
    }


def degrees(K: int) -> list[int]:
    """The values of L in a family. A thinned one has both neighbours of each threshold."""
    span = extent(K)
    low, high = int(span["low"]), int(span["high"])
    if high - low < _WHOLE_UP_TO:
        return list(range(low, high + 1))
    found = thresholds(K, "full")
    roots = filter(None, (found.L_d0, found.L_d, found.L_r, found.L_f, found.L_c, found.L_s))
    spaced = [*np.linspace(low, found.L_d, _BELOW_ONSET), *np.linspace(found.L_d, found.L_s, _ABOVE_ONSET)]
    return sorted({high, *map(math.ceil, spaced), *(int(root) + step for root in roots for step in (0, 1))})


def shelved_curve(K: int, L: int) -> str | None:
    return shared_shelf().get(f"curve-{K}-{L}")


def stream_traced(K: int, L: int) -> Iterator[str]:
    """One curve, from its first pass to its last point."""
    if text := shelved_curve(K, L):
        yield text
        return
    for curve in stream_curve(K, L):
        text = _with_phase(curve)
        yield shared_shelf().put(f"curve-{K}-{L}", text) if curve.progress == 1 else text


def traced(K: int, L: int) -> str:
    return deque(stream_traced(K, L), 1)[0]


def _with_phase(curve: Curve) -> str:
    phase = phase_of(curve)
    return as_json(curve_record(curve) | {"phase": phase and phase.value})


def stream_family(K: int, L: int) -> Iterator[dict[int, str]]:
    """The curves by degree, nearest to L first: a first pass over those not on the shelf, then each whole."""
    order = sorted(degrees(K), key=lambda degree: abs(degree - L))
    family = {degree: text for degree in order if (text := shelved_curve(K, degree))}
    missing = [degree for degree in order if degree not in family]
    yield family
    for degree in missing:
        yield (family := family | {degree: next(stream_traced(K, degree))})
    for degree in missing:
        yield from (family for _ in stream_traced(K, degree))  # lets others have a turn
        yield (family := family | {degree: traced(K, degree)})


def shelved_phases(K: int) -> str | None:
    return shared_shelf().get(f"phases-{K}")


def phases(K: int) -> str:
    """One K of the phase diagram, by each method."""
    if text := shelved_phases(K):
        return text
    paper = thresholds(K, "paper")
    by_method = {"paper": bands(paper), "full": full_bands(K)}
    record = {
        "K": K,
        "thresholds": {"paper": paper, "full": thresholds(K, "full"), "large": large_k_thresholds(K)},
        "bands": {name: [(a, b, phase.value) for a, b, phase in found] for name, found in by_method.items()},
    }
    return shared_shelf().put(f"phases-{K}", as_json(record))


def stream_phases(first: int) -> Iterator[dict[int, str]]:
    rows: dict[int, str] = {}
    for K in sorted(ALL_K, key=lambda K: (shelved_phases(K) is None, abs(K - first))):
        yield (rows := rows | {K: phases(K)})


def stream_map(K: int) -> Iterator[str]:
    """Σ over (L, s), from coarse to fine."""
    if text := shared_shelf().get(f"map-{K}"):
        yield text
        return
    for atlas in stream_atlas(K):
        good = [p.s for curve in atlas.curves for p in curve.points if p.status == "ok" and p.sigma > -1e-4]
        top = 1.1 * max(good, default=0.1)
        entropies = (np.arange(_ATLAS_ROWS) + 0.5) * top / _ATLAS_ROWS
        record = {
            "K": K,
            "progress": atlas.progress,
            "degrees": atlas.degrees,
            "top": top,
            "columns": atlas.complexity(entropies).T.round(5),
            "computed": [curve.L for curve in atlas.curves],
            "lines": atlas.lines(),
        }
        text = as_json(record)
        yield shared_shelf().put(f"map-{K}", text) if atlas.progress == 1 else text

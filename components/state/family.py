"""Each K's family of curves. A curve is computed once, as JSON, and then comes from the shelf."""

import functools
import math
from collections import deque
from collections.abc import Generator, Iterator
from typing import Any

import numpy as np

from bicolor.inputs import EDGE_SIZE
from bicolor.landscape.curve import Curve
from bicolor.landscape.equilibrium import equilibrium_of, has_soft_branch
from bicolor.landscape.irregular.pauses import meanwhile
from bicolor.landscape.methods import stream_curve, thresholds
from bicolor.landscape.phases import phase_of
from bicolor.landscape.point import Point
from bicolor.landscape.stability import FACTORS, stream_stability
from bicolor.theory import closed_forms

from .records import as_json, curve_record
from .shelf import shared_shelf

ALL_K = range(int(EDGE_SIZE.low), int(EDGE_SIZE.high) + 1)
_WHOLE_UP_TO = 80  # degrees; a longer family is thinned
_BELOW_ONSET, _ABOVE_ONSET = 4, 24  # evenly spaced curves of a thinned family
_SAME_ENTROPY = 1e-4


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
    """One curve, from its first pass to its second branch and its stability."""
    if shelved := shelved_curve(K, L):
        yield shelved
        return
    for curve in stream_curve(K, L):
        phase = phase_of(curve)
        yield (text := as_json(curve_record(curve) | {"phase": phase and phase.value}))
    soft = None
    for soft in stream_curve(K, L, branch="soft") if has_soft_branch(K, L) else ():  # noqa: B007
        yield text
    record = yield from meanwhile(text, _judged(curve))
    if soft:
        record["soft"] = yield from meanwhile(text, _judged(soft))
        # At larger m the soft start falls onto the other solution, and adds nothing to the picture.
        record["soft"]["distinct"] = [not _lies_on(curve, point) for point in soft.points]
    if found := equilibrium_of(curve, soft):
        record |= {"phase": found.phase.value, "equilibrium": vars(found) | {"phase": found.phase.value}}
    yield shared_shelf().put(f"curve-{K}-{L}", as_json(record))


def traced(K: int, L: int) -> str:
    return deque(stream_traced(K, L), 1)[0]


def _judged(curve: Curve) -> Generator[None, None, dict[str, Any]]:
    """The curve's record, with the stability of each point."""
    for verdicts in stream_stability(curve):  # noqa: B007
        yield None
    names = (*FACTORS, "stable", "unstable")
    return curve_record(curve) | {"stability": [{key: getattr(v, key) for key in names} for v in verdicts]}


def _lies_on(curve: Curve, point: Point) -> bool:
    below = [p.s for p in curve.points if p.status == "ok" and p.m <= point.m]
    above = [p.s for p in curve.points if p.status == "ok" and p.m >= point.m]
    return bool(below and above) and below[-1] - _SAME_ENTROPY <= point.s <= above[0] + _SAME_ENTROPY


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

"""Each K's family of curves. A curve is computed once, as JSON, and then comes from the shelf.

An ensemble is given by its name. ``bicolor.landscape.record`` says what a curve's JSON holds.
"""

import functools
import json
import math
from collections import deque
from collections.abc import Generator, Iterator

import numpy as np

from bicolor.ensemble import Ensemble, Regular, ensemble_of, family_of
from bicolor.inputs import EDGE_SIZE
from bicolor.landscape.atlas import column_spacing
from bicolor.landscape.curve import Curve
from bicolor.landscape.equilibrium import has_soft_branch
from bicolor.landscape.full_thresholds import full_thresholds
from bicolor.landscape.quadrature.sketch import sketch
from bicolor.landscape.quadrature.tracing import trace
from bicolor.landscape.record import curve_from_record, curve_record
from bicolor.landscape.stability import has_stability, stream_stability
from bicolor.theory import any_degrees
from bicolor.theory.closed_forms import rs_entropy

from .records import as_json
from .shelf import shared_shelf

ALL_K = range(int(EDGE_SIZE.low), int(EDGE_SIZE.high) + 1)
_STEPS = (1, 0.5, 0.25, 0.125)  # of a mean degree: the first that cuts the range into enough parts
_FEWEST_PARTS = 24
_WHOLE_UP_TO = 80  # degrees; a longer family is thinned
_BELOW_ONSET = 4  # evenly spaced curves of a thinned family


@functools.cache
def extent(K: int, ensemble: str = Regular.family) -> dict[str, float]:
    """The slider's range of L with the family's step in it, and the scales of the schematic."""
    kind = family_of(ensemble)
    onset, end = any_degrees.typical_onset(kind, K), any_degrees.satisfiability_threshold(kind, K)
    low, high = math.floor(0.8 * onset), math.ceil(1.06 * end)
    return {
        "low": low,
        "high": high,
        "step": next(step for step in _STEPS if kind.degree.integer or high - low >= _FEWEST_PARTS * step),
        "L_d0": onset,
        "L_s": end,
        "sigma": rs_entropy(K, onset),
        "s": rs_entropy(K, (onset + end) / 2),
    }


def degrees(K: int, ensemble: str = Regular.family) -> list[float]:
    """The values of L in a family. A thinned one has both neighbours of each threshold."""
    low, high, step = (extent(K, ensemble)[name] for name in ("low", "high", "step"))
    if high - low < _WHOLE_UP_TO:
        return [low + place * step for place in range(round((high - low) / step) + 1)]
    found = full_thresholds(family_of(ensemble), K)
    roots = filter(None, (found.L_d0, found.L_d, found.L_r, found.L_f, found.L_c, found.L_s))
    stride = round(
        2 * column_spacing(family_of(ensemble), K)
    )  # so that the map finds half its columns solved
    clustered = range(stride * math.ceil(found.L_d / stride), math.ceil(found.L_s), stride)
    spaced = [*np.linspace(low, found.L_d, _BELOW_ONSET), *clustered]
    return sorted({high, *map(math.ceil, spaced), *(int(root) + side for root in roots for side in (0, 1))})


def _name(K: int, L: float, ensemble: str) -> str:
    return f"curve-{ensemble}-{K}-{float(L)}"


def shelved_curve(K: int, L: float, ensemble: str = Regular.family) -> str | None:
    return shared_shelf().get(_name(K, L, ensemble))


def sketched(K: int, L: float, ensemble: str = Regular.family) -> str:
    """The curve if it is on the shelf, or else a coarse one, which needs no kernel."""
    return shelved_curve(K, L, ensemble) or as_json(sketch(ensemble_of(K, L, ensemble)))


def stream_traced(K: int, L: float, ensemble: str = Regular.family) -> Iterator[str]:
    """One curve, from its first pass to its second branch and its stability."""
    text = ""
    for stage in _stages(K, L, ensemble):
        if stage is not None:
            text = stage if isinstance(stage, str) else as_json(stage)
        yield text


def traced(K: int, L: float, ensemble: str = Regular.family) -> str:
    return str(deque(_stages(K, L, ensemble), 1)[0])


def curve_of(text: str) -> Curve:
    """The main branch of a curve's JSON, to its ten digits."""
    return curve_from_record(json.loads(text))


def _stages(K: int, L: float, ensemble: str) -> Iterator[Curve | str | None]:
    """Snapshots of the main branch, then pauses, and last the finished text."""
    if shelved := shelved_curve(K, L, ensemble):
        yield shelved
        return
    chosen = ensemble_of(K, L, ensemble)
    for curve in trace(chosen):
        yield curve
    text = yield from _finished(chosen, curve)
    # A mean degree may be any number, so only those on the family's steps may take room on the disk.
    yield shared_shelf().put(_name(K, L, ensemble), text, lasting=L % extent(K, ensemble)["step"] == 0)


def _finished(ensemble: Ensemble, curve: Curve) -> Generator[None, None, str]:
    soft, verdicts = None, {}
    for soft in trace(ensemble, "soft") if has_soft_branch(ensemble) else ():  # noqa: B007
        yield
    for each in filter(None, (curve, soft)) if has_stability(ensemble, curve.method) else ():
        for judged in stream_stability(each):
            verdicts[each.branch] = judged
            yield
    return as_json(curve_record(curve, soft, verdicts))


def stream_family(K: int, L: float, ensemble: str = Regular.family) -> Iterator[dict[float, str]]:
    """The curves by degree, nearest to L first: a first pass over those not on the shelf, then each whole."""
    order = sorted(degrees(K, ensemble), key=lambda degree: abs(degree - L))
    family = {degree: text for degree in order if (text := shelved_curve(K, degree, ensemble))}
    missing = [degree for degree in order if degree not in family]
    yield family
    for degree in missing:
        yield (family := family | {degree: next(stream_traced(K, degree, ensemble))})
    for degree in missing:
        for stage in _stages(K, degree, ensemble):  # each lets others have a turn
            yield (family := family | {degree: stage} if isinstance(stage, str) else family)

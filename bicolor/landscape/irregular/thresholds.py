"""The thresholds of the full equation, for any law of the degrees."""

import functools
from collections.abc import Iterator
from dataclasses import replace

from scipy.optimize import brentq

from bicolor.ensemble import Ensemble
from bicolor.theory import any_degrees
from bicolor.theory.closed_forms import rs_threshold
from bicolor.theory.thresholds import Thresholds, paper_thresholds

from .averaged import dominant_clusters, dominant_law
from .freezing import freezing_threshold
from .pauses import meanwhile

_complete: dict[tuple[type[Ensemble], int], Thresholds] = {}


@functools.cache
def exact_thresholds(kind: type[Ensemble], K: int) -> Thresholds:
    """All but L_f, which needs sampling."""
    L_s = any_degrees.satisfiability_threshold(kind, K)
    L_r = any_degrees.rigidity_threshold(kind, K)
    L_d = L_c = any_degrees.kesten_stigum_threshold(kind, K)
    # Unless a solution jumps into being first, one grows from zero there, and has Σ(1) < 0 at once.
    if dominant_law(kind(K, high := min(0.99 * L_d, L_r))) is not None:
        L_d = any_degrees.onset(lambda L: dominant_law(kind(K, L)) is not None, 0.85 * high, high)
        L_c = brentq(lambda L: dominant_clusters(kind(K, L))[1], 1.02 * L_d, L_s, xtol=1e-4)
    L_d0 = any_degrees.typical_onset(kind, K)
    return Thresholds(K, L_d, L_r, None, L_c, L_s, L_d0, rs_threshold(K), kind.family)


def stream_thresholds(kind: type[Ensemble], K: int) -> Iterator[Thresholds]:
    """Only the last snapshot has L_f. It is not sought where the solutions condense as they cluster."""
    if (kind, K) not in _complete:
        found = exact_thresholds(kind, K)
        if found.L_c > found.L_d:
            search = freezing_threshold(kind, K, paper_thresholds(K).L_f or 0.98 * found.L_s)
            if root := (yield from meanwhile(found, search)):
                found = replace(found, L_f=root[0], L_f_error=root[1])
        _complete[kind, K] = found
    yield _complete[kind, K]

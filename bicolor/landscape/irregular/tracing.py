"""The landmarks m_s and m_f of a sampled curve whose ladder is known."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.curve import Curve
from bicolor.landscape.pauses import meanwhile

from .freezing import finished_point, last_frozen


def with_landmarks(ensemble: Ensemble, ladder: Curve, size: int, rng: np.random.Generator) -> Iterator[Curve]:
    curve = replace(ladder, progress=0.85)
    good = [point for point in ladder.points if point.status == "ok" and point.m >= 0]
    for a, b in itertools.pairwise(good):
        if a.frozen > 0 and b.frozen == 0:
            search = last_frozen(ensemble, a.m, b.m, size, rng)
            if edge := (yield from meanwhile(curve, search)):
                curve = replace(curve.including([edge], 0.95), m_f=edge.m)
        if a.sigma > 3 * a.sigma_error and b.sigma <= 0 and curve.joins(a, b):
            # Σ is close to linear in m², as its slope is −m·ds/dm.
            m = round(math.sqrt(a.m**2 + (b.m**2 - a.m**2) * a.sigma / (a.sigma - b.sigma)), 3)
            zero = yield from meanwhile(curve, finished_point(ensemble, m, size, rng))
            near = zero.status == "ok" and abs(zero.sigma) < 3e-4 + 3 * zero.sigma_error
            curve = replace(curve.including([zero], curve.progress), m_s=m if near else None)
    yield replace(curve, progress=1.0)

"""Σ over (L, s) for one K: many curves, filled in from coarse to fine."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from bicolor.numerics.jit import Array

from .curve import Curve
from .full_thresholds import full_thresholds
from .quadrature.tracing import outline

_COLUMNS = 49


@dataclass(frozen=True)
class Atlas:
    K: int
    degrees: tuple[float, ...]  # every L that it will hold, evenly spaced
    curves: tuple[Curve, ...] = ()  # those computed, by rising L

    def complexity(self, s: Array) -> Array:
        """Σ[s, L], NaN where there is no branch. A column still to come repeats its nearest neighbour."""
        columns = np.full((len(self.curves), len(s)), np.nan)
        for column, curve in zip(columns, self.curves, strict=True):
            for a, b in itertools.chain.from_iterable(map(itertools.pairwise, curve.branches())):
                if a.s < b.s:
                    inside = (a.s <= s) & (s <= b.s)
                    column[inside] = CubicHermiteSpline([a.s, b.s], [a.sigma, b.sigma], [-a.m, -b.m])(s[inside])
        return columns[np.abs(np.subtract.outer(self.degrees, [c.L for c in self.curves])).argmin(axis=1)].T

    def lines(self) -> dict[str, list[float]]:
        """For each computed curve, s of four kinds of cluster; NaN where there is none."""

        def entropy(curve: Curve, m: float | None) -> float:
            point = curve.at(m)
            return point.s if point and point.status == "ok" else math.nan

        def dominant(curve: Curve) -> float:
            point = curve.at(1.0)
            return entropy(curve, 1.0 if point and point.sigma >= 0 else curve.m_s)

        return {
            "typical": [entropy(curve, 0.0) for curve in self.curves],
            "dominant": [dominant(curve) for curve in self.curves],
            "last frozen": [entropy(curve, curve.m_f) for curve in self.curves],
            "largest": [entropy(curve, curve.m_s) for curve in self.curves],
        }


def stream_atlas(K: int) -> Iterator[Atlas]:
    thresholds = full_thresholds(K)
    margin = (thresholds.L_s - thresholds.L_d) / 10
    degrees = np.linspace(thresholds.L_d - margin, thresholds.L_s + margin, _COLUMNS).tolist()
    atlas = Atlas(K, tuple(degrees))
    for column in sorted(range(_COLUMNS), key=lambda column: -math.gcd(column, 16)):
        *_, curve = outline(K, degrees[column])
        atlas = replace(atlas, curves=tuple(sorted((*atlas.curves, curve), key=lambda curve: curve.L)))
        yield atlas

"""Σ over (L, s) for one K: many curves, filled in from coarse to fine."""

import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from bicolor.numerics.jit import Array

from .curve import Curve
from .equilibrium import equilibrium_of, has_soft_branch
from .full_thresholds import full_thresholds
from .quadrature.solver import quadrature_point
from .quadrature.tracing import outline
from .stability import stability_at

_COLUMNS = 49


@dataclass(frozen=True)
class Atlas:
    K: int
    degrees: tuple[float, ...]  # the columns of the map, evenly spaced
    curves: tuple[Curve, ...] = ()  # those computed, by rising L
    progress: float = 0.0
    soft: Mapping[float, Curve] = field(default_factory=dict)  # by L, where that branch exists
    factors: Mapping[float, Mapping[float, float]] = field(default_factory=dict)  # the largest, by L and m

    def complexity(self, s: Array) -> Array:
        """Σ[s, L], NaN where there is no cluster. A column still to come repeats its nearest neighbour."""
        columns = np.full((len(self.curves), len(s)), np.nan)
        for column, curve in zip(columns, self.curves, strict=True):
            for a, b in itertools.chain.from_iterable(map(itertools.pairwise, curve.branches())):
                if a.s < b.s:
                    inside = (a.s <= s) & (s <= b.s)
                    column[inside] = CubicHermiteSpline([a.s, b.s], [a.sigma, b.sigma], [-a.m, -b.m])(
                        s[inside]
                    )
        columns[columns < 0] = np.nan
        return self._on_degrees(columns)

    def largest_factor(self, s: Array) -> Array:
        """[s, L]: above 1 the 1RSB solution is unstable. NaN where there is no cluster, where the factor is
        unresolved, and until ``stream_atlas_stability`` has reached the column."""
        columns = np.full((len(self.curves), len(s)), np.nan)
        for column, curve in zip(columns, self.curves, strict=True):
            factors = self.factors.get(curve.L, {})
            for a, b in itertools.chain.from_iterable(map(itertools.pairwise, curve.branches())):
                inside = (a.s <= s) & (s <= b.s)
                column[inside] = np.interp(s[inside], [a.s, b.s], [factors.get(p.m, np.nan) for p in (a, b)])
        return np.where(np.isnan(self.complexity(s)), np.nan, self._on_degrees(columns))

    def _on_degrees(self, columns: Array) -> Array:
        return columns[np.abs(np.subtract.outer(self.degrees, [c.L for c in self.curves])).argmin(axis=1)].T

    def lines(self) -> dict[str, list[float]]:
        """For each computed curve, s of four kinds of cluster; NaN where there is none."""

        def entropy(curve: Curve, m: float | None) -> float:
            point = curve.at(m)
            return point.s if point and point.status == "ok" and point.sigma > -1e-4 else math.nan

        def dominant(curve: Curve) -> float:
            if soft := self.soft.get(curve.L):
                found = equilibrium_of(curve, soft)
                return math.nan if found is None or found.entropy is None else found.entropy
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
    order = [degrees[column] for column in sorted(range(_COLUMNS), key=lambda column: -math.gcd(column, 16))]
    # Curves at the thresholds make the lines end exactly there.
    order += [L for L in (thresholds.L_d + 0.02, thresholds.L_f, thresholds.L_c, thresholds.L_s - 0.002) if L]
    for done, L in enumerate(order, 1):
        *_, curve = outline(K, L)
        curves = sorted((*atlas.curves, _to_its_end(curve)), key=lambda curve: curve.L)
        if has_soft_branch(K, L):
            atlas = replace(atlas, soft={**atlas.soft, L: list(outline(K, L, "soft"))[-1]})
        yield (atlas := replace(atlas, curves=tuple(curves), progress=done / len(order)))


def stream_atlas_stability(atlas: Atlas) -> Iterator[Atlas]:
    """A finished atlas again, with the factors of one more curve each time."""
    for done, curve in enumerate(atlas.curves, 1):
        column = {p.m: stability_at(curve.K, curve.L, p).largest for p in curve.points if p.status == "ok"}
        factors = {**atlas.factors, curve.L: column}
        yield (atlas := replace(atlas, factors=factors, progress=done / len(atlas.curves)))


def _to_its_end(curve: Curve) -> Curve:
    """With more points where the non-trivial solution ends before Σ reaches 0."""
    for _ in range(4):
        for a, b in itertools.pairwise(curve.points):
            if a.status == "ok" and b.status == "trivial" and a.sigma > 0:
                curve = curve.including([quadrature_point(curve.K, curve.L, (a.m + b.m) / 2)], curve.progress)
    return curve

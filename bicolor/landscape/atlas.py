"""Σ over (L, s) for one K: the whole plane coarsely, then many curves, and their stability."""

import functools
import itertools
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.numerics.jit import Array

from .curve import Curve, climb
from .equilibrium import has_soft_branch
from .full_thresholds import full_thresholds
from .quadrature.solver import first_guess, quadrature_point
from .quadrature.tracing import outline
from .record import landmarks
from .stability import stability_at

_CLUSTERED_COLUMNS, _MARGIN, _COARSE_STRIDE = 46, 4, 4
_FALL = 1e-3  # of Σ
_LINES = ("typical", "dominant", "last frozen", "largest")


@dataclass(frozen=True, eq=False)
class Column:
    """One L. ``factors`` has the largest growth factor by m, once they are computed."""

    curve: Curve
    soft: Curve | None = None
    factors: Mapping[float, float] = field(default_factory=dict)

    @functools.cached_property
    def marks(self) -> dict[str, float]:
        return {name: point.s for name, (_, point) in landmarks(self.curve, self.soft).items()}

    @functools.cached_property
    def _chords(self) -> Array:
        """[s, Σ, m or factor; start or end; chord], for the pairs of points that a line joins."""
        pairs = itertools.chain.from_iterable(map(itertools.pairwise, self.curve.branches(coarse=True)))
        rows = [
            [(p.s, p.sigma, p.m, self.factors.get(p.m, np.nan)) for p in (a, b)]
            for a, b in pairs
            if a.s < b.s
        ]
        return np.array(rows).reshape(-1, 2, 4).T

    def at(self, s: Array) -> Array:
        """[Σ or factor, s], NaN where there is no cluster. Σ is cubic between points, with the slopes −m."""
        found, (start, end) = np.full((2, len(s)), np.nan), self._chords[0]
        chords, places = np.nonzero((start[:, None] <= s) & (s <= end[:, None]))
        (start, end), (first, last), m, factor = self._chords[..., chords]
        t, rise = (s[places] - start) / (end - start), last - first
        bends = -m * (end - start) - rise
        found[0, places] = first + t * rise + t * (1 - t) * ((1 - t) * bends[0] - t * bends[1])
        found[1, places] = (1 - t) * factor[0] + t * factor[1]
        found[:, ~(found[0] >= 0)] = np.nan
        return found


@dataclass(frozen=True)
class Atlas:
    kind: type[Ensemble]
    K: int
    degrees: tuple[float, ...]  # the columns of the map, evenly spaced
    columns: Mapping[float, Column]  # those computed, by L
    progress: float = 0.0

    @property
    def computed(self) -> list[float]:
        return sorted(self.columns)

    def planes(self, s: Array) -> Array:
        """[Σ or the largest growth factor, L, s]. A column still to come repeats its nearest neighbour.

        Both are NaN where there is no cluster, and the factor also while it is unresolved or not computed.
        """
        computed = self.computed
        nearest = np.abs(np.subtract.outer(self.degrees, computed)).argmin(axis=1).tolist()
        found = {place: self.columns[computed[place]].at(s) for place in set(nearest)}
        return np.stack([found[place] for place in nearest], axis=1)

    def lines(self) -> dict[str, list[float]]:
        """At each computed L, s of four kinds of cluster; NaN where there is none."""
        marks = [self.columns[L].marks for L in self.computed]
        return {line: [each.get(line.replace(" ", "_"), math.nan) for each in marks] for line in _LINES}


def column_spacing(kind: type[Ensemble], K: int) -> float:
    """In L. It is a power of ½ or a multiple of ½, so that many columns fall on whole degrees."""
    thresholds = full_thresholds(kind, K)
    wanted = (thresholds.L_s - thresholds.L_d) / _CLUSTERED_COLUMNS
    return round(2 * wanted) / 2 if wanted > 1 else 2.0 ** round(math.log2(wanted))


def stream_atlas(kind: type[Ensemble], K: int) -> Iterator[Atlas]:
    """The first snapshot has every fourth column, from the coarsest grid."""
    thresholds, spacing = full_thresholds(kind, K), column_spacing(kind, K)
    first, last = (
        math.floor(thresholds.L_d / spacing) - _MARGIN,
        math.ceil(thresholds.L_s / spacing) + _MARGIN,
    )
    degrees = [spacing * place for place in range(first, last + 1)]
    yield (
        atlas := Atlas(kind, K, tuple(degrees), {L: _coarse(kind(K, L)) for L in degrees[::_COARSE_STRIDE]})
    )
    order = [
        degrees[column] for column in sorted(range(len(degrees)), key=lambda column: -math.gcd(column, 16))
    ]
    # Curves at the thresholds make the lines end exactly there.
    order += [L for L in (thresholds.L_d + 0.02, thresholds.L_f, thresholds.L_c, thresholds.L_s - 0.002) if L]
    for done, L in enumerate(order, 1):
        columns = {**atlas.columns, L: _sharp(kind(K, L))}
        yield (atlas := replace(atlas, columns=columns, progress=done / len(order)))


def stream_atlas_stability(atlas: Atlas) -> Iterator[Atlas]:
    """A finished atlas again, with the factors of one more column each time."""
    for done, L in enumerate(atlas.degrees, 1):
        column, ensemble = atlas.columns[L], atlas.kind(atlas.K, L)
        # The map ends at Σ = 0, so only the chords that begin above it are seen.
        pairs = itertools.chain.from_iterable(map(itertools.pairwise, column.curve.branches()))
        seen = {point for pair in pairs if max(pair[0].sigma, pair[1].sigma) >= 0 for point in pair}
        judged = replace(column, factors={point.m: stability_at(ensemble, point).largest for point in seen})
        yield (
            atlas := replace(atlas, columns={**atlas.columns, L: judged}, progress=done / len(atlas.degrees))
        )


def _coarse(ensemble: Ensemble) -> Column:
    return Column(Curve.of(ensemble, "quadrature").including(climb(lambda m: first_guess(ensemble, m)), 0.1))


def _sharp(ensemble: Ensemble) -> Column:
    """The outline, with more points where the solution may end, or jump, before Σ reaches 0."""
    *_, curve = outline(ensemble, brief=True)
    soft = list(outline(ensemble, "soft", brief=True))[-1] if has_soft_branch(ensemble) else None
    for _ in range(4):
        pairs = [(a, b) for a, b in itertools.pairwise(curve.points) if a.status == "ok" and a.sigma > 0]
        ends = [(a, b) for a, b in pairs if b.status == "trivial"]
        if soft:  # which has Σ ≤ 0 throughout, so a long fall to there may be a jump onto it
            falls = [
                (a, b) for a, b in pairs if b.m <= 1 and a.sigma > _FALL and b.sigma <= b.sigma_error + 1e-6
            ]
            ends += [pair for pair in falls if curve.joins(*pair)]
        curve = curve.including(
            [quadrature_point(ensemble, (a.m + b.m) / 2) for a, b in ends], curve.progress
        )
    return Column(curve, soft)

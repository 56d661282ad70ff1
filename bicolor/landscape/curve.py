"""A whole curve Σ(s), as every method streams it."""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from bicolor.display import table_html
from bicolor.ensemble import FAMILIES, Ensemble

from .point import Point

Branch = Literal[
    "frozen", "soft"
]  # the solution that iteration reaches from frozen fields, or from weak ones

# The values of m that a whole curve starts from.
LADDER = (-0.5, -0.25, 0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, *(n / 2 for n in range(4, 25)))
OUTLINED = 0.7  # the progress from which a curve only gains detail


@dataclass(frozen=True)
class Curve:
    """Points by rising m. ``progress`` reaches 1 in the last snapshot of a computation."""

    K: int
    L: float
    method: str
    points: tuple[Point, ...] = ()
    m_f: float | None = None  # the last m with frozen fields
    m_s: float | None = None  # where Σ falls through zero
    progress: float = 0.0
    branch: Branch = "frozen"
    family: str = "regular"
    breaks: tuple[float, ...] = ()  # values of m at which the solution is known to change branch

    @classmethod
    def of(cls, ensemble: Ensemble | None, method: str, branch: Branch = "frozen") -> "Curve":
        """An empty curve of an ensemble, or with None of a user's own hypergraph, whose K and L read 0."""
        if ensemble is None:
            return cls(0, 0, method)
        return cls(ensemble.K, ensemble.L, method, branch=branch, family=ensemble.family)

    @property
    def ensemble(self) -> Ensemble | None:
        """None for a user's own hypergraph."""
        return FAMILIES[self.family](self.K, self.L) if self.K else None

    @property
    def is_outlined(self) -> bool:
        """Whether a whole quadrature curve has its ladder, and m_f and m_s have been sought."""
        return self.progress >= OUTLINED

    def __repr__(self) -> str:
        source = f"K={self.K}, L={self.L:.12g}, {self.family}" if self.ensemble else "one hypergraph"
        marks = [f"{name}={m:.4g}" for name, m in (("m_f", self.m_f), ("m_s", self.m_s)) if m is not None]
        branch = ["soft branch"] if self.branch == "soft" else []
        count = f"{len(self.points)} point{'s' * (len(self.points) != 1)}"
        return f"Curve({', '.join([source, self.method, *branch, count, *marks])})"

    def _repr_html_(self) -> str:
        columns = ("m", "s", "s_error", "sigma", "sigma_error", "frozen", "status")
        return table_html(repr(self), columns, [[getattr(p, name) for name in columns] for p in self.points])

    def at(self, m: float | None) -> Point | None:
        return next((point for point in self.points if point.m == m), None)

    def including(self, points: Iterable[Point], progress: float) -> "Curve":
        """With these points added, each replacing any at its m."""
        by_m = {point.m: point for point in (*self.points, *points)}
        return replace(self, points=tuple(by_m[m] for m in sorted(by_m)), progress=progress)

    def joins(self, a: Point, b: Point) -> bool:
        """Whether a line may run from a point to the next."""
        return joined(a, b) and not any(a.m < m < b.m for m in self.breaks)

    def branches(self, coarse: bool = False) -> list[list[Point]]:
        """The stretches of good points that a line may join; with ``coarse``, of first guesses too."""
        found: list[list[Point]] = []
        for before, point in itertools.pairwise((None, *self.points)):
            if point is not None and (point.status == "ok" or (coarse and point.is_coarse)):
                if before is None or not self.joins(before, point):
                    found.append([])
                found[-1].append(point)
        return found

    def sigma_at(self, s: float) -> float | None:
        """Σ at an entropy, by linear interpolation; None off the computed branches."""
        for a, b in itertools.chain.from_iterable(map(itertools.pairwise, self.branches())):
            if a.s <= s <= b.s and a.s < b.s:
                return a.sigma + (b.sigma - a.sigma) * (s - a.s) / (b.s - a.s)
        return None


def joined(a: Point, b: Point) -> bool:
    """Whether two points may lie on one smooth branch: then their chord's slope is between their −m."""
    coarse = a.is_coarse and b.is_coarse
    slack = (1e-4 if coarse else 1e-5) + 3 * sum(
        error for p in (a, b) for error in (p.sigma_error, abs(p.m) * p.s_error) if error > 0
    )
    low, high = sorted((a.m * (b.s - a.s), b.m * (b.s - a.s)))
    return (coarse or a.status == b.status == "ok") and low - slack <= a.sigma - b.sigma <= high + slack


def is_past_the_end(points: Sequence[Point]) -> bool:
    """Whether a climb up the ladder may stop: Σ is clearly negative, or the solution has turned trivial."""
    last, top = points[-1], next((p.sigma for p in points if p.m == 0 and math.isfinite(p.sigma)), 0.0)
    return last.m >= 1 and not (last.status != "trivial" and last.sigma > min(top, 0) - 0.2 * max(top, 0.02))


def climb(solve: Callable[[float], Point], brief: bool = False) -> list[Point]:
    """The points of the ladder, as far as it needs to go; if ``brief``, only until Σ < 0 at an m ≥ 1."""
    points: list[Point] = []
    for m in LADDER:
        points.append(solve(m))
        if is_past_the_end(points) or (brief and m >= 1 and points[-1].sigma < 0):
            break
    return points

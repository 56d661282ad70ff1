"""A whole curve Σ(s), as every method streams it."""

import itertools
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from bicolor.ensemble import FAMILIES, Ensemble

from .point import Point

Branch = Literal[
    "frozen", "soft"
]  # the solution that iteration reaches from frozen fields, or from weak ones

# The values of m that a whole curve starts from.
LADDER = (-0.5, -0.25, 0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, *(n / 2 for n in range(4, 25)))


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

    @property
    def ensemble(self) -> Ensemble:
        return FAMILIES[self.family](self.K, self.L)

    def at(self, m: float | None) -> Point | None:
        return next((point for point in self.points if point.m == m), None)

    def including(self, points: Iterable[Point], progress: float) -> "Curve":
        """With these points added, each replacing any at its m."""
        by_m = {point.m: point for point in (*self.points, *points)}
        return replace(self, points=tuple(by_m[m] for m in sorted(by_m)), progress=progress)

    def branches(self) -> list[list[Point]]:
        """The stretches of good points that a line may join."""
        found: list[list[Point]] = []
        for before, point in itertools.pairwise((None, *self.points)):
            if point is not None and point.status == "ok":
                if before is None or not joined(before, point):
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
    """Whether two points lie on one smooth branch: then their chord's slope is between their −m."""
    slack = 1e-5 + 3 * sum(
        error for p in (a, b) for error in (p.sigma_error, abs(p.m) * p.s_error) if error > 0
    )
    low, high = sorted((a.m * (b.s - a.s), b.m * (b.s - a.s)))
    return a.status == b.status == "ok" and low - slack <= a.sigma - b.sigma <= high + slack


def is_past_the_end(points: Sequence[Point]) -> bool:
    """Whether a climb up the ladder may stop: Σ is clearly negative, or the solution has turned trivial."""
    last, top = points[-1], next((p.sigma for p in points if p.m == 0 and math.isfinite(p.sigma)), 0.0)
    return last.m >= 1 and not (last.status != "trivial" and last.sigma > min(top, 0) - 0.2 * max(top, 0.02))

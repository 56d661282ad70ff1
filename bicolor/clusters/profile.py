"""s(d): the entropy of the solutions at distance d from a given one, and from it the cluster's entropy."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import scipy  # which loads a submodule on first use
from numpy.typing import ArrayLike
from scipy.special import expit, logsumexp

from bicolor.display import facts_html
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter

from .local_bp import LN_2, MAX_SWEEPS, TOLERANCE, DistancePoint, LocalBP

DISTANCE = Parameter("d", 0.01, 1e-9, 0.999, "Fraction of the variables that differ from the solution")

_FIRST_X, _LAST_X, _FINEST_STEP = -4.0, 1.0, 0.03


@dataclass(frozen=True)
class Profile:
    """The points of s(d) at which BP converged, by rising d."""

    N: int
    points: tuple[DistancePoint, ...] = ()
    ending: str = ""  # why the curve stops where it does; empty while it grows

    def __repr__(self) -> str:
        s_star = self.s_star and round(self.s_star, 6)
        return f"Profile({len(self.points)} points, s_star={s_star}, reached_maximum={self.reached_maximum})"

    def _repr_html_(self) -> str:
        name = "s*" if self.reached_maximum else "s*, a lower estimate"
        facts = {name: self.s_star, "points": len(self.points), "end of the curve": self.ending or None}
        return facts_html("Entropy against distance", facts)

    @property
    def s_star(self) -> float | None:
        """The largest entropy reached: the paper's estimate of the cluster's entropy."""
        return max((point.s for point in self.points), default=None)

    @property
    def reached_maximum(self) -> bool:
        """If not, s* is a lower estimate."""
        return any(point.x >= 0 for point in self.points)

    @property
    def extrapolated(self) -> DistancePoint | None:
        """The top of the parabola that continues the curve, if that stops short of its maximum."""
        if self.reached_maximum or len(self.points) < 2:
            return None
        before, last = self.points[-2:]
        further = -last.x * (last.d - before.d) / (last.x - before.x)
        return DistancePoint(0.0, last.d + further, min(last.s - last.x * further / 2, LN_2))

    @property
    def s_summed(self) -> float | None:
        """ln[Σ_d e^(N·s(d))]/N over the whole distances covered, counted down from the last.

        Each term is an upper estimate, so this runs high by about ln(N)/2N. It is cut off at ln 2.
        """
        if not self.points:
            return None
        x, d, s = np.array(self.points).T
        d, distinct = np.unique(d, return_index=True)
        if len(d) < 2:
            return self.s_star
        curve = scipy.interpolate.CubicHermiteSpline(d, s[distinct], -x[distinct])
        return min(float(logsumexp(self.N * curve(np.arange(d[-1], d[0], -1 / self.N)))) / self.N, LN_2)


def stream_profile(graph: Hypergraph, solution: ArrayLike) -> Iterator[Profile]:
    """Raise x from −4, each point starting from the last one's messages, until BP fails or leaves."""
    bp = LocalBP(graph, solution)
    if graph.N == 0:
        yield Profile(0, ending="the hypergraph has no vertices")
        return
    _start_at_solution(bp)
    points: tuple[DistancePoint, ...] = ()
    saved, x, longest, ending = bp.beliefs.messages.copy(), _FIRST_X, np.inf, ""
    while not ending:
        bp.set_x(x)
        relaxation = bp.converge()
        try:
            while True:
                next(relaxation)
                yield Profile(graph.N, points)
        except StopIteration as end:
            trouble = "" if end.value else "BP stopped converging"
        if not trouble and _jumped(points, x, bp.distance()):
            trouble = "BP left the cluster"
        if not trouble:
            points += (bp.point(),)
            saved[:] = bp.beliefs.messages
            ending = "the curve is past its maximum" if x >= _LAST_X else ""
        elif not points or x - points[-1].x <= 1.5 * _FINEST_STEP:
            ending = f"{trouble} at x = {x:.2f}"
        else:
            longest = (x - points[-1].x) / 2
            bp.restore(saved)
        yield Profile(graph.N, points, ending)
        if points:
            x = _next_x(points[-1].x, longest)


def _start_at_solution(bp: LocalBP) -> None:
    bp.set_x(3 * _FIRST_X)
    bp.beliefs.relax(TOLERANCE, 2)


def _next_x(x: float, longest: float) -> float:
    """Steps shrink towards the maximum, and one lands exactly on it, at x = 0."""
    step = min(float(np.clip(abs(x) / 4, 0.1, 0.5)), longest)
    return 0.0 if x < 0 < x + 1.2 * step else x + step


def _jumped(points: tuple[DistancePoint, ...], x: float, d: float) -> bool:
    """Whether d moved far more than its slope allows: BP has then found another fixed point."""
    if len(points) < 2:
        return False
    before, last = points[-2:]
    expected = (last.d - before.d) / (last.x - before.x) * (x - last.x)
    return d - last.d > 4 * expected + 0.01 or d < last.d - 1e-4


def stream_entropy_at(graph: Hypergraph, solution: ArrayLike, d: float) -> Iterator[DistancePoint | None]:
    """s at a given distance, as in the paper: x is set anew after each sweep so that BP's distance is d.

    Snapshots are None until BP converges. If it does not, the last one is None too.
    """
    d = DISTANCE.check(d)
    bp = LocalBP(graph, solution)
    _start_at_solution(bp)
    before = np.zeros(graph.N)
    for _ in range(MAX_SWEEPS if graph.N else 0):
        bp.beliefs.sweep()
        fields = bp.flip_fields()
        reach = float(np.abs(fields).max()) + 40
        x = scipy.optimize.brentq(
            lambda x, fields: expit(fields + x).mean() - d, -reach, reach, args=(fields,), xtol=1e-8
        )
        # A full step in x overshoots, as the messages' answer to it is still to come.
        bp.set_x(bp.x + float(np.clip(0.5 * (x - bp.x), -1, 1)))
        now = expit(fields + x)
        if np.abs(now - before).max() <= TOLERANCE and abs(x - bp.x) <= 0.1 * TOLERANCE:
            yield bp.point()
            return
        before = now
        yield None
    yield None

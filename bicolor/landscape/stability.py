"""Whether the 1RSB solution is stable at each point of a quadrature curve."""

import functools
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.inputs import InputError
from bicolor.theory.closed_forms import unfrozen_at_m0
from bicolor.theory.survey_stability import aggregation_at_m0, thawing_at_m0

from .curve import Branch, Curve
from .point import Point
from .quadrature.grid import LEVELS, levels_for
from .quadrature.linearised import Factors, growth_factors
from .quadrature.solver import solution_on

FACTORS = Factors._fields
ALLOWED_ERROR = 0.01  # a factor that changes by more between two grids is unresolved
_WANTED_ERROR = 0.004
_SAME_SOLUTION = 3e-4  # in s


@dataclass(frozen=True)
class Stability:
    """Growth factors from one level of the tree to the next. Above 1 the solution is unstable.

    A factor that is unresolved is NaN. ``thawing`` is None where nothing is frozen. Errors are the change
    between two grids.
    """

    m: float
    aggregation: float  # of a difference between the laws on different links (type I)
    splitting: float  # of noise on a soft field inside a cluster (type II)
    thawing: float | None  # of frozen fields that melt (type II)
    errors: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @property
    def unstable(self) -> tuple[str, ...]:
        """The names of the factors that lie above 1 by more than their error."""
        return tuple(name for name, value, error in self._factors() if value - error > 1)

    @property
    def stable(self) -> bool | None:
        """None if a factor that is unresolved, or within its error of 1, would decide."""
        if self.unstable:
            return False
        return True if all(value + error < 1 for _, value, error in self._factors()) else None

    @property
    def largest(self) -> float:
        """The largest factor; NaN where ``stable`` is None."""
        known = [value for _, value, _ in self._factors() if not math.isnan(value)]
        return math.nan if self.stable is None else max(known)

    def _factors(self) -> Iterator[tuple[str, float, float]]:
        for name, error in zip(FACTORS, self.errors, strict=True):
            if (value := getattr(self, name)) is not None:
                yield name, value, error


def has_stability(ensemble: Ensemble | None, method: str) -> bool:
    return ensemble is not None and ensemble.equal_degrees and method == "quadrature"


def check_stability_is_known(ensemble: Ensemble | None, method: str) -> Ensemble:
    if ensemble is not None and not ensemble.equal_degrees:
        raise InputError(f"Stability is computed for the regular ensemble only, not for {ensemble.family}.")
    if ensemble is None or method != "quadrature":
        raise InputError(f"Stability needs the method quadrature, not {method}.")
    return ensemble


def stream_stability(curve: Curve) -> Iterator[tuple[Stability, ...]]:
    """Ever more of the curve's points, in their order. The last snapshot has one entry for each."""
    ensemble = check_stability_is_known(curve.ensemble, curve.method)
    each = ((stability_at(ensemble, point, curve.branch),) for point in curve.points)
    return itertools.accumulate(each, initial=())


def stability_at(ensemble: Ensemble, point: Point, branch: Branch = "frozen") -> Stability:
    """Of a quadrature point. On a trivial one both factors are that of Kesten and Stigum."""
    if point.status == "trivial":
        return Stability(point.m, ensemble.weak_field_growth, ensemble.weak_field_growth, None)
    if point.status != "ok":
        return _unresolved(ensemble.K, ensemble.L, point, branch)
    return _on_grids(ensemble, point, branch)


def _unresolved(K: int, L: float, point: Point, branch: Branch) -> Stability:
    """The frozen fields at m = 0 are known exactly, even where the soft ones are not."""
    if point.m == 0 and branch == "frozen" and unfrozen_at_m0(K, L) < 1:
        return Stability(0.0, aggregation_at_m0(K, L), thawing_at_m0(K, L), thawing_at_m0(K, L))
    return Stability(point.m, math.nan, math.nan, math.nan if point.frozen else None)


@functools.lru_cache(maxsize=5_000)
def _on_grids(ensemble: Ensemble, point: Point, branch: Branch) -> Stability:
    """Each factor from the two successive grids that agree best on it."""
    values, errors = np.full(3, np.nan), np.full(3, np.inf)
    previous = np.full(3, np.nan)
    # Beyond the fifth grid, 1 − r is too small for a float.
    for level in range(min(levels_for(point.m), LEVELS + 1) if branch == "frozen" else LEVELS):
        found = solution_on(ensemble, point.m, level, branch)
        same = abs(found.s - point.s) < _SAME_SOLUTION and (found.frozen > 0) == (point.frozen > 0)
        if found.status != "ok" or not same:
            continue
        with np.errstate(all="ignore"):
            factors = np.array([x or 0.0 for x in growth_factors(found.grid, ensemble, point.m, found.law)])
        change, previous = np.abs(factors - previous), factors
        better = change < errors
        values[better], errors[better] = factors[better], change[better]
        if errors.max() <= _WANTED_ERROR:
            break
    aggregation, splitting, thawing = np.where(errors <= ALLOWED_ERROR, values, np.nan).tolist()
    first, second, third = errors.tolist()
    return Stability(
        point.m, aggregation, splitting, thawing if point.frozen else None, (first, second, third)
    )

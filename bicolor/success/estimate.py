"""Each algorithm's frontier from the results so far, or the reason why there is none."""

import collections
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy.special import ndtr

from bicolor.custom.base import Custom
from bicolor.solvers.registry import ALGORITHMS
from bicolor.theory.closed_forms import rs_threshold

from .posterior import Posterior, RunsAt, posterior
from .question import Question
from .search import Result

Status = Literal["ok", "below", "above", "undecided"]

_SIGMAS = ndtr(np.arange(-2.0, 3.0))
_CURVE_POINTS = 41
_CONVINCING = 4  # runs at an end of the range, before the frontier is said to lie beyond it


@dataclass(frozen=True)
class Estimate:
    """L_half and its standard error are None unless the status is "ok". Then ``message`` says what to do."""

    algorithm: str
    L_half: float | None
    L_half_error: float | None
    status: Status  # "below" and "above" place the frontier outside the range of L
    message: str | None
    points: tuple[RunsAt, ...]
    frozen: int  # solutions that have frozen variables
    cut: int  # failures that the time limit ended
    curve: tuple[tuple[float, float], ...]  # (L, fitted chance of success)

    @property
    def runs(self) -> int:
        return sum(point.runs for point in self.points)

    @property
    def solved(self) -> int:
        return sum(point.solved for point in self.points)

    @property
    def summary(self) -> str:
        """L_half to two digits of its error, or else the status."""
        if self.L_half_error is None:
            return self.status if self.status == "undecided" else f"{self.status} the range"
        digits = max(1 - math.floor(math.log10(self.L_half_error)), 0)
        return f"{self.L_half:.{digits}f} ± {self.L_half_error:.{digits}f}"

    def __repr__(self) -> str:
        return f"Estimate({self.algorithm}: {self.summary}, solved={self.solved}, runs={self.runs})"


def estimates(question: Question, results: Iterable[Result]) -> tuple[Estimate, ...]:
    """One for each algorithm. The order of the results does not matter."""
    return tuple(_estimate(question, name, own) for name, own in by_algorithm(question, results).items())


def by_algorithm(question: Question, results: Iterable[Result]) -> dict[str | Custom, list[Result]]:
    """Results that answer another question are left out."""
    groups: dict[str | Custom, list[Result]] = {name: [] for name in question.algorithms}
    for result in results:
        if question.includes(result.trial):
            groups[result.trial.algorithm].append(result)
    return groups


def belief(question: Question, results: Sequence[Result]) -> Posterior:
    """The prior reaches past both ends of the range, so that it cannot force the frontier into it."""
    return posterior(_points(results), 1.15 * max(question.L_max, rs_threshold(question.K)))


def status_of(question: Question, results: Sequence[Result]) -> Status:
    """It takes two standard errors to place the frontier inside the range, or outside it."""
    lowest, highest = belief(question, results).quantiles(_SIGMAS[[0, -1]])
    runs = collections.Counter(result.L for result in results)
    if highest < question.L_min and runs[question.L_min] >= _CONVINCING:
        return "below"
    if lowest > question.L_max and runs[question.L_max] >= _CONVINCING:
        return "above"
    mixed = len({result.solved for result in results}) == 2
    return "ok" if mixed and question.L_min <= lowest and highest <= question.L_max else "undecided"


def _points(results: Sequence[Result]) -> tuple[RunsAt, ...]:
    runs = collections.Counter(result.L for result in results)
    solved = collections.Counter(result.L for result in results if result.solved)
    return tuple(RunsAt(L, solved[L], runs[L]) for L in sorted(runs))


def _estimate(question: Question, algorithm: str | Custom, results: Sequence[Result]) -> Estimate:
    found, status, points = belief(question, results), status_of(question, results), _points(results)
    frozen, cut = sum(result.frozen for result in results), sum(result.cut for result in results)
    lowest, low, median, high, highest = map(float, found.quantiles(_SIGMAS))
    if status != "ok":
        hurried = cut > 0 or (isinstance(algorithm, str) and ALGORITHMS[algorithm].fit is not None)
        message = _advice(question, status, points, (lowest, highest), hurried)
        return Estimate(str(algorithm), None, None, status, message, points, frozen, cut, ())
    # After few runs the tails are long. Two errors must then still span what two errors usually do.
    error = max((high - low) / 2, (highest - lowest) / 4)
    return Estimate(str(algorithm), median, error, status, None, points, frozen, cut, _curve(question, found))


def _curve(question: Question, found: Posterior) -> tuple[tuple[float, float], ...]:
    """Across the range, with most of its points where the chance falls."""
    even = np.linspace(question.L_min, question.L_max, _CURVE_POINTS)
    steep = np.interp(np.linspace(-0.98, -0.02, _CURVE_POINTS), -found.chance(even), even)
    degrees = np.union1d(even, steep)
    return tuple(zip(degrees.tolist(), found.chance(degrees).tolist(), strict=True))


def _advice(
    question: Question,
    status: Status,
    points: tuple[RunsAt, ...],
    interval: tuple[float, float],
    hurried: bool,
) -> str:
    """``hurried`` says whether more time could help."""
    low, high = f"L = {question.L_min:.12g}", f"L = {question.L_max:.12g}"
    down = "lower the range of L" + (", or raise the time limit" if hurried else "")
    up = "raise the range of L"
    if question.L_max > rs_threshold(question.K):
        up = "raise N, since only small hypergraphs have solutions there"
    if status == "below":
        return f"Most runs fail even at {low}, so the frontier lies lower: {down}."
    if status == "above":
        return f"Most runs succeed even at {high}, so the frontier lies higher: {up}."
    if points and question.L_min == points[0].L and interval[0] < question.L_min:
        return f"The frontier may lie below {low}: make more runs, or {down}."
    if points and question.L_max == points[-1].L and interval[1] > question.L_max:
        return f"The frontier may lie above {high}: make more runs, or {up}."
    return "Too few runs have been made to bracket the frontier: make more runs."

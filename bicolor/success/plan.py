"""Which run to make next: one whose result is hard to predict."""

import bisect
import itertools
import math
from collections.abc import Iterable

import numpy as np

from bicolor.experiment import Trial
from bicolor.theory.closed_forms import rs_threshold

from .estimate import belief, by_algorithm, status_of
from .posterior import Posterior
from .question import Question
from .search import Result

_BLIND = 4  # runs of an algorithm that may be under way before any has finished; each result allows one more
# Until a run succeeds, L comes down by these shares of the first-moment bound. A longer step could pass over
# every success of an algorithm that, in a short time, solves only dense hypergraphs.
_DESCENT = (0.86, 0.8, 0.72, 0.62, 0.5, 0.3)
_GOLDEN = (math.sqrt(5) - 1) / 2


def next_trials(
    question: Question, results: Iterable[Result], running: Iterable[Trial] = (), count: int = 1
) -> list[Trial]:
    """Up to ``count`` runs to start now. With none, and none running, the frontier is finished.

    The algorithm that has had the fewest goes first. The order of the arguments' items does not matter.
    """
    finished = by_algorithm(question, results)
    started = {name: {result.trial for result in own} for name, own in finished.items()}
    for trial in filter(question.includes, running):
        started[trial.algorithm].add(trial)
    allowed = {name: _allowed(question, own) for name, own in finished.items()}
    trials: list[Trial] = []
    while len(trials) < count and (names := [n for n in started if len(started[n]) < allowed[n]]):
        name = min(names, key=lambda each: len(started[each]))
        seeds = {trial.seed for trial in started[name]}
        turn = next(turn for turn in itertools.count() if question.seed + turn not in seeds)
        trials.append(question.trial(name, _degree(question, finished[name], turn), question.seed + turn))
        started[name].add(trials[-1])
    return trials


def _allowed(question: Question, results: list[Result]) -> int:
    """How many runs of one algorithm may have started by now."""
    if status_of(question, results) in ("below", "above"):
        return 0
    return min(question.runs, _BLIND + 2 * len(results))


def _degree(question: Question, results: list[Result], turn: int) -> float:
    # Chances on both sides of a half measure the curve's width, on which the error depends.
    chance = 0.15 + 0.7 * ((0.5 + turn * _GOLDEN) % 1)
    L = _degree_with(chance, question, belief(question, results))
    if turn >= len(_DESCENT) or any(result.solved for result in results):
        return L
    degrees = question.degrees
    return max(L, float(degrees[np.abs(degrees - _DESCENT[turn] * rs_threshold(question.K)).argmin()]))


def _degree_with(chance: float, question: Question, found: Posterior) -> float:
    """The L in the range whose expected chance of success is nearest to the given one."""
    degrees = question.degrees
    past = bisect.bisect(degrees, -chance, key=lambda L: -found.chance(np.array([L]))[0])
    beside = degrees[max(past - 1, 0) : past + 1]
    return float(beside[np.abs(found.chance(beside) - chance).argmin()])

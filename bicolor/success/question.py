"""What a frontier is asked for, checked before anything runs."""

import math
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from bicolor.custom.base import Custom
from bicolor.custom.choice import algorithms_of
from bicolor.ensemble import ensemble_of, family_of
from bicolor.experiment import Drawn, Trial
from bicolor.inputs import EDGE_SIZE, RUNS, SEED, TIME_LIMIT, VERTICES, InputError
from bicolor.numerics.jit import Array
from bicolor.theory.closed_forms import rs_threshold

CONTENDERS = ("sa", "walksat", "bpr-tuned")
ALLOWANCE = replace(RUNS, default=24)
BUDGET = replace(TIME_LIMIT, default=1.0)


@dataclass(frozen=True)
class Question:
    """Each algorithm gets ``runs`` searches of ``time_limit`` seconds, at degrees from L_min to L_max."""

    K: int
    N: int
    algorithms: tuple[str | Custom, ...]
    runs: int
    time_limit: float
    L_min: float
    L_max: float
    seed: int  # of each algorithm's first run; its next run takes the next seed
    family: str

    @property
    def degrees(self) -> Array:
        """Where a run may be made: at whole numbers, or else at round ones under 0.5 % of L_s apart."""
        if family_of(self.family).degree.integer:
            return np.arange(self.L_min, self.L_max + 1)
        step = 10.0 ** math.floor(math.log10(rs_threshold(self.K) / 200))
        inner = step * np.arange(math.ceil(self.L_min / step), math.floor(self.L_max / step) + 1)
        return np.unique([self.L_min, *inner.round(9), self.L_max])

    def trial(self, algorithm: str | Custom, L: float, seed: int) -> Trial:
        """As in a sweep, each L takes the nearest N that works."""
        ensemble = ensemble_of(self.K, L, self.family)
        source = Drawn(ensemble, ensemble.nearest_size(self.N))
        return Trial(source, algorithm, seed, time_limit=self.time_limit)

    def includes(self, trial: Trial) -> bool:
        """Whether a run counts towards the answer."""
        return (
            trial.algorithm in self.algorithms
            and (ensemble := trial.ensemble) is not None
            and (ensemble.K, ensemble.family) == (self.K, self.family)
            and self.L_min <= ensemble.L <= self.L_max
            and 0 <= trial.seed - self.seed < self.runs
            and trial == self.trial(trial.algorithm, ensemble.L, trial.seed)
        )


def ask(
    K: Any,
    N: Any,
    algorithms: Any = CONTENDERS,
    runs: Any = ALLOWANCE.default,
    time_limit: Any = BUDGET.default,
    L_min: Any = None,
    L_max: Any = None,
    seed: Any = 1,
    family: str = "regular",
) -> Question:
    """Raises InputError. By default L goes from a tenth of the first-moment bound to 15 % past that bound."""
    K, N, runs, seed = EDGE_SIZE.check(K), VERTICES.check(N), ALLOWANCE.check(runs), SEED.check(seed)
    degree, bound = family_of(family).degree, rs_threshold(K)
    low = replace(degree, name="L_min").check(math.ceil(bound / 10) if L_min is None else L_min)
    high = replace(degree, name="L_max").check(math.ceil(1.15 * bound) if L_max is None else L_max)
    if low >= high:
        raise InputError(f"L_min = {low:.12g} must be less than L_max = {high:.12g}.")
    if N < K:
        raise InputError(f"N = {N} is too small for K = {K}: a hyperedge has K distinct vertices.")
    if seed + runs - 1 > SEED.high:
        raise InputError(f"seed = {seed} is too large: the last of {runs} runs would pass {SEED.high}.")
    densest = ensemble_of(K, high, family)
    densest.checked_size(densest.nearest_size(N))
    return Question(K, N, algorithms_of(algorithms), runs, BUDGET.check(time_limit), low, high, seed, family)

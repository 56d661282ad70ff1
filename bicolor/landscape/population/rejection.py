"""The paper's own update: draw (L − 1)(K − 1) fields, and accept their result with chance w/w_max."""

from collections.abc import Generator

import numpy as np

from bicolor.numerics.draws import advance, below, kernel_seed, unit
from bicolor.numerics.jit import Array, bare, helper

from .messages import SMALLEST
from .sweep import Fields

_WORK_PER_CALL = 1_000_000  # constraints
_MOST_DRAWS = 20_000  # for each accepted one


class RejectionSampler:
    """Fields are stored as min(r, 1 − r), exactly 0 if frozen, and get a random sign when read."""

    def __init__(self, K: int, L: int, m: float, size: int) -> None:
        self.K, self.L, self.m = K, L, m
        self.fields = np.zeros(size)
        self.log_w_max = -np.inf

    def sweep(self, rng: np.random.Generator) -> Generator[None, None, Fields]:
        """Replace N_p fields, pausing often."""
        size, draws = len(self.fields), _WORK_PER_CALL // self.L
        wanted, made = size, 0
        while wanted:
            if made > _MOST_DRAWS * (size - wanted + 50):
                raise FloatingPointError("almost every draw is rejected")
            wanted, self.log_w_max = _replace(
                self.K, self.L, self.m, self.fields, wanted, draws, self.log_w_max, kernel_seed(rng)
            )
            made += draws
            yield
        soft = self.fields[self.fields > 0]
        return Fields(1 - len(soft) / size, rng.choice(soft, size) if len(soft) else np.full(size, 0.5))


@bare
def _replace(
    K: int, L: int, m: float, fields: Array, wanted: int, draws: int, log_w_max: float, seed: int
) -> tuple[int, float]:
    """Returns how many replacements are still wanted, and the largest ln w seen."""
    state = np.uint64(seed)
    for _ in range(draws):
        zero, one, log_scale = 1.0, 1.0, 0.0
        for _ in range(L - 1):
            lambda_0 = lambda_1 = 0.0
            for _ in range(K - 1):
                state, bits = advance(state)
                small, sign = fields[below(bits, len(fields))], np.float64(bits & np.uint64(1))
                lambda_0 += (1 - lambda_0) * (small * (1 - sign) + (1 - small) * sign)
                lambda_1 += (1 - lambda_1) * (small * sign + (1 - small) * (1 - sign))
            zero, one = _times(zero, lambda_0), _times(one, lambda_1)
            if zero + one == 0:
                break
            if zero + one < 1e-10:
                log_scale += np.log(zero + one)
                zero, one = zero / (zero + one), one / (zero + one)
        if zero + one == 0:
            continue  # a contradiction has weight 0 at every m
        log_w = m * (log_scale + np.log(zero + one))
        log_w_max = max(log_w_max, log_w)
        state, bits = advance(state)
        if unit(bits) < np.exp(log_w - log_w_max):
            fields[below(bits, len(fields))] = min(zero, one) / (zero + one)
            wanted -= 1
            if wanted == 0:
                break
    return wanted, log_w_max


@helper
def _times(a: float, b: float) -> float:
    """A product that is 0 only if a factor is."""
    return max(a * b, SMALLEST) if min(a, b) > 0 else 0.0

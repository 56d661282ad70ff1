"""Random numbers inside kernels: SplitMix64, with its state in a local variable.

numba's own generator is per thread, so results would depend on which thread ran a call.
Here each call gets a seed, drawn by ``kernel_seed`` from the run's NumPy generator.
"""

import numpy as np

from bicolor.numerics.jit import Array, helper

State = np.uint64


def kernel_seed(rng: np.random.Generator) -> int:
    return int(rng.integers(1 << 62))


@helper
def advance(state: State) -> tuple[State, State]:
    """The next state, and 64 random bits."""
    state = state + np.uint64(0x9E3779B97F4A7C15)
    bits = (state ^ (state >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return state, bits ^ (bits >> np.uint64(31))


@helper
def below(bits: State, n: int) -> int:
    """An integer in [0, n), from the upper half of the bits."""
    return np.int64(((bits >> np.uint64(32)) * np.uint64(n)) >> np.uint64(32))  # type: ignore[return-value]


@helper
def unit(bits: State) -> float:
    """A real in [0, 1), from the lower half of the bits: independent of ``below``."""
    return np.float64(np.int64(bits & np.uint64(0xFFFFFFFF))) * 2.0**-32


@helper
def shuffled_to(order: Array, place: int, bits: State) -> int:
    """The entry that one step of a Fisher–Yates shuffle puts at the place. It uses the upper bits."""
    here, other = np.uint64(place), np.uint64(place + below(bits, len(order) - place))
    order[here], order[other] = order[other], order[here]
    return order[here]

"""A small regular hypergraph with its drawing, a colouring, and every step of one dynamics."""

import functools
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bicolor.clusters.enumeration import all_solutions, decode
from bicolor.ensemble import nearest_size, regular_hypergraph
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import PARISI, InputError, Parameter, choose
from bicolor.numerics.jit import Array

from .colours import colouring_step, whitening_steps
from .drawing import place_nodes
from .messages import BeliefRule, WarningRule, message_steps
from .population import population_steps
from .step import MOST_STEPS, Moment

EDGE_SIZE = Parameter("K", 3, 3, 5, "Variables in each constraint")
DEGREE = Parameter("L", 2, 1, 8, "Constraints on each variable")
VERTICES = Parameter("N", 12, 5, 20, "Variables")
COLOURS = Parameter("colours", 1307, 0, 2**20 - 1, "The variables of colour 1, as bits: x1 is the lowest")
PINS = Parameter("pins", 1316, 0, 2**20 - 1, "The pinned variables, as bits: x1 is the lowest")
STEP = Parameter("step", 0, 0, MOST_STEPS, "Steps made")
MOST_LINKS = 60

DYNAMICS = ("flip", "wp", "bp", "whitening", "population")
WITH_PINS = ("wp", "bp")


@dataclass(frozen=True, eq=False)
class Scene:
    graph: Hypergraph
    points: Array  # of the variables, then of the constraints
    dynamics: str
    pinned: frozenset[int]
    steps: tuple[Moment, ...]
    solutions: int
    nearest_solution: int | None  # the code of a solution that is fewest flips from the colouring


def drawable_size(K: int, L: int, N: int) -> int:
    """The N nearest to the given one for which the ensemble exists, and is small enough to draw."""
    K, L, N = EDGE_SIZE.check(K), DEGREE.check(L), VERTICES.check(N)
    sizes = [n for n in range(K, int(VERTICES.high) + 1) if nearest_size(K, L, n) == n]
    size = min(sizes, key=lambda n: (abs(n - N), -n))
    if size * L > MOST_LINKS:
        raise InputError(
            f"N = {size} at L = {L} makes {size * L} links, and a drawing holds {MOST_LINKS}: "
            f"take N at most {max(n for n in sizes if n * L <= MOST_LINKS)}."
        )
    return size


def stream_scene(
    K: int, L: int, N: int, seed: int, dynamics: str, colours: int, pins: int, m: float = 1.0
) -> Iterator[Scene]:
    """One snapshot. ``colours`` and ``pins`` hold a bit for each variable; further bits are ignored."""
    choose("dynamics", dynamics, DYNAMICS)
    N = drawable_size(K, L, N)
    colours, pins = COLOURS.check(colours) % 2**N, PINS.check(pins) % 2**N if dynamics in WITH_PINS else 0
    graph, points = _drawn(K, L, N, seed)
    codes, colouring = all_solutions(graph), decode(colours, N).tolist()
    pinned = {i: colouring[i] for i in range(N) if pins >> i & 1}
    if dynamics == "flip":
        steps = [colouring_step(graph, colouring)]
    elif dynamics == "whitening":
        steps = list(whitening_steps(graph, colouring))
    elif dynamics == "population":
        steps = list(population_steps(graph, PARISI.check(m), seed))
    else:
        steps = list(message_steps(graph, WarningRule() if dynamics == "wp" else BeliefRule(), pinned, seed))
    if dynamics == "bp":
        steps[-1] = _checked_against(steps[-1], codes[codes & pins == colours & pins])
    nearest = int(codes[np.bitwise_count(codes ^ colours).argmin()]) if len(codes) else None
    yield Scene(graph, points, dynamics, frozenset(pinned), tuple(steps), len(codes), nearest)


@functools.lru_cache(maxsize=64)
def _drawn(K: int, L: int, N: int, seed: int) -> tuple[Hypergraph, Array]:
    graph = regular_hypergraph(K, L, N, seed)
    return graph, place_nodes(graph)


def _checked_against(step: Moment, codes: Array) -> Moment:
    if not len(codes):
        return replace(step, sentence=f"{step.sentence} No solution agrees with the pins.")
    error = max(abs(lean - np.mean(codes >> i & 1)) for i, lean in enumerate(step.leans))
    return replace(
        step, sentence=f"{step.sentence} The beliefs are within {error:.3f} of the exact marginals."
    )

"""BP reinforcement: external fields follow the beliefs, until the beliefs point at one solution."""

from collections.abc import Callable

import numpy as np

from bicolor.bp.beliefs import Beliefs
from bicolor.bp.blocks import count_violated
from bicolor.bp.threaded import beliefs_for
from bicolor.constraints import annealed_entropy
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import Parameter
from bicolor.numerics.jit import Array, bare
from bicolor.numerics.vector import F, exp32

from .metropolis import finish
from .protocol import Algorithm, Report, Search, sweeps_per_step

FLOOR = 1e-20  # at 1e-6 a quarter of the paper's runs stall at one violation, and at 1e-3 all of them
# Above this entropy per variable a surge succeeds, in some tens of sweeps.
# It is 0.092 at (4,18), and 0.059 at (4,19), where a surge fails.
ROOMY = 0.08
_SURGE_SWEEPS = 100
_STRENGTH = Parameter("strength", 0.05, 0, 5, "Size of the external fields at the start")
_RAMP = Parameter("ramp", 2e-4, 1e-7, 0.1, "Their growth in each sweep")


def reinforce(
    graph: Hypergraph,
    rng: np.random.Generator,
    beliefs: Beliefs,
    update: Callable[[int], None],
    max_sweeps: int,
    takeover: float,
    repair: bool,
    stride: int = 16,
) -> Search:
    """Alternate a sweep with ``update(t)``, which moves the external fields. The colouring is sign(H).

    H leaves the external field out, as in the paper. With it, runs stall at one or two violations.
    With ``repair``, a short local search tries a nearly good colouring whenever its violations halve
    or stop falling. Violations are counted at least every ``stride`` sweeps.

    Far from a solution, the beliefs can wander for hundreds of sweeps and still settle on one. So such
    a search goes on until the mean size of the external fields has reached ``takeover``.
    """
    stride = min(sweeps_per_step(len(graph.members)), stride)
    best, fewest, violated = np.zeros(graph.N, np.uint8), graph.M, graph.M
    reported = improved = 0
    near = worth_repair = 20 + graph.N // 500
    for t in range(1, max_sweeps + 1):
        beliefs.sweep()
        update(t)
        if t % 64 == 0:
            beliefs.resum()
        due = t % stride == 0 or t == max_sweeps
        # A count costs a quarter of a sweep, so it is made every time only when a solution is near.
        if due or violated <= near:
            colouring = (beliefs.totals > 0).view(np.uint8)
            violated = count_violated(beliefs.blocks, colouring)
            if violated < fewest:
                best, fewest, improved = colouring, violated, t
        if due or fewest == 0:
            yield Report(t - reported, violated, best, fewest, "reinforcement")
            reported = t
        if fewest == 0:
            return ""
        if repair and (fewest <= worth_repair or (fewest <= near and t - improved in (8, 100))):
            worth_repair = fewest // 2
            if not (yield from finish(graph, rng, best, 2)):
                return ""
        patience = 2000 if fewest <= near and not repair else 100  # the last few may take that long to go
        stalled = t > patience + 1.25 * improved and np.abs(beliefs.totals).mean() > 3
        if stalled and (fewest <= near or np.abs(beliefs.external).mean() > takeover):
            return f"no convergence: the beliefs froze with constraints violated, after {t} sweeps"
    return f"no convergence in {max_sweeps} sweeps"


def paper_search(
    graph: Hypergraph, rng: np.random.Generator, gamma: float, delta: float, max_sweeps: int
) -> Search:
    """With probability 1 − t^(−γ), h_i moves by δ towards the sign of H_i."""
    beliefs = Beliefs(graph, FLOOR)
    beliefs.randomise(rng, 0.1)
    beliefs.external[:] = rng.uniform(-delta, delta, graph.N)

    def update(t: int) -> None:
        moves = rng.random(graph.N, F) < 1 - t**-gamma
        beliefs.external += moves * np.copysign(F(delta), beliefs.totals)

    return reinforce(graph, rng, beliefs, update, max_sweeps, takeover=3, repair=False)


def tuned_search(
    graph: Hypergraph, rng: np.random.Generator, strength: float, ramp: float, threads: int = 1
) -> Search:
    """A slow ramp. Where solutions abound its fields are too weak to choose, so a surge comes first.

    Whoever sets the ramp wants to see what that ramp does, and gets no surge ahead of it.
    """
    usual = (strength, ramp) == (_STRENGTH.default, _RAMP.default)
    if usual and annealed_entropy(graph) > ROOMY and not (yield from surge(graph, rng, threads)):
        return ""
    return (yield from ramped(graph, rng, strength, ramp, threads))


def ramped(graph: Hypergraph, rng: np.random.Generator, strength: float, ramp: float, threads: int) -> Search:
    """h = (strength + ramp·t)·g / rms(g), with g = tanh(H/4). Once that has risen by 0.5, a surge follows.

    The normalisation gives the fields a chosen size even while H is tiny, and the saturation keeps
    strongly biased variables from freezing their neighbours.
    """
    return _normalised(graph, rng, strength, ramp, int(0.5 / ramp), threads)


def surge(graph: Hypergraph, rng: np.random.Generator, threads: int) -> Search:
    """The fields grow by 4 % a sweep, and each remembers itself: g = tanh((H + h/2)/4).

    Weak constraints give an H far below h. With no memory, all fields then swing together between colours.
    """
    return _normalised(graph, rng, 0.25, 0.0, 0, threads)


def _normalised(
    graph: Hypergraph, rng: np.random.Generator, strength: float, ramp: float, slow: int, threads: int
) -> Search:
    beliefs = beliefs_for(graph, FLOOR, threads)
    beliefs.randomise(rng, 0.01)

    def update(t: int) -> None:
        size = (strength + ramp * min(t, slow)) * 1.04 ** max(t - slow, 0)
        _follow(beliefs.totals, F(0.5 * (t > slow)), size, beliefs.external)

    stride = 16 if slow > 100 else 4  # a steep rise is over in some tens of sweeps
    return reinforce(graph, rng, beliefs, update, slow + _SURGE_SWEEPS, 0.3, repair=True, stride=stride)


@bare
def _follow(totals: Array, memory: F, size: float, external: Array) -> None:
    for vertex in range(len(totals)):
        field = totals[vertex] + memory * external[vertex]
        external[vertex] = F(1) - F(2) / (F(1) + exp32(field * F(0.5)))
    square = 1e-30
    for value in external:
        square += value * value
    scale = F(size / np.sqrt(square / len(totals)))
    for vertex in range(len(totals)):
        external[vertex] *= scale


BPR = Algorithm(
    "bpr",
    "BP reinforcement (paper's rule)",
    paper_search,
    (
        Parameter("gamma", 0.05, 0.0001, 10, "A field moves with probability 1 − t^(−γ)"),
        Parameter("delta", 0.01, 0.00001, 1, "Report δ of an external field"),
        Parameter("max_sweeps", 20_000, 1, 10**9, "Sweeps after which the search gives up"),
    ),
)
BPR_TUNED = Algorithm(
    "bpr-tuned",
    "BP reinforcement (tuned)",
    tuned_search,
    (_STRENGTH, _RAMP),
    threaded=True,
)

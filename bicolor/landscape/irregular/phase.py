"""The phase of one ensemble whose degrees vary."""

from collections.abc import Generator, Iterator

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.equilibrium import WEAK_COMPLEXITY, Equilibrium
from bicolor.landscape.phases import Phase
from bicolor.theory import any_degrees
from bicolor.theory.closed_forms import rs_entropy

from .averaged import dominant_clusters
from .freezing import M_F_ERROR, SEARCH_LAWS, finished_point
from .pauses import meanwhile


def stream_equilibrium(ensemble: Ensemble) -> Iterator[Equilibrium | None]:
    """None until the phase is known. A condensed phase has no entropy here: it is s(m_s) of the curve."""
    kind, K, L = type(ensemble), ensemble.K, ensemble.L
    if any_degrees.typical_clusters(ensemble)[0] < 0:
        yield Equilibrium(Phase.UNSATISFIABLE)
    elif any_degrees.kesten_stigum_threshold(kind, K) < L:
        yield Equilibrium(Phase.CONDENSED)  # the soft branch, which decides the rest, is not followed
    elif (sigma := dominant_clusters(ensemble)[1]) < 0:
        yield Equilibrium(Phase.CONDENSED, sigma > -WEAK_COMPLEXITY, branch="frozen", sigma_at_1=sigma)
    elif sigma == 0:
        yield Equilibrium(Phase.ONE_CLUSTER, False, rs_entropy(K, L), 0.0, 1.0, None, 0.0)
    else:
        phase = Phase.CLUSTERED
        if any_degrees.rigidity_threshold(kind, K) < L:
            thaws = yield from meanwhile(None, _has_unfrozen_clusters(ensemble))
            phase = Phase.RIGID if thaws else Phase.FROZEN
        yield Equilibrium(phase, False, rs_entropy(K, L), 0.0, 1.0, "frozen", sigma)


def _has_unfrozen_clusters(ensemble: Ensemble) -> Generator[None, None, bool]:
    """Whether m_f < m_s. Bisection ends at the first m between the two, without finding either."""
    rng, low, high = np.random.default_rng(ensemble.K), 1.0, 1.5 * (ensemble.K - 4)
    while True:
        point = yield from finished_point(ensemble, (low + high) / 2, SEARCH_LAWS, rng)
        frozen, exists = point.frozen > 0, point.sigma > 0 or point.status == "trivial"
        if frozen != exists or high - low < M_F_ERROR:
            return exists
        low, high = (point.m, high) if frozen else (low, point.m)

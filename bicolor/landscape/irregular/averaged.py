"""m = 1, where every link has the same normalisation, so that the law averaged over links is enough."""

import numpy as np

from bicolor.ensemble import Ensemble
from bicolor.landscape.quadrature.equation import constraint_law
from bicolor.landscape.quadrature.grid import grid_for
from bicolor.numerics.jit import Array
from bicolor.theory.closed_forms import rs_entropy

from .step import Step

_LEVEL, _SHIFT = 1, 1e-4
_TRIVIAL_OVERLAP = 0.05


def dominant_law(ensemble: Ensemble) -> Array | None:
    """The averaged law from a frozen start; None if it fades. Meant for L below Kesten–Stigum."""
    grid = grid_for(1.0, _LEVEL)
    step, law, overlaps = Step(grid, 1.0), np.eye(len(grid.fields))[-1], np.tanh(grid.fields / 2) ** 2
    for _ in range(5000):
        before, law = law, _variable(step, ensemble, *_constraint(step, ensemble.K, law), cavity=True)[0]
        if law @ overlaps < _TRIVIAL_OVERLAP:
            return None
        if np.abs(law - before).max() < 1e-7:
            break
    return law


def dominant_clusters(ensemble: Ensemble) -> tuple[float, float]:
    """(s, Σ) at m = 1. They add up to s_RS."""
    K, L, total = ensemble.K, ensemble.L, rs_entropy(ensemble.K, ensemble.L)
    if (law := dominant_law(ensemble)) is None:
        return total, 0.0

    def free_entropy(m: float) -> float:
        step = Step(grid_for(1.0, _LEVEL), m)
        messages, forcing = _constraint(step, K, law)
        log_z_i = _variable(step, ensemble, messages, forcing, cavity=False)[1]
        return log_z_i - L / K * (K - 1) * float(step.log_z_a(law[None], messages, forcing)[0])

    s = (free_entropy(1 + _SHIFT) - free_entropy(1 - _SHIFT)) / (2 * _SHIFT)
    return s, total - s


def _constraint(step: Step, K: int, law: Array) -> tuple[Array, Array]:
    return step.messages(constraint_law(step.grid, K, law)[None]), (law[-1:] / 2) ** (K - 1)


def _variable(
    step: Step, ensemble: Ensemble, messages: Array, forcing: Array, cavity: bool
) -> tuple[Array, float]:
    soft, spectrum = step.spectra(messages)
    share = soft / (soft + forcing)
    laws, logs = step.fields(
        ensemble.generating(share * spectrum, cavity), ensemble.generating(share, cavity)
    )
    return laws[0], float(logs[0] + ensemble.L * np.log(soft + forcing)[0])

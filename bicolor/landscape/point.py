"""One point of Σ(s), by any method."""

import math
from dataclasses import dataclass
from typing import Literal

from bicolor.ensemble import Ensemble
from bicolor.theory.closed_forms import rs_entropy

Status = Literal["ok", "trivial", "unresolved", "unconverged"]

LOWEST_STABLE_M = -0.75  # below it near-contradictions take all the weight
_NO_CLUSTERS = -1e-4  # a Σ below this is negative by more than a grid may err


@dataclass(frozen=True)
class Point:
    """There are e^(N·sigma) clusters of e^(N·s) solutions each; they dominate Σ_c |c|^m = e^(N·F).

    ``frozen`` is 1 − π, the mass of frozen cavity fields. Errors are standard errors for sampled points,
    and for quadrature the change between two grids, with the closure's error where degrees vary.
    They are NaN for the paper's approximations, whose
    error is not known. Only a point whose status is "ok" lies on the curve:

    - "trivial": one cluster, the replica-symmetric solution;
    - "unresolved": the method cannot give the value here;
    - "unconverged": the iteration has not settled (yet).
    """

    m: float
    s: float
    sigma: float
    frozen: float
    s_error: float
    sigma_error: float
    status: Status
    F_error: float = 0.0
    frozen_error: float = 0.0

    @property
    def F(self) -> float:
        return self.sigma + self.m * self.s

    @property
    def is_coarse(self) -> bool:
        return self.status == "unconverged" and math.isnan(self.s_error) and not math.isnan(self.s)

    @property
    def exists(self) -> bool:
        """Whether it lies on the curve where there are clusters: Σ ≥ 0, as far as can be told."""
        return (self.status == "ok" or self.is_coarse) and self.sigma > _NO_CLUSTERS


def trivial_point(ensemble: Ensemble, m: float) -> Point:
    return Point(m, rs_entropy(ensemble.K, ensemble.L), 0.0, 0.0, 0.0, 0.0, "trivial")


def coarse_point(m: float, s: float, sigma: float, frozen: float) -> Point:
    """A first guess. It has no error estimate, so it counts as unconverged."""
    return Point(m, s, sigma, frozen, math.nan, math.nan, "unconverged", math.nan, math.nan)


def missing_point(m: float, status: Status) -> Point:
    nan = math.nan
    return Point(m, nan, nan, nan, nan, nan, status, nan, nan)

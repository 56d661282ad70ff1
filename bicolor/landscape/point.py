"""One point of Σ(s), by any method."""

from dataclasses import dataclass
from typing import Literal

from bicolor.theory.closed_forms import rs_entropy

Status = Literal["ok", "trivial", "unresolved", "unconverged"]

LOWEST_STABLE_M = -0.75  # below it near-contradictions take all the weight


@dataclass(frozen=True)
class Point:
    """There are e^(N·sigma) clusters of e^(N·s) solutions each; they dominate Σ_c |c|^m = e^(N·F).

    ``frozen`` is 1 − π, the mass of frozen cavity fields. Errors are standard errors for sampled points,
    and the change between two grids for quadrature. They are NaN for the paper's approximations, whose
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


def trivial_point(K: int, L: float, m: float) -> Point:
    return Point(m, rs_entropy(K, L), 0.0, 0.0, 0.0, 0.0, "trivial")


def missing_point(m: float, status: Status) -> Point:
    nan = float("nan")
    return Point(m, nan, nan, nan, nan, nan, status, nan, nan)

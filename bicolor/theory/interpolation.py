"""The integer-m approximation: with soft fields at r = ½, Z_i and Z_a are finite sums at m = 0, 1, 2, …

At a fixed π, F and ln Z_(i→a) are interpolated through N_m integers. The equation for π then holds at any
real m, and has a root with π < 1 up to m_f.
"""

import functools
import math

import numpy as np
from scipy.interpolate import BarycentricInterpolator
from scipy.optimize import brentq, minimize_scalar
from scipy.special import comb

from bicolor.inputs import Parameter
from bicolor.numerics.jit import Array

from .closed_forms import bethe, log_no_contradiction, rigidity_threshold, satisfiability_threshold

NODES = Parameter("N_m", 10, 3, 16, "Integer values of m through which F is interpolated")


class Interpolation:
    def __init__(self, K: int, L: float, nodes: int = 10) -> None:
        self.K, self.L = K, L
        self.integers = np.arange(NODES.check(nodes))
        self._basis = _lagrange_basis(len(self.integers))

    def unfrozen(self, m: float) -> float | None:
        """π at m, or None past m_f."""
        where, margin = self._closest_approach(m)
        if margin > 0:
            return None
        if self._gap(_LEAST_LOG_PI, m) <= 0:
            return 0.0
        return math.exp(brentq(self._gap, _LEAST_LOG_PI, where, args=(m,), xtol=1e-12))

    def entropies(self, m: float, pi: float) -> tuple[float, float]:
        """(F, s), with s = ∂F/∂m at a fixed π."""
        K, L = self.K, self.L
        values = [bethe(K, L, *logs) for logs in zip(self._log_z(pi, L), self._log_z_a(pi), strict=True)]
        return float(self._basis(m) @ values), float(self._basis.derivative(m) @ values)

    def last_frozen(self) -> tuple[float, float] | None:
        """(m_f, π there); None if nothing is frozen at m = 0, or everything is at every m covered."""
        if self._closest_approach(0)[1] > 0:
            return None
        for m in np.arange(0.25, self.integers[-1] + 0.01, 0.25):
            if self._closest_approach(m)[1] > 0:
                m_f = brentq(lambda m: self._closest_approach(m)[1], m - 0.25, m, xtol=1e-8)
                return m_f, math.exp(self._closest_approach(m_f)[0])
        return None

    def _closest_approach(self, m: float) -> tuple[float, float]:
        found = minimize_scalar(self._gap, bounds=(-12, -0.2), args=(m,), method="bounded")
        return float(found.x), float(found.fun)

    def _gap(self, log_pi: float, m: float) -> float:
        """ln(1 − π) less the logarithm of the frozen fraction that π leads to. Positive at π = 0."""
        K, count, pi = self.K, self.L - 1, math.exp(log_pi)
        chance, spared = _patterns(K - 1, pi)
        weight = 1 - chance.sum() + chance[1:] @ spared[1:] ** m  # ⟨λ0^m⟩
        log_forced = count * math.log(weight) + math.log1p(-((1 - chance[0] / weight) ** count))
        return (
            math.log1p(-pi)
            - math.log(2)
            - log_forced
            + float(_basis_at(len(self.integers), m) @ self._log_z(pi, count))
        )

    def _log_z(self, pi: float, count: float) -> Array:
        """ln Σ_l C(m, l)·⟨λ0^l·λ1^(m−l)⟩^count at each integer m."""
        chance, spared = _patterns(self.K - 1, pi)
        powers = spared[:, None] ** self.integers - 1
        mixed = chance[:-1] @ powers[:-1]  # some fields frozen, all to one colour
        m, part = self.integers[:, None], np.minimum(self.integers, self.integers[:, None])
        logs = count * np.log1p(mixed[part] + mixed[m - part] + chance[-1] * powers[-1][m])
        top = logs.max(axis=1)
        total = top + np.log((_binomials(len(m)) * np.exp(logs - top[:, None])).sum(axis=1))
        total[0] = log_no_contradiction(chance[0], count)  # a contradiction weighs 0, not 0⁰
        return total

    def _log_z_a(self, pi: float) -> Array:
        chance, spared = _patterns(self.K, pi)
        mixed = chance[1:-1] @ (spared[1:-1, None] ** self.integers - 1) - chance[0]
        return np.log1p(2 * mixed + chance[-1] * ((1 - 2.0 ** (1 - self.K)) ** self.integers - 1))


_LEAST_LOG_PI = -30.0


def _patterns(fields: int, pi: float) -> tuple[Array, Array]:
    """For n soft fields and the rest frozen to colour 0: the chance of it, and λ0 = 1 − 2^(−n)."""
    n = np.arange(fields + 1)
    return _binomials(fields + 1)[-1] * ((1 - pi) / 2) ** (fields - n) * pi**n, 1 - 0.5**n


@functools.cache
def _binomials(size: int) -> Array:
    return comb(np.arange(size)[:, None], np.arange(size))


@functools.cache
def _lagrange_basis(nodes: int) -> BarycentricInterpolator:
    return BarycentricInterpolator(np.arange(nodes), np.eye(nodes), rng=0)


@functools.lru_cache(maxsize=64)
def _basis_at(nodes: int, m: float) -> Array:
    """A search in π asks for the same m many times."""
    return _lagrange_basis(nodes)(m)


def freezing_threshold(K: int, nodes: int = 10) -> float | None:
    """The paper's L_f: where Σ(m_f) vanishes. None if that does not happen between L_r and L_s."""

    def complexity(L: float) -> float:
        approximation = Interpolation(K, L, nodes)
        if (last := approximation.last_frozen()) is None:
            return -1.0
        free_entropy, s = approximation.entropies(*last)
        return free_entropy - last[0] * s

    low, high = rigidity_threshold(K), satisfiability_threshold(K)
    if low >= high or complexity(low) <= 0:
        return None
    return brentq(complexity, low, high, xtol=1e-4)

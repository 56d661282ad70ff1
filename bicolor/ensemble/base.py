"""What an ensemble must say for instances to be drawn from it, and for the theory to apply to it."""

import abc
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

import numpy as np

from bicolor.hypergraph import Hypergraph
from bicolor.inputs import MAX_LINKS, VERTICES, InputError, Parameter
from bicolor.numerics.jit import Array


class Degrees(NamedTuple):
    """A rule for the mean of a smooth function of the degree: evenly spaced degrees, and their weights."""

    first: int
    stride: int
    weights: Array

    @property
    def values(self) -> Array:
        return self.first + self.stride * np.arange(len(self.weights))


@dataclass(frozen=True)
class Ensemble(abc.ABC):
    """Hyperedges of K vertices, and degrees of mean L. Nothing is checked here: see ``ensemble_of``.

    The *cavity* degree is the number of other hyperedges at the vertex that a random link leads to.
    """

    K: int
    L: float

    family: ClassVar[str]
    degree: ClassVar[Parameter]  # the values of L that a user may ask for
    equal_degrees: ClassVar[bool]  # if so every link has the same law, and the paper's forms apply

    @property
    def alpha(self) -> float:
        return self.L / self.K

    @property
    def weak_field_growth(self) -> float:
        """The factor of Kesten and Stigum. Above 1 the trivial solution h = 0 is unstable."""
        return (self.K - 1) * self.cavity_mean / (2 ** (self.K - 1) - 1) ** 2

    @property
    @abc.abstractmethod
    def cavity_mean(self) -> float:
        """The mean cavity degree."""

    @abc.abstractmethod
    def generating(self, z: Array, cavity: bool) -> Array:
        """The mean of z^degree, for complex z in the unit disc."""

    @abc.abstractmethod
    def degrees(self, cavity: bool) -> Degrees:
        """What quadrature averages over."""

    @abc.abstractmethod
    def degrees_at(self, quantiles: Array, cavity: bool) -> Array:
        """The inverse of the degree's distribution function."""

    @abc.abstractmethod
    def nearest_size(self, N: int, planted: bool = False) -> int:
        """The N closest to the given one for which the ensemble exists."""

    @abc.abstractmethod
    def hypergraph(self, N: int, seed: int = 1) -> Hypergraph:
        """A random instance."""

    @abc.abstractmethod
    def planted(self, N: int, seed: int = 1) -> tuple[Hypergraph, Array]:
        """A random instance built around a balanced colouring, and that colouring."""

    def checked_size(self, N: int, planted: bool = False) -> int:
        N = VERTICES.check(N)
        links = round(N * self.L)
        if (nearest := self.nearest_size(N, planted)) != N:
            cause = f"it is too small for K = {self.K}"
            if self.degree.integer and links % self.K:
                cause = f"N·L = {links} is no multiple of K = {self.K}"
            raise InputError(f"N = {N} does not work: {cause}. The nearest N that works is {nearest}.")
        if links > MAX_LINKS:
            raise InputError(
                f"N = {N} at L = {self.L:.12g} makes {links} links, and the limit is {MAX_LINKS}: "
                f"N must be at most {int(MAX_LINKS // self.L)}."
            )
        return N

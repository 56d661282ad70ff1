"""Ensembles of random hypergraphs. A new one is a subclass of ``Ensemble`` and an entry in ``FAMILIES``.

A saved workspace names a hypergraph by its seed, so a seed must give the same one in every release. That is
why every ensemble draws from RandomState, whose stream NumPy has frozen.
"""

from typing import Any

from bicolor.inputs import EDGE_SIZE, InputError, Parameter, choose

from .base import Ensemble
from .poisson import Poisson, poisson_hypergraph
from .regular import Regular, nearest_size, planted_hypergraph, regular_hypergraph

__all__ = [
    "FAMILIES",
    "Ensemble",
    "Poisson",
    "Regular",
    "ensemble_of",
    "family_of",
    "nearest_size",
    "planted_hypergraph",
    "poisson_hypergraph",
    "regular_hypergraph",
]

FAMILIES: dict[str, type[Ensemble]] = {kind.family: kind for kind in (Regular, Poisson)}


def family_of(name: str) -> type[Ensemble]:
    return FAMILIES[choose("ensemble", str(name), FAMILIES)]


def ensemble_of(K: Any, L: Any = None, family: str = "regular", alpha: Any = None) -> Ensemble:
    """The ensemble that a user names, by L or by α = L/K. Raises InputError outside the ranges."""
    kind, K = family_of(family), EDGE_SIZE.check(K)
    if alpha is None:
        return kind(K, kind.degree.check(L))
    if L is not None:
        raise InputError("Give L or alpha, not both: L = K·alpha.")
    density = Parameter("alpha", 1.0, kind.degree.low / K, kind.degree.high / K, "Constraints per variable")
    L = round(K * density.check(alpha), 9)
    if kind.degree.integer and not L.is_integer():
        raise InputError(
            f"alpha = {alpha} makes L = {L:.12g}, and a {family} L must be {kind.degree.allowed}."
        )
    return kind(K, kind.degree.check(L))

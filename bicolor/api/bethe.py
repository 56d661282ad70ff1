"""Belief propagation in double precision, with exact pins. The solvers' own, in ``bp/``, is for speed."""

from collections.abc import Iterator

import numpy as np
from scipy.special import entr

from bicolor.constraints import essential, tables
from bicolor.hypergraph import Hypergraph
from bicolor.inputs import InputError
from bicolor.numerics.jit import Array

_BLOCKS = 32
_TINY = 1e-300  # the least weight of a colour that is not ruled out, so that rounding proves nothing


class Messages:
    """Each link holds its constraint's weights for the two values of its literal, which add up to 1.

    A *slot* is 2·vertex + colour. A literal's value v is the slot ``literal ^ v``.
    """

    def __init__(self, graph: Hypergraph, log_priors: Array) -> None:
        self._priors = log_priors.ravel()
        self._slots = [literals[..., None] ^ np.arange(2) for literals in _blocks(essential(graph))]
        self._weights = [np.full(slots.shape, 0.5) for slots in self._slots]

    def sweep(self, damping: float) -> float:
        """Update the blocks in turn. Returns the largest change that an undamped update would make."""
        totals, change = self._totals(), 0.0
        for slots, old in zip(self._slots, self._weights, strict=True):
            new = _allowed(_cavities(totals, slots, old))
            new /= new.sum(axis=2, keepdims=True)
            change = max(change, float(np.abs(new - old).max()))
            new = np.where(new.all(axis=2, keepdims=True), damping * old + (1 - damping) * new, new)
            _add(totals, slots, old, -1)
            _add(totals, slots, new, 1)
            old[:] = new
        return change

    def marginals(self) -> Array:
        logs, zeros = self._totals()
        return np.exp(_normalised(logs.reshape(-1, 2), zeros.reshape(-1, 2) > 0))[:, 1]

    def entropy(self) -> float:
        """Σ_a H(b_a) − Σ_i (d_i − 1)·H(b_i), where b_a is the product of a's cavity laws on what a allows."""
        totals, ones = self._totals(), self.marginals()
        of_vertices = entr(ones) + entr(1 - ones)
        total = of_vertices.sum()
        for slots, weights in zip(self._slots, self._weights, strict=True):
            logs = _cavities(totals, slots, weights)
            joint = np.exp(logs) * _allowed(logs)
            norms = joint.sum(axis=2, keepdims=True)
            total += np.log(norms[:, 0]).sum() - (joint / norms * np.where(joint > 0, logs, 0)).sum()
            total -= of_vertices[slots[..., 0] >> 1].sum()
        return float(total)

    def _totals(self) -> tuple[Array, Array]:
        """For each slot, the sum of its finite logarithms, and the number of its weights that are zero."""
        zeros = np.isinf(self._priors).astype(float)
        logs = np.where(zeros, 0, self._priors)
        for slots, weights in zip(self._slots, self._weights, strict=True):
            _add((logs, zeros), slots, weights, 1)
        return logs, zeros


def _blocks(graph: Hypergraph) -> Iterator[Array]:
    """Rows of literals. With all constraints updated at once, a dense hypergraph swings between colours."""
    height = -(-graph.M // _BLOCKS)
    for _, literals in tables(graph):
        yield from (literals[first : first + height] for first in range(0, len(literals), height))


def _add(totals: tuple[Array, Array], slots: Array, weights: Array, sign: float) -> None:
    for total, terms in zip(totals, (_finite_log(weights), weights == 0), strict=True):
        np.add.at(total, slots.ravel(), sign * terms.ravel())


def _finite_log(weights: Array) -> Array:
    return np.log(np.where(weights == 0, 1, weights))


def _cavities(totals: tuple[Array, Array], slots: Array, weights: Array) -> Array:
    """The logarithm of each literal's law without its own constraint."""
    logs, zeros = totals
    return _normalised(logs[slots] - _finite_log(weights), zeros[slots] > (weights == 0))


def _normalised(logs: Array, ruled_out: Array) -> Array:
    if ruled_out.all(axis=-1).any():
        raise InputError("The infinite fields contradict the constraints: no solution agrees with them.")
    odds = np.clip(logs[..., ::-1] - logs, np.log(_TINY), -np.log(_TINY))
    return np.where(ruled_out, -np.inf, np.where(ruled_out[..., ::-1], 0, -np.log1p(np.exp(odds))))


def _allowed(logs: Array) -> Array:
    """For each link and value, the chance that another literal of its constraint has the other value."""
    others = np.zeros_like(logs)
    others[:, 1:] = logs[:, :-1].cumsum(axis=1)
    others[:, :-1] += logs[:, :0:-1].cumsum(axis=1)[:, ::-1]
    return -np.expm1(others)

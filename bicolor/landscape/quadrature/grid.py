"""The grids on which laws are held, and the interpolation weights between them.

A law is a set of weights on nodes, meant only to integrate smooth functions. A value between nodes is
spread over its neighbours with Lagrange weights, which may be slightly negative. Nothing here depends on
K, L or m.

- A field is held by its size |h|, on nodes that crowd towards 0. A last node is the frozen atom.
- A constraint's inputs are held by P = ∏r and Q = ∏(1 − r), mirrored so that Q ≤ ¼. P has nodes in
  y = −ln(1 − P), and a last node for P = 1. Q, being small, needs only its first few moments.
- A message is held by u = ln(λ0/λ1), on even steps, so that an FFT adds messages up.
"""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import expit, log_expit

from bicolor.numerics.jit import Array

ORDER = 8  # nodes in a stencil, and moments of Q: one vector register
SHIFT = 1e-4  # of m, for s = ∂F/∂m
_EVEN_UP_TO = 0.9  # nodes are evenly spaced below about this size, and geometrically above


class Shape(NamedTuple):
    field_nodes: int
    product_nodes: int
    largest: float  # larger fields are held at this size
    period: float  # of the FFT, in h
    points: int  # of the FFT


# In each family a grid reaches further than the last, so that comparing two shows what the cut-off costs
# as well as what the spacing does.
_FINE = ((16, 24, 18, 128, 256), (28, 40, 28, 128, 512), (44, 60, 38, 128, 1024), (64, 88, 48, 128, 2048))
_FAR = ((16, 24, 20, 256, 512), (30, 40, 45, 448, 1024), (44, 56, 100, 832, 2048), (60, 76, 220, 1536, 4096))
_FARTHEST = ((72, 88, 660, 4096, 8192), (80, 100, 1600, 8192, 16384))
_WIDE = ((16, 24, 18, 256, 512), (28, 40, 28, 384, 1024), (44, 60, 38, 384, 2048), (64, 88, 48, 384, 2048))
LEVELS = len(_FINE)
SMALL_M = (-0.1, 0.5)  # where the far-reaching grids serve


def levels_for(m: float) -> int:
    """How many grids may serve. Past m_f fields grow as 1/m, so the smallest m have the farthest ones too."""
    if m < 0.02:  # where none reaches far enough
        return LEVELS
    return LEVELS + sum(m * Shape(*shorter).largest < 50 for shorter in (_FAR[-1], _FARTHEST[0]))


def grid_for(m: float, level: int) -> "Grid":
    """A large m needs fine steps. A small one lets very large fields matter, and a negative one
    would amplify the rounding errors on them."""
    shapes = _FINE if m >= SMALL_M[1] else _FAR + _FARTHEST if m >= SMALL_M[0] else _WIDE
    return _build(Shape(*shapes[level]))


class Stencils(NamedTuple):
    nodes: Array  # [..., ORDER]
    weights: Array


@dataclass(frozen=True, eq=False)
class Grid:
    fields: Array  # |h| of each node; the last is ∞
    step: float  # of u
    reach: int  # messages and fields lie within this many steps of 0
    pairs: Array  # [pair, 2]: two field nodes
    pair_spread: Stencils  # where their P falls
    pair_moments: Array  # their share, times (4Q)^k
    product_spread: Stencils  # [P node, signed field]: where P·r falls
    field_moments: Array  # [signed field]: (1 − r)^k
    powers_to_nodes: Array  # [k, Q node]
    message_spread: Stencils  # [P node, Q node]: where u falls, counted from −reach
    messages: Array  # [P node, Q node]: u
    log_weights: Array  # [P node, Q node]: ½·ln(λ0·λ1)
    field_spread: Stencils  # [step from 0]: the field nodes for that h
    log_overlaps: Array  # [field node, u]: ln(r·e^(u/2) + (1 − r)·e^(−u/2))
    points: int  # of the FFT

    @functools.cached_property
    def to_messages(self) -> sparse.csc_array:
        return spreading_matrix(*self.message_spread, 2 * self.reach + 1)

    @functools.cached_property
    def to_fields(self) -> sparse.csc_array:
        return spreading_matrix(*self.field_spread, len(self.fields))

    @functools.cached_property
    def overlaps(self) -> Array:
        """[field node]: (2r − 1)²."""
        return np.tanh(self.fields / 2) ** 2

    @functools.cached_property
    def overlap_shift(self) -> Array:
        """The factor on e^(m·log_overlaps) when m rises by 2·SHIFT."""
        return np.exp(2 * SHIFT * self.log_overlaps)

    def overlap(self, law: Array) -> float:
        return float(law @ self.overlaps)

    def holding(self, other: "Grid", law: Array) -> Array:
        """The law of another grid, on this one."""
        return np.append(_between(other, self) @ law[:-1], law[-1])


@functools.cache
def _between(source: Grid, target: Grid) -> Array:
    count = len(target.fields) - 2
    position = _position(source.fields[:-1], count, target.fields[-2])
    return spreading_matrix(*stencils_at(position, count, one_sided=False), count + 1).toarray()


@functools.cache
def _build(shape: Shape) -> Grid:
    field_count, product_count, largest, period, points = shape
    step = period / points
    reach = int(np.ceil(largest / step)) + ORDER
    fields = np.append(_nodes(field_count, largest), np.inf)
    y = _nodes(product_count, largest)

    def spread_product(h: Array, log_rest: Array) -> Stencils:
        """Of a field, and others with the given ln(1 − P). Logarithms keep their digits at any size."""
        y = -np.logaddexp(log_expit(-h), log_expit(h) + log_rest)
        position = _position(np.maximum(y, 0), product_count, largest)
        nodes, weights = stencils_at(position, product_count, one_sided=True)
        nodes[y == np.inf], weights[y == np.inf] = product_count + 1, np.eye(ORDER)[0]
        return Stencils(nodes, weights)

    h = np.append(fields, -fields)
    not_r = expit(-h)
    powers = np.arange(ORDER)

    # The larger field of a pair points to colour 0, and the smaller either way.
    larger, smaller = (np.tile(index, 2) for index in np.tril_indices(len(fields)))
    signed = smaller + np.repeat([0, len(fields)], len(smaller) // 2)
    share = np.where(larger == smaller, 0.5, 1.0)

    q_nodes = (1 - np.cos(np.pi * powers / (ORDER - 1))) / 8
    y_q = -np.log1p(-q_nodes)
    messages = y_q - y[:, None]
    steps = np.arange(-reach, reach + 1) * step
    return Grid(
        fields=fields,
        step=step,
        reach=reach,
        pairs=np.column_stack([larger, smaller]),
        pair_spread=spread_product(h[larger], log_expit(-h[signed])),
        pair_moments=share[:, None] * (4 * not_r[larger] * not_r[signed])[:, None] ** powers,
        product_spread=spread_product(h, -np.append(y, np.inf)[:, None]),
        field_moments=not_r[:, None] ** powers,
        powers_to_nodes=np.linalg.inv(np.vander(4 * q_nodes, increasing=True)),
        message_spread=stencils_at(messages / step + reach, 2 * reach, one_sided=False),
        messages=messages,
        log_weights=-(y[:, None] + y_q) / 2,
        field_spread=stencils_at(
            _position(steps[reach:], field_count, largest), field_count, one_sided=False
        ),
        log_overlaps=np.logaddexp(log_expit(fields)[:, None] + steps, log_expit(-fields)[:, None])
        - steps / 2,
        points=points,
    )


def _nodes(count: int, largest: float) -> Array:
    return _EVEN_UP_TO * np.sinh(np.arcsinh(largest / _EVEN_UP_TO) * np.arange(count + 1) / count)


def _position(value: Array, count: int, largest: float) -> Array:
    return count * np.arcsinh(np.minimum(value, largest) / _EVEN_UP_TO) / np.arcsinh(largest / _EVEN_UP_TO)


def stencils_at(position: Array, last: int, one_sided: bool) -> Stencils:
    """Lagrange weights on the nodes 0 to ``last``. At 0 a stencil is mirrored, or else pushed inwards.

    Towards ``last`` the order tapers to linear: functions are not resolved there, and a one-sided stencil
    would make the iteration blow up.
    """
    cell = np.clip(np.floor(position).astype(int), 0, last - 1)[..., None]
    half = np.minimum(ORDER // 2, last - cell)
    first = np.maximum(cell - half + 1, 0) if one_sided else cell - half + 1
    slot = np.arange(ORDER)
    used = slot < 2 * half
    weights = used.astype(float)
    for other in slot:
        factor = (position[..., None] - first - other) / np.where(slot == other, 1, slot - other)
        weights *= np.where((slot == other) | (other >= 2 * half), 1, factor)
    return Stencils(np.where(used, np.abs(first + slot), 0).astype(np.uint32), weights)


def spreading_matrix(nodes: Array, weights: Array, size: int) -> sparse.csc_array:
    """[node, value]: the last axis of the stencils is summed over, and the others are flattened."""
    starts = np.arange(0, nodes.size + 1, nodes.shape[-1], dtype=np.int32)
    return sparse.csc_array(
        (weights.ravel(), nodes.ravel().astype(np.int32), starts), shape=(size, len(starts) - 1)
    )

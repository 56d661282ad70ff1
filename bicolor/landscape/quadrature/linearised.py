"""How fast three kinds of perturbation of a fixed point grow, from one level of the tree to the next.

One incoming law is perturbed and the others stay fixed, so each map is a small matrix on the field nodes.
"""

import functools
from typing import NamedTuple

import numpy as np
from scipy import fft, sparse
from scipy.special import expit

from bicolor.ensemble import Ensemble
from bicolor.numerics.jit import Array

from .equation import iterate
from .grid import ORDER, Grid, spreading_matrix, stencils_at
from .tilt import tilt_at

_NEAR_ZERO = 1e-4  # an odd function vanishes at h = 0, so that node stands for its slope


class Factors(NamedTuple):
    aggregation: float
    splitting: float
    thawing: float | None  # None where nothing is frozen


def growth_factors(grid: Grid, ensemble: Ensemble, m: float, law: Array) -> Factors:
    K, L = ensemble.K, ensemble.L
    tilt, branches = tilt_at(grid, m), (K - 1) * (L - 1)
    settled = iterate(grid, tilt, ensemble, law)
    messages = settled.messages
    soft, forcing = messages @ tilt.mean_weight, (law[-1] / 2) ** (K - 1)
    log_unforced = -(L - 1) * np.log1p(forcing / soft)
    u = np.arange(-grid.reach, grid.reach + 1)
    # A perturbation at the last node would wrap round a period that suffices for the law itself.
    period = grid.points * (2 if 4 * grid.reach > grid.points else 1)

    def transform(rows: Array) -> Array:
        placed = np.zeros((*rows.shape[:-1], period))
        placed[..., u] = rows * tilt.before / soft
        return fft.rfft(placed)

    spectrum = transform(messages)
    others = (spectrum / np.maximum(np.abs(spectrum), 1)) ** (L - 2)
    to_nodes, h = grid.to_fields, u[grid.reach :] * grid.step

    def through_variable(rows: Array, total: Array, parity: int, scale: Array | float = 1.0) -> Array:
        """Add L − 2 unperturbed messages, as ``Batch.fields`` does. ``total`` is the mass under λ0^m."""
        sums = fft.irfft(transform(rows) * others)[..., : len(tilt.after)] * tilt.after
        near = sums[..., : grid.reach + 1]
        nodes = (to_nodes @ (near * scale * tilt.reweight[: len(h)]).T).T
        if m > 0:
            nodes[..., -2] += total - near.sum(axis=-1) - parity * (sums * tilt.mirror).sum(axis=-1)
        else:
            nodes[..., -2] += sums[..., grid.reach + 1 :].sum(axis=-1)
        return nodes * np.exp(log_unforced)

    norm = through_variable(messages, np.ones(()), 1).sum() - np.expm1(log_unforced)
    odd, variance = _through_constraint(grid, m, law, settled.moments)

    # An odd law is held as an even one times tanh(h/2), so that the grid's mirrored stencils serve.
    total = (odd * np.exp(m * u * grid.step / 2)).sum(axis=-1) / soft
    shift = through_variable(odd, total, -1, np.tanh(h / 2))
    shift /= np.tanh(np.maximum(grid.fields, _NEAR_ZERO) / 2)
    shift[:, -1] = total * (soft / (soft + forcing) - np.exp(log_unforced))
    shift[-1, -1] -= (law[-1] / 2) ** (K - 2) / 2 / (soft + forcing)

    # A field that is frozen, or clamped at the last node, does not respond to noise. Noise on a large field
    # matters as e^(−m·h/2), which is too steep to interpolate, so that factor is taken out.
    noise = through_variable(variance, np.zeros(len(law)), 1, 1 / np.cosh(m * h / 2))[:-2, :-2]
    noise *= np.cosh(m * grid.fields[:-2] / 2)
    aggregation, splitting = branches * _radius(shift / norm) ** 2, branches * _radius(noise / norm)
    if law[-1] <= 0:
        return Factors(aggregation, splitting, None)
    thawing = float(branches * forcing / soft / np.expm1(-log_unforced))
    # Among frozen inputs a very large field passes on whole, and the other messages make it a random walk.
    # That gives a continuous spectrum, whose edge a finite grid approaches only as 1/reach².
    edge = thawing * float(messages.sum() / soft) ** (L - 2)
    return Factors(aggregation, max(splitting, edge), thawing)


def _radius(matrix: Array) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max()) if np.isfinite(matrix).all() else np.nan


def _through_constraint(grid: Grid, m: float, law: Array, moments: Array) -> tuple[Array, Array]:
    """[field node, u]: the soft messages that an odd perturbation there makes, and those weighted by
    (∂u/∂h)². Both carry the weight (λ0·λ1)^(m/2)."""
    table = _table(grid, len(moments) == 1)
    others = law if len(moments) == 1 else (moments[-2] @ grid.powers_to_nodes).ravel()
    weights = np.exp(m * table.log_weights) * others
    plain, noisy = (
        (table.spread @ values.ravel()).reshape(2, len(law), -1) / 4
        for values in (weights, weights * table.gain)
    )
    odd, even = plain[0] - plain[1], noisy[0] + noisy[1]
    return odd - odd[:, ::-1], even + even[:, ::-1]


class _Table(NamedTuple):
    """One signed field meets the product of the K − 2 others: [signed field, node of that product]."""

    log_weights: Array  # ½·ln(λ0·λ1)
    gain: Array  # (∂u/∂h)²
    spread: sparse.csc_array  # onto [signed field, u]; a forcing message goes nowhere


@functools.cache
def _table(grid: Grid, single: bool) -> _Table:
    """With ``single`` the others are one field, whose 1 − r may exceed the ¼ that Q is held to."""
    if single:
        not_p = q = expit(-grid.fields)
    else:
        y, y_q = -grid.log_weights - grid.messages / 2, grid.messages[0] / 2 - grid.log_weights[0]
        not_p = np.append(np.exp(-y), np.zeros(ORDER))
        q = np.tile(-np.expm1(-y_q), len(y) + 1)
    sizes = np.maximum(grid.fields, _NEAR_ZERO)
    r, not_r = expit(np.append(sizes, -sizes))[:, None], expit(np.append(-sizes, sizes))[:, None]
    lambda_0, lambda_1 = not_r + r * not_p, 1 - not_r * q
    soft = lambda_0 > 0
    lambda_0 = np.where(soft, lambda_0, 1)
    width = 2 * grid.reach + 1
    nodes, weights = stencils_at(np.log(lambda_0 / lambda_1) / grid.step + grid.reach, width - 1, False)
    rows = nodes + width * np.arange(len(r))[:, None, None]
    return _Table(
        np.log(lambda_0 * lambda_1) / 2,
        (r * not_r * ((1 - not_p) / lambda_0 + q / lambda_1)) ** 2,
        spreading_matrix(rows, weights * soft[..., None], len(r) * width),
    )

"""How fast three kinds of perturbation of a fixed point grow, from one level of the tree to the next.

One incoming law is perturbed and the others stay fixed, so each map is a small matrix on the field nodes.
"""

import functools
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.special import expit

from bicolor.ensemble import Ensemble
from bicolor.numerics.jit import Array

from .equation import iterate
from .grid import Grid, Stencils, stencils_at
from .lanes import WIDTH
from .response import fill_responses, fill_rows
from .tilt import Tilt

_NEAR_ZERO = 1e-4  # an odd function vanishes at h = 0, so that node stands for its slope
_Q_NODES = np.array([0, 1, 3, 4]) / 16  # four suffice here, since no error is multiplied by L
_POWERS_TO_NODES = np.linalg.inv(np.vander(4 * _Q_NODES, increasing=True))
_POWER = 4**5


class Factors(NamedTuple):
    aggregation: float
    splitting: float
    thawing: float | None  # None where nothing is frozen


def growth_factors(grid: Grid, ensemble: Ensemble, m: float, law: Array) -> Factors:
    K, L, settled = ensemble.K, ensemble.L, iterate(grid, m, ensemble, law)
    tilt, messages, branches = settled.tilt, settled.messages, (K - 1) * (L - 1)
    soft, forcing = messages @ tilt.mean_weight, (law[-1] / 2) ** (K - 1)
    log_unforced = -(L - 1) * np.log1p(forcing / soft)
    unforced, norm = np.exp(log_unforced), np.exp(settled.log_z - (L - 1) * np.log(soft + forcing)) / 2
    rows = _through_constraint(grid, m, law, settled.moments)
    shift, noise = _through_variable(grid, tilt, messages / soft, L - 2, rows) / soft

    # An odd law is held as an even one times tanh(h/2), so that the grid's mirrored stencils serve.
    near = grid.reach + 1
    total = np.einsum("fu,u->f", rows[0, :, :near], 2 * np.sinh(m / 2 * grid.step * np.arange(near))) / soft
    shift[:, -2] += total * (m > 0)
    shift *= unforced / np.tanh(np.maximum(grid.fields, _NEAR_ZERO) / 2)
    shift[:, -1] = total * (soft / (soft + forcing) - unforced)
    shift[-1, -1] -= (law[-1] / 2) ** (K - 2) / 2 / (soft + forcing)

    # A field that is frozen, or clamped at the last node, does not respond to noise. Noise on a large field
    # matters as e^(−m·h/2), which is too steep to interpolate, so that factor is taken out.
    noise = noise[:-2, :-2] * unforced * np.cosh(m * grid.fields[:-2] / 2)
    aggregation, splitting = branches * _radius(shift / norm) ** 2, branches * _radius(noise / norm)
    if law[-1] <= 0:
        return Factors(aggregation, splitting, None)
    thawing = float(branches * forcing / soft / np.expm1(-log_unforced))
    # Among frozen inputs a very large field passes on whole, and the other messages make it a random walk.
    # That gives a continuous spectrum, whose edge a finite grid approaches only as 1/reach².
    edge = thawing * float(messages.sum() / soft) ** (L - 2)
    return Factors(aggregation, max(splitting, edge), thawing)


def _radius(matrix: Array) -> float:
    """The largest modulus of an eigenvalue, from how a high power of the matrix grows when it is squared."""
    log_radius, power = 0.0, 1
    while power < _POWER:
        size = np.linalg.norm(matrix)
        if not 0 < size < np.inf:
            return 0.0 if size == 0 else np.nan
        log_radius += np.log(size) / power
        matrix = matrix / size
        matrix = matrix @ matrix
        matrix, power = matrix @ matrix, 4 * power
    return float(
        np.exp(log_radius + np.log(np.linalg.norm(matrix @ matrix) / np.linalg.norm(matrix)) / power)
    )


def _through_variable(grid: Grid, tilt: Tilt, messages: Array, others: float, rows: Array) -> Array:
    """The fields that so many unperturbed messages make with each of the rows: with the odd ones times
    tanh(h/2), and with the even ones over cosh(m·h/2). The last node lacks what is unseen."""
    reach, near = grid.reach, grid.reach + 1
    # A perturbation at the last node would wrap round a period that suffices for the law itself.
    period = grid.points * (2 if 4 * reach > grid.points else 1)
    u, placed = np.arange(-reach, near), np.zeros((2, period))
    placed[0, u] = messages * tilt.before
    tail = tilt.mirror if tilt.m > 0 else np.ones(len(tilt.after))
    placed[1, : len(tail)] = tail * tilt.after
    placed[1, :near] -= tilt.after[:near]
    spectrum, tail = fft.rfft(placed)
    spectrum = (spectrum / np.maximum(np.abs(spectrum), 1)) ** others
    rest, lost = fft.irfft([spectrum, tail * spectrum.conj()])

    count, width = rows.shape[1:]
    h, weight, lost = u[reach:] * grid.step, (tilt.after * tilt.reweight)[:near], lost[u] * tilt.before
    scales = np.array([weight * np.tanh(h / 2), weight / np.cosh(tilt.m * h / 2)])
    before, room, matrices = np.zeros((2, width)), np.zeros(rows.shape), np.empty((2, count, count))
    before[:, :near] = tilt.before[reach:], tilt.before[reach::-1]
    room[0, -2, :near] = lost[reach:] - lost[reach::-1]
    steps = np.arange(reach + width)
    fill_responses(
        rest[np.array([reach - steps, steps])], before, scales, grid.field_spread, rows, room, matrices
    )
    return matrices


def _through_constraint(grid: Grid, m: float, law: Array, moments: Array) -> Array:
    """[odd or even, field node, u ≥ 0 and zeros]: the soft messages that an odd perturbation there makes,
    and those weighted by (∂u/∂h)². Both carry the weight (λ0·λ1)^(m/2)."""
    single, count, reach = len(moments) == 1, len(law), grid.reach
    table = _table(grid, single)
    others = law if single else (moments[-2, :, : len(_Q_NODES)] @ _POWERS_TO_NODES).ravel()
    signed = np.zeros((2, 2 * count, 2 * reach + 1))
    fill_rows(table.spread, np.exp(m * table.log_weights) * (others / 4), table.gain, signed)
    odd, even = signed[0, :count] - signed[0, count:], signed[1, :count] + signed[1, count:]
    rows = np.zeros((2, count, WIDTH * (reach // WIDTH + 1)))
    np.subtract(odd[:, reach:], odd[:, reach::-1], out=rows[0, :, : reach + 1])
    np.add(even[:, reach:], even[:, reach::-1], out=rows[1, :, : reach + 1])
    rows[1, :, 0] /= 2  # u = 0 is its own mirror image
    return rows


class _Table(NamedTuple):
    """One signed field meets the product of the K − 2 others: [signed field, node of that product]."""

    log_weights: Array  # ½·ln(λ0·λ1)
    gain: Array  # (∂u/∂h)²
    spread: Stencils  # onto u; a forcing message goes nowhere


@functools.cache
def _table(grid: Grid, single: bool) -> _Table:
    """With ``single`` the others are one field, whose 1 − r may exceed the ¼ that Q is held to."""
    if single:
        not_p = q = expit(-grid.fields)
    else:
        y = -grid.log_weights[:, 0] - grid.messages[:, 0] / 2
        not_p, q = np.append(np.exp(-y), 0).repeat(len(_Q_NODES)), np.tile(_Q_NODES, len(y) + 1)
    sizes = np.maximum(grid.fields, _NEAR_ZERO)
    r, not_r = expit(np.append(sizes, -sizes))[:, None], expit(np.append(-sizes, sizes))[:, None]
    lambda_0, lambda_1 = not_r + r * not_p, 1 - not_r * q
    soft = lambda_0 > 0
    lambda_0 = np.where(soft, lambda_0, 1)
    nodes, weights = stencils_at(np.log(lambda_0 / lambda_1) / grid.step + grid.reach, 2 * grid.reach, False)
    gain = (r * not_r * ((1 - not_p) / lambda_0 + q / lambda_1)) ** 2
    return _Table(np.log(lambda_0 * lambda_1) / 2, gain, Stencils(nodes, weights * soft[..., None]))

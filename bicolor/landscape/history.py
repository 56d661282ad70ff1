"""From a series of sweeps to a point with error bars."""

import math
from dataclasses import replace

import numpy as np

from bicolor.numerics.jit import Array

from .point import Point, Status

_BLOCKS = 8
_STUDENT = 1.5  # three errors from 8 blocks, widened so, cover as much as three true ones: t_7 = 4.5


class History:
    """The first 40 % of the sweeps so far count as relaxation, and the rest are averaged."""

    def __init__(self, m: float) -> None:
        self.m = m
        self.rows: list[tuple[float, ...]] = []

    def __len__(self) -> int:
        return len(self.rows)

    def add(
        self, F: float, s: float, frozen: float, overlap: float, controls: Array | tuple[()] = ()
    ) -> None:
        """``overlap`` is the mean of |2r − 1|. ``controls`` have mean zero, and share noise with F and s."""
        self.rows.append((s, F - self.m * s, F, frozen, overlap, *controls))

    def estimate(self, negligible: float) -> Point:
        """Sweeps are correlated, so errors come from blocks. Needs 14 sweeps.

        The status is "unconverged" while s or the frozen fraction drifts by more than is negligible.
        """
        length = int(0.6 * len(self.rows)) // _BLOCKS
        rows = np.array(self.rows[-length * _BLOCKS :])
        series, controls = rows[:, :4], rows[:, 5:]
        if len(rows) >= 4 * controls.shape[1] > 0:
            centred = controls - controls.mean(axis=0)
            slopes = np.linalg.lstsq(centred, series[:, :3] - series[:, :3].mean(axis=0), rcond=1e-7)[0]
            series[:, :3] -= controls @ slopes
        blocks = series.reshape(_BLOCKS, length, 4).mean(axis=1)
        errors = _STUDENT * blocks.std(axis=0, ddof=1) / math.sqrt(_BLOCKS)
        drift = np.abs(blocks[: _BLOCKS // 2].mean(axis=0) - blocks[_BLOCKS // 2 :].mean(axis=0))
        # Steps between neighbouring blocks measure the noise without being inflated by a drift.
        noise = np.sqrt((np.diff(blocks, axis=0) ** 2).mean(axis=0) / 4)
        steady = drift <= np.maximum(3 * noise, [negligible, np.inf, np.inf, negligible])
        s, sigma, _, frozen = blocks.mean(axis=0).tolist()
        thawing = frozen > 0 and series[-1, 3] == 0
        early, late = (half.mean() for half in np.split(rows[:, 4], 2))
        fading = early > 1.1 * late  # towards the trivial solution, which s hardly feels
        s_error, sigma_error, F_error, frozen_error = errors.tolist()
        status: Status = "ok" if steady.all() and not thawing and not fading else "unconverged"
        return Point(self.m, s, sigma, frozen, s_error, sigma_error, status, F_error, frozen_error)


def with_bias(point: Point, bias: float) -> Point:
    """Widen the errors by a finite population's bias in s, which no block can show.

    Its size for each method is measured against quadrature: see docs/validation.md.
    """
    return replace(
        point,
        s_error=math.hypot(point.s_error, bias),
        sigma_error=math.hypot(point.sigma_error, bias * max(1, point.m)),
        F_error=math.hypot(point.F_error, bias),
        frozen_error=math.hypot(point.frozen_error, bias) if point.frozen else 0.0,
    )

"""The paper's forms for K ≫ 1, without their o(1) terms."""

import math

from scipy.optimize import minimize_scalar


def large_k_thresholds(K: int) -> dict[str, float | None]:
    """Each form that has a free constant c is taken at its local minimum over c, if it has one."""
    scale = 2.0 ** (K - 1)
    # L_r and L_d share one form. It falls to zero at c = K, so only the dip below c = 1 is meant.
    rigid = minimize_scalar(lambda c: math.exp(c) * math.log(K / c), bounds=(1e-6, 1), method="bounded")
    typical = minimize_scalar(
        lambda c: 2 / c * math.log(K / 2 / math.log(2 / c)), bounds=(1, 2 - 1e-9), method="bounded"
    )
    return {
        "L_d0": scale * float(typical.fun) if typical.x > 1.001 else None,
        "L_d": scale * float(rigid.fun),
        "L_r": scale * float(rigid.fun),
        "L_c": K * scale * (math.log(2) - K / 2**K),
        "L_s": K * scale * math.log(2),
    }

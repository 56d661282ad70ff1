"""Stability factors from a population of fields, sharing no code with the quadrature."""

import numpy as np
from scipy.linalg import eigvals
from scipy.special import expit

SIZE = 20_000


def _resampled(weights, rng):
    places = (np.arange(SIZE) + rng.random()) / SIZE
    return rng.permutation(np.searchsorted(np.cumsum(weights) / weights.sum(), places))


def _lambdas(h):
    """λ0 and λ1 from incoming fields [input, sample], without cancellation."""
    return (-np.expm1(-np.logaddexp(0, sign * h).sum(axis=0)) for sign in (-1, 1))


def _drawn(rng, *shape):
    return rng.integers(SIZE, size=(*shape, SIZE))


def _signed(h, rng):
    return h * rng.choice([-1, 1], h.shape)


def sweep(K, count, m, h, variance, rng):
    """New sizes |h| from ``count`` messages each, with their variances. Frozen fields are infinite."""
    inputs = _drawn(rng, K - 1)
    fields = _signed(h[inputs], rng)
    lambda_0, lambda_1 = _lambdas(fields)
    with np.errstate(all="ignore"):
        u, r = np.log(lambda_0 / lambda_1), expit(fields)
        slope = expit(-fields) * (1 - lambda_0) / lambda_0 + r * (1 - lambda_1) / lambda_1
        noise = np.where(np.isfinite(u), (slope**2 * variance[inputs]).sum(axis=0), 0)
    kept = _resampled(np.where(lambda_0 > 0, lambda_0**m, 0), rng)
    chosen = kept[_drawn(rng, count)]
    total = u[chosen].sum(axis=0)
    weights = (1 + np.exp(-np.abs(total))) ** m * np.heaviside(total, 0.5)
    kept = _resampled(weights, rng)
    return total[kept], np.where(np.isfinite(total), noise[chosen].sum(axis=0), 0)[kept]


def splitting(K, L, m, start, rng, sweeps=90):
    """The growth of the variance that each field carries, and the last population."""
    h, variance, growth = np.full(SIZE, start), np.ones(SIZE), []
    for done in range(sweeps):
        h, variance = sweep(K, L - 1, m, h, variance if done > 30 else np.ones(SIZE), rng)
        growth.append(variance.mean())
        variance /= max(growth[-1], 1e-300)
    return np.exp(np.log(growth[40:]).mean()), h


def aggregation(K, L, m, h, rng, batches=20):
    """One input's law is tilted by an odd function. The response, projected on a few such, is a matrix."""

    def odd(h):
        t = np.tanh(h / 2)
        return np.stack([t, t**3, t**7, t**21])

    response, gram = np.zeros((2, 4, 4))
    for _ in range(batches):
        h = sweep(K, L - 1, m, h, np.zeros(SIZE), rng)[0]
        rest = sweep(K, L - 2, m, h, np.zeros(SIZE), rng)[0]
        fields, terms, norm = _signed(h[_drawn(rng, K - 1)], rng), 0, 0
        for own, other in ((1, 1), (1, -1), (-1, 1), (-1, -1)):  # antithetic signs
            fields[0] = own * np.abs(fields[0])
            lambda_0, lambda_1 = _lambdas(fields)
            zero, one = expit(other * rest) * lambda_0, expit(-other * rest) * lambda_1
            weight = np.where(zero + one > 0, (zero + one) ** m, 0)
            with np.errstate(all="ignore"):
                out = np.where(weight > 0, np.log(zero / one), 0)
            terms, norm = (
                terms + np.einsum("ks,ls->kl", odd(out) * weight, odd(fields[0])),
                norm + weight.sum(),
            )
        response += terms / norm
        gram += np.einsum("ks,ls->kl", odd(fields[0]), odd(fields[0])) / SIZE
    return (K - 1) * (L - 1) * np.abs(eigvals(response, gram)).max() ** 2

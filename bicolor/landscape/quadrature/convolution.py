"""The law of a sum of many messages, by FFT.

numba has no FFT, and leaving a kernel twice an iteration for SciPy's would cost more than the transform,
and hold the GIL. A power needs no particular order of frequencies, so the bit reversal is left out.
"""

import math

import numpy as np

from bicolor.numerics.jit import Array, bare, inline


def convolution_power(law: Array, count: float, twiddles: Array) -> Array:
    """The circular convolution of ``count`` copies of a law. A fractional count serves to find roots in L."""
    rows = np.zeros((4, len(law)))
    rows[0] = law
    convolve(rows, count, twiddles)
    return rows[2]


@inline
def convolve(rows: Array, count: float, twiddles: Array) -> None:
    """``convolution_power`` from the first of four rows into the third. The second must hold zeros."""
    real, imaginary, out_real, out_imaginary = rows[0], rows[1], rows[2], rows[3]
    size = len(real)
    _forward(real, imaginary, twiddles)
    for k in range(size):
        # No law has a transform above 1. Negative weights can push it there, and the power would explode.
        scale = 1 / max(np.sqrt(real[k] * real[k] + imaginary[k] * imaginary[k]), 1.0)
        real[k], imaginary[k] = real[k] * scale, imaginary[k] * scale
        out_real[k], out_imaginary[k] = 1 / size, 0.0
    whole = np.int64(count)
    if count > whole:
        for k in range(size):
            a, b = real[k] + 1e-300, imaginary[k]
            length, angle = math.hypot(a, b) ** (count - whole) / size, math.atan2(b, a) * (count - whole)
            out_real[k], out_imaginary[k] = length * math.cos(angle), length * math.sin(angle)
    while whole:
        if whole & 1:
            for k in range(size):
                a, b = out_real[k], out_imaginary[k]
                out_real[k], out_imaginary[k] = a * real[k] - b * imaginary[k], a * imaginary[k] + b * real[k]
        whole >>= 1
        for k in range(size):
            a, b = real[k], imaginary[k]
            keep = abs(a) + abs(b) > 1e-30  # denormal numbers are very slow
            real[k], imaginary[k] = (a * a - b * b) * keep, 2 * a * b * keep
    _backward(out_real, out_imaginary, twiddles)


@bare
def _forward(real: Array, imaginary: Array, twiddles: Array) -> None:
    span = len(real) // 2
    while span:
        for start in range(0, len(real), 2 * span):
            for j in range(span):
                low, high, at = np.uint64(start + j), np.uint64(start + j + span), np.uint64(span + j)
                a, b = real[low] - real[high], imaginary[low] - imaginary[high]
                real[low] += real[high]
                imaginary[low] += imaginary[high]
                real[high] = a * twiddles[0, at] + b * twiddles[1, at]
                imaginary[high] = b * twiddles[0, at] - a * twiddles[1, at]
        span //= 2


@bare
def _backward(real: Array, imaginary: Array, twiddles: Array) -> None:
    span = 1
    while span < len(real):
        for start in range(0, len(real), 2 * span):
            for j in range(span):
                low, high, at = np.uint64(start + j), np.uint64(start + j + span), np.uint64(span + j)
                a = real[high] * twiddles[0, at] - imaginary[high] * twiddles[1, at]
                b = imaginary[high] * twiddles[0, at] + real[high] * twiddles[1, at]
                real[high], imaginary[high] = real[low] - a, imaginary[low] - b
                real[low] += a
                imaginary[low] += b
        span *= 2

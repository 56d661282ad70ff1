"""Helpers that get kernels onto vector instructions.

exp and log in float32 are written as plain arithmetic, since a call into the C library would keep a loop
scalar. Both are good to a few units in the last place.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from bicolor.numerics.jit import Array, helper

F = np.float32
TINY = F(1e-37)  # a little above the smallest normal float32


def aligned_rows(rows: int, length: int) -> Array:
    """Zeroed float32 rows of at least the length, each starting on a cache line of 64 bytes."""
    length = (length // 16 + 1) * 16
    room = np.zeros(rows * length + 16, F)
    skip = -room.ctypes.data % 64 // 4
    return room[skip : skip + rows * length].reshape(rows, length)


def _reinterpret(source: Any, target: Any) -> Any:
    def typer(context: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.bitcast(arguments[0], context.get_value_type(target))

        return target(source), generate

    return intrinsic(typer)


_bits_of = _reinterpret(types.float32, types.int32)
_float_of = _reinterpret(types.int32, types.float32)


_EIGHT = ir.VectorType(ir.DoubleType(), 8)


def _row_at(context: Any, builder: Any, signature: Any, arguments: Any, place: int) -> Any:
    """A pointer to a row, given the place among the arguments of an array that its row number follows."""
    data = context.make_array(signature.args[place])(context, builder, arguments[place]).data
    first = builder.mul(arguments[place + 1], ir.IntType(64)(8))
    return builder.bitcast(builder.gep(data, [first]), _EIGHT.as_pointer())


def _add_row_times(context: Any, builder: Any, signature: Any, arguments: Any, factor: Any) -> Any:
    target, source = (_row_at(context, builder, signature, arguments, place) for place in (0, 2))
    term = builder.fmul(builder.load(source, align=8), factor, flags=["contract"])
    builder.store(builder.fadd(builder.load(target, align=8), term, flags=["contract"]), target, align=8)
    return context.get_dummy_value()


@intrinsic
def add_scaled_row(context: Any, target: Any, row: Any, source: Any, source_row: Any, scale: Any) -> Any:
    """In a kernel, target[row] += scale·source[source_row], for contiguous rows of eight float64.

    The compiler unrolls so short a loop instead of vectorising it.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        factor = _EIGHT(ir.Undefined)
        for lane in range(8):
            factor = builder.insert_element(factor, arguments[4], ir.IntType(32)(lane))
        return _add_row_times(context, builder, signature, arguments, factor)

    return types.void(target, types.int64, source, types.int64, types.float64), generate


@intrinsic
def add_row_product(context: Any, target: Any, row: Any, a: Any, a_row: Any, b: Any, b_row: Any) -> Any:
    """Likewise target[row] += a[a_row]·b[b_row]."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        factor = builder.load(_row_at(context, builder, signature, arguments, 4), align=8)
        return _add_row_times(context, builder, signature, arguments, factor)

    return types.void(target, types.int64, a, types.int64, b, types.int64), generate


@intrinsic
def clear(context: Any, array: Any) -> Any:
    """In a kernel, zero a contiguous array. ``array[:] = 0`` takes far longer to compile."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        fields = context.make_array(array)(context, builder, arguments[0])
        cgutils.memset(builder, fields.data, builder.mul(fields.nitems, fields.itemsize), 0)
        return context.get_dummy_value()

    return (types.void(array), generate) if array.layout == "C" else None


@helper
def exp32(x: F) -> F:
    """e^x, with x clamped to ±85."""
    x = min(max(x, F(-85)), F(85))
    n = np.floor(x * F(1.4426950408889634) + F(0.5))
    t = (x - n * F(0.693359375)) + n * F(2.1219444005e-4)  # ln 2 in two parts keeps t exact
    series = F(1 / 24) + t * (F(1 / 120) + t * F(1 / 720))
    series = F(1) + t * (F(1) + t * (F(0.5) + t * (F(1 / 6) + t * series)))
    return series * _float_of(np.int32((np.int32(n) + 127) << 23))


@helper
def log32(x: F) -> F:
    """ln x for a positive normal x, as n·ln 2 + 2·artanh((y − 1)/(y + 1)) with y near 1."""
    bits = _bits_of(x)
    n = np.int32(np.int32(bits - 0x3F3504F3) >> 23)  # 0x3F3504F3 is √½
    y = _float_of(np.int32(bits - (n << 23)))
    t = (y - F(1)) / (y + F(1))
    u = t * t
    return F(n) * F(0.6931471805599453) + t * (F(2) + u * (F(2 / 3) + u * (F(2 / 5) + u * F(2 / 7))))

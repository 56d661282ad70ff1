"""Eight float64 or complex128 numbers as one value in a kernel, held in vector registers.

An array is read as rows of eight, whatever its shape, and nothing checks the bounds. Lanes add, subtract and
multiply with their like, and a float scales them. Written so, a loop runs on vector instructions, and
compiles several times faster than one that the compiler must vectorise by itself.
"""

import operator
from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
_CONTRACT = ["contract"]


class Lanes(types.Type):
    """Complex numbers lie as they do in memory: real and imaginary parts in turn."""

    def __init__(self, dtype: Any) -> None:
        self.dtype, self.is_complex = dtype, dtype == types.complex128
        self.vector = ir.VectorType(ir.DoubleType(), WIDTH * (1 + self.is_complex))
        super().__init__(f"Lanes({dtype})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        super().__init__(manager, kind, kind.vector)


def _picked(builder: Any, a: Any, places: Iterable[int], b: Any = None) -> Any:
    """The floats at these places of a, followed by b."""
    places = list(places)
    return builder.shuffle_vector(
        a, a if b is None else b, ir.VectorType(ir.IntType(32), len(places))(places)
    )


def _pairs(numbers: Iterable[int]) -> list[int]:
    return [2 * number + part for number in numbers for part in (0, 1)]


def _swapped(builder: Any, z: Any) -> Any:
    return _picked(builder, z, (place ^ 1 for place in range(2 * WIDTH)))


def _row(context: Any, builder: Any, array: Any, arguments: Any) -> Any:
    data = context.make_array(array)(context, builder, arguments[0]).data
    return builder.gep(builder.bitcast(data, Lanes(array.dtype).vector.as_pointer()), [arguments[1]])


def _has_rows(array: Any) -> bool:
    return array.layout == "C" and array.dtype in (types.float64, types.complex128)


@intrinsic
def load(typer: Any, array: Any, row: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row(context, builder, array, arguments), align=8)

    return (Lanes(array.dtype)(array, types.int64), generate) if _has_rows(array) else None


@intrinsic
def load_from(typer: Any, array: Any, first: Any) -> Any:
    """Eight numbers that need not make a row."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        place = builder.gep(context.make_array(array)(context, builder, arguments[0]).data, [arguments[1]])
        return builder.load(builder.bitcast(place, Lanes(array.dtype).vector.as_pointer()), align=8)

    return (Lanes(array.dtype)(array, types.int64), generate) if _has_rows(array) else None


@intrinsic
def store(typer: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row(context, builder, array, arguments), align=8)

    return (types.void(array, types.int64, Lanes(array.dtype)), generate) if _has_rows(array) else None


@intrinsic
def add_to(typer: Any, array: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        place = _row(context, builder, array, arguments)
        builder.store(
            builder.fadd(builder.load(place, align=8), arguments[2], flags=_CONTRACT), place, align=8
        )

    return (types.void(array, types.int64, Lanes(array.dtype)), generate) if _has_rows(array) else None


@intrinsic
def real_sum(typer: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left = arguments[0]
        while (half := left.type.count // 2) > value.is_complex:
            left = builder.fadd(*(_picked(builder, left, range(start, start + half)) for start in (0, half)))
        return builder.extract_element(left, ir.IntType(32)(0))

    return types.float64(value), generate


def _rearranged(order: list[int]) -> Any:
    def typer(typer: Any, a: Any, b: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            halves = [_pairs(order[:WIDTH]), _pairs(order[WIDTH:])]
            rows = [_picked(builder, arguments[0], places, arguments[1]) for places in halves]
            return context.make_tuple(builder, signature.return_type, rows)

        return types.UniTuple(a, 2)(a, a), generate

    return intrinsic(typer)


# Two rows of complex numbers into two others, which take from both in turn; and back.
zipped = _rearranged([lane + side for lane in range(WIDTH) for side in (0, WIDTH)])
unzipped = _rearranged([*range(0, 2 * WIDTH, 2), *range(1, 2 * WIDTH, 2)])


@intrinsic
def conjugate(typer: Any, z: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fmul(arguments[0], z.vector([1.0, -1.0] * WIDTH))

    return z(z), generate


@intrinsic
def within_unit_disc(typer: Any, z: Any) -> Any:
    """z/max(|z|, 1)."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        parts, one = builder.fmul(arguments[0], arguments[0]), z.vector([1.0] * 2 * WIDTH)
        square = builder.fadd(parts, _swapped(builder, parts))
        root = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(z.vector, [z.vector]), f"llvm.sqrt.v{2 * WIDTH}f64"
        )
        larger = builder.select(builder.fcmp_ordered(">", square, one), square, one)
        return builder.fdiv(arguments[0], builder.call(root, [larger]))

    return z(z), generate


def _multiply(builder: Any, a: Any, b: Any) -> Any:
    if a.type.count == WIDTH:
        return builder.fmul(a, b, flags=_CONTRACT)
    places = range(2 * WIDTH)
    real, imaginary = (_picked(builder, b, (place & ~1 | part for place in places)) for part in (0, 1))
    straight = builder.fmul(a, real, flags=_CONTRACT)
    crossed = builder.fmul(_swapped(builder, a), imaginary, flags=_CONTRACT)
    less, more = (combine(straight, crossed, flags=_CONTRACT) for combine in (builder.fsub, builder.fadd))
    return _picked(builder, less, (place + 2 * WIDTH * (place & 1) for place in places), more)


def _define(symbol: Any, combine: Callable[[Any, Any, Any], Any]) -> None:
    @type_callable(symbol)
    def _(context: Any) -> Any:
        return lambda a, b: a if isinstance(a, Lanes) and a == b else None

    @lower_builtin(symbol, Lanes, Lanes)
    def _(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return combine(builder, *arguments)


_define(operator.add, lambda builder, a, b: builder.fadd(a, b, flags=_CONTRACT))
_define(operator.sub, lambda builder, a, b: builder.fsub(a, b, flags=_CONTRACT))
_define(operator.mul, _multiply)


@type_callable(operator.mul)
def _(context: Any) -> Any:
    return lambda a, b: a if isinstance(a, Lanes) and b == types.float64 else None


@lower_builtin(operator.mul, Lanes, types.float64)
def _(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    value, scale = arguments
    first = builder.insert_element(value, scale, ir.IntType(32)(0))
    return builder.fmul(value, _picked(builder, first, [0] * value.type.count), flags=_CONTRACT)

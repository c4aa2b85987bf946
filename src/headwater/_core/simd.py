"""Explicit vector values for kernels.

A vector is a fixed number of 64-bit lanes held in registers; LLVM lowers it to whatever the
processor has (AVX2, AVX-512, NEON). Vectors support ``| & + * /`` with each other and ``>>`` with
an integer. They are loaded from and stored to flat arrays by *row*: row ``r`` of a vector with 8
lanes is ``array[8 * r : 8 * r + 8]``. Nothing checks bounds.
"""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from headwater._core.jit import inline

_I32 = ir.IntType(32)


class _Vector(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, lanes: int) -> None:
        self.dtype, self.lanes = dtype, lanes
        super().__init__(f"Vector({dtype} x {lanes})")


class _VectorModel(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, vector: _Vector) -> None:
        lane = manager.lookup(vector.dtype).get_value_type()
        super().__init__(manager, vector, ir.VectorType(lane, vector.lanes))


register_model(_Vector)(_VectorModel)


def _operation(typed: Callable[..., Any]) -> Callable[..., Any]:
    """Numba's `intrinsic`, for a function that returns a signature and a code generator."""
    operation: Callable[..., Any] = intrinsic(typed)
    return operation


def _address(
    context: Any, builder: Any, signature: Any, arguments: Any, vector: _Vector, stride: int
) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    address = builder.gep(data, [builder.mul(row, row.type(stride))])
    return builder.bitcast(address, context.get_value_type(vector).as_pointer())


def _repeated(builder: Any, value: Any, lanes: int) -> Any:
    empty = ir.Constant(ir.VectorType(value.type, lanes), ir.Undefined)
    first = builder.insert_element(empty, value, _I32(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_I32, lanes), None))


def _call(builder: Any, name: str, result: Any, *arguments: Any, **options: Any) -> Any:
    vector = arguments[-1].type
    lane = "f64" if isinstance(vector.element, ir.DoubleType) else "i64"
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    full_name = f"llvm.{name}.v{vector.count}{lane}"
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, full_name), arguments, **options
    )


def _positive(builder: Any, value: Any) -> Any:
    zero = ir.Constant(value.type, None)
    if isinstance(value.type.element, ir.DoubleType):
        return builder.fcmp_ordered(">", value, zero)
    return builder.icmp_unsigned("!=", value, zero)


def loader(lanes: int) -> Callable[..., Any]:
    """A function ``load(array, row)`` for vectors of this many lanes."""

    def load(_: Any, array: Any, row: Any) -> Any:
        vector = _Vector(array.dtype, lanes)

        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            address = _address(context, builder, signature, arguments, vector, lanes)
            return builder.load(address, align=8)

        return vector(array, row), generate

    return _operation(load)


def _storer(by_row: bool) -> Callable[..., Any]:
    def store(_: Any, array: Any, place: Any, vector: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            stride = vector.lanes if by_row else 1
            address = _address(context, builder, signature, arguments, vector, stride)
            builder.store(arguments[2], address, align=8)

        return types.void(array, place, vector), generate

    return _operation(store)


store = _storer(by_row=True)  # store(array, row, vector)
store_at = _storer(by_row=False)  # store_at(array, index of the first lane, vector)


@_operation
def filled(_: Any, like: Any, value: Any) -> Any:
    """``filled(like, value)``: a vector of the same type with `value` in each lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _repeated(
            builder, context.cast(builder, arguments[1], value, like.dtype), like.lanes
        )

    return like(like, value), generate


@_operation
def where(_: Any, test: Any, yes: Any, no: Any) -> Any:
    """``where(test, yes, no)``: `yes` in the lanes where `test` is above 0, `no` in the others."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(_positive(builder, arguments[0]), *arguments[1:])

    return yes(test, yes, no), generate


@_operation
def any_lane(_: Any, vector: Any) -> Any:
    """Whether any lane is above 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        mask = builder.bitcast(_positive(builder, arguments[0]), ir.IntType(vector.lanes))
        return builder.icmp_unsigned("!=", mask, mask.type(0))

    return types.boolean(vector), generate


@_operation
def lane_sum(_: Any, vector: Any) -> Any:
    """The sum of a vector of floats."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start = ir.DoubleType()(-0.0)
        return _call(
            builder, "vector.reduce.fadd", start.type, start, arguments[0], fastmath=("reassoc",)
        )

    return types.float64(vector), generate


@_operation
def bit_count(_: Any, vector: Any) -> Any:
    """The number of set bits in a vector of integers."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        counts = _call(builder, "ctpop", arguments[0].type, arguments[0])
        return _call(builder, "vector.reduce.add", counts.type.element, counts)

    return types.int64(vector), generate


@_operation
def lowest_bit(_: Any, word: Any) -> Any:
    """The position of the lowest set bit of a 64-bit integer that is not 0."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], ir.IntType(1)(1))

    return types.int64(word), generate


def _define(symbol: Callable[..., Any], on_integers: str, on_floats: str = "") -> None:
    def apply(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            name = on_floats if isinstance(left.dtype, types.Float) else on_integers
            return getattr(builder, name)(*arguments)

        return left(left, right), generate

    lanewise = _operation(apply)

    def choose(left: Any, right: Any) -> Any:
        if not isinstance(left, _Vector):
            return None
        if left == right:
            return lambda left, right: lanewise(left, right)
        return lambda left, right: lanewise(left, filled(left, right))

    overload(symbol, jit_options={"forceinline": True}, strict=False)(choose)


_define(operator.or_, "or_")
_define(operator.and_, "and_")
_define(operator.xor, "xor")
_define(operator.rshift, "lshr")
_define(operator.add, "add", "fadd")
_define(operator.mul, "mul", "fmul")
_define(operator.truediv, "udiv", "fdiv")


@inline
def aligned(size: int, dtype: Any) -> Any:
    """An uninitialised array of `size` 8-byte items that starts on a cache line."""
    spare = np.empty(size + 8, dtype)
    start = np.int64(spare.ctypes.data) // -8 & 7
    return spare[start : start + size]

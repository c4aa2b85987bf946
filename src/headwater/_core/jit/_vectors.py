"""The LLVM instructions behind the operations of `headwater._core.simd`."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.registry import cpu_target
from numba.extending import intrinsic, models, overload, register_model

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


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    vector = arguments[-1].type
    lane = "f64" if isinstance(vector.element, ir.DoubleType) else "i64"
    signature = ir.FunctionType(result, [argument.type for argument in arguments])
    full_name = f"llvm.{name}.v{vector.count}{lane}"
    return builder.call(
        cgutils.get_or_insert_function(builder.module, signature, full_name), arguments
    )


def _positive(builder: Any, value: Any) -> Any:
    zero = ir.Constant(value.type, None)
    if isinstance(value.type.element, ir.DoubleType):
        return builder.fcmp_ordered(">", value, zero)
    return builder.icmp_unsigned("!=", value, zero)


def _loader(lanes: int) -> Callable[..., Any]:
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


store = _storer(by_row=True)
store_at = _storer(by_row=False)


@_operation
def filled(_: Any, like: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _repeated(
            builder, context.cast(builder, arguments[1], value, like.dtype), like.lanes
        )

    return like(like, value), generate


@_operation
def where(_: Any, test: Any, yes: Any, no: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.select(_positive(builder, arguments[0]), *arguments[1:])

    return yes(test, yes, no), generate


@_operation
def any_lane(_: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        mask = builder.bitcast(_positive(builder, arguments[0]), ir.IntType(vector.lanes))
        return builder.icmp_unsigned("!=", mask, mask.type(0))

    return types.boolean(vector), generate


@_operation
def lane_sum(_: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        (value,) = arguments
        while (half := value.type.count // 2) > 0:
            lanes = ir.VectorType(_I32, half)
            low, high = (
                builder.shuffle_vector(value, value, lanes(list(range(first, first + half))))
                for first in (0, half)
            )
            value = builder.fadd(low, high)
        return builder.extract_element(value, _I32(0))

    return types.float64(vector), generate


@_operation
def bit_count(_: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        counts = _call(builder, "ctpop", arguments[0].type, arguments[0])
        return _call(builder, "vector.reduce.add", counts.type.element, counts)

    return types.int64(vector), generate


@_operation
def lowest_bit(_: Any, word: Any) -> Any:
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


def typed(name: str, *parameters: Any) -> Any:
    """Numba's type for the operation of this name."""
    operation = _loader(*parameters) if name == "load" else globals()[name]
    cpu_target.typing_context.refresh()
    cpu_target.target_context.refresh()
    return cpu_target.typing_context.resolve_value_type(operation)

"""All wavelengths of a fibre as one vector, a lane each, for the compiled loop.

numba has no vector type, so this file adds one. It emits LLVM's generic vector instructions, which become SSE or AVX
on x86 and NEON on ARM. Nothing here knows about routing.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model


def vectors(rows: int, lanes: int, largest_value: int, fill: int = 0) -> np.ndarray:
    """An array of vectors whose first `lanes` lanes hold `fill`. The width is part of its type; spare lanes hold 0."""
    width = max(16, 1 << (lanes - 1).bit_length())
    array = np.zeros(rows, [("lanes", np.uint8 if largest_value < 256 else np.uint32, width)])
    if fill:
        array["lanes"][:, :lanes] = fill
    return array


class Vector(types.Type):
    def __init__(self, bits: int, width: int) -> None:
        self.bits, self.width = bits, width
        super().__init__(f"Vector({width} x u{bits})")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, _llvm_type(vector))


def _llvm_type(vector: Vector) -> Any:
    return ir.VectorType(ir.IntType(vector.bits), vector.width)


def row_type(array: Any) -> Vector:
    lanes = array.dtype.typeof("lanes")
    return Vector(lanes.dtype.bitwidth, lanes.shape[0])


def _row_address(context: Any, builder: Any, array_type: Any, array: Any, row: Any) -> Any:
    data = context.make_array(array_type)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [row]), _llvm_type(row_type(array_type)).as_pointer())


def _in_every_lane(builder: Any, value: Any, vector: Any) -> Any:
    """A 64-bit integer, cut to the lanes' size and repeated."""
    one = builder.insert_element(vector(None), builder.trunc(value, vector.element), cgutils.int32_t(0))
    return builder.shuffle_vector(one, one, ir.VectorType(cgutils.int32_t, vector.count)(None))


def _call(builder: Any, name: str, returns: Any, *arguments: Any) -> Any:
    signature = ir.FunctionType(returns, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """array[row]"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_row_address(context, builder, array, *values), align=1)

    return row_type(array)(array, types.intp), emit


@intrinsic
def store(_: Any, array: Any, row: Any, vector: Any) -> Any:
    """array[row] = vector"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        builder.store(values[2], _row_address(context, builder, array, *values[:2]), align=1)

    return types.void(array, types.intp, vector), emit


@intrinsic(prefer_literal=True)
def add_to_rows(_: Any, array: Any, rows: Any, start: Any, count: Any, vector: Any) -> Any:
    """array[rows[start : start + count]] += vector. As in numpy, a row that is named twice changes once."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> None:
        first = builder.gep(context.make_array(rows)(context, builder, values[1]).data, [values[2]])
        numbers = [builder.load(builder.gep(first, [cgutils.intp_t(i)])) for i in range(count.literal_value)]
        places = [_row_address(context, builder, array, values[0], builder.zext(n, cgutils.intp_t)) for n in numbers]
        sums = [builder.add(builder.load(place, align=1), values[4]) for place in places]
        for place, total in zip(places, sums):
            builder.store(total, place, align=1)

    return types.void(array, rows, types.intp, count, vector), emit


def _lane_by_lane(operation: Callable[[Any, Any, Any], Any]) -> Any:
    def typed(_: Any, a: Any, b: Any) -> Any:
        return a(a, a), lambda context, builder, signature, values: operation(builder, *values)

    return intrinsic(typed)


plus = _lane_by_lane(lambda builder, a, b: builder.add(a, b))
minus = _lane_by_lane(lambda builder, a, b: builder.sub(a, b))
minimum = _lane_by_lane(lambda builder, a, b: builder.select(builder.icmp_unsigned("<", a, b), a, b))
maximum = _lane_by_lane(lambda builder, a, b: builder.select(builder.icmp_unsigned(">", a, b), a, b))


@intrinsic
def only_in(_: Any, array: Any, lane: Any, amount: Any) -> Any:
    """A vector for this array with `amount` in one lane and 0 in the others. A negative amount wraps round."""
    vector = _llvm_type(row_type(array))

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        numbers = ir.VectorType(ir.IntType(8 if vector.count <= 256 else 16), vector.count)
        chosen = builder.icmp_unsigned(
            "==", numbers(list(range(vector.count))), _in_every_lane(builder, values[1], numbers)
        )
        return builder.select(chosen, _in_every_lane(builder, values[2], vector), vector(None))

    return row_type(array)(array, types.int64, types.int64), emit


@intrinsic
def value_in(_: Any, vector: Any, lane: Any) -> Any:
    """vector[lane]"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.zext(builder.extract_element(*values), ir.IntType(64))

    return types.int64(vector, types.int64), emit


@intrinsic
def largest(_: Any, vector: Any) -> Any:
    """max(vector)"""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        name = f"llvm.vector.reduce.umax.v{vector.width}i{vector.bits}"
        return builder.zext(_call(builder, name, ir.IntType(vector.bits), *values), ir.IntType(64))

    return types.int64(vector), emit


@intrinsic
def first_at_least(_: Any, vector: Any, amount: Any) -> Any:
    """The first lane that holds `amount` or more; the vector's width if none does."""

    def emit(context: Any, builder: Any, _: Any, values: Any) -> Any:
        enough = builder.icmp_unsigned(">=", values[0], _in_every_lane(builder, values[1], values[0].type))
        lane = builder.cttz(builder.bitcast(enough, ir.IntType(vector.width)), cgutils.false_bit)
        return builder.zext(builder.trunc(lane, ir.IntType(16)), ir.IntType(64))

    return types.int64(vector, types.int64), emit

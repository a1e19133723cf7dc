"""64-byte vectors for Numba, with one frame in each lane.

Numba's own vectoriser keeps no vector in a register from one loop to the next. These operations
are plain LLVM vector instructions, which LLVM maps to whatever the processor has. They work on
arrays whose last axis is one vector: 64 uint8, 32 uint16, 16 float32 or 8 float64 lanes.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model
from numpy.typing import DTypeLike, NDArray

from nbldpc.rules.arithmetic import SCALE_UNIT

VECTOR_BYTES = 64

Lanes: TypeAlias = NDArray[Any]  # an array of vectors
Vector: TypeAlias = Any  # exists only inside compiled code
Operation: TypeAlias = Callable[..., Vector]


def lane_count(dtype: DTypeLike) -> int:
    return VECTOR_BYTES // np.dtype(dtype).itemsize


def zero_vectors(dtype: DTypeLike, *shape: int) -> Lanes:
    """An array of `shape` vectors, none of which straddles a cache line."""
    size = math.prod(shape) * VECTOR_BYTES
    raw = np.zeros(size + VECTOR_BYTES, dtype=np.uint8)
    start = -raw.ctypes.data % VECTOR_BYTES
    return raw[start : start + size].view(dtype).reshape(*shape, lane_count(dtype))


class VectorType(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Vector({dtype})")


class VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: VectorType) -> None:
        element = manager.lookup(vector.dtype).get_value_type()
        lanes = 8 * VECTOR_BYTES // vector.dtype.bitwidth
        super().__init__(manager, vector, ir.VectorType(element, lanes))  # type: ignore[no-untyped-call]


register_model(VectorType)(VectorModel)


def _operation(typing: Callable[..., Any]) -> Operation:
    operation: Operation = intrinsic(typing)
    return operation


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    data = context.make_array(array_type)(context, builder, arguments[0]).data
    vector = context.get_value_type(VectorType(array_type.dtype))
    index = context.cast(builder, arguments[1], index_type, types.intp)
    return builder.gep(builder.bitcast(data, vector.as_pointer()), [index], inbounds=True)


def _broadcast(builder: Any, scalar: Any, count: int) -> Any:
    empty = ir.Constant(ir.VectorType(scalar.type, count), ir.Undefined)
    first = builder.insert_element(empty, scalar, ir.IntType(32)(0))
    return builder.shuffle_vector(first, empty, ir.VectorType(ir.IntType(32), count)(None))


def _is_integer(vector: Any) -> bool:
    return isinstance(vector.type.element, ir.IntType)


@_operation
def load(_: Any, array: Any, index: Any) -> Any:
    """Vector number `index` of a contiguous array."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return VectorType(array.dtype)(array, index), emit


@_operation
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=1)

    return types.void(array, index, VectorType(array.dtype)), emit


@_operation
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start moving a vector into the second-level cache."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        word, pointer = ir.IntType(32), cgutils.voidptr_t
        kind = ir.FunctionType(ir.VoidType(), [pointer, word, word, word])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        address = builder.bitcast(_address(context, builder, signature, arguments), pointer)
        builder.call(function, [address, word(0), word(2), word(1)])

    return types.void(array, index), emit


@_operation
def splat(_: Any, array: Any, value: Any) -> Any:
    """`value` in every lane of a vector of the array's kind."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        scalar = context.cast(builder, arguments[1], signature.args[1], array.dtype)
        return _broadcast(builder, scalar, context.get_value_type(signature.return_type).count)

    return VectorType(array.dtype)(array, types.unliteral(value)), emit


@_operation
def scaled(_: Any, vector: Any, sixteenths: Any) -> Any:
    """vector * sixteenths / 16; integers round down."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values, count = arguments[0], arguments[0].type.count
        wide = types.uint16 if _is_integer(values) else vector.dtype
        factor = _broadcast(builder, context.cast(builder, arguments[1], types.intp, wide), count)
        if not _is_integer(values):
            return builder.fmul(builder.fmul(values, factor), factor.type([1 / SCALE_UNIT] * count))
        product = builder.mul(builder.zext(values, factor.type), factor)
        return builder.trunc(builder.udiv(product, factor.type([SCALE_UNIT] * count)), values.type)

    return vector(vector, types.intp), emit


def _lanewise(instructions: Callable[[Any, Any, Any], Any]) -> Operation:
    def typing(_: Any, first: Any, second: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return instructions(builder, *arguments)

        return first(first, first), emit

    return _operation(typing)


def _choice(comparison: str) -> Operation:
    def typing(_: Any, first: Any, second: Any, chosen: Any, otherwise: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.select(_compare(builder, comparison, *arguments[:2]), *arguments[2:])

        return first(first, first, first, first), emit

    return _operation(typing)


def _compare(builder: Any, comparison: str, first: Any, second: Any) -> Any:
    compare = builder.icmp_unsigned if _is_integer(first) else builder.fcmp_ordered
    return compare(comparison, first, second)


def _saturating(builder: Any, name: str, first: Any, second: Any) -> Any:
    vector = first.type
    name = f"llvm.{name}.sat.v{vector.count}i{vector.element.width}"
    kind = ir.FunctionType(vector, [vector, vector])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [first, second])


where_less = _choice("<")  # where_less(a, b, x, y) is x in the lanes where a < b, and else y
where_equal = _choice("==")


@_lanewise
def minimum(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(_compare(builder, "<", first, second), first, second)


@_lanewise
def maximum(builder: Any, first: Any, second: Any) -> Any:
    return builder.select(_compare(builder, ">", first, second), first, second)


@_lanewise
def add(builder: Any, first: Any, second: Any) -> Any:
    return (builder.add if _is_integer(first) else builder.fadd)(first, second)


@_lanewise
def subtract(builder: Any, first: Any, second: Any) -> Any:
    return (builder.sub if _is_integer(first) else builder.fsub)(first, second)


@_lanewise
def add_saturating(builder: Any, first: Any, second: Any) -> Any:
    if _is_integer(first):
        return _saturating(builder, "uadd", first, second)
    return builder.fadd(first, second)


@_lanewise
def excess(builder: Any, first: Any, second: Any) -> Any:
    """max(first - second, 0)."""
    if _is_integer(first):
        return _saturating(builder, "usub", first, second)
    difference, zero = builder.fsub(first, second), first.type(None)
    return builder.select(_compare(builder, ">", difference, zero), difference, zero)


@_lanewise
def xor(builder: Any, first: Any, second: Any) -> Any:
    """For integers only."""
    return builder.xor(first, second)


@_lanewise
def bitwise_and(builder: Any, first: Any, second: Any) -> Any:
    """For integers only."""
    return builder.and_(first, second)


@_lanewise
def multiply(builder: Any, first: Any, second: Any) -> Any:
    return (builder.mul if _is_integer(first) else builder.fmul)(first, second)


@_lanewise
def divide(builder: Any, first: Any, second: Any) -> Any:
    """For floats only."""
    return builder.fdiv(first, second)


# The rest treats a vector as a list of one frame's keys, and not as one value of many frames.


def _element_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array_type, index_type = signature.args[:2]
    data = context.make_array(array_type)(context, builder, arguments[0]).data
    index = context.cast(builder, arguments[1], index_type, types.intp)
    vector = context.get_value_type(VectorType(array_type.dtype))
    return builder.bitcast(builder.gep(data, [index], inbounds=True), vector.as_pointer())


@_operation
def load_from(_: Any, array: Any, element: Any) -> Any:
    """The vector that begins at any element of a contiguous array."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_element_address(context, builder, signature, arguments), align=1)

    return VectorType(array.dtype)(array, element), emit


@_operation
def store_from(_: Any, array: Any, element: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _element_address(context, builder, signature, arguments)
        builder.store(arguments[2], address, align=1)

    return types.void(array, element, VectorType(array.dtype)), emit


@_lanewise
def bitwise_or(builder: Any, first: Any, second: Any) -> Any:
    """For integers only."""
    return builder.or_(first, second)


def _within(instructions: Callable[[Any, Any], Any]) -> Operation:
    def typing(_: Any, vector: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return instructions(builder, arguments[0])

        return vector(vector), emit

    return _operation(typing)


def _shuffle(builder: Any, first: Any, second: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(first, second, ir.VectorType(ir.IntType(32), len(lanes))(lanes))


def _exchange(builder: Any, values: Any, distance: int) -> Any:
    """Of the lanes i and i xor `distance`, the lower gets the lesser value."""
    count = values.type.count
    others = _shuffle(builder, values, values, [i ^ distance for i in range(count)])
    less = _compare(builder, "<", values, others)
    low, high = builder.select(less, values, others), builder.select(less, others, values)
    return _shuffle(builder, low, high, [i + count * (i ^ distance < i) for i in range(count)])


def _halve(builder: Any, values: Any, span: int) -> Any:
    while span := span // 2:
        values = _exchange(builder, values, span)
    return values


@_within
def backwards(builder: Any, values: Any) -> Any:
    return _shuffle(builder, values, values, list(range(values.type.count))[::-1])


@_within
def sort_bitonic(builder: Any, values: Any) -> Any:
    """Sorts lanes that rise and then fall, or any rotation of such lanes."""
    return _halve(builder, values, values.type.count)


@_within
def sort(builder: Any, values: Any) -> Any:
    """Batcher's bitonic sorting network."""
    span = 2
    while span <= values.type.count:
        values = _halve(builder, _exchange(builder, values, span - 1), span // 2)
        span *= 2
    return values

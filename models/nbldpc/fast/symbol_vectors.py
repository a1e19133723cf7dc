"""Vectors for Numba with a byte for each symbol of the field: one whole message a vector.

The lanewise operations of `vectors` work on these too. The length is part of the type, so a kernel
is compiled for each field, which it learns from the length of a tuple: see `field_tag`.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from nbldpc.fast.vectors import Operation

_BYTE, _WORD = ir.IntType(8), ir.IntType(32)
_WIDEST_SHUFFLE = 32  # beyond it, LLVM permutes byte by byte on most processors


def field_tag(m: int) -> tuple[int, ...]:
    return (0,) * m


class MessageType(types.Type):
    def __init__(self, q: int) -> None:
        self.q = q
        super().__init__(f"Message({q})")


class MessageModel(models.PrimitiveModel):
    def __init__(self, manager: Any, message: MessageType) -> None:
        super().__init__(manager, message, ir.VectorType(_BYTE, message.q))  # type: ignore[no-untyped-call]


register_model(MessageType)(MessageModel)


def _operation(typing: Any) -> Operation:
    operation: Operation = intrinsic(typing)
    return operation


def _address(context: Any, builder: Any, q: int, kinds: Any, array: Any, row: Any) -> Any:
    data = context.make_array(kinds[0])(context, builder, array).data
    row = context.cast(builder, row, kinds[1], types.intp)
    rows = builder.bitcast(data, ir.VectorType(_BYTE, q).as_pointer())
    return builder.gep(rows, [row], inbounds=True)


def _lanes(builder: Any, first: Any, second: Any, numbers: range | list[int]) -> Any:
    mask = ir.VectorType(_WORD, len(numbers))(list(numbers))
    return builder.shuffle_vector(first, second, mask)


def _call(builder: Any, name: str, result: Any, *arguments: Any) -> Any:
    kind = ir.FunctionType(result, [argument.type for argument in arguments])
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), arguments)


def _mask(builder: Any, comparison: str, first: Any, second: Any) -> Any:
    lanes = builder.icmp_unsigned(comparison, first, second)
    return builder.bitcast(lanes, ir.IntType(first.type.count))


def _as_int(builder: Any, number: Any) -> Any:
    return (builder.zext if number.type.width < 64 else builder.trunc)(number, ir.IntType(64))


@_operation
def byte(_: Any, array: Any, index: Any) -> Any:
    """array.flat[index], without Numba's strides and its test for a negative index."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        at = context.cast(builder, arguments[1], index, types.intp)
        return _as_int(builder, builder.load(builder.gep(data, [at], inbounds=True)))

    return types.int64(array, index), emit


@_operation
def read(_: Any, tag: Any, array: Any, row: Any) -> Any:
    """A row of a contiguous (rows, q) array of bytes."""
    q = 1 << tag.count

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _address(context, builder, q, signature.args[1:], *arguments[1:])
        return builder.load(address, align=1)

    return MessageType(q)(tag, array, row), emit


@_operation
def write(_: Any, array: Any, row: Any, message: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, message.q, signature.args, *arguments[:2])
        builder.store(arguments[2], address, align=1)

    return types.void(array, row, message), emit


@_operation
def fill(_: Any, tag: Any, value: Any) -> Any:
    """`value` for every symbol."""
    q = 1 << tag.count

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        entry = context.cast(builder, arguments[1], signature.args[1], types.uint8)
        empty = ir.VectorType(_BYTE, q)(ir.Undefined)
        return _lanes(builder, builder.insert_element(empty, entry, _WORD(0)), empty, [0] * q)

    return MessageType(q)(tag, types.unliteral(value)), emit


@_operation
def least(_: Any, message: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _call(builder, f"llvm.vector.reduce.umin.v{message.q}i8", _BYTE, arguments[0])

    return types.uint8(message), emit


@_operation
def count_less(_: Any, message: Any, other: Any) -> Any:
    """At how many symbols the first message is less than the other."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_int(builder, builder.ctpop(_mask(builder, "<", *arguments)))

    return types.int64(message, message), emit


@_operation
def first_equal(_: Any, message: Any, other: Any) -> Any:
    """The lowest symbol at which two messages agree; q if there is none."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_int(builder, builder.cttz(_mask(builder, "==", *arguments), ir.IntType(1)(0)))

    return types.int64(message, message), emit


@_operation
def gather(_: Any, message: Any, symbols: Any) -> Any:
    """Entry a is message[symbols[a]]."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _gather(builder, *arguments)

    return message(message, message), emit


def _gather(builder: Any, values: Any, indices: Any) -> Any:
    """LLVM turns this pattern into the processor's byte shuffles."""
    count, width = indices.type.count, values.type.count

    def halves(vector: Any) -> list[Any]:
        half = vector.type.count // 2
        return [_lanes(builder, vector, vector, range(at, at + half)) for at in (0, half)]

    if count > _WIDEST_SHUFFLE:
        lower, upper = (_gather(builder, values, half) for half in halves(indices))
        return _lanes(builder, lower, upper, range(count))
    if width > _WIDEST_SHUFFLE:
        within = builder.and_(indices, indices.type([width // 2 - 1] * count))
        parts = (_gather(builder, half, within) for half in halves(values))
        return builder.select(builder.icmp_unsigned("==", within, indices), *parts)
    result = indices.type(ir.Undefined)
    for lane in map(_WORD, range(count)):
        value = builder.extract_element(values, builder.extract_element(indices, lane))
        result = builder.insert_element(result, value, lane)
    return result

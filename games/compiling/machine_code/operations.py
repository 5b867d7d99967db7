"""The operations of `plain/operations.py`, which describes them, as LLVM's instructions."""

from functools import partial
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from games.compiling.machine_code.blocks import BlockType
from games.compiling.machine_code.bounds import IS_CHECKED, require_at_most
from games.compiling.machine_code.span import SpanType

_WORD = ir.IntType(64)


@intrinsic
def wrapped(_typing: Any, _number: Any) -> Any:
    return types.int64(types.int64), lambda _context, _builder, _sig, args: args[0]


@intrinsic
def count_bits(_typing: Any, _word: Any) -> Any:
    return types.int64(types.int64), lambda _context, builder, _sig, args: builder.ctpop(args[0])


@intrinsic
def shift_right(_typing: Any, _word: Any, _places: Any) -> Any:
    signature = types.int64(types.int64, types.int64)
    return signature, lambda _context, builder, _sig, args: builder.lshr(*args)


@intrinsic
def multiply_add(_typing: Any, _a: Any, _b: Any, _c: Any) -> Any:
    signature = types.int64(types.int64, types.int64, types.int64)
    return signature, lambda _context, builder, _sig, args: builder.add(
        builder.mul(*args[:2]), args[2]
    )


@intrinsic
def pick(_typing: Any, _condition: Any, _a: Any, _b: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        choice = builder.select(*args)
        choice.set_metadata("unpredictable", builder.module.add_metadata([]))
        return choice

    return types.int64(types.boolean, types.int64, types.int64), generate


@intrinsic
def has_run_of_four(_typing: Any, _word: Any, steps: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        runs = shifts = nothing = ir.Constant(ir.VectorType(ir.IntType(64), 4), None)
        for lane in range(4):
            place = ir.IntType(32)(lane)
            runs = builder.insert_element(runs, args[0], place)
            shifts = builder.insert_element(shifts, builder.extract_value(args[1], lane), place)
        for _ in range(2):  # pairs, then pairs of pairs
            runs = builder.and_(runs, builder.lshr(runs, shifts))
            shifts = builder.add(shifts, shifts)
        found = builder.bitcast(builder.icmp_unsigned("!=", runs, nothing), ir.IntType(4))
        return builder.icmp_unsigned("!=", found, ir.IntType(4)(0))

    return types.boolean(types.int64, types.UniTuple(types.int64, len(steps))), generate


@intrinsic
def larger(_typing: Any, _a: Any, _b: Any) -> Any:
    return types.float64(
        types.float64, types.float64
    ), lambda _context, builder, _sig, args: builder.select(builder.fcmp_ordered(">", *args), *args)


def _element(builder: Any, args: Any) -> Any:
    """The address that a `Span` and an index stand for."""
    return builder.gep(builder.extract_value(args[0], 0), [args[1]])


@intrinsic
def prefetch(_typing: Any, array: Any, _index: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        element = _element(builder, args)
        word, bytes_at = ir.IntType(32), ir.IntType(8).as_pointer()
        kind = ir.FunctionType(ir.VoidType(), [bytes_at, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        # For reading, into every cache level, as data.
        builder.call(function, [builder.bitcast(element, bytes_at), word(0), word(3), word(1)])
        return context.get_dummy_value()

    return types.void(array, types.int64), generate


@intrinsic
def word_at(_typing: Any, _address: Any, _index: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        table = builder.inttoptr(args[0], ir.IntType(64).as_pointer())
        return builder.load(builder.gep(table, [args[1]]))

    return types.int64(types.int64, types.int64), generate


@intrinsic
def load_shared(_typing: Any, array: Any, _index: Any) -> Any:
    return types.int64(
        array, types.int64
    ), lambda _context, builder, _sig, args: builder.load_atomic(
        _element(builder, args), "acquire", 8
    )


@intrinsic
def store_shared(_typing: Any, array: Any, _index: Any, _value: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        builder.store_atomic(args[2], _element(builder, args), "release", 8)
        return context.get_dummy_value()

    return types.void(array, types.int64, types.int64), generate


@intrinsic
def swap_if(_typing: Any, array: Any, _index: Any, _old: Any, _new: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        word = _element(builder, args)
        return builder.extract_value(builder.cmpxchg(word, args[2], args[3], "seq_cst"), 1)

    return types.boolean(array, types.int64, types.int64, types.int64), generate


def _address(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    """Of an array's or a `Span`'s first element."""
    if isinstance(kind, SpanType):
        return builder.extract_value(value, 0)
    return context.make_array(kind)(context, builder, value).data


def _length(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    return context.get_function(len, types.int64(kind))(builder, [value])


@intrinsic
def copy_block(_typing: Any, source: Any, target: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start, end = map(partial(_address, context, builder), signature.args, values)
        count = _length(context, builder, source, values[0])
        if IS_CHECKED:
            require_at_most(context, builder, count, _length(context, builder, target, values[1]))
        cgutils.raw_memmove(builder, end, start, count, 8)
        return context.get_dummy_value()

    return types.void(source, target), generate


@intrinsic
def call(_typing: Any, address: Any, arguments: Any) -> Any:
    """Every argument and the result is a word, since WebAssembly checks such a call's signature."""

    def generate(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        words = []
        for index, kind in enumerate(arguments):
            value = builder.extract_value(values[1], index)
            if isinstance(kind, types.Array | SpanType):
                words.append(builder.ptrtoint(_address(context, builder, kind, value), _WORD))
                if IS_CHECKED:
                    words.append(_length(context, builder, kind, value))
            elif isinstance(kind, BlockType):
                words.append(builder.ptrtoint(value, _WORD))
            else:
                words.append(context.cast(builder, value, kind, types.int64))
        function = ir.FunctionType(_WORD, [_WORD] * len(words))
        return builder.call(builder.inttoptr(values[0], function.as_pointer()), words)

    return types.int64(address, arguments), generate

"""A `Block` in compiled code: one address, from which its attributes are loaded."""

from typing import Any, ClassVar

from llvmlite import ir
from numba import types
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import (
    NativeValue,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
    unbox,
)

from games.compiling import shared
from games.compiling.kinds import Kind, Span, is_tuple, kinds_in
from games.compiling.machine_code.span import SpanType, make_span

_PLAIN = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.void}
_WORD = ir.IntType(64)


def numba_type(kind: Kind) -> Any:
    if isinstance(kind, Span):
        return SpanType(kind.dtype, kind.ndim)
    if is_tuple(kind):
        return types.BaseTuple.from_types(list(map(numba_type, kinds_in(kind).values())), kind)
    return _PLAIN.get(kind) or kind._numba_type_


class BlockType(types.Type):  # type: ignore[misc]
    def __init__(self, name: str, fields: dict[str, tuple[int, Any]], is_constant: bool) -> None:
        self.fields = fields  # by name: its first word, and its type
        self.is_constant = is_constant
        super().__init__(name)


class Shared(shared.Shared):
    _numba_type_: ClassVar[BlockType]  # where Numba looks for the type of an argument

    @classmethod
    def _declare(cls, is_constant: bool) -> None:
        fields = {name: (word, numba_type(kind)) for name, (word, kind) in cls.layout.items()}
        cls._numba_type_ = BlockType(f"{cls.__module__}.{cls.__name__}", fields, is_constant)


@register_model(BlockType)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: BlockType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(BlockType)
def _unbox(_kind: BlockType, block: Any, unboxing: Any) -> Any:
    address = unboxing.pyapi.object_getattr_string(block, "address")
    pointer = unboxing.pyapi.long_as_voidptr(address)
    unboxing.pyapi.decref(address)
    return NativeValue(unboxing.builder.bitcast(pointer, _WORD.as_pointer()))


@infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = BlockType

    def generic_resolve(self, kind: BlockType, name: str) -> Any:
        return kind.fields[name][1] if name in kind.fields else None


def _place(builder: Any, block: Any, word: int, held: Any) -> Any:
    return builder.bitcast(builder.gep(block, [_WORD(word)], inbounds=True), held.as_pointer())


@lower_getattr_generic(BlockType)
def _get(context: Any, builder: Any, kind: BlockType, block: Any, name: str) -> Any:
    word, field = kind.fields[name]
    held = context.get_value_type(field)
    members = (
        held.elements
        if isinstance(field, SpanType)
        else [_WORD if field == types.boolean else held]
    )
    loaded = [builder.load(_place(builder, block, *each)) for each in enumerate(members, word)]
    if not _can_be_set(kind, field):
        for each in loaded:
            each.set_metadata("invariant.load", builder.module.add_metadata([]))
    if isinstance(field, SpanType):
        return make_span(context, builder, field, loaded)
    return builder.trunc(loaded[0], held) if field == types.boolean else loaded[0]


def _can_be_set(kind: BlockType, field: Any) -> bool:
    """By compiled code. Python sets any field, but only between calls."""
    return isinstance(field, types.Number) and not kind.is_constant


@lower_setattr_generic(BlockType)
def _set(context: Any, builder: Any, call: Any, values: Any, name: str) -> None:
    word, field = call.args[0].fields[name]
    if not _can_be_set(call.args[0], field):
        raise TypeError(f"Compiled code cannot set {name}, which is constant or not a number.")
    value = context.cast(builder, values[1], call.args[1], field)
    builder.store(value, _place(builder, values[0], word, value.type))

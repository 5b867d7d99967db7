"""A `Span` in compiled code: an address and a length.

Numba compiles it several times as quickly as one of its own arrays, and need not check for an index
that counts from the end.
"""

import operator
from typing import Any

import numba
import numpy as np
from numba import types
from numba.core.typing.templates import (
    AbstractTemplate,
    AttributeTemplate,
    infer_getattr,
    infer_global,
    signature,
)
from numba.extending import lower_builtin, lower_getattr, models, register_model

from games.compiling.machine_code.bounds import require_at_most, require_below


class SpanType(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any, ndim: int = 1) -> None:
        self.dtype, self.ndim = np.dtype(dtype), ndim
        self.element = numba.from_dtype(self.dtype)
        super().__init__(f"Span({self.element}, {ndim})")

    def indexed(self, index: Any) -> Any:
        """The type that an index of this type gives, if it is a valid one."""
        if index == types.slice2_type and self.ndim == 1:
            return self
        parts = list(index) if isinstance(index, types.BaseTuple) else [index]
        if len(parts) > self.ndim or not all(isinstance(each, types.Integer) for each in parts):
            return None
        return self.element if len(parts) == self.ndim else SpanType(self.dtype)


@register_model(SpanType)
class _Model(models.StructModel):  # type: ignore[misc]
    def __init__(self, manager: Any, span: SpanType) -> None:
        shape = [("length", types.int64), ("width", types.int64)][: span.ndim]
        super().__init__(manager, span, [("data", types.CPointer(span.element)), *shape])


def make_span(context: Any, builder: Any, span: SpanType, members: list[Any]) -> Any:
    value = context.get_value_type(span)(None)
    for place, member in enumerate(members):
        value = builder.insert_value(value, member, place)
    return value


@infer_global(len)
class _Length(AbstractTemplate):  # type: ignore[misc]
    def generic(self, given: Any, _keywords: Any) -> Any:
        return signature(types.int64, *given) if isinstance(given[0], SpanType) else None


@infer_getattr
class _Attributes(AttributeTemplate):  # type: ignore[misc]
    key = SpanType

    def resolve_shape(self, span: SpanType) -> Any:
        return types.UniTuple(types.int64, span.ndim)


@infer_global(operator.getitem)
class _Reading(AbstractTemplate):  # type: ignore[misc]
    def generic(self, given: Any, _keywords: Any) -> Any:
        result = given[0].indexed(given[1]) if isinstance(given[0], SpanType) else None
        return result and signature(result, *given)


@infer_global(operator.setitem)
class _Writing(AbstractTemplate):  # type: ignore[misc]
    def generic(self, given: Any, _keywords: Any) -> Any:
        result = given[0].indexed(given[1]) if isinstance(given[0], SpanType) else None
        return result and signature(types.none, *given[:2], result)


def _address(context: Any, builder: Any, call: Any, values: Any) -> Any:
    (span, kind), index = call.args[:2], values[1]
    given = [(index, kind)]
    if isinstance(kind, types.BaseTuple):
        given = [(builder.extract_value(index, axis), each) for axis, each in enumerate(kind)]
    offset, *column = (context.cast(builder, *each, types.int64) for each in given)
    for axis, each in enumerate((offset, *column), 1):
        require_below(context, builder, each, builder.extract_value(values[0], axis))
    if span.ndim == 2:
        offset = builder.mul(offset, builder.extract_value(values[0], 2))
    if column:
        offset = builder.add(offset, column[0])
    return builder.gep(builder.extract_value(values[0], 0), [offset], inbounds=True)


@lower_builtin(len, SpanType)
def _length(_context: Any, builder: Any, _call: Any, values: Any) -> Any:
    return builder.extract_value(values[0], 1)


@lower_getattr(SpanType, "shape")
def _shape(context: Any, builder: Any, span: SpanType, value: Any) -> Any:
    lengths = [builder.extract_value(value, 1 + axis) for axis in range(span.ndim)]
    return context.make_tuple(builder, types.UniTuple(types.int64, span.ndim), lengths)


def _part(context: Any, builder: Any, call: Any, values: Any) -> Any:
    """A slice needs both of its ends."""
    ends = context.make_helper(builder, call.args[1], values[1])
    require_at_most(context, builder, ends.stop, builder.extract_value(values[0], 1))
    require_at_most(context, builder, ends.start, ends.stop)
    start = builder.gep(builder.extract_value(values[0], 0), [ends.start])
    return make_span(context, builder, call.args[0], [start, builder.sub(ends.stop, ends.start)])


@lower_builtin(operator.getitem, SpanType, types.Any)
def _read(context: Any, builder: Any, call: Any, values: Any) -> Any:
    if isinstance(call.args[1], types.SliceType):
        return _part(context, builder, call, values)
    address, result = _address(context, builder, call, values), call.return_type
    if isinstance(result, SpanType):
        return make_span(context, builder, result, [address, builder.extract_value(values[0], 2)])
    return context.unpack_value(builder, result, address)


@lower_builtin(operator.setitem, SpanType, types.Any, types.Any)
def _write(context: Any, builder: Any, call: Any, values: Any) -> Any:
    context.pack_value(builder, call.args[2], values[2], _address(context, builder, call, values))
    return context.get_dummy_value()

"""An object whose annotated attributes Python and kernels both read.

    class Tally(Block):
        total: int
        counts: Ints

Compiled code gets a block as a single address, however many arrays it has. That keeps functions
quick to compile and to call, and lets one be called by its own address. There, numbers can be read
and written, an array is a `Span`, and a block may hold other blocks.

At that address lie 64-bit words: one for each number and block, and for each array its address and
then its shape.
"""

from functools import cache
from typing import Annotated, Any, ClassVar, TypeAlias, get_origin, get_type_hints

import numpy as np
from numpy.typing import NDArray

from games.compiling.kinds import Kind, Span, is_block, kind_of
from games.compiling.way import way

Ints: TypeAlias = Annotated[NDArray[np.int64], Span(np.int64)]
Ids: TypeAlias = Annotated[NDArray[np.int32], Span(np.int32)]
Floats: TypeAlias = Annotated[NDArray[np.float64], Span(np.float64)]
IntRows: TypeAlias = Annotated[NDArray[np.int64], Span(np.int64, 2)]
FloatRows: TypeAlias = Annotated[NDArray[np.float64], Span(np.float64, 2)]
SingleRows: TypeAlias = Annotated[NDArray[np.float32], Span(np.float32, 2)]
ByteRows: TypeAlias = Annotated[NDArray[np.int8], Span(np.int8, 2)]
FlagRows: TypeAlias = Annotated[NDArray[np.bool_], Span(np.bool_, 2)]


class Block(way.Shared):
    """Until it is set, a number is 0 and an array is empty."""

    _size: ClassVar[int]
    _empty: ClassVar[dict[str, NDArray[Any]]]

    def __init_subclass__(cls, *, is_constant: bool = False) -> None:
        """Kernels cannot set the numbers of a constant block, and so load each just once."""
        cls.layout, cls._size, cls._empty = {}, 0, {}
        for name, annotation in get_type_hints(cls, include_extras=True).items():
            if ClassVar not in (annotation, get_origin(annotation)):
                kind = kind_of(annotation)
                cls.layout[name] = cls._size, kind
                setattr(cls, name, _field(name, cls._size, kind))
                cls._size += 1 + getattr(kind, "ndim", 0)
                if isinstance(kind, Span):
                    cls._empty[name] = _empty(kind.dtype, kind.ndim)
        cls._declare(is_constant)

    def __init__(self, **fields: Any) -> None:
        words = np.zeros(self._size + 1, np.int64)
        self.address = _address_of(words)
        self._words, self._floats = words.data, words.view(np.float64).data
        vars(self).update(self._empty)
        self._share()
        for name, value in fields.items():
            setattr(self, name, value)

    @property
    def nbytes(self) -> int:
        return sum(int(vars(self)[name].nbytes) for name in self._empty)

    def resize(self, name: str, rows: int) -> None:
        """In place, which lets the allocator remap the array's pages and not copy them.

        In return, no view of the array may outlive this call. New rows are zero.
        """
        array = getattr(self, name)
        if array is self._empty[name]:
            array = array.copy()
        array.resize((rows, *array.shape[1:]), refcheck=False)
        setattr(self, name, array)


@cache
def _empty(dtype: np.dtype, ndim: int) -> NDArray[Any]:
    return np.zeros((0,) * ndim, dtype)


def _address_of(array: NDArray[Any]) -> int:
    return int(array.ctypes.data)


def _field(name: str, word: int, kind: Kind) -> Any:
    if isinstance(kind, Span) or is_block(kind):
        return _Reference(name, word, kind)
    words = "_floats" if kind is float else "_words"
    return property(
        lambda block: kind(getattr(block, words)[word]),
        lambda block, value: getattr(block, words).__setitem__(word, kind(value)),
    )


class _Reference:
    """An array or a block. Python reads it from the instance, which also keeps it alive."""

    def __init__(self, name: str, word: int, kind: Kind) -> None:
        self._name, self._word, self._kind = name, word, kind

    def __set__(self, block: Block, value: Any) -> None:
        kind = self._kind
        if isinstance(kind, Span):
            if not kind.fits(value):
                raise TypeError(f"{self._name} must be a contiguous {kind}.")
            words = _address_of(value), *value.shape
        else:
            words = (value.address,)
        vars(block)[self._name] = value
        for place, word in enumerate(words, self._word):
            block._words[place] = word
        block._note(self._name, value)

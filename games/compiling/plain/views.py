"""Arrays and blocks as a plain Python kernel sees them.

An element of a NumPy array is a NumPy scalar, which is slow, and overflows at its own 8, 16 or 32
bits where compiled code would first widen it. These views of the same memory give Python's numbers.
"""

import ctypes
from functools import cache
from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

from games.compiling import shared
from games.compiling.kinds import Span


def view_of(array: NDArray[Any]) -> Any:
    """Of a contiguous array."""
    if array.dtype.names:
        return Records(array)
    return Rows(array) if array.ndim == 2 else array.data


class Rows:
    """A `memoryview` with two axes cannot give a row."""

    def __init__(self, array: NDArray[Any]) -> None:
        self.shape, self._cells, self._flat = array.shape, array.data, array.reshape(-1).data

    def __len__(self) -> int:
        return int(self.shape[0])

    def __getitem__(self, index: Any) -> Any:
        if type(index) is tuple:
            return self._cells[index]
        rows, width = self.shape
        if not 0 <= index < rows:
            raise IndexError(f"row {index} of {rows}")
        return self._flat[index * width : (index + 1) * width]

    def __setitem__(self, index: Any, value: Any) -> None:
        self._cells[index] = value

    def __repr__(self) -> str:
        return repr(np.asarray(self._cells))


class Records:
    """Of a structured array. A field is read as `records[3].visits`."""

    def __init__(self, array: NDArray[Any]) -> None:
        self._array, self._count = array, len(array)
        self._rows = ctypes.cast(array.ctypes.data, _pointer_to(array.dtype))

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: int) -> Any:
        if not 0 <= index < self._count:
            raise IndexError(f"row {index} of {self._count}")
        return self._rows[index]

    def __repr__(self) -> str:
        return repr(self._array)


class _Record(ctypes.Structure):
    def __getitem__(self, name: str) -> Any:
        return getattr(self, name)

    def __repr__(self) -> str:
        return repr({name: self[name] for name, *_ in self._fields_})


@cache
def _pointer_to(dtype: np.dtype) -> Any:
    """The `dtype` must be aligned as a C struct is."""
    fields = [(name, np.ctypeslib.as_ctypes_type(dtype[name])) for name in dtype.names or ()]
    return ctypes.POINTER(type("Record", (_Record,), {"_fields_": fields}))


class Inside:
    """A block within a kernel. It has the block's own words, and views of what the block holds."""

    def __init__(self, words: memoryview, floats: memoryview) -> None:
        self._words, self._floats = words, floats


blocks = WeakValueDictionary[int, Inside]()  # by address


class Shared(shared.Shared):
    _inside_class: ClassVar[type[Inside]]

    if TYPE_CHECKING:
        inside: Inside

    @classmethod
    def _declare(cls, is_constant: bool) -> None:
        attributes = {}
        for name, (_, kind) in cls.layout.items():
            if isinstance(kind, Span):
                attributes[name] = view_of(np.zeros((0,) * kind.ndim, kind.dtype))
            elif kind in (int, float, bool):
                attributes[name] = vars(cls)[name]  # the property that reads its word
        cls._inside_class = type(cls.__name__, (Inside,), attributes)

    def _share(self) -> None:
        self.inside = blocks[self.address] = self._inside_class(self._words, self._floats)

    def _note(self, name: str, value: Any) -> None:
        setattr(self.inside, name, value.inside if isinstance(value, Shared) else view_of(value))

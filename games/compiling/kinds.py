"""What kernels take and blocks hold, as read from annotations."""

from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, TypeAlias, get_args, get_origin, get_type_hints

import numpy as np


class Span:
    """How a kernel sees a C-contiguous array with one or two axes.

    It has a `len` and a `shape`, and is indexed from 0. One index into two axes gives a row, and a
    single axis can be sliced as `[start:stop]`. It has no methods and no arithmetic.
    """

    def __init__(self, dtype: Any, ndim: int = 1) -> None:
        self.dtype, self.ndim = np.dtype(dtype), ndim

    def fits(self, array: np.ndarray) -> bool:
        return array.dtype == self.dtype and array.ndim == self.ndim and array.flags.c_contiguous

    def __repr__(self) -> str:
        return f"array of {self.dtype} with {'one axis' if self.ndim == 1 else 'two axes'}"


# `int`, `float`, `bool`, `NoneType`, a `Span`, a class of `Block`, or a `NamedTuple` of kinds.
Kind: TypeAlias = Any


class Signature(NamedTuple):
    arguments: list[Kind]
    result: Kind


def kind_of(annotation: Any) -> Kind:
    """A bare `NDArray[...]` has one axis. Any other array is `Annotated` with its `Span`."""
    if get_origin(annotation) is Annotated:
        return annotation.__metadata__[0]
    if get_origin(annotation) is np.ndarray:
        return Span(*get_args(get_args(annotation)[1]))
    if get_origin(annotation) is not None:  # in later releases of NumPy, `NDArray` is an alias
        return Span(*get_args(annotation))
    return annotation


def kinds_in(annotated: Any) -> dict[str, Kind]:
    """Of a function's arguments and "return", or of a named tuple's fields."""
    hints = get_type_hints(annotated, include_extras=True)
    return {name: kind_of(hint) for name, hint in hints.items()}


def signature_of(function: Callable[..., Any], owner: type | None = None) -> Signature:
    """`owner` is the class of a method's `self`."""
    *arguments, result = kinds_in(function).values()
    return Signature([owner, *arguments] if owner else arguments, result)


def name_of(function: Callable[..., Any], owner: type | None = None) -> str:
    """Different for each kernel. A method is one for each class that has or inherits it."""
    if owner:
        return f"{owner.__module__}.{owner.__name__}.{function.__name__}"
    return f"{function.__module__}.{function.__code__.co_qualname}"


def is_tuple(kind: Kind) -> bool:
    return isinstance(kind, type) and issubclass(kind, tuple)


def is_block(kind: Kind) -> bool:
    return isinstance(kind, type) and hasattr(kind, "layout")

"""Letting compiled code call a Python function by its address."""

import ctypes
from collections.abc import Callable, Sequence
from typing import Any

from games.compiling.kinds import Kind, Span

WORD, WORDS = ctypes.c_int64, ctypes.POINTER(ctypes.c_int64)


class Callback:
    """The `address` is valid for as long as this lives. An array arrives as a ctypes pointer."""

    def __init__(self, function: Callable[..., Any], arguments: Sequence[Kind]) -> None:
        types: list[Any] = [WORDS if isinstance(kind, Span) else WORD for kind in arguments]
        self._function = ctypes.CFUNCTYPE(WORD, *types)(function)
        self.address = address_of(self._function)


def address_of(function: Any) -> int:
    return ctypes.cast(function, ctypes.c_void_p).value or 0

"""Checking indices in compiled code, which `NUMBA_BOUNDSCHECK=1` asks for.

Numba checks its own arrays, and `span.py` those of a block. A function that is called by address
usually gets an array as a bare pointer. With checks it gets the length too, as the next argument.
"""

from collections.abc import Callable, Sequence
from itertools import compress
from typing import Any

from numba.core import cgutils, config

from games.compiling import pointers
from games.compiling.kinds import Kind, Span

IS_CHECKED = bool(config.BOUNDSCHECK)


def require_below(context: Any, builder: Any, index: Any, length: Any) -> None:
    """With checks, the code raises `IndexError` unless 0 <= index < length."""
    if IS_CHECKED:
        cgutils.do_boundscheck(context, builder, index, length)


def require_at_most(context: Any, builder: Any, count: Any, length: Any) -> None:
    require_below(context, builder, count, builder.add(length, length.type(1)))


class CallbackWithoutLengths(pointers.Callback):
    """Passes over the length after each array, which a Python function does not expect."""

    def __init__(self, function: Callable[..., Any], arguments: Sequence[Kind]) -> None:
        passed: list[Kind] = []
        is_expected: list[bool] = []
        for kind in arguments:
            passed.append(kind)
            is_expected.append(True)
            if isinstance(kind, Span):
                passed.append(int)
                is_expected.append(False)
        super().__init__(lambda *values: function(*compress(values, is_expected)), passed)


Callback = CallbackWithoutLengths if IS_CHECKED else pointers.Callback

"""Entering a plain Python kernel, from Python or by its address."""

import ctypes
from collections.abc import Callable, Sequence
from functools import cache, wraps
from itertools import count
from typing import Any, TypeVar
from weakref import WeakValueDictionary

import numpy as np

from games.compiling.arguments import Lent
from games.compiling.kinds import Kind, Span, is_block, is_tuple, kinds_in, signature_of
from games.compiling.plain.views import Shared, blocks, view_of

Function = TypeVar("Function", bound=Callable[..., Any])

functions = WeakValueDictionary[int, Callable[..., Any]]()  # by the number that is their address
_addresses = count(1)


def helper(function: Function) -> Function:
    return function


def kernel(function: Callable[..., Any], releases_gil: bool) -> Callable[..., Any]:
    @wraps(function)
    def enter(*arguments: Any) -> Any:
        if _is_from_a_kernel(arguments):
            return function(*arguments)
        lent, kinds = Lent(), _arguments_of(function)
        seen = [_seen(*each, lent) for each in zip(arguments, kinds, strict=True)]
        with np.errstate(all="ignore"):  # in compiled code, an infinity or a NaN comes silently
            result = function(*seen)
        lent.give_back()
        return result

    return enter


def prepare(kernel: Callable[..., Any]) -> None:
    """Do now whatever its first call would have to wait for."""


def address_of(function: Callable[..., Any], owner: type | None) -> int:
    """`call` gives a method of `owner` its block as an address."""

    def method(address: int, *arguments: Any) -> Any:
        return function(blocks[address], *arguments)

    return _for_good(method if owner else function)


class Callback:
    """Like `pointers.Callback`."""

    def __init__(self, function: Callable[..., Any], arguments: Sequence[Kind]) -> None:
        self._function = lambda *given: function(*map(_as_for_c, given))
        functions[address := next(_addresses)] = self._function
        self.address = address


@cache
def _for_good(function: Callable[..., Any]) -> int:
    """The cache keeps the function alive."""
    functions[address := next(_addresses)] = function
    return address


def _as_for_c(argument: Any) -> Any:
    if isinstance(argument, memoryview):
        return (ctypes.c_int64 * len(argument)).from_buffer(argument)
    return argument


def _is_from_a_kernel(arguments: tuple[Any, ...]) -> bool:
    """One kernel may call another, and then its arrays and blocks are views already."""
    return not any(isinstance(each, np.ndarray | Shared | np.generic) for each in arguments)


@cache
def _arguments_of(function: Callable[..., Any]) -> list[Kind]:
    return signature_of(function).arguments


def _seen(argument: Any, kind: Kind, lent: Lent) -> Any:
    if isinstance(kind, Span):
        return view_of(lent.array(argument, kind))
    if is_block(kind):
        return argument.inside
    if is_tuple(kind):
        fields = zip(argument, kinds_in(kind).values(), strict=True)
        return kind(*(_seen(*each, lent) for each in fields))
    return kind(argument)

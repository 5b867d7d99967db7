"""Calling into the module of kernels, and being called back from it.

Python enters a kernel with the address of its arguments, which are words laid out as in a `Block`.
"""

import ctypes
import os
import struct
from collections.abc import Callable, Iterator, Sequence
from functools import cache, wraps
from typing import Any

from games.compiling import pointers
from games.compiling.arguments import Lent
from games.compiling.kinds import Kind, Span, is_block, is_tuple, kinds_in, name_of, signature_of

PATH = os.environ.get("MCTS_LAB_KERNELS", "")


def kernel(function: Callable[..., Any], releases_gil: bool) -> Callable[..., Any]:
    @wraps(function)
    def enter(*arguments: Any) -> Any:
        (kinds, result), entry = _looked_up(function)
        lent = Lent()
        words = list(_words(arguments, kinds, lent))
        answer = entry(struct.pack(f"{len(words)}q", *words))
        lent.give_back()
        return None if result is type(None) else result(answer)

    return enter


def address_of(function: Callable[..., Any], owner: type | None) -> int:
    return pointers.address_of(_module()[name_of(function, owner)])


class Callback(pointers.Callback):
    """A pointer has 32 bits here, but a call by address passes every argument as a word."""

    def __init__(self, function: Callable[..., Any], arguments: Sequence[Kind]) -> None:
        def with_pointers(*words: int) -> Any:
            given = zip(words, arguments, strict=True)
            return function(*(_pointer(w) if isinstance(kind, Span) else w for w, kind in given))

        super().__init__(with_pointers, [int] * len(arguments))


def _pointer(address: int) -> Any:
    return ctypes.pointer(pointers.WORD.from_address(address))


@cache
def _module() -> ctypes.CDLL:
    return ctypes.CDLL(PATH)


@cache
def _looked_up(function: Callable[..., Any]) -> tuple[tuple[list[Kind], Kind], Any]:
    entry = _module()[name_of(function)]
    entry.argtypes, entry.restype = [ctypes.c_char_p], pointers.WORD
    return signature_of(function), entry


def _words(arguments: Sequence[Any], kinds: Sequence[Kind], lent: Lent) -> Iterator[int]:
    for argument, kind in zip(arguments, kinds, strict=True):
        if isinstance(kind, Span):
            array = lent.array(argument, kind)
            yield array.__array_interface__["data"][0]
            yield from array.shape
        elif is_block(kind):
            yield argument.address
        elif is_tuple(kind):
            yield from _words(argument, list(kinds_in(kind).values()), lent)
        else:
            yield int(argument)

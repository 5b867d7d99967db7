"""Bit operations on 64-bit words, for compiled code."""

from typing import Any

from numba import types
from numba.extending import intrinsic

from games.jit import helper


@intrinsic
def count_bits(_typing: Any, _word: Any) -> Any:
    return types.int64(types.int64), lambda _context, builder, _sig, args: builder.ctpop(args[0])


@intrinsic
def shift_right(_typing: Any, _word: Any, _places: Any) -> Any:
    """Shift in zeros; `>>` would copy the sign bit."""
    signature = types.int64(types.int64, types.int64)
    return signature, lambda _context, builder, _sig, args: builder.lshr(*args)


@helper
def lowest_bit(word: int) -> int:
    """Index of the lowest set bit."""
    return int(count_bits(~word & (word - 1)))


@helper
def nth_bit(word: int, n: int) -> int:
    """Index of the set bit that has n set bits below it."""
    for _ in range(n):
        word &= word - 1
    return lowest_bit(word)

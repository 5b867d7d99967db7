"""What kernels can do that Python has no name for. Compiled, each is an instruction or a few.

A word is a signed integer of 64 bits.
"""

import ctypes
from typing import Any

from games.compiling.plain.kernels import functions

_ALL_BITS, _SIGN = 2**64 - 1, 2**63


def wrapped(number: int) -> int:
    """The word with the number's lowest 64 bits.

    Compiled code has nothing else, but Python's integers grow. So this goes round any result that
    may reach the sign bit.
    """
    return (number + _SIGN & _ALL_BITS) - _SIGN


def count_bits(word: int) -> int:
    return (word & _ALL_BITS).bit_count()


def shift_right(word: int, places: int) -> int:
    """Shift in zeros; `>>` would copy the sign bit."""
    return (word & _ALL_BITS) >> places if places else word


def multiply_add(a: int, b: int, c: int) -> int:
    """a * b + c, wrapping round. Numba's own operators let the compiler assume that they do not."""
    return (a * b + c + _SIGN & _ALL_BITS) - _SIGN


def pick(condition: bool, a: int, b: int) -> int:
    """Compiled, this has no jump that the processor could mispredict."""
    return a if condition else b


def larger(a: float, b: float) -> float:
    """`max` for floats that are no NaN, which takes one instruction."""
    return a if a > b else b


def has_run_of_four(word: int, steps: tuple[int, int, int, int]) -> bool:
    """Whether four set bits lie one of four steps apart. Compiled, all four are tried at once."""
    for step in steps:
        pairs = word & shift_right(word, step)
        if pairs & shift_right(pairs, 2 * step):
            return True
    return False


def prefetch(array: Any, index: int) -> None:
    """Start loading an element into the processor's cache. Any index is safe."""


def word_at(address: int, index: int) -> int:
    """From a table of words, too large to copy, whose address a state holds.

    The game that made the state owns the table, so the state is of no use without that game.
    """
    return ctypes.c_int64.from_address(address + 8 * index).value


def copy_block(source: Any, target: Any) -> None:
    """All of one array of words to the start of another."""
    target[: len(source)] = source


def call(address: int, arguments: tuple[Any, ...]) -> Any:
    """Call a function by its address: `call(rules.play, (state, action))`.

    Compiled, an array arrives without its length.
    """
    return functions[address](*arguments)


# Only where `USES_CORES` holds do two threads share words, so here these need no lock.


def load_shared(array: Any, index: int) -> int:
    """Read a word that other threads write, and see all that its writer did before."""
    return int(array[index])


def store_shared(array: Any, index: int, value: int) -> None:
    array[index] = value


def swap_if(array: Any, index: int, old: int, new: int) -> bool:
    """Replace a word if it still has the old value, in one step; and say whether it had."""
    if array[index] != old:
        return False
    array[index] = new
    return True

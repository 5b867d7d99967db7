"""Processor instructions and bit tricks, for compiled code.

`games/compiling/plain/operations.py` says what each of the instructions does.
"""

from games.compiling.way import way
from games.jit import helper

wrapped = way.operations.wrapped
count_bits = way.operations.count_bits
shift_right = way.operations.shift_right
multiply_add = way.operations.multiply_add
pick = way.operations.pick
larger = way.operations.larger
has_run_of_four = way.operations.has_run_of_four
prefetch = way.operations.prefetch
word_at = way.operations.word_at
copy_block = way.operations.copy_block
call = way.operations.call
load_shared = way.operations.load_shared
store_shared = way.operations.store_shared
swap_if = way.operations.swap_if


@helper
def lowest_bit(word: int) -> int:
    """Index of the lowest set bit."""
    return count_bits(~word & (word - 1))


@helper
def without_lowest_bit(word: int) -> int:
    return wrapped(word & (word - 1))


@helper
def nth_bit(word: int, n: int) -> int:
    """Index of the set bit that has n set bits below it."""
    for _ in range(n):
        word = without_lowest_bit(word)
    return lowest_bit(word)

"""What a search with a variant holds beside its tree, as compiled code reads it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from games.protocol import Ints

AMAF_VISITS, AMAF_SUM = range(2)
KEY, SLOT, COUNTED, SLOT_VISITS, SLOT_SUM = range(5)
AMAF_NOW, SHARED_NOW = range(2)


class Variant(NamedTuple):
    """Figures here are worked out from the journal, and may stand at another iteration than it.

    code, registers, width      the formula; see `program.py`
    exploit                     the register in which it leaves its first term
    needs_all                   whether W or P is read, and not just Q and n
    first_play                  NaN if it is not used
    k                           RAVE's; 0 if it is not used
    takes_turns                 the players alternate, so a rollout's movers need no replay
    root_alone                  1 if the first iteration is a batch by itself
    amaf        [node] visits and value sum of the iterations that played its move later on
    played      [player, action] a mark on the moves of the rollout in hand; the last column
                counts the marks
    returns     [player] that rollout's
    shared      [node] its position's `KEY`, or 0 before its first visit; the `SLOT`, a node's row,
                that has the figures of all nodes of that position; its own visits `COUNTED` there
    table       a hash table of slots by key, with -1 where it is free
    key_words   the words of a state that make up its position, unless
    key_of      is the address of a function that gives a number for it
    now         the iterations after which `amaf` and `shared` stand
    """

    code: Ints
    registers: NDArray[np.float64]
    width: int
    exploit: int
    needs_all: bool
    first_play: float
    k: float
    takes_turns: bool
    root_alone: int
    amaf: Ints
    played: Ints
    returns: Ints
    shared: Ints
    table: NDArray[np.int32]
    key_words: Ints
    key_of: int
    now: Ints

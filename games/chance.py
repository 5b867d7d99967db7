"""What games with chance, rewards or a horizon share.

An action with several outcomes leaves `CHANCE` to move, and an outcome is played like an action.
There, `legal` writes the outcomes, and after them their probabilities in `CERTAIN`ths.

Such a game's state ends with the number of moves played, and then what the last move paid to each
player. A move pays once its outcome is known. `rollout` writes outcomes among the actions, and
leaves in `RETURNS` the discounted sum of the rewards on its way and of the final returns.

A simulator can list neither its moves nor its outcomes. There an action is the number of a draw: a
position has `MOVE_DRAWS` moves, and where `legal` gives `SAMPLED`, chance has `OUTCOME_DRAWS`
equally likely outcomes. One number always gives one draw, so a node's action can make it again.
"""

import math

from games.bits import shift_right
from games.jit import helper
from games.protocol import CERTAIN, UNIT, Ints
from games.stream import draw

SAMPLED = -1
MOVE_DRAWS, OUTCOME_DRAWS = 4001, 2**15 - 1  # a node's action has 16 bits


def unit_for(largest: float) -> float:
    """The finest unit in which a billion such values still add up within 64 bits."""
    digits = math.ceil(math.log10(largest)) if largest else 0
    return UNIT // 10**digits if 0 <= digits <= 4 else UNIT / 10.0**digits


def weight_of(probability: float) -> int:
    return round(probability * CERTAIN)


@helper
def draw_weight(key: int, index: int) -> int:
    """A random number below `CERTAIN`."""
    return int(shift_right(draw(key, index), 11) * 2.0**-53 * CERTAIN)


@helper
def draw_outcome(listed: Ints, start: int, count: int, key: int, index: int) -> int:
    """One of the outcomes that `legal` wrote from `start` on."""
    left, place = draw_weight(key, index), start
    for weight in range(start + count, start + 2 * count - 1):  # no jump that depends on the draw
        left -= listed[weight]
        place += left >= 0
    return int(listed[place])

"""How a trace's program was found to work, as far as showing its search depends on that."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mcts.search.expressions import Expression

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Ids = NDArray[np.int32]
ParentCount = Literal["parent", "children", "root"]


class Scoring(NamedTuple):
    """`N` names whose visits N is. Nodes that `may_be_finished` may score without a bonus."""

    formula: Expression
    c: float
    N: ParentCount = "parent"
    may_be_finished: Flags | None = None


@dataclass
class Workings:
    """Arrays are by node. Players are numbered as in the trace's returns.

    movers          who moved into it; for an outcome, who made the move before
    shift           what was added to the trace's movers for that
    renumbering     what to add to a game's number for a player, to get the trace's
    start_visits    its figures before the trace began, for its mover
    start_sums
    rewards         [node, player] what the move into it pays
    discounted      whether that move discounts what follows
    scoring         None unless the tree's figures give the scores that the program saw
    """

    movers: Ids
    shift: int = 0
    renumbering: int = 0
    start_visits: Floats | None = None
    start_sums: Floats | None = None
    rewards: Floats | None = None
    discount: float = 1
    discounted: Flags | None = None
    scoring: Scoring | None = None

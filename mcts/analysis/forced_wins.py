"""The wins that a tree holds against every reply, in a game for two without chance.

They are worked out backwards from the ends of the game that the search has reached, one ply at a
time and to any depth. A position is won once one of the winner's moves there is, or all of the
loser's are. In a graph, every move that leads to a won position is won too.
"""

import numpy as np

from games.protocol import Ints
from mcts.analysis.nodes import Moment
from mcts.rationing.allowance import current
from mcts.rationing.memory import borrowed
from mcts.search.backups import sums_by_player
from mcts.search.paths import position_now, positions_now
from mcts.search.search import Search
from mcts.search.tree import NO_NODE, ROOT, TERMINAL, children_below

NOT_WON = -1
WORKING_BYTES = 20  # per node


def _applies(search: Search) -> bool:
    game = search.game
    return search.is_scored and game.has_rollouts and game.is_plain and game.players == 2


def forced_wins(moment: Moment, winner: int) -> dict[int, list[int]]:
    """For each root move after which `winner` wins by force, the line from that move to the end.

    In it the winner takes the quickest win, and the loser the defence that lasts longest.
    """
    if not _applies(moment.search):
        return {}
    with borrowed(WORKING_BYTES * moment.count):
        wins = _Wins(moment, winner)
        moves = children_below(moment.search.tree, ROOT, moment.count).tolist()
        return {move: wins.line(move) for move in moves if wins.needed[move] != NOT_WON}


class _Wins:
    def __init__(self, moment: Moment, winner: int) -> None:
        self._search, self._winner = moment.search, winner
        tree = moment.search.tree
        self._nodes = nodes = tree.nodes[: moment.count]
        # [node] how many moves the winner still makes, this one included
        self.needed = np.full(len(nodes), NOT_WON, np.int32)
        # [position] the child by which a won position's line goes on
        self._next = np.full(len(nodes), NO_NODE, np.int32)
        self._won_moves = np.zeros(len(nodes), np.int16)  # [position]
        holders = tree.positions[: len(nodes)]
        self._crossings = np.flatnonzero((holders != 0) & (holders != np.arange(len(holders))))
        won = self._ends()
        self.needed[won] = nodes["player"][won] == winner
        while len(won):
            current().check()
            won = self._moves_into(self._decided_by(won))
            following = self._next[positions_now(tree, won)]
            self.needed[won] = self.needed[following] + (nodes["player"][won] == winner)

    def line(self, move: int) -> list[int]:
        line, tree = [move], self._search.tree
        while (following := self._next[position_now(tree, line[-1])]) != NO_NODE:
            line.append(int(following))
        return line

    def _ends(self) -> Ints:
        """The moves that end the game with the winner ahead."""
        tree, plan = self._search.tree, self._search.plan
        finished = np.flatnonzero(self._nodes["kind"] == TERMINAL)
        ends = self._moves_into(np.setdiff1d(finished, self._crossings, assume_unique=True))
        sums = sums_by_player(tree, plan, ends)
        return ends.compress(sums[:, self._winner] > sums[:, 1 - self._winner])

    def _moves_into(self, positions: Ints) -> Ints:
        """Those that have been taken by now, the root's arrival aside."""
        holders = self._search.tree.positions[self._crossings]
        others = self._crossings[np.isin(holders, positions, kind="table")]
        moves: Ints = np.append(positions, others)
        return moves.compress((self._nodes["visits"][moves] > 0) & (moves != ROOT))

    def _decided_by(self, won: Ints) -> Ints:
        """The positions that these newly won moves make won."""
        nodes = self._nodes
        positions, is_winners = nodes["parent"][won], nodes["player"][won] == self._winner
        is_first = self._won_moves[positions] == 0
        np.add.at(self._won_moves, positions, 1)
        quickest = is_winners & is_first
        self._next[positions[quickest]] = won[quickest]
        # Of the loser's moves, keep the one that leaves the winner the most to do.
        so_far = np.where(is_first, NOT_WON, self.needed[self._next[positions]])
        longer = won[~is_winners & (self.needed[won] >= so_far)]
        longer = longer[self.needed[longer].argsort(kind="stable")]
        self._next[nodes["parent"][longer]] = longer
        has_no_defence = ~is_winners & (self._won_moves[positions] == nodes["moves"][positions])
        return np.unique(positions[quickest | has_no_defence]).astype(np.int64)

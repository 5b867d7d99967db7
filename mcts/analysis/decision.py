"""Why a search would play its move: the line that it expects, and what is wrong with the others."""

from itertools import islice
from typing import Literal

from typing_extensions import TypedDict

from mcts.analysis.best_move import BestMove
from mcts.analysis.node_records import Node
from mcts.analysis.nodes import Moment
from mcts.search.paths import position_now
from mcts.search.tree import ROOT, TERMINAL, children_below

LONGEST_LINE, RIVALS = 6, 3
# A forced win is looked for within so many plies, so many of the winner's moves, and so many nodes.
DEEPEST, TRIED, BUDGET = 7, 2, 400

Reason = Literal["none", "only", "wins", "blocks", "figures"]


class Case(TypedDict):
    """`line` is a root move, and the play that is expected after it.

    `wins_in` counts a player's own moves to a win that the tree holds against every reply. It is
    for the mover in the best move's case, and for the opponent in a rival's.
    """

    line: list[Node]
    wins_in: int | None


class Decision(TypedDict):
    """The `reason` is the first of these that holds:

    `none`: no move has been tried. `wins`: the best move has a `wins_in`. `only`: it is the one
    legal move. `blocks`: it leaves no reply that wins at once, while at least half of the other
    moves do; `threats` names that reply for each of them. `figures`: it is ahead on its figures.
    """

    reason: Reason
    best: Case | None
    rivals: list[Case]
    threats: list[str]


def decision(moment: Moment, ranking: BestMove) -> Decision:
    tried = [child for child in ranking["children"] if child["visits"]]
    chosen = next((child for child in tried if child["action"] == ranking["action"]), None)
    if chosen is None:
        return {"reason": "none", "best": None, "rivals": [], "threats": []}
    others, mover = [child["id"] for child in tried if child is not chosen], chosen["player"]
    wins, legal, opponent = _Wins(moment), len(moment.search.legal), 1 - mover
    best = _case(moment, chosen["id"], wins.after(chosen["id"], mover), mover)
    rivals = [_case(moment, node, wins.after(node, opponent), opponent) for node in others[:RIVALS]]
    threats = wins.threats(chosen["id"], others, opponent)
    reason: Reason = "figures"
    if best["wins_in"] or legal == 1:
        reason = "wins" if best["wins_in"] else "only"
    elif 2 * len(threats) >= legal - 1:
        reason = "blocks"
    return {
        "reason": reason,
        "best": best,
        "rivals": rivals,
        "threats": threats if reason == "blocks" else [],
    }


def _case(moment: Moment, node: int, won: list[int] | None, winner: int) -> Case:
    line = won or [ROOT, *moment.principal_variation(node)[:LONGEST_LINE]]
    described = [each for each in moment.describe(line)[1:] if each["visits"]]
    moves = sum(each["player"] == winner for each in described)
    return {"line": described, "wins_in": moves if won and moves else None}


class _Wins:
    """Finds wins that the tree has reached, in a game for two without chance.

    A line is a list of nodes from the root, since a node of a graph has several.
    """

    def __init__(self, moment: Moment) -> None:
        self._moment, self._search, game = moment, moment.search, moment.search.game
        has_rules = self._search.is_scored and game.has_rollouts
        self._applies, self._left = has_rules and game.is_plain and game.players == 2, 0

    def after(self, node: int, winner: int) -> list[int] | None:
        """A quick win after a root move, against the defence that lasts longest."""
        self._left = BUDGET * self._applies
        lines = (self._forced([ROOT, node], winner, plies) for plies in range(DEEPEST))
        return next(filter(None, lines), None)

    def threats(self, best: int, others: list[int], opponent: int) -> list[str]:
        """The replies that win at once after the others, if the best is seen to have none."""

        def won(node: int) -> list[int] | None:
            self._left = BUDGET * self._applies
            return self._forced([ROOT, node], opponent, 1)

        is_safe = self._applies and self._has_all_moves(best) and not won(best)
        lines = filter(None, map(won, others if is_safe else []))
        ends = (self._moment.describe(line, False)[-1] for line in lines)
        return [end["label"] or "" for end in ends if end["player"] == opponent]

    def _forced(self, line: list[int], winner: int, plies: int) -> list[int] | None:
        self._left -= 1
        nodes, node = self._search.tree.nodes, line[-1]
        if self._left < 0 or not nodes[node]["visits"]:
            return None
        if nodes[node]["kind"] == TERMINAL:
            returns = self._search.game.returns(self._search.states_along(line)[-1])
            return line if returns and returns[winner] > returns[1 - winner] else None
        children = self._children(node) if plies else []
        if children and nodes[children[0]]["player"] == winner:
            ends = [each for each in children if nodes[each]["kind"] == TERMINAL]
            moves = [*ends, *islice(children, TRIED if plies > 1 else 0)]
            lines = (self._forced([*line, each], winner, plies - 1) for each in moves)
            return next(filter(None, lines), None)
        if not (children and self._has_all_moves(node)):
            return None
        longest = line
        for each in children:
            if not (found := self._forced([*line, each], winner, plies - 1)):
                return None
            longest = max(found, longest, key=lambda each: sum(nodes["player"][each] == winner))
        return longest

    def _children(self, node: int) -> list[int]:
        """The visited ones, the most visited first."""
        tree = self._search.tree
        children = children_below(tree, position_now(tree, node), self._moment.count)
        visits = tree.nodes["visits"][children]
        return list(children[(-visits).argsort(kind="stable")][: (visits > 0).sum()].tolist())

    def _has_all_moves(self, node: int) -> bool:
        tree = self._search.tree
        return len(self._children(node)) == int(tree.nodes[position_now(tree, node)]["moves"]) > 0

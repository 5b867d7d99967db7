"""Why a search would play its move: the line that it expects, and what is wrong with the others."""

from typing import Any, Literal, NotRequired

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypedDict

from mcts.analysis.best_move import BestMove
from mcts.analysis.forced_wins import forced_wins
from mcts.analysis.node_records import Node
from mcts.analysis.nodes import Moment
from mcts.analysis.ranking import proof_rank, root_table
from mcts.search.paths import position_now
from mcts.search.tree import ROOT, children_below

RIVALS = 3
LONGEST_LINE, LONGEST_WIN = 6, 12  # the plies shown of an expected line, and of a forced win

Reason = Literal["none", "only", "wins", "blocks", "figures"]
ChosenBy = Literal["lot", "proof", "elimination", "rule", "tie_break", "value", "visits"]


class Case(TypedDict):
    """`line` is a root move, and the play that is expected after it.

    `wins_in` counts a player's own moves to a win that the tree holds against every reply. It is
    for the mover in the best move's case, and for the opponent in a rival's.
    """

    line: list[Node]
    wins_in: int | None


class Decision(TypedDict):
    """The `reason` is what the tree shows of the best move, the first of these that holds:

    `none`: no move has been tried. `wins`: the best move has a `wins_in`. `only`: it is the one
    legal move. `blocks`: it leaves no reply that wins at once and has no `loses_in`, while at least
    half of the other moves leave such a reply; `threats` names it for each of them. `figures`: none
    of these.

    `chosen_by` is what picked the move, again the first that holds. `lot`: it was drawn
    from several. `proof`: the solver has proven that no move is better. `elimination`: the first
    rival is ahead on its figures, but the solver has proven it lost. `rule`: a rule ranks the
    moves in its own way, and gives its `rule_reason`. `tie_break`: the first rival is level with it
    on the figure that `final_move` names. `value`, `visits`: it is ahead on that.

    `loses_in` counts the opponent's moves to a win that the tree holds after the best move, and is
    0 if that move loses by itself. `all_lose_in` is set if the tree holds such a win after every
    legal move, and is the longest of them: the position is lost.
    """

    reason: Reason
    chosen_by: ChosenBy | None
    rule_reason: NotRequired[str]
    best: Case | None
    rivals: list[Case]
    threats: list[str]
    loses_in: int | None
    all_lose_in: int | None


def decision(moment: Moment, ranking: BestMove) -> Decision:
    search, table = moment.search, _by_figures(moment)
    reply: Decision = {
        "reason": "none",
        "chosen_by": None,
        "best": None,
        "rivals": [],
        "threats": [],
        "loses_in": None,
        "all_lose_in": None,
    }
    if not table["visits"].any():
        return reply
    is_chosen = table["action"] == ranking["action"]
    best, others = int(table["node"][is_chosen][0]), table[~is_chosen & (table["visits"] > 0)]
    mover, legal = ranking["children"][0]["player"], len(search.legal)
    opponent = 1 - mover
    wins, losses = forced_wins(moment, mover), forced_wins(moment, opponent)
    loses_in = {move: _moves_by(moment, opponent, line) for move, line in losses.items()}
    reply["chosen_by"] = _chosen_by(moment, ranking, table[is_chosen][0], others)
    label = ranking["children"][0]["label"] or ""
    search.seek(moment.at)
    if own_reason := search.ask(lambda rule: rule.standing_reason(label)):
        reply["chosen_by"], reply["rule_reason"] = "rule", own_reason
    reply["best"] = {
        "line": _line(moment, best, wins.get(best) or losses.get(best)),
        "wins_in": _moves_by(moment, mover, wins[best]) if best in wins else None,
    }
    reply["rivals"] = [
        {"line": _line(moment, move, losses.get(move)), "wins_in": loses_in.get(move) or None}
        for move in others["node"][:RIVALS].tolist()
    ]
    reply["loses_in"] = loses_in.get(best)
    reply["all_lose_in"] = max(loses_in.values()) if len(losses) == legal else None
    lost_at_once = [line for move, line in losses.items() if len(line) == 2 and loses_in[move]]
    is_safe_for_now = best not in losses and _has_tried_every_reply(moment, best)
    if best in wins:
        reply["reason"] = "wins"
    elif legal == 1 and not search.game.samples_moves:
        reply["reason"] = "only"
    elif is_safe_for_now and lost_at_once and 2 * len(lost_at_once) >= legal - 1:
        ends = (moment.describe([ROOT, *line], with_boards=False)[-1] for line in lost_at_once)
        reply["reason"], reply["threats"] = "blocks", [end["label"] or "" for end in ends]
    else:
        reply["reason"] = "figures"
    return reply


def _by_figures(moment: Moment) -> NDArray[Any]:
    """The root's table in the order that its moves would have without the solver's proofs."""
    table = root_table(moment.search, moment.at)
    visits, values = -table["visits"], -table["value"]
    by_mean = moment.search.settings.final_move == "mean"
    first, second = (values, visits) if by_mean else (visits, values)
    return table[np.lexsort((-table["prior"], second, first, -table["standing"]))]


def _chosen_by(moment: Moment, ranking: BestMove, chosen: Any, others: NDArray[Any]) -> ChosenBy:
    """`chosen` is a row of `_by_figures`, and `others` are the other visited ones."""
    final_move, rank = moment.search.settings.final_move, proof_rank(chosen, moment.at)
    if final_move == "sample" and np.count_nonzero(ranking["probabilities"]) > 1:
        return "lot"
    if rank > 0:
        return "proof"
    figure: ChosenBy = "value" if final_move == "mean" else "visits"
    if not len(others) or others[0][figure] < chosen[figure]:
        return figure
    return "elimination" if proof_rank(others[0], moment.at) < rank else "tie_break"


def _line(moment: Moment, move: int, forced: list[int] | None) -> list[Node]:
    line = forced[:LONGEST_WIN] if forced else moment.principal_variation(move)[:LONGEST_LINE]
    first, *rest = moment.describe([ROOT, *line])[1:]
    return [first, *(node for node in rest if node["visits"])]


def _moves_by(moment: Moment, player: int, line: list[int]) -> int:
    return int((moment.search.tree.nodes["player"][line] == player).sum())


def _has_tried_every_reply(moment: Moment, move: int) -> bool:
    tree = moment.search.tree
    position = position_now(tree, move)
    visits = tree.nodes["visits"][children_below(tree, position, moment.count)]
    return bool(np.count_nonzero(visits) == tree.nodes["moves"][position] > 0)

"""A trace held against the rules of its game."""

import numpy as np

from games.protocol import CHANCE, GAME_OVER
from mcts.diagnosis.findings import ENDINGS, LEGALITY, ROLLOUTS, Finding, Notes
from mcts.diagnosis.path_table import PathTable
from mcts.diagnosis.rollouts import check_rollouts
from mcts.traces.rules import Replay
from mcts.validation import listed, shown


def check_moves(table: PathTable, replay: Replay, notes: Notes) -> None:
    """Only the first refused move counts, since later ones mostly have the same cause."""
    notes.checked(LEGALITY, _refused(table, replay) or _out_of_turn(table, replay))


def _refused(table: PathTable, replay: Replay) -> Finding | None:
    if not len(replay.strays):
        return None
    node = int(replay.strays[0])
    parent, row, move = table.parents[node], table.first_rows[node], shown(table.trace.labels[node])
    if replay.turns[parent] == GAME_OVER:
        message = (
            f"The game is over at {table.name(parent)}, but the search goes on with {move}. Test "
            "for a win after every move, and never expand a finished position."
        )
        return table.finding("play_after_end", row, message)
    message = (
        f"At {table.name(parent)}, {move} is not legal; the moves are "
        f"{listed(list(replay.moves_at(parent).values()))}. Check the list of moves, that each "
        "node has its own copy of the position, and that the header's moves lead to the root."
    )
    return table.finding("illegal_move", row, message)


def _out_of_turn(table: PathTable, replay: Replay) -> Finding | None:
    is_drawn = table.is_outcome & (replay.turns[table.parents] != CHANCE)
    wrong = is_drawn | ((table.movers - replay.movers - renumbering(table, 0)) % table.players != 0)
    wrong[0] = False
    if not wrong.any():
        return None
    node = int(wrong.argmax())
    expected = (replay.movers[node] + renumbering(table, 0)) % table.players
    message = (
        f"By the rules, player {expected} moves into {table.name(node)}, but movers says "
        "otherwise. Check whose turn it is after each move, a pass included."
    )
    return table.finding("illegal_move", table.first_rows[node], message)


def renumbering(table: PathTable, shift: int) -> int:
    """What to add to the game's number for a player, to get the trace's."""
    assert table.replay is not None
    first = min(1, table.count - 1)
    return int(table.movers[first] + shift - table.replay.movers[first]) % table.players


def check_results(table: PathTable, replay: Replay, shifts: list[int], notes: Notes) -> None:
    """A finding must hold for each way in which the trace may number the players."""
    if not (replay.game.is_plain and table.players == 2):
        why = "Only results of two players, with no chance or rewards, are held against the rules."
        notes.unchecked(ROLLOUTS, why)
        return
    leads = [
        (table.returns[:, 0] - table.returns[:, 1]) * (-1 if renumbering(table, shift) else 1)
        for shift in shifts
    ]
    findings = [_wrong_end(table, replay, each) for each in leads]
    notes.checked(ENDINGS, findings[0] if all(findings) else None)
    if all(findings):
        notes.postponed(ROLLOUTS)
    elif notes.may_check(ROLLOUTS):
        check_rollouts(table, replay, leads, notes)


def _wrong_end(table: PathTable, replay: Replay, leads: np.ndarray) -> Finding | None:
    found = np.sign(leads) * (np.abs(leads) > 2 * table.mean_slack)
    true, turns = np.sign(replay.results[table.leaves]), replay.turns[table.leaves]
    wrong = (turns == GAME_OVER) & (found != true)
    if not wrong.any():
        return None
    index = int(wrong.argmax())
    node, returns = table.leaves[index], table.returns[index].tolist()
    result = "a draw"
    if true[index]:
        is_movers = (true[index] > 0) == (replay.movers[node] == 0)
        result = "a win for its mover" if is_movers else "a loss for its mover"
    fix = (
        "Check that the result is taken from the leaf's own position, and that the test for a win "
        "comes before the test for a full board."
    )
    if (found == -true)[wrong].all():
        fix = "The result is the other player's: check whose view the result is taken from."
    message = f"By the rules, {table.name(node)} is {result}, but its returns are {returns}. {fix}"
    return table.finding_at_leaf("result_mismatch", index, message)

"""Whether a trace's results are the game's: exactly at finished leaves, and by odds at the others.

A result is compared as a *lead*: the game's first player's return less the second's. That is above
0 for a win and 0 for a draw, whatever scale the program uses.
"""

import numpy as np

from games.protocol import GAME_OVER
from mcts.diagnosis.against_rules.rollouts import check_rollouts
from mcts.diagnosis.findings import Finding
from mcts.diagnosis.notes import ENDINGS, ROLLOUTS, Notes
from mcts.diagnosis.numbering import renumbering
from mcts.diagnosis.path_table import PathTable
from mcts.traces.rules import Replay
from mcts.traces.workings import Floats
from mcts_messages import Message


def check_results(table: PathTable, replay: Replay, shifts: list[int], notes: Notes) -> None:
    """A finding must hold under each of the `shifts`, the possible numberings of the players."""
    if not replay.game.is_plain or table.players != 2:
        notes.unchecked(ROLLOUTS, Message("diagnosis.results.not_plain"))
        return
    leads_by_shift = [_leads(table, replay, shift) for shift in shifts]
    findings = [_wrong_end(table, replay, leads) for leads in leads_by_shift]
    if all(findings):
        notes.checked(ENDINGS, findings[0])
        notes.postponed(ROLLOUTS)
        return
    notes.checked(ENDINGS)
    if notes.may_check(ROLLOUTS):
        check_rollouts(table, replay, leads_by_shift, notes)


def _leads(table: PathTable, replay: Replay, shift: int) -> Floats:
    """By iteration."""
    first = renumbering(table, replay, shift)  # the trace's number for the game's first player
    return np.asarray(table.returns[:, first] - table.returns[:, 1 - first])


def _wrong_end(table: PathTable, replay: Replay, leads: Floats) -> Finding | None:
    """The finding for the first finished leaf whose returns have the wrong winner."""
    is_draw = np.abs(leads) <= 2 * table.mean_slack
    recorded = np.where(is_draw, 0, np.sign(leads))
    true = np.sign(replay.results[table.leaves])
    is_wrong = (replay.turns[table.leaves] == GAME_OVER) & (recorded != true)
    if not is_wrong.any():
        return None
    if (recorded == -true)[is_wrong].all():
        advice = Message("diagnosis.results.other_players")
    else:
        advice = Message("diagnosis.results.own_position")
    iteration = int(is_wrong.argmax())
    node = table.leaves[iteration]
    message = Message(
        "diagnosis.results.wrong",
        node=table.name(node),
        result=_result_in_words(replay, node),
        returns=table.written_returns(iteration),
        advice=advice,
    )
    return table.finding_at_leaf("result_mismatch", iteration, message)


def _result_in_words(replay: Replay, node: int) -> str:
    if replay.results[node] == 0:
        return Message("diagnosis.results.draw")
    winner = 0 if replay.results[node] > 0 else 1
    if winner == replay.movers[node]:
        return Message("diagnosis.results.win")
    return Message("diagnosis.results.loss")

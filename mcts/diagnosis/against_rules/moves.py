"""Whether a trace's moves are legal, and made by the player whose turn it is."""

from games.protocol import CHANCE, GAME_OVER
from mcts.diagnosis.findings import Finding
from mcts.diagnosis.notes import LEGALITY, Notes
from mcts.diagnosis.numbering import renumbering
from mcts.diagnosis.path_table import PathTable
from mcts.search.tree import ROOT
from mcts.traces.rules import Replay
from mcts.validation import listed, shown
from mcts_messages import Message


def check_moves(table: PathTable, replay: Replay, notes: Notes) -> None:
    """Only the first wrong move counts, since later ones mostly have the same cause."""
    notes.checked(LEGALITY, _refused(table, replay) or _out_of_turn(table, replay))


def _refused(table: PathTable, replay: Replay) -> Finding | None:
    if len(replay.strays) == 0:
        return None
    node = int(replay.strays[0])
    parent, row = table.parents[node], table.first_rows[node]
    name, move = table.name(parent), shown(table.trace.labels[node])
    if replay.turns[parent] == GAME_OVER:
        message = Message("diagnosis.moves.after_end", node=name, move=move)
        return table.finding("play_after_end", row, message)
    legal = listed(list(replay.moves_at(parent).values()))
    message = Message("diagnosis.moves.illegal", node=name, move=move, legal=legal)
    return table.finding("illegal_move", row, message)


def _out_of_turn(table: PathTable, replay: Replay) -> Finding | None:
    expected = (replay.movers + renumbering(table, replay)) % table.players
    is_wrongly_drawn = table.is_outcome & (replay.turns[table.parents] != CHANCE)
    is_wrong = is_wrongly_drawn | (table.movers != expected)
    is_wrong[ROOT] = False
    if not is_wrong.any():
        return None
    node = int(is_wrong.argmax())
    message = Message("diagnosis.moves.out_of_turn", player=expected[node], node=table.name(node))
    return table.finding("illegal_move", table.first_rows[node], message)

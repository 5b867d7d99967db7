"""Checking actions that come from outside."""

from games.protocol import Game, State
from mcts.errors import LabError
from mcts.validation import listed, shown
from mcts_messages import Message

_ACTION = Message("workspace.action")


def require_legal(game: Game, state: State, action: int, field: str, what: str = _ACTION) -> None:
    legal = game.legal_actions(state)
    if not legal:
        code = "game_over" if field == "action" else "illegal_move"
        message = Message("workspace.action_after_end", what=what, action=shown(action))
        raise LabError(code, message, field)
    if action not in legal:
        message = Message(
            "workspace.illegal_action", what=what, action=shown(action), legal=listed(legal)
        )
        raise LabError("illegal_move", message, field)

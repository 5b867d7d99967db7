"""Checking actions that come from outside."""

from games.protocol import Game, State
from mcts.errors import LabError
from mcts.validation import listed, shown


def require_legal(game: Game, state: State, action: int, field: str, what: str = "Action") -> None:
    legal = game.legal_actions(state)
    if not legal:
        code = "game_over" if field == "action" else "illegal_move"
        raise LabError(code, f"{what} {shown(action)} cannot be played: the game is over.", field)
    if action not in legal:
        message = f"{what} {shown(action)} is not legal here; the legal ones are {listed(legal)}."
        raise LabError("illegal_move", message, field)

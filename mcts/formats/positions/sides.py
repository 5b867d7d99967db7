"""What people call the two sides of a board game, and their pieces."""

from games.protocol import Game
from mcts_messages import Message

_STONES = ("black", "b", "x", "*", "●", "黑"), ("white", "w", "o", "○", "白")
# By the layout's kind. Each side's first name is the one that messages use.
_NAMES = {
    "marks": (("x", "×"), ("o", "○")),
    "drop": (("red", "r", "x", "红", "🔴"), ("yellow", "y", "o", "黄", "🟡")),
    "discs": _STONES,
    "stones": _STONES,
    "go": _STONES,
    "queens": (("queen", "q", "x", "♛", "♕"),),
}
_COLOURS = {
    "black": Message("positions.black"),
    "white": Message("positions.white"),
    "red": Message("positions.red"),
    "yellow": Message("positions.yellow"),
}


def sides_of(game: Game) -> dict[str, int]:
    """Each name in lower case, with its player; empty unless the game is played on a grid."""
    return {
        name: player
        for player, names in enumerate(_NAMES.get(game.layout["kind"], ()))
        for name in names
    }


def side_name(game: Game, player: int) -> str:
    name = _NAMES[game.layout["kind"]][player][0]
    return _COLOURS.get(name, name.capitalize())

"""Moves as people type them."""

import re
import unicodedata

from games.protocol import Game
from mcts.errors import LabError
from mcts.validation import listed, shown


def read_notation(game: Game, text: str) -> list[int]:
    """Actions from labels or action numbers, separated by spaces, commas or semicolons.

    Case, full-width characters, brackets, quotes and move numbers such as `1.` are ignored.
    """
    rest, state, actions = _simplified(text), game.start(), list[int]()
    while rest := _FILLER.sub("", rest, count=1):
        legal = game.legal_actions(state)
        labels = game.names(state, legal)
        names = _names(legal, [_simplified(label) for label in labels])
        found = [name for name in names if rest.startswith(name) and _ENDS.match(rest, len(name))]
        if not found:
            word = re.split(f"[{_GAPS}]", rest)[0]
            advice = f"the legal moves are {listed(labels)}" if legal else "the game is over"
            message = f"Move {len(actions) + 1}, {shown(word)}, cannot be played: {advice}."
            raise LabError("illegal_move", message, "notation")
        name = max(found, key=len)
        actions.append(names[name])
        state, rest = game.after(state, names[name]), rest[len(name) :]
    return actions


_GAPS = r"""\s,;、\[\]"'"""
_ENDS = re.compile(f"[{_GAPS}]|$")
_FILLER = re.compile(rf"^(?:[{_GAPS}]|\d+\.(?!\d))+")


def _names(legal: list[int], labels: list[str]) -> dict[str, int]:
    """Each move's label and number, and its column letter where that leaves no doubt."""
    columns = [label.rstrip("0123456789") for label in labels]
    names = {str(action): action for action in legal}
    if len(set(columns)) == len(columns):
        names |= {
            column: action
            for column, action in zip(columns, legal, strict=True)
            if column.isalpha()
        }
    return names | dict(zip(labels, legal, strict=True))


def _simplified(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold().replace("\N{MINUS SIGN}", "-")

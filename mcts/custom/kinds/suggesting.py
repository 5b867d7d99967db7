"""A wrapper to paste, for a class whose methods follow no library. Names are guessed only here."""

import copy
import re
from typing import Any, NamedTuple

from mcts.custom.methods import needed_arguments

# What such members are usually called, the likeliest first.
_GET = r"(get_?)?"
MOVES = (
    rf"{_GET}(legal|valid|possible|available)_?(moves|actions|plays)",
    rf"{_GET}(moves|actions)",
)
PLAY = (r"(make|do|play|apply|take|perform)_?(move|action)|push", r"play|move|act|apply|step")
IS_OVER = (r"(is_?)?(game_?)?(over|terminal|finished|ended|done)", r"(is_?)?(game_?)?end")
WINNER = (rf"({_GET}|check_?|find_?)winner", r"who_?won")
RESULT = (rf"{_GET}(game_?)?(result|outcome|reward|score)",)
TURN = (
    rf"{_GET}((current|cur|next|active)_?player|player_?(to_?move|turn)|to_?(move|play)|turn)",
    r"player|side|colou?r",
)
UNKNOWN = "..."


class Member(NamedTuple):
    """`read` is the text that gives its value in the wrapper."""

    name: str
    read: str


def likeness(kind: type) -> int:
    """How many of a game's usual members it has."""
    return sum(bool(_find(kind, None, each)) for each in (MOVES, PLAY, IS_OVER, WINNER + RESULT))


def wrapper_for(kind: type) -> str:
    """The class is tried out, to see what its players are called and whether a move changes it."""
    game = _attempt(kind)
    moves, play, over, turn = (_find(kind, game, each) for each in (MOVES, PLAY, IS_OVER, TURN))
    winner, result = _find(kind, game, WINNER), _find(kind, game, RESULT)
    first, after, makes_new = _value(game, turn), _attempt(copy.deepcopy, game), False
    if moves and play and (listed := _attempt(list, _value(game, moves))):
        given = _attempt(getattr(after, play.name, None), listed[0])
        makes_new = isinstance(given, kind)
        after = given if makes_new else after
    second = _value(after, turn)
    knows_turns = first is not None and second is not None and first != second
    to_play = (
        f"0 if {turn.read} == {first!r} else 1" if turn and knows_turns else f"{UNKNOWN}  # 0 or 1"
    )
    arguments = ", ".join(f"{name}={UNKNOWN}" for name in needed_arguments(kind))
    return f"""class {kind.__name__}ForLab:
    def __init__(self):
        self.game = {kind.__name__}({arguments})

    def legal_actions(self):
        return list({moves.read if moves else UNKNOWN})

    def play(self, action):
        {"self.game = " * makes_new}self.game.{play.name if play else UNKNOWN}(action)

    def to_play(self):
        return {to_play}

    def returns(self):
        if not {over.read if over else UNKNOWN}:
            return None
        return {_result(winner, result, (first, second) if knows_turns else None)}"""


def _result(winner: Member | None, result: Member | None, players: tuple[Any, Any] | None) -> str:
    """A winner that the wrapper does not expect is an error there, and never a draw."""
    if winner and players:
        known = {players[0]: [1, -1], players[1]: [-1, 1], None: [0, 0]}
        return f"{known}[{winner.read}]"
    hint = f", from {member.read}" if (member := winner or result) else ""
    return f"{UNKNOWN}  # [1, -1] if player 0 has won, [-1, 1] or [0, 0]{hint}"


def _find(kind: type, game: Any, patterns: tuple[str, ...]) -> Member | None:
    names = sorted({*dir(kind), *getattr(game, "__dict__", ())}, key=len)
    for pattern in patterns:
        for name in (each for each in names if re.fullmatch(pattern, each, re.IGNORECASE)):
            return Member(name, f"self.game.{name}" + "()" * callable(getattr(kind, name, None)))
    return None


def _value(game: Any, member: Member | None) -> Any:
    found = member and _attempt(getattr, game, member.name)
    return _attempt(found) if member and member.read.endswith("()") else found


def _attempt(function: Any, *arguments: Any) -> Any:
    try:
        return function(*arguments)
    except Exception:
        return None

"""Playing a user's game at random to find what would derail a search."""

import random
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.faults import RuleError, SilentError, failure
from mcts.custom.patience import Clock, cuts_of
from mcts.custom.playing.checked_game import HOLDS_GENERATOR, CheckedGame
from mcts.custom.playing.user_rules import UserRules
from mcts.errors import LabError
from mcts_messages import Message, joined

GAMES = 200
QUICK_SECONDS = 2
FEWEST_MOVES = 10  # a check that had time for fewer says so

_verdicts = WeakKeyDictionary[type, "Report"]()


class Report(NamedTuple):
    """`silent` holds those of the `problems` that a search would not notice.

    A game is still searched with `doubts`, of which those that are mistakes are `problems` too.
    """

    games: int
    problems: list[str]
    silent: list[str]
    doubts: list[str]


def require_sound(source: type) -> list[str]:
    """The first part of `check_game`, once per class, and its doubts.

    A search meets any other fault. A library's games are taken on trust, but an environment is
    tried out all the same.
    """
    if source not in _verdicts:
        _verdicts[source] = check_game(
            source, QUICK_SECONDS, 0 if hasattr(source, "library") else GAMES
        )
    if silent := _verdicts[source].silent:
        raise LabError("bad_game", joined("custom.paragraphs", silent), "game")
    return _verdicts[source].doubts


def check_game(source: type, seconds: float = 20, games: int = GAMES) -> Report:
    """Report each kind of problem once, with the shortest line of moves found to it."""
    found: dict[object, tuple[int, str, bool]] = {}
    doubts, clock = list[str](), Clock(seconds)

    def note(fault: BaseException, labels: list[str] | None) -> None:
        kind = fault.kind if isinstance(fault, RuleError) else type(fault)
        entry = (
            len(labels or ()),
            failure(fault, source, labels).message,
            isinstance(fault, SilentError),
        )
        found[kind] = min(entry, found.get(kind, entry))

    try:
        doubts += source().own_doubts(clock) if hasattr(source, "own_doubts") else ()
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        note(error, None)
    played = 0
    while played < games and not clock.is_up():
        game = CheckedGame(random.Random(played), clock)
        game.play(source)
        for fault, labels in game.faults:
            note(fault, labels)
        played += 1
    entries = sorted(found.values())
    doubts += [HOLDS_GENERATOR] if "generator" in found else []
    doubts += _doubts_of_time(source, clock) if not found else []
    silent = [text for _, text, is_silent in entries if is_silent]
    return Report(played, [text for _, text, _ in entries], silent, doubts)


def _doubts_of_time(source: type, clock: Clock) -> list[str]:
    doubts: list[str] = []
    if clock.has_run_out and clock.moves < FEWEST_MOVES:
        doubts.append(Message("custom.too_slow_to_check", seconds=f"{clock.seconds:g}"))
    if "survey" in cuts_of(source) and UserRules(source).is_estimated:
        doubts.append(Message("custom.rough_range"))
    return doubts

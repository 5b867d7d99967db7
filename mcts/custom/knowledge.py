"""Checking what a class knows about good play: its `rollout_action` and its `heuristic`.

These are tried apart from its rules, since a search calls them only if its settings ask for them.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from statistics import correlation, fmean, stdev
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.faults import RuleError, SilentError, failure
from mcts.custom.methods import has_method
from mcts.custom.patience import Clock
from mcts.custom.playing.calls import Position
from mcts.custom.playing.checked_game import untouched
from mcts.custom.playing.random_game import RandomGame
from mcts.custom.playing.user_rules import UserRules
from mcts.errors import LabError
from mcts.search.rules.informed import RolloutSettings
from mcts_messages import Message

POLICY, HEURISTIC = METHODS = "rollout_action", "heuristic"
GAMES, FEWEST_GAMES, QUICK_SECONDS = 200, 20, 2
MOST_MOVES = 500  # a game that is to be cut off need not end by itself
LAST_TURNS = 4
# How far a heuristic must go against the results: in standard errors, and in its own deviations.
SURE, CLEAR = 4, 0.25

_faults = WeakKeyDictionary[type, dict[str, "Fault | None"]]()


class Fault(NamedTuple):
    """A search would not notice one that `is_silent`. One that `is_doubt` may be no mistake."""

    message: str
    is_silent: bool = False
    is_doubt: bool = False


class _Guess(NamedTuple):
    """The heuristic's value for the player to move, and that player's return in the end."""

    player: int
    value: float
    result: float


def methods_in_use(settings: RolloutSettings) -> list[str]:
    is_used = settings.rollout_policy == "own", settings.rollout_depth is not None
    return [name for name, is_on in zip(METHODS, is_used, strict=True) if is_on]


def unused_methods(source: type, samples_moves: bool, settings: RolloutSettings) -> list[str]:
    """A warning for each that the user has written, and that this search does not call."""
    warnings: list[str] = []
    for name in _written(source):
        if not has_method(source, name) or (name == POLICY and samples_moves):
            warnings.append(Message("custom.unusable_method", method=name))
        elif name not in methods_in_use(settings):
            key = "custom.unused_policy" if name == POLICY else "custom.unused_heuristic"
            warnings.append(Message(key))
    return warnings


def require_usable(source: type, settings: RolloutSettings) -> list[str]:
    """Refuses a method in use that would silently derail the search, and gives doubts of others."""
    doubts = []
    for name in methods_in_use(settings):
        if (fault := _fault_of(source, name, QUICK_SECONDS)) and fault.is_silent:
            field = "search.rollout_policy" if name == POLICY else "search.rollout_depth"
            raise LabError("bad_game", fault.message, field)
        if fault and fault.is_doubt:
            doubts.append(fault.message)
    return doubts


def check_knowledge(source: type, seconds: float = 10, with_doubts: bool = True) -> list[str]:
    """The first fault of each method. The game's rules must be sound."""
    names = (name for name in _written(source) if has_method(source, name))
    faults = filter(None, (_fault_of(source, name, seconds) for name in names))
    return [fault.message for fault in faults if with_doubts or not fault.is_doubt]


def _written(source: type) -> list[str]:
    own = getattr(source, "wrapped", source)
    return [name for name in METHODS if has_method(own, name)]


def _fault_of(source: type, name: str, seconds: float) -> Fault | None:
    if name not in (known := _faults.setdefault(source, {})):
        known[name] = _find_fault(source, name, seconds)
    return known[name]


def _find_fault(source: type, name: str, seconds: float) -> Fault | None:
    trial = _Trial(UserRules(source), Clock(seconds))
    try:
        doubt = trial.try_policy() if name == POLICY else trial.try_heuristic()
    except (KeyboardInterrupt, LabError):
        raise
    except BaseException as error:
        if isinstance(error, RuleError):
            error.method = error.method or name
        return Fault(failure(error, source, trial.labels).message, isinstance(error, SilentError))
    return Fault(doubt, is_doubt=True) if doubt else None


class _Trial:
    """Random games. `labels` are the moves so far of the one in hand."""

    def __init__(self, rules: UserRules, clock: Clock) -> None:
        self._rules, self._clock, self.labels = rules, clock, list[str]()

    def try_policy(self) -> str | None:
        rules = self._rules
        for game in () if rules.samples_moves else self._games():
            for seed, position in enumerate(self._turns(game)):
                _twice(POLICY, position, partial(self._choice, seed))
        return None

    def try_heuristic(self) -> str | None:
        rules, games = self._rules, list[list[_Guess]]()
        for game in self._games():
            turns = [
                (at.to_play, _twice(HEURISTIC, at, rules.estimate)) for at in self._turns(game)
            ]
            if not game.position.actions:
                results = list(game.returns_backwards())[::-1]
                pairs = zip(turns, results, strict=False)
                games.append([_Guess(who, guess[who], end[who]) for (who, guess), end in pairs])
        against = [each for each in range(rules.players) if _is_against(games, each)]
        if not against or rules.players == 1:
            return None
        fault = (
            Message("custom.heuristic_reversed")
            if len(against) == rules.players
            else Message("custom.heuristic_one_sided", player=against[0])
        )
        return failure(RuleError(HEURISTIC, fault, method=HEURISTIC), rules.kind).message

    def _choice(self, seed: int, position: Position) -> int:
        return self._rules.own_number(position, random.Random(seed))

    def _games(self) -> Iterator[RandomGame]:
        rules = self._rules
        for seed in self._clock.until(1, range(GAMES)):
            self.labels = []
            start = rules.position(rules.start())
            yield RandomGame(rules, start, random.Random(seed).random, depth=MOST_MOVES)

    def _turns(self, game: RandomGame) -> Iterator[Position]:
        """Plays the game, and gives each position in which a player is to move."""
        for number in self._clock.until(1, game):
            if game.is_too_long:
                return
            if not (position := game.position).is_chance:
                yield position
            self.labels.append(self._rules.label(position.state, position.actions[number]))
            game.play(number)


def _twice(name: str, position: Position, ask: Callable[[Position], Any]) -> Any:
    """A step record plays its rollout again, which must then go the same way."""
    first, second = (untouched(name, lambda _: ask(position), position.state) for _ in range(2))
    if first != second:
        key = "custom.random_policy" if name == POLICY else "custom.random_heuristic"
        raise SilentError("random", Message(key))
    return first


def _is_against(games: Sequence[list[_Guess]], player: int) -> bool:
    """Whether higher values clearly go with worse results.

    Random play says little of an early position, so only a game's last few count. Those share one
    result, so each game is one observation. A winner's come a move later than a loser's, and a
    value that merely drifts as the game goes on must not be accused for that.
    """
    late = [own for game in games if (own := [x for x in game[-LAST_TURNS:] if x.player == player])]
    if len(late) < FEWEST_GAMES:
        return False
    values, results = [fmean(x.value for x in own) for own in late], [x[0].result for x in late]
    if min(stdev(values), stdev(results)) < 1e-9:
        return False
    agreement = correlation(values, results)
    usual = stdev(x.value for game in games for x in game if x.player == player)
    return agreement * math.sqrt(len(late)) < -SURE and agreement * stdev(values) < -CLEAR * usual

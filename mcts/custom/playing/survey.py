"""What random play shows of a game that does not say how large its returns are."""

import random
from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.faults import Hung
from mcts.custom.patience import Measurement
from mcts.custom.playing.calls import Calls
from mcts.custom.playing.random_game import RandomGame
from mcts.errors import LabError

# Stored searches have values in a unit that follows from these, so they must never change.
MOST_GAMES, MOST_MOVES = 100, 3000

_surveys = WeakKeyDictionary[type, "Survey"]()


class Survey(NamedTuple):
    """The extreme returns from any position on, and how far apart those of whole games lie."""

    low: float
    high: float
    spread: float
    mean_moves: float


def survey_of(kind: type) -> Survey:
    if kind not in _surveys:
        _surveys[kind] = _Surveyor(Calls(kind)).survey()
    return _surveys[kind]


class _Surveyor:
    def __init__(self, rules: Calls) -> None:
        self._rules, self._measurement = rules, Measurement(rules.kind, "survey")
        self._games = self._moves = 0

    def survey(self) -> Survey:
        seen, totals = [0.0], list[float]()
        while self._games < MOST_GAMES and self._moves < MOST_MOVES:
            returns = self._next_game()
            seen += (value for each in returns for value in each)
            totals += returns[-1]
            self._games += 1
            if self._measurement.is_cut:
                break
        return Survey(min(seen), max(seen), max(totals) - min(totals), self._moves / self._games)

    def _next_game(self) -> list[Sequence[float]]:
        """Its `returns_backwards`. A game that fails ends there, as does one that time runs out in.

        A check or a search will say why it failed.
        """
        rules, game = self._rules, None
        try:
            chance = random.Random(self._games * rules.players).random
            game = RandomGame(rules, rules.position(rules.start()), chance)
            self._play(game)
        except (KeyboardInterrupt, LabError, Hung):
            raise
        except BaseException:
            self._moves += MOST_MOVES // 10
        if game is None:
            return [rules.nothing]
        self._moves += len(game.paid)
        return list(game.returns_backwards())

    def _play(self, game: RandomGame) -> None:
        for number in game:
            if game.is_too_long:
                return
            game.play(number)
            share_done = max(self._games / MOST_GAMES, (self._moves + len(game.paid)) / MOST_MOVES)
            if not self._measurement.goes_on(share_done):
                return

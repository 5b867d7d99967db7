"""What random play shows of a game that does not say how large its returns are."""

import random
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from mcts.custom.faults import Hung
from mcts.custom.patience import Measurement
from mcts.errors import LabError
from mcts.rationing.allowance import current

if TYPE_CHECKING:
    from mcts.custom.user_rules import UserRules

# Stored searches have values in a unit that follows from these, so they must never change.
MOST_GAMES, MOST_MOVES = 100, 3000


class Survey(NamedTuple):
    """The extreme returns from any position on, and how far apart those of whole games lie."""

    low: float
    high: float
    spread: float
    mean_moves: float


def survey(rules: "UserRules") -> Survey:
    """A game that fails ends there, as does one that time runs out in.

    A check or a search will say why it failed.
    """
    seen, totals, moves, paid = [0.0], list[float](), 0, list[list[float]]()
    measurement, most_totals = Measurement(rules.kind, "survey"), MOST_GAMES * rules.players

    def goes_on() -> bool:
        return measurement.goes_on(max(len(totals) / most_totals, (moves + len(paid)) / MOST_MOVES))

    while len(totals) < most_totals and moves < MOST_MOVES and not measurement.is_cut:
        paid.clear()
        total = list(rules.nothing)
        try:
            total = list(_play(rules, random.Random(len(totals)), paid, goes_on))
        except (KeyboardInterrupt, LabError, Hung):
            raise
        except BaseException:
            moves += MOST_MOVES // 10
        seen += total
        for rewards in reversed(paid):
            total = [r + rules.scale.discount * g for r, g in zip(rewards, total, strict=True)]
            seen += total
        totals, moves = totals + total, moves + len(paid)
    return Survey(
        min(seen), max(seen), max(totals) - min(totals), moves * rules.players / len(totals)
    )


def _play(
    rules: "UserRules", chance: random.Random, paid: list[list[float]], goes_on: Callable[[], bool]
) -> list[float]:
    """One game's own returns. Each move's rewards go into `paid`."""
    position = rules.position(rules.start())
    is_start = position.is_chance
    while position.actions and (position.is_chance or len(paid) < rules.max_moves):
        current().check()
        action = position.actions[position.random_number(chance.random())]
        state, rewards = rules.step(position.state, action)
        position = rules.position(state)
        if not position.is_chance:
            paid += [] if is_start else [list(rewards)]
            is_start = False
        if not goes_on():
            break
    return list(position.returns or rules.nothing)

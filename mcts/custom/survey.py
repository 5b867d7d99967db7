"""What random play shows of a game that does not say how large its returns are."""

import random
from typing import TYPE_CHECKING, NamedTuple

from mcts.custom.faults import Hung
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
    """A game that fails ends there. A check or a search will say why."""
    seen, totals, moves = [0.0], list[float](), 0
    while len(totals) < MOST_GAMES * rules.players and moves < MOST_MOVES:
        paid: list[list[float]] = []
        total = list(rules.nothing)
        try:
            total = list(_play(rules, random.Random(len(totals)), paid))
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


def _play(rules: "UserRules", chance: random.Random, paid: list[list[float]]) -> list[float]:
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
    return list(position.returns or rules.nothing)

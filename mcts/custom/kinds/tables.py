"""Gymnasium's environments that list their outcomes in a transition table, `P`."""

import random
from collections import Counter
from collections.abc import Callable
from itertools import islice
from typing import Any, ClassVar, NamedTuple

import numpy as np

from mcts.custom.draws import Draw
from mcts.custom.kinds.environment import Environment
from mcts.custom.kinds.probing import random_play
from mcts.custom.outcomes import Outcome, Pending

Transitions = dict[int, dict[int, list[tuple[float, int, float]]]]
COMPARED_STEPS, JUMP_EVERY = 6000, 20
FEWEST_FOR_SHARES, MOST_DEVIATIONS = 30, 6  # so that chance alone never looks like a difference


class Table:
    """A state is the environment's own number, or its complement once the episode has ended."""

    players = 1
    library = "Gymnasium"
    table: ClassVar[Transitions]
    starts: ClassVar[dict[int, float]]
    action_names: ClassVar[tuple[str, ...]]
    draw: ClassVar[Callable[[int], Any]]

    def start(self) -> Any:
        return listed_start(self.starts, lambda state: state)

    def legal_actions(self, state: int) -> list[int]:
        return list(self.table[state])

    def outcomes(self, state: int, action: int) -> list[tuple[float, int, float]]:
        return self.table[state][action]

    def to_play(self, state: int) -> int:
        return 0

    def returns(self, state: int) -> list[float] | None:
        return [0] if state < 0 else None

    def label(self, state: int, action: int) -> str:
        return self.action_names[action] if action < len(self.action_names) else str(action)

    def outcome_label(self, state: int) -> str:
        return str(max(state, ~state))

    def picture(self, state: int | None) -> Any:
        return "" if state is None else type(self).draw(max(state, ~state))


class OnMap(NamedTuple):
    seed: int
    cell: int


class RandomMaps:
    """The start draws a map, and from there on it is that map's `Table`."""

    players = 1
    library = "Gymnasium"
    table_of: ClassVar[Callable[[int], Table]]

    def start(self, rng: Draw) -> OnMap:
        rng.is_used = True
        return OnMap(rng.number, type(self).table_of(rng.number).start())

    def legal_actions(self, state: OnMap) -> list[int]:
        return self._table(state).legal_actions(state.cell)

    def outcomes(self, state: OnMap, action: int) -> list[tuple[float, OnMap, float]]:
        listed = self._table(state).outcomes(state.cell, action)
        return [(chance, OnMap(state.seed, cell), reward) for chance, cell, reward in listed]

    def to_play(self, state: OnMap) -> int:
        return 0

    def returns(self, state: OnMap) -> list[float] | None:
        return self._table(state).returns(state.cell)

    def label(self, state: OnMap, action: int) -> str:
        return self._table(state).label(state.cell, action)

    def outcome_label(self, state: OnMap) -> str:
        return self._table(state).outcome_label(state.cell)

    def picture(self, state: OnMap | None) -> Any:
        return self._table(state).picture(state.cell) if state else ""

    def _table(self, state: OnMap) -> Table:
        return type(self).table_of(state.seed)


def listed_start(starts: dict[int, float], make: Callable[[int], Any]) -> Any:
    if len(starts) == 1:
        return make(next(iter(starts)))
    drawn = enumerate(starts.items())
    return Pending(None, {at: Outcome(chance, make(state), [0.0]) for at, (state, chance) in drawn})


def transitions_of(env: Any) -> Transitions:
    return {
        int(state): {int(action): _merged(found) for action, found in actions.items()}
        for state, actions in env.P.items()
    }


def starts_of(env: Any) -> dict[int, float]:
    chances = getattr(env, "initial_state_distrib", None)
    starts = {int(env.reset(seed=0)[0]): 1.0} if chances is None else dict(enumerate(chances))
    return {state: float(chance) for state, chance in starts.items() if chance}


def map_of(env: Any) -> Callable[[int], Any] | None:
    """What draws a state, if each is a cell of the environment's map."""
    rows = ["".join(row.astype(str)) for row in np.asarray(getattr(env, "desc", []))]

    def draw(state: int) -> list[list[str]]:
        cells = [[mark.strip("F") for mark in row] for row in rows]
        cells[state // len(rows[0])][state % len(rows[0])] = "\N{BLACK CIRCLE}"
        return cells

    return draw if len("".join(rows)) == len(env.P) else None


def range_of(table: Transitions, horizon: int) -> tuple[float, float]:
    """No episode does worse or better than the extreme reward at every step, and at its end."""
    every = [each for actions in table.values() for found in actions.values() for each in found]
    going_on = [0, *(reward for _, state, reward in every if state >= 0)]
    last = [0, *(reward for _, _, reward in every)]
    low, high = ((horizon - 1) * pick(going_on) + pick(last) for pick in (min, max))
    return low, max(high, low + 1)


def steps_as_listed(environment: Environment, table: Transitions) -> bool:
    """Whether random play gives only the table's outcomes, and about as often as it says."""
    seen: dict[tuple[int, int], Counter[tuple[int, float]]] = {}
    states, chance = list(table), random.Random(0)
    for count, (moment, action, draw) in enumerate(
        islice(random_play(environment), COMPARED_STEPS)
    ):
        if count % JUMP_EVERY == 0 and getattr(moment.env, "s", None) is not None:
            moment.env.s = moment.observation = chance.choice(states)  # which play seldom reaches
        if not isinstance(before := moment.observation, int | np.integer):
            return True  # its observations are not the table's states, so there is no comparing
        reward, state = environment.own_sample(moment, action, draw)[1], int(moment.observation)
        seen.setdefault((int(before), action), Counter())[
            ~state if moment.is_ended else state, reward
        ] += 1
    for (before, action), counts in seen.items():
        listed = table.get(before, {}).get(action, [])
        chances, total = {(state, reward): p for p, state, reward in listed if p}, counts.total()
        if not counts.keys() <= chances.keys():
            return False
        gaps = (abs(counts[each] - p * total) - 1 for each, p in chances.items())
        if total >= FEWEST_FOR_SHARES and max(gaps) > MOST_DEVIATIONS * total**0.5 / 2:
            return False
    return True


def _merged(transitions: Any) -> list[tuple[float, int, float]]:
    chances: Any = Counter()
    for chance, state, reward, has_ended in transitions:
        chances[~int(state) if has_ended else int(state), float(reward)] += float(chance)
    return [(chance, state, reward) for (state, reward), chance in chances.items()]

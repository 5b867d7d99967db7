"""Gymnasium's environments that list their outcomes in a transition table, `P`."""

from collections import Counter
from collections.abc import Callable
from itertools import starmap
from typing import Any, ClassVar, NamedTuple

import numpy as np

from mcts.custom.kinds.environments.wrappers import is_a, layers_of
from mcts.custom.playing.draws import Draw
from mcts.custom.playing.outcomes import Outcome, Pending

Transitions = dict[int, dict[int, list[tuple[float, int, float]]]]


class Table:
    """A state is the environment's own number, or its complement once the episode has ended."""

    players = 1
    library = "Gymnasium"
    table: ClassVar[Transitions]
    starts: ClassVar[dict[int, float]]
    action_names: ClassVar[tuple[str, ...]]
    draw: ClassVar[Callable[[int], Any]]
    doubts: ClassVar[tuple[str, ...]] = ()

    def own_doubts(self, clock: object) -> list[str]:
        return [*self.doubts]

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
    doubts: ClassVar[tuple[str, ...]]

    def own_doubts(self, clock: object) -> list[str]:
        return [*self.doubts]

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


def with_wrappers_rewards(table: Transitions, env: Any) -> Transitions:
    """The table as each `RewardWrapper` changes it. One may keep count, so give this a copy."""
    changes = [each.reward for each in reversed(layers_of(env)) if is_a(each, "RewardWrapper")]

    def changed(chance: float, state: int, reward: float) -> tuple[float, int, float, bool]:
        for change in changes:
            reward = change(reward)
        return chance, max(state, ~state), reward, state < 0

    return {
        state: {action: _merged(starmap(changed, found)) for action, found in actions.items()}
        for state, actions in table.items()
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


def _merged(transitions: Any) -> list[tuple[float, int, float]]:
    chances: Any = Counter()
    for chance, state, reward, has_ended in transitions:
        chances[~int(state) if has_ended else int(state), float(reward)] += float(chance)
    return [(chance, state, reward) for (state, reward), chance in chances.items()]

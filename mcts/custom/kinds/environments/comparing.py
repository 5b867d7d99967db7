"""Whether an environment's `step` does what a transition table lists."""

import random
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from typing import Any, Literal

import numpy as np

from mcts.custom.generators import borrowing_shared, reseed, shared_generators
from mcts.custom.kinds.environments.actions import masks_of, masks_said
from mcts.custom.kinds.environments.environment import Environment, Moment
from mcts.custom.kinds.environments.probing import STEPS, random_play
from mcts.custom.patience import Measurement
from mcts.custom.playing.draws import Draw

COMPARED_STEPS, JUMP_EVERY = 6000, 20
FEWEST_FOR_SHARES, MOST_DEVIATIONS = 30, 6  # so that chance alone never looks like a difference

Verdict = Literal[
    "agrees",
    "differs",
    "forbids",  # actions that the table lists
    "states_unknown",  # so that only the actions were compared, which agree
    "undecided",
]
Outcomes = Counter[tuple[int, float]]  # how often each next state and reward came


def compare(kind: type, listed: Any, by_inner_state: bool = False) -> Verdict:
    """An `Environment`'s random play must give only a `Table`'s outcomes, as often as listed.

    The states are its observations, or `by_inner_state` the `s` of the environment under its
    wrappers. In that case the starts and the limit on steps are compared too, and every move.
    """
    # Seeding the shared generators for each step would take most of the time.
    environment = type(kind.__name__, (kind,), {"uses_shared": False})()
    if not hasattr(environment, "legal_actions"):
        return "forbids"
    with borrowing_shared():
        for generator in shared_generators():
            reseed(generator, 0)
        return _Comparison(environment, listed, by_inner_state).verdict()


class _Comparison:
    def __init__(self, environment: Environment, listed: Any, by_inner_state: bool) -> None:
        self._environment, self._listed, self._by_inner_state = environment, listed, by_inner_state
        self._table, self._states = listed.table, list(listed.table)
        self._first = environment.reset(0)
        self._seen: dict[tuple[int, int], Outcomes] = {}

    def verdict(self) -> Verdict:
        chance, episode, age = random.Random(0), None, 0
        measurement = Measurement(type(self._environment), "table")
        played = islice(random_play(self._environment, self._reset), COMPARED_STEPS)
        for count, (moment, action, draw) in enumerate(chain(played, self._every_move())):
            age = age + 1 if moment is episode else 1
            episode = moment
            if count < COMPARED_STEPS:
                if objection := self._objection_to(moment, is_start=age == 1):
                    return objection
                if count % JUMP_EVERY == 0:
                    self._jump(moment, chance.choice(self._states))
            before = self._state_of(moment)
            reward = self._environment.own_sample(moment, action, draw)[1]
            if before is None:
                if count >= STEPS:
                    return "states_unknown"
            elif (after := self._state_of(moment)) is None or self._is_cut_short(moment, age):
                return "differs"
            else:
                outcome = ~after if moment.is_ended else after, reward
                if outcome not in self._chances(before, action):
                    return "differs"
                self._seen.setdefault((before, action), Counter())[outcome] += 1
            if not measurement.goes_on(count / COMPARED_STEPS):
                return "undecided"
        return "agrees" if all(map(self._is_as_listed, self._seen)) else "differs"

    def _reset(self, _seed: int) -> Moment:
        """One environment serves for all episodes, since making one takes as long as many steps."""
        observation, info = (old := self._first).env.reset()
        masks = masks_said(old.env, observation, info)
        return Moment(old.env, observation, old.generators, old.shared, old.read, masks)

    def _state_of(self, moment: Moment) -> int | None:
        inner = getattr(moment.env.unwrapped, "s", None)
        state = inner if self._by_inner_state else moment.observation
        return int(state) if isinstance(state, int | np.integer) else None

    def _objection_to(self, moment: Moment, is_start: bool) -> Verdict | None:
        state = self._state_of(moment)
        if is_start and self._by_inner_state and state not in (None, *self._listed.starts):
            return "differs"
        listed = self._table.get(self._states[0] if state is None else state, {})
        return None if {*listed} <= {*self._environment.legal_actions(moment)} else "forbids"

    def _jump(self, moment: Moment, state: int) -> None:
        """To a state that play may seldom reach. With a mask, the action might not be allowed."""
        holder = moment.env.unwrapped if self._by_inner_state else moment.env
        can_jump = getattr(holder, "s", None) is not None and self._state_of(moment) is not None
        if can_jump and not masks_of(moment.env, moment.masks):
            holder.s = moment.observation = state

    def _every_move(self) -> Iterator[tuple[Moment, int, Draw]]:
        first = self._environment.reset(0)
        for state in self._states if self._by_inner_state else ():
            for action in self._table[state]:
                moment = self._environment.own_copy(first)
                moment.env.unwrapped.s = state
                yield moment, action, Draw(state)

    def _is_cut_short(self, moment: Moment, age: int) -> bool:
        is_truncated = moment.is_over and not moment.is_ended
        return self._by_inner_state and is_truncated and age < self._listed.horizon

    def _chances(self, before: int, action: int) -> dict[tuple[int, float], float]:
        listed = self._table.get(before, {}).get(action, [])
        return {(state, reward): chance for chance, state, reward in listed if chance}

    def _is_as_listed(self, move: tuple[int, int]) -> bool:
        counts, chances = self._seen[move], self._chances(*move)
        total = counts.total()
        gaps = (abs(counts[each] - p * total) - 1 for each, p in chances.items())
        return total < FEWEST_FOR_SHARES or bool(max(gaps) <= MOST_DEVIATIONS * total**0.5 / 2)

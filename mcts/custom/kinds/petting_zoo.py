"""PettingZoo's turn-based environments, which follow its agent-environment cycle."""

import random
from collections.abc import Mapping
from typing import Any

import numpy as np

from mcts.custom.content import Opaque, content_of
from mcts.custom.faults import RuleError, SilentError
from mcts.custom.kinds.adapter import Adapter
from mcts.custom.kinds.copying import awkward_parts, copied
from mcts.custom.patience import Clock
from mcts_messages import Message

PAIRED_GAMES, PAIRED_MOVES = 10, 200


class Table(Opaque):
    """An environment in play, and each agent's rewards so far."""

    __slots__ = "env", "totals"

    def __init__(self, env: Any, totals: list[float]) -> None:
        self.env, self.totals = env, totals

    def seen(self) -> object:
        env = self.env
        views = [content_of(env.observe(agent)) for agent in env.agents]
        return env.agent_selection, views, list(self.totals)

    def content(self) -> object:
        """Observations need not show all that matters."""
        return None


class PettingZoo(Adapter):
    """The players are its `possible_agents`, and a player's result is the sum of its rewards."""

    needs = "agent_iter", "last", "observe", "step", "reset"
    takes_start = True
    own_reading = Message("custom.reading_petting_zoo")

    def __init__(self) -> None:
        super().__init__()
        if (metadata := getattr(self.own, "metadata", {})).get("is_parallelizable"):
            raise RuleError("turns", Message("custom.simultaneous"))
        self._agents = list(self.own.possible_agents)
        self.players = len(self._agents)
        self.title = getattr(self, "title", None) or metadata.get("name", "PettingZoo")
        self._shared: dict[int, Any] = {}
        self._begun = self._game_under_way()
        self.own.reset(seed=0)
        spaces = (
            space(agent)
            for agent in self._agents
            for space in (self.own.action_space, self.own.observation_space)
        )
        self._shared = {id(space): space for space in spaces}

    def start(self) -> Table:
        return self.own_copy(self._begun) if self._begun else self._reset(0)

    def _game_under_way(self) -> Table | None:
        """An environment that was given with moves already made is searched from there."""
        table = Table(self.own, [0.0] * self.players)
        try:
            seen = table.seen()
        except Exception:  # it has never been reset
            return None
        is_played = hasattr(self.own.unwrapped, "_cumulative_rewards")
        return self.own_copy(table) if is_played and seen != self._reset(0).seen() else None

    def _reset(self, seed: int) -> Table:
        table = self.own_copy(Table(self.own, [0.0] * self.players))
        table.env.reset(seed=seed)
        return table

    def legal_actions(self, state: Table) -> list[int]:
        env, agent = state.env, state.env.agent_selection
        space = env.action_space(agent)
        if type(space).__name__ != "Discrete":
            raise RuleError("actions", Message("custom.not_discrete", given=f"{space!r:.100}"))
        holders = (each for each in (env.observe(agent), env.infos.get(agent)) if _has_mask(each))
        mask = next(holders, {"action_mask": np.ones(space.n)})["action_mask"]
        return list((np.flatnonzero(mask) + int(space.start)).tolist())

    def next_state(self, state: Table, action: int) -> Table:
        return self.own_next_state(self.own_copy(state), action)

    def own_copy(self, state: Table) -> Table:
        env = copied(state.env, self._shared, awkward_parts(state.env, self._shared))
        return Table(env, list(state.totals))

    def own_next_state(self, state: Table, action: int) -> Table:
        """An agent that is out of the game still has to step, while others play on."""
        env = state.env
        env.step(action)
        for agent, reward in env.rewards.items():
            state.totals[self._agents.index(agent)] += float(reward)
        while self.returns(state) is None and _is_out(env, env.agent_selection):
            env.step(None)
        return state

    def to_play(self, state: Table) -> int:
        return self._agents.index(state.env.agent_selection)

    def returns(self, state: Table) -> list[float] | None:
        is_over = all(_is_out(state.env, agent) for agent in state.env.agents)
        return list(state.totals) if is_over else None

    def picture(self, state: Table) -> Any:
        """A board that is observed as a plane for each of two players."""
        seen = state.env.observe(self._agents[0]) if self._agents[0] in state.env.agents else None
        planes = np.asarray(seen.get("observation") if isinstance(seen, Mapping) else seen)
        if planes.ndim != 3 or planes.shape[2] != 2:
            return ""
        return [["X" if own else "O" if other else "" for own, other in row] for row in planes]

    def own_doubts(self, clock: Clock) -> list[str]:
        """A copy carries its generator along, so a search would know every card and roll."""
        for number in clock.until(0.5, range(PAIRED_GAMES)):
            one, other, chance = self._reset(0), self._reset(number + 1), random.Random(number)
            for _ in clock.until(0.5, range(PAIRED_MOVES)):
                if one.seen() != other.seen():
                    raise SilentError("random", Message("custom.zoo_chance"))
                if self.returns(one) is not None:
                    break
                action = chance.choice(self.legal_actions(one))
                one, other = self.own_next_state(one, action), self.own_next_state(other, action)
        return []


def _has_mask(holder: Any) -> bool:
    return isinstance(holder, Mapping) and holder.get("action_mask") is not None


def _is_out(env: Any, agent: Any) -> bool:
    return bool(env.terminations[agent] or env.truncations[agent])

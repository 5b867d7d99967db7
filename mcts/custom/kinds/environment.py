"""An environment with `reset` and `step`, as in Gymnasium.

A copy would carry its generators along, and deal the same card for ever. So all copies share the
generators, and each draw seeds them anew.
"""

import inspect
import numbers
import re
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from functools import cache
from typing import Any, ClassVar

import numpy as np

from mcts.custom.content import Opaque, whole_content
from mcts.custom.draws import Draw
from mcts.custom.faults import RuleError
from mcts.custom.generators import (
    SHARED,
    borrowing_shared,
    generators_in,
    mark_of,
    reseed,
)
from mcts.custom.kinds.adapter import Adapter, has_method, needed_arguments
from mcts.custom.kinds.copying import copied
from mcts.custom.kinds.probing import probe
from mcts.validation import brief, printable

# These describe an environment and never change, so its copies share them too.
DESCRIPTIONS = "action_space", "observation_space", "spec", "metadata", "P", "initial_state_distrib"
SEEDS_APART = 2**15  # more than any draw's number, so that two generators never get one seed
SAME_STARTS = 16  # an environment whose start is the same so many times has only one


class Moment(Opaque):
    """An environment as it stands, and what its last step or reset said."""

    __slots__ = "env", "generators", "is_ended", "is_over", "observation", "shared"

    def __init__(
        self, env: Any, observation: Any, generators: list[Any], shared: dict[int, Any]
    ) -> None:
        self.env, self.observation, self.generators, self.shared = (
            env,
            observation,
            generators,
            shared,
        )
        self.is_over = self.is_ended = False  # `is_ended` leaves out a limit on steps

    def content(self) -> object:
        kept = {
            name: whole_content(value)
            for name, value in getattr(self.env, "__dict__", {}).items()
            if id(value) not in self.shared and name != "_np_random_seed"
        }
        return (self.is_over, *kept.items()) if kept and all(kept.values()) else None

    def seen(self) -> object:
        return whole_content(self.observation) or repr(self.observation), self.is_ended


class Environment(Adapter):
    needs = "step", "reset"
    players = 1
    sample_action: Callable[[Moment, Draw], Any]  # an instance has this or the next
    legal_actions: Callable[[Moment], Any]
    uses_shared: ClassVar[bool] = True  # whether it may draw from Python's or NumPy's own generator
    action_names: ClassVar[tuple[str, ...]] = ()
    observation_names: ClassVar[tuple[str, ...]] = ()

    def __init__(self) -> None:
        super().__init__()
        space = getattr(self.own, "action_space", None)
        if hasattr(space, "low"):
            self.sample_action = _box_sampler(space)
        elif type(space).__name__ == "Discrete":
            actions = self._listed_actions(Moment(self.own, None, [], {}))
            self.legal_actions = lambda _: actions
        else:
            self.legal_actions = self._listed_actions

    def start(self, rng: Draw) -> Moment:
        rng.is_used = not self.has_one_start()
        return self.reset(rng.number)

    def has_one_start(self) -> bool:
        kind: type = type(self)
        return _has_one_start(kind)

    def own_doubts(self) -> list[str]:
        return probe(self)

    def reset(self, seed: int) -> Moment:
        with borrowing_shared() if self.uses_shared else nullcontext():
            _seed_all(SHARED * self.uses_shared, seed)
            env = self.make()
            _seed_all(self._generators_of(env), seed)
            takes_seed = "seed" in inspect.signature(env.reset).parameters
            said = env.reset(seed=seed) if takes_seed else env.reset()
        has_info = isinstance(said, tuple) and len(said) == 2 and isinstance(said[1], Mapping)
        generators = self._generators_of(env)
        shared = descriptions_of(env) | {id(each): each for each in generators}
        return Moment(env, said[0] if has_info else said, generators, shared)

    def sample(self, state: Moment, action: Any, rng: Draw) -> tuple[Moment, Any]:
        return self.own_sample(self.own_copy(state), action, rng)

    def own_copy(self, state: Moment) -> Moment:
        env = copied(state.env, state.shared)
        return Moment(env, state.observation, state.generators, state.shared)

    def own_sample(self, state: Moment, action: Any, rng: Draw) -> tuple[Moment, Any]:
        if self.uses_shared:
            with borrowing_shared():
                return self._stepped(state, action, rng)
        return self._stepped(state, action, rng)

    def to_play(self, state: Moment) -> int:
        return 0

    def returns(self, state: Moment) -> list[float] | None:
        return [0.0] if state.is_over else None

    def label(self, state: Moment, action: Any) -> str:
        if isinstance(action, numbers.Integral) and 0 <= int(action) < len(self.action_names):
            return self.action_names[int(action)]
        return brief(action[0] if isinstance(action, tuple) and len(action) == 1 else action, 4)

    def outcome_label(self, state: Moment) -> str:
        return _in_brief(state.observation)

    def picture(self, state: Moment | None) -> Any:
        """Its own text if it renders one, and else the observation, a number to a line."""
        if state is None:
            return ""
        if has_method(type(state.env), "picture"):
            return state.env.picture()
        if text := rendered(copied(state.env, state.shared)):
            return text
        seen = state.observation
        if isinstance(seen, np.ndarray) and seen.ndim == 2:
            return [[brief(cell) for cell in row] for row in seen.tolist()]
        is_row = isinstance(seen, tuple | list) or (isinstance(seen, np.ndarray) and seen.ndim == 1)
        if is_row and len(seen) == len(self.observation_names):
            seen = dict(zip(self.observation_names, seen, strict=True))
        if isinstance(seen, Mapping):
            return "\n".join(f"{name} {_in_brief(value)}" for name, value in seen.items())
        return "\n".join(map(brief, seen)) if is_row and len(seen) > 2 else _in_brief(seen)

    def _generators_of(self, env: Any) -> list[Any]:
        """Gymnasium makes a generator when it is first asked for, in a space too."""
        spaces = [getattr(env, name, None) for name in DESCRIPTIONS[:2]] * self.uses_shared
        for holder in (env, *spaces):
            getattr(holder, "np_random", None)
        found = [
            *generators_in([getattr(env, "unwrapped", env), env, *spaces]),
            *SHARED * self.uses_shared,
        ]
        return list({id(each): each for each in found}.values())

    def _stepped(self, state: Moment, action: Any, rng: Draw) -> tuple[Moment, Any]:
        marks = _seed_all(state.generators, rng.number)
        if isinstance(action, BoxPoint):
            action = action.as_array(state.env.action_space)
        said = state.env.step(action)
        rng.is_used = marks != list(map(mark_of, state.generators))
        if not isinstance(said, tuple | list) or not 3 <= len(said) <= 5:
            raise RuleError(
                "step",
                f"step gave {printable(repr(said)):.200}; it should give the observation, the "
                "reward, terminated, truncated and info",
            )
        state.observation, state.is_ended = said[0], bool(said[2])
        state.is_over = state.is_ended or (len(said) == 5 and bool(said[3]))
        return state, said[1].item() if isinstance(said[1], np.ndarray | np.generic) else said[1]

    def _listed_actions(self, state: Moment) -> Any:
        env = state.env
        space = getattr(env, "action_space", None)
        actions = getattr(env, "actions", None) if space is None else space
        if callable(actions) and not needed_arguments(actions):
            actions = actions()
        if (
            isinstance(count := getattr(actions, "n", actions), numbers.Integral)
            and type(actions).__name__ != "MultiBinary"
        ):
            first = int(getattr(actions, "start", 0))
            return range(first, first + int(count))
        if not isinstance(actions, list | tuple | range | set | frozenset | Mapping | np.ndarray):
            raise RuleError(
                "actions",
                f"its actions are {actions!r:.200}; give it an action_space that is Discrete or a "
                "bounded Box, or a list called actions",
            )
        return actions.tolist() if isinstance(actions, np.ndarray) else actions


class BoxPoint(tuple[float, ...]):
    """A continuous action, in a form that can be compared."""

    def as_array(self, space: Any) -> Any:
        return np.array(self, space.dtype).reshape(space.shape)


def _box_sampler(space: Any) -> Callable[[Moment, Draw], BoxPoint]:
    bounds = list(zip(np.ravel(space.low).tolist(), np.ravel(space.high).tolist(), strict=True))
    if not np.isfinite(bounds).all():
        raise RuleError(
            "actions", f"its actions are {space!r:.200}, which has no bounds to draw within"
        )
    pick = Draw.randint if np.issubdtype(space.dtype, np.integer) else Draw.uniform
    return lambda _, rng: BoxPoint(pick(rng, low, high) for low, high in bounds)


def _in_brief(seen: Any) -> str:
    """An image is given by its shape."""
    if isinstance(seen, Mapping):
        return ", ".join(map(_in_brief, seen.values()))
    is_image = isinstance(seen, np.ndarray) and seen.ndim > 1
    return f"[{' by '.join(map(str, seen.shape))}]" if is_image else brief(seen)


def _seed_all(generators: Any, number: int) -> list[object]:
    return [reseed(each, number + place * SEEDS_APART) for place, each in enumerate(generators)]


@cache
def _has_one_start(kind: type) -> bool:
    starts = map(kind().reset, range(SAME_STARTS))
    return len({(each.content(), each.seen()) for each in starts}) == 1


def descriptions_of(env: Any) -> dict[int, Any]:
    parts = (getattr(env, name, None) for name in DESCRIPTIONS)
    return {id(part): part for part in parts if part is not None}


def rendered(env: Any) -> str | None:
    """Its own text, if it has one. This changes the environment, so give it a copy."""
    metadata = getattr(env, "metadata", None) or {}
    if "ansi" not in metadata.get("render_modes", metadata.get("render.modes", ())):
        return None
    getattr(env, "unwrapped", env).render_mode = "ansi"
    has_mode = "mode" in inspect.signature(env.render).parameters
    text = env.render(mode="ansi") if has_mode else env.render()
    text = text.getvalue() if hasattr(text, "getvalue") else text
    if not isinstance(text, str):
        return None
    # A cell with a coloured background is where the agent is, which plain text would lose.
    return re.sub(r"\x1b\[4\d(?:;1)?m.", "\N{BLACK CIRCLE}", text).strip("\n")

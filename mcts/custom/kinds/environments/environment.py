"""An environment with `reset` and `step`, as in Gymnasium.

A copy would carry its generators along, and deal the same card for ever. So all copies share the
generators, and each draw seeds them anew.
"""

import copy
import inspect
import numbers
import re
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from functools import cache
from typing import Any, ClassVar

import numpy as np

from mcts.custom.content import Opaque, whole_content
from mcts.custom.faults import RuleError
from mcts.custom.generators import (
    borrowing_shared,
    generators_in,
    mark_of,
    reseed,
    shared_generators,
)
from mcts.custom.kinds.adapter import Adapter
from mcts.custom.kinds.copying import awkward_parts, copied
from mcts.custom.kinds.environments.actions import (
    BoxPoint,
    Mask,
    allowed_actions,
    box_bounds,
    listed_actions,
    masks_said,
    point_in,
    space_content,
)
from mcts.custom.kinds.environments.wrappers import is_built_in, layers_of
from mcts.custom.methods import has_method
from mcts.custom.patience import Measurement
from mcts.custom.playing.draws import Draw
from mcts.validation import brief
from mcts_messages import Message

# These describe an environment, so its copies share them too. Only the first may ever change.
DESCRIPTIONS = "action_space", "observation_space", "spec", "metadata", "P", "initial_state_distrib"
# A wrapper's attributes that are no part of its state.
FITTINGS = {"env", "_action_space", "_observation_space", "_cached_spec", "_saved_kwargs"}
SEEDS_APART = 2**15  # more than any draw's number, so that two generators never get one seed
SAME_STARTS = 16  # an environment whose start is the same so many times has only one


class Moment(Opaque):
    """An environment as it stands, and what its last step or reset said."""

    __slots__ = "env", "generators", "is_ended", "is_over", "masks", "observation", "read", "shared"

    def __init__(
        self,
        env: Any,
        observation: Any,
        generators: list[Any],
        shared: dict[int, Any],
        read: Callable[["Moment"], object],
        masks: tuple[Mask, ...],
    ) -> None:
        self.env, self.observation, self.masks = env, observation, masks
        self.generators, self.shared, self.read = generators, shared, read
        self.is_over = self.is_ended = False  # `is_ended` leaves out a limit on steps

    def content(self) -> object:
        return self.read(self)

    def seen(self) -> object:
        return whole_content(self.observation) or repr(self.observation), self.is_ended


class Environment(Adapter):
    """There are two editions of how an environment is read.

    The first takes the actions to be fixed, knows no masks, and copies what is under a wrapper with
    `copy.deepcopy`. That is right for Gymnasium's own, and is kept for work stored with it.
    """

    needs = "step", "reset"
    players = 1
    sample_action: Callable[[Moment, Draw], Any]  # an instance has this or the next
    legal_actions: Callable[[Moment], Any]
    own_edition: ClassVar[int] = 2
    own_readings: ClassVar[tuple[type, ...]] = ()
    uses_shared: ClassVar[bool] = True  # whether it may draw from Python's or NumPy's own generator
    compares_layers: ClassVar[bool] = False  # whether `content` looks under its wrappers
    action_names: ClassVar[tuple[str, ...]] = ()
    observation_names: ClassVar[tuple[str, ...]] = ()

    def __init__(self) -> None:
        self.has_awkward_parts = False
        super().__init__()
        space, is_fixed = getattr(self.own, "action_space", None), self.own_edition == 1
        if hasattr(space, "low"):
            bounds = box_bounds(space)
            fixed = lambda _, rng: point_in(space, bounds, rng)  # noqa: E731
            self.sample_action = fixed if is_fixed else _point_allowed
        elif not is_fixed:
            self.legal_actions = lambda state: allowed_actions(state.env, state.masks)
        elif type(space).__name__ == "Discrete":
            actions = listed_actions(self.own)
            self.legal_actions = lambda _: actions
        else:
            self.legal_actions = lambda state: listed_actions(state.env)

    def start(self, rng: Draw) -> Moment:
        rng.is_used = not self.has_one_start()
        return self.reset(rng.number)

    def has_one_start(self) -> bool:
        kind: type = type(self)
        return _has_one_start(kind)

    def make_with(self, seed: int) -> Any:
        return self.make()

    def reset(self, seed: int) -> Moment:
        with borrowing_shared() if self.uses_shared else nullcontext():
            _seed_all(shared_generators() * self.uses_shared, seed)
            env = self.make_with(seed)
            _seed_all(self._generators_of(env), seed)
            takes_seed = "seed" in inspect.signature(env.reset).parameters
            said = env.reset(seed=seed) if takes_seed else env.reset()
        has_info = isinstance(said, tuple) and len(said) == 2 and isinstance(said[1], Mapping)
        observation, info = said if has_info else (said, None)
        generators = self._generators_of(env)
        shared = self.descriptions(env) | {id(each): each for each in generators}
        masks: tuple[Mask, ...] = ()
        if self.own_edition > 1:
            _unshare_action_space(layers_of(env)[-1], shared)
            self.has_awkward_parts |= bool(awkward_parts(env, shared))
            masks = masks_said(env, observation, info)
        return Moment(env, observation, generators, shared, self._content_of, masks)

    def descriptions(self, env: Any) -> dict[int, Any]:
        """What its copies may share, by id."""
        if self.own_edition == 1:
            return descriptions_of(env)
        outer, *inner = layers_of(env)
        found: dict[int, Any] = {}
        for layer in (outer, *filter(is_built_in, inner)):
            found |= descriptions_of(layer, DESCRIPTIONS[1:])
        return found

    def sample(self, state: Moment, action: Any, rng: Draw) -> tuple[Moment, Any]:
        return self.own_sample(self.own_copy(state), action, rng)

    def own_copy(self, state: Moment) -> Moment:
        parts = awkward_parts(state.env, state.shared) if self.has_awkward_parts else ()
        env = copied(state.env, state.shared, parts)
        return Moment(
            env, state.observation, state.generators, state.shared, state.read, state.masks
        )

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
        if text := rendered(self.own_copy(state).env):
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

    def _content_of(self, state: Moment) -> object:
        """Equal for environments that are in the same state; None where there is no telling."""
        is_fixed, kept = self.own_edition == 1, []
        left_out = {"_np_random_seed"} if is_fixed else {"_np_random_seed", "action_space"}
        for layer in layers_of(state.env) if self.compares_layers else [state.env]:
            is_wrapper = self.compares_layers and layer is not layer.unwrapped
            kept += [
                (name, whole_content(value))
                for name, value in getattr(layer, "__dict__", {}).items()
                if not (id(value) in state.shared or name in left_out)
                if not (is_wrapper and (name in FITTINGS or inspect.isfunction(value)))
            ]
        if not kept or not all(content for _, content in kept):
            return None
        if is_fixed:
            return state.is_over, *kept
        return state.is_over, *kept, space_content(state.env), state.masks

    def _generators_of(self, env: Any) -> list[Any]:
        """Gymnasium makes a generator when it is first asked for, in a space too."""
        spaces = [getattr(env, name, None) for name in DESCRIPTIONS[:2]] * self.uses_shared
        for holder in (env, *spaces):
            getattr(holder, "np_random", None)
        found = [
            *generators_in([getattr(env, "unwrapped", env), env, *spaces]),
            *shared_generators() * self.uses_shared,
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
                Message("custom.bad_step", given=f"{said!r:.200}"),
            )
        state.observation, state.is_ended = said[0], bool(said[2])
        state.is_over = state.is_ended or (len(said) == 5 and bool(said[3]))
        if self.own_edition > 1:
            state.masks = masks_said(state.env, said[0], said[-1])
        return state, said[1].item() if isinstance(said[1], np.ndarray | np.generic) else said[1]


def _point_allowed(state: Moment, rng: Draw) -> BoxPoint:
    space = state.env.action_space
    return point_in(space, box_bounds(space), rng)


def _unshare_action_space(env: Any, shared: dict[int, Any]) -> None:
    """One that belongs to the class would be changed for all copies at once."""
    space = getattr(type(env), "action_space", None)
    if (hasattr(space, "n") or hasattr(space, "low")) and hasattr(env, "__dict__"):
        vars(env).setdefault("action_space", copy.deepcopy(space, dict(shared)))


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
    """If there is no time to find out, it is safe to draw the start."""
    environment, measurement, starts = kind(), Measurement(kind, "starts"), set()
    for seed in range(SAME_STARTS):
        moment = environment.reset(seed)
        starts.add((moment.content(), moment.seen(), moment.masks))
        if len(starts) > 1 or not measurement.goes_on((seed + 1) / SAME_STARTS):
            return False
    return True


def descriptions_of(env: Any, names: tuple[str, ...] = DESCRIPTIONS) -> dict[int, Any]:
    parts = (getattr(env, name, None) for name in names)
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

"""The actions that an environment allows at one moment: its `action_space`, less those masked."""

import numbers
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from mcts.custom.content import whole_content
from mcts.custom.faults import RuleError
from mcts.custom.kinds.environments.wrappers import changes_actions, is_a, layers_of
from mcts.custom.methods import needed_arguments
from mcts.custom.playing.draws import Draw
from mcts_messages import Message

MASK_NAMES = "action_masks", "action_mask"  # of a method, or of a key in `info` or the observation
Mask = tuple[Any, ...]
UNFIT_MASK = Message("custom.unfit_mask")
TRANSLATED_MASK = Message("custom.translated_mask")


class BoxPoint(tuple[float, ...]):
    """A continuous action, in a form that can be compared."""

    def as_array(self, space: Any) -> Any:
        return np.array(self, space.dtype).reshape(space.shape)


def box_bounds(space: Any) -> list[tuple[Any, Any]]:
    low, high = getattr(space, "low", -np.inf), getattr(space, "high", np.inf)
    bounds = list(zip(np.ravel(low).tolist(), np.ravel(high).tolist(), strict=True))
    if not np.isfinite(bounds).all():
        raise RuleError("actions", Message("custom.unbounded_actions", given=f"{space!r:.200}"))
    return bounds


def point_in(space: Any, bounds: list[tuple[Any, Any]], rng: Draw) -> BoxPoint:
    pick = Draw.randint if np.issubdtype(space.dtype, np.integer) else Draw.uniform
    return BoxPoint(pick(rng, low, high) for low, high in bounds)


def listed_actions(env: Any) -> Any:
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
            Message("custom.bad_actions", given=f"{actions!r:.200}"),
        )
    return actions.tolist() if isinstance(actions, np.ndarray) else actions


def space_content(env: Any) -> object:
    """Equal for action spaces that hold the same actions."""
    space = getattr(env, "action_space", None)
    if hasattr(space, "n") or hasattr(space, "low"):
        space = [getattr(space, name, None) for name in ("n", "start", "low", "high")]
    return whole_content(space)


def masks_said(env: Any, observation: Any, info: Any) -> tuple[Mask, ...]:
    """Those in what a step or a reset gave."""
    holders = (each for each in (info, observation) if isinstance(each, Mapping))
    given = (each.get(name) for each in holders for name in MASK_NAMES)
    masks = tuple(_flat(each) for each in given if each is not None)
    if masks and is_a(own := layers_of(env)[-1], "TaxiEnv"):
        # Taxi's own mask is only a hint. It marks moves that do nothing, which its rules allow.
        return tuple(each for each in masks if each != _flat(own.action_mask(own.s)))
    return masks


def masks_of(env: Any, said: tuple[Mask, ...]) -> list[Mask]:
    return [*said, *(_flat(mask) for _, mask in _asked(env))]


def allowed_actions(env: Any, said: tuple[Mask, ...]) -> Any:
    actions = listed_actions(env)
    masks = [each for each in masks_of(env, said) if _fits(each, actions)]
    if not masks:
        return actions
    allowed = [action for action, *marks in zip(actions, *masks, strict=True) if all(marks)]
    if not allowed:
        raise RuleError("stuck", Message("custom.all_masked"))
    return allowed


def mask_doubts(env: Any, said: tuple[Mask, ...]) -> list[str]:
    masks, layers = masks_of(env, said), layers_of(env)
    is_box = hasattr(getattr(env, "action_space", None), "low")
    if any(is_box or not _fits(each, listed_actions(env)) for each in masks):
        return [UNFIT_MASK]
    # There is no telling which layer put a mask into `info`.
    depth = len(layers) - 1 if said else next((depth for depth, _ in _asked(env)), 0)
    return [TRANSLATED_MASK] if changes_actions(layers[: depth + 1]) else []


def _asked(env: Any) -> Iterator[tuple[int, Any]]:
    """The answer of the outermost layer that has a method for it, and how deep that one lies."""
    for depth, layer in enumerate(layers_of(env)):
        for name in MASK_NAMES:
            method = getattr(layer, name, None)
            if callable(method) and not needed_arguments(method):
                if (mask := method()) is not None:
                    yield depth, mask
                return


def _flat(mask: Any) -> Mask:
    """A copy, since the environment may change its array later. None stands for a non-number."""
    marks = np.array(mask, object).ravel().tolist()
    return tuple(each if isinstance(each, numbers.Real | np.bool_) else None for each in marks)


def _fits(mask: Mask, actions: Any) -> bool:
    return isinstance(actions, Sequence) and len(mask) == len(actions) and set(mask) <= {0, 1}

"""Gymnasium's wrappers round an environment. They are told by name, so Gymnasium is not needed."""

from typing import Any

# `gymnasium.make` puts these round every environment.
USUAL = {"TimeLimit", "OrderEnforcing", "PassiveEnvChecker"}
# The `step` and `reset` of these pass on actions and endings as they are.
TRANSPARENT = USUAL | {
    "Wrapper",
    "ObservationWrapper",
    "RewardWrapper",
    "RecordEpisodeStatistics",
    "FrameStackObservation",
    "TimeAwareObservation",
}


def layers_of(env: Any) -> list[Any]:
    """From the outermost wrapper to the environment itself."""
    layers = [env]
    while getattr(env, "unwrapped", env) is not env and hasattr(env, "env"):
        layers.append(env := env.env)
    return layers


def added_wrappers(env: Any) -> list[Any]:
    return [each for each in layers_of(env)[:-1] if type(each).__name__ not in USUAL]


def unknown_wrappers(env: Any) -> list[str]:
    """The names of those with a `step` or `reset` of their own, which may change anything."""
    return [
        type(each).__name__
        for each in layers_of(env)[:-1]
        if not {_definer(each, "step"), _definer(each, "reset")} <= TRANSPARENT
    ]


def changes_actions(layers: list[Any]) -> bool:
    """Whether an action may mean one thing to the first of these layers and another to the last."""
    spaces = [getattr(each, "action_space", None) for each in layers]
    return any(is_a(each, "ActionWrapper") for each in layers[:-1]) or any(
        each is not spaces[0] and each != spaces[0] for each in spaces
    )


def step_limits(env: Any) -> list[int]:
    return [each._max_episode_steps for each in layers_of(env) if is_a(each, "TimeLimit")]


def is_a(thing: object, name: str) -> bool:
    return any(kind.__name__ == name for kind in type(thing).__mro__)


def is_built_in(layer: object) -> bool:
    """One of Gymnasium's own. Such an environment draws only from `np_random`."""
    return type(layer).__module__.startswith("gymnasium.")


def _definer(wrapper: object, method: str) -> str:
    kind = next(each for each in type(wrapper).__mro__ if method in vars(each))
    return kind.__name__ if kind.__module__.startswith("gymnasium.") else ""

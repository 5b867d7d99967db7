"""Gymnasium's environments by name: by their table if that is right, or by stepping copies."""

import ast
import warnings
from functools import cache, lru_cache, partial
from typing import Any, ClassVar

from mcts.custom.draws import Draw, Undrawn
from mcts.custom.kinds import tables
from mcts.custom.kinds.copying import copied
from mcts.custom.kinds.drawings import from_taxi
from mcts.custom.kinds.environment import Environment, Moment, descriptions_of, rendered
from mcts.errors import LabError
from mcts.validation import shown

PREFIX = "gymnasium:"
DEFAULT_HORIZON = 200  # for an environment that sets no limit of its own
OWN_MODULES = "gymnasium.envs.toy_text.", "gymnasium.envs.classic_control."
USUAL_WRAPPERS = {"TimeLimit", "OrderEnforcing", "PassiveEnvChecker"}
ACTION_NAMES = {
    "FrozenLakeEnv": ("left", "down", "right", "up"),
    "CliffWalkingEnv": ("up", "right", "down", "left"),
    "TaxiEnv": ("south", "north", "east", "west", "pick up", "drop off"),
    "CartPoleEnv": ("left", "right"),
    "MountainCarEnv": ("left", "coast", "right"),
    "BlackjackEnv": ("stick", "hit"),
}
OBSERVATION_NAMES = {
    "CartPoleEnv": ("x", "speed", "angle", "spin"),
    "MountainCarEnv": ("x", "speed"),
    "Continuous_MountainCarEnv": ("x", "speed"),
    "PendulumEnv": ("cos", "sin", "spin"),
    "BlackjackEnv": ("sum", "dealer", "soft"),
}


class Registered(Environment):
    library = "Gymnasium"
    prototype: ClassVar[Any]

    def make(self) -> Any:
        return copied(self.prototype, descriptions_of(self.prototype))

    def picture(self, state: Moment | None) -> Any:
        is_taxi = state and type(state.env).__name__ == "TaxiEnv"
        return (
            from_taxi(state.env, state.observation) if state and is_taxi else super().picture(state)
        )


class UnlikeItsTable(Registered):
    """The table's list of starts still holds, so an outcome's number means what it does there."""

    starts: ClassVar[dict[int, float]]

    def start(self, rng: Draw, *state: int) -> Any:
        if not state:
            return tables.listed_start(self.starts, lambda each: Undrawn(None, (each,), True))
        moment = self.reset(rng.number)
        moment.env.s = moment.observation = state[0]
        return moment

    def outcome_label(self, state: Any) -> str:
        return str(*state.action) if isinstance(state, Undrawn) else super().outcome_label(state)

    def own_doubts(self) -> list[str]:
        differs = (
            "This environment's step does what its table P does not list, so its outcomes are "
            "sampled, and Truth cannot be exact."
        )
        return [differs, *super().own_doubts()]


@cache
def game_class(spec: str) -> type:
    """`spec` is a name, perhaps with arguments, as in `FrozenLake-v1(is_slippery=False)`."""
    made = _make(spec)
    own, horizon = made.unwrapped, made.spec.max_episode_steps or DEFAULT_HORIZON
    kind = type(own).__name__
    facts = {
        "name": PREFIX + spec,
        "title": f"{spec} (Gymnasium)",
        "horizon": horizon,
        "action_names": ACTION_NAMES.get(kind, ()),
    }
    stepped = facts | {
        "prototype": own if _wrappers_of(made) <= USUAL_WRAPPERS else made,
        "observation_names": OBSERVATION_NAMES.get(kind, ()),
        "uses_shared": not _is_built_in(own),
    }
    sampled = type("Environment", (Registered,), stepped)
    if not isinstance(getattr(own, "P", None), dict):
        return sampled
    table = _table_class(own, facts)
    if (
        kind == "FrozenLakeEnv"
        and made.spec.kwargs.get("map_name", "") is made.spec.kwargs.get("desc") is None
    ):
        table_of = lru_cache(64)(lambda seed: _table_class(_make(spec, seed).unwrapped, facts)())
        more = {"table_of": table_of, "value_range": table.value_range}
        return type("Environment", (tables.RandomMaps,), facts | more)
    if tables.steps_as_listed(sampled(), table.table):
        return table  # type: ignore[no-any-return]
    # Work that was stored while the table was taken on trust still opens with it.
    stepped |= {"starts": table.starts, "earlier": table}
    return type("Environment", (UnlikeItsTable if _is_built_in(own) else Registered,), stepped)


def _table_class(env: Any, facts: dict[str, Any]) -> Any:
    table, is_taxi = tables.transitions_of(env), type(env).__name__ == "TaxiEnv"
    attributes = {
        "table": table,
        "starts": tables.starts_of(env),
        "draw": partial(from_taxi, env)
        if is_taxi
        else tables.map_of(env) or partial(_rendered_at, env),
        "value_range": tables.range_of(table, facts["horizon"]),
    }
    return type("Environment", (tables.Table,), facts | attributes)


def _rendered_at(env: Any, state: int) -> str:
    twin = copied(env, descriptions_of(env))
    twin.s = state
    return (_is_built_in(env) and rendered(twin)) or str(state)


def _is_built_in(env: Any) -> bool:
    """One of Gymnasium's own, which draw only from `np_random`. Those with a table have `s`."""
    return type(env).__module__.startswith("gymnasium.")


def _wrappers_of(env: Any) -> set[str]:
    return set() if env is env.unwrapped else {type(env).__name__, *_wrappers_of(env.env)}


def is_own(spec: str) -> bool:
    """Any other name may make Gymnasium import a module, as `module:Name-v0` does."""
    name, registry = spec.partition("(")[0], _library().registry
    known = (each for each in registry.values() if name in (each.id, each.name))
    entries = [str(each.entry_point) for each in known]
    return bool(entries) and all(each.startswith(OWN_MODULES) for each in entries)


def _library() -> Any:
    try:
        import gymnasium
    except ImportError:
        message = 'Gymnasium\'s environments need the gymnasium extra: pip install ".[gymnasium]"'
        raise LabError("missing_extra", message, "game") from None
    return gymnasium


def _make(spec: str, map_seed: int | None = None) -> Any:
    gymnasium = _library()
    from gymnasium.envs.toy_text.frozen_lake import generate_random_map

    name, bracket, rest = spec.partition("(")
    try:
        call: Any = ast.parse(f"f({rest}" if bracket else "f()", mode="eval").body
        if call.args:
            raise ValueError("give each argument as NAME=VALUE")
        arguments = {each.arg: ast.literal_eval(each.value) for each in call.keywords}
        arguments.pop("render_mode", None)  # a search would open a window at every step
        if map_seed is not None:
            arguments["desc"] = generate_random_map(seed=map_seed)
        with warnings.catch_warnings(action="ignore"):
            return gymnasium.make(name, **arguments)
    except Exception as error:
        message = f"Gymnasium cannot make {shown(spec)}: {error}"
        raise LabError("bad_game", message, "game") from None

"""Gymnasium's environments by name: by their table if that is right, or by stepping copies."""

import ast
import warnings
from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any, ClassVar

from mcts.custom.fingerprints import edition_of
from mcts.custom.generators import generators_in, shared_generators
from mcts.custom.kinds.copying import awkward_parts, copied
from mcts.custom.kinds.drawings import drawing_of
from mcts.custom.kinds.environments import tables
from mcts.custom.kinds.environments.comparing import Verdict, compare
from mcts.custom.kinds.environments.environment import (
    Moment,
    descriptions_of,
    rendered,
)
from mcts.custom.kinds.environments.probing import ProbedEnvironment, first_edition
from mcts.custom.kinds.environments.wrappers import (
    added_wrappers,
    changes_actions,
    is_built_in,
    layers_of,
    step_limits,
    unknown_wrappers,
)
from mcts.custom.patience import Clock
from mcts.custom.playing.draws import Draw, Undrawn
from mcts.errors import LabError
from mcts.validation import shown
from mcts_messages import Message

PREFIX = "gymnasium:"
DEFAULT_HORIZON = 200  # for an environment that sets no limit of its own
OWN_MODULES = "gymnasium.envs.toy_text.", "gymnasium.envs.classic_control."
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
UNLIKE_TABLE = Message("custom.unlike_table")
UNCOMPARED_TABLE = Message("custom.uncompared_table")
WRONG_TABLE = Message("custom.wrong_table")

TABLE_HOLDS = "agrees", "states_unknown"
Facts = dict[str, Any]  # a class's attributes


class Registered(ProbedEnvironment):
    library = "Gymnasium"
    prototype: ClassVar[Any]
    why_sampled: ClassVar[str | None] = None  # though it has a table

    def make(self) -> Any:
        shared = self.descriptions(self.prototype)
        parts = awkward_parts(self.prototype, shared) if self.own_edition > 1 else ()
        return copied(self.prototype, shared, parts)

    def own_doubts(self, clock: Clock) -> list[str]:
        return [*filter(None, [self.why_sampled]), *super().own_doubts(clock)]

    def _generators_of(self, env: Any) -> list[Any]:
        """A generator's seed depends on its place. Those that only a wrapper may use go last."""
        found = super()._generators_of(env)
        if self.own_edition == 1 or not is_built_in(env.unwrapped):
            return found
        in_spaces = [
            *generators_in([env.action_space, env.observation_space]),
            *shared_generators(),
        ]
        return sorted(found, key=in_spaces.__contains__)

    def picture(self, state: Moment | None) -> Any:
        if state and (draw := drawing_of(state.env)):
            return draw(state.observation)
        return super().picture(state)


class ListedStarts(Registered):
    """Sampled in spite of a table.

    The table's list of starts still holds, so an outcome's number means what it does there.
    """

    starts: ClassVar[dict[int, float]]

    def start(self, rng: Draw, *state: int) -> Any:
        if not state:
            return tables.listed_start(self.starts, lambda each: Undrawn(None, (each,), True))
        moment = self.reset(rng.number)
        moment.env.s = moment.observation = state[0]
        return moment

    def outcome_label(self, state: Any) -> str:
        return str(*state.action) if isinstance(state, Undrawn) else super().outcome_label(state)


@cache
def game_class(spec: str) -> Any:
    """`spec` is a name, perhaps with arguments, as in `FrozenLake-v1(is_slippery=False)`."""
    made = _make(spec)
    own, is_wrapped = made.unwrapped, bool(added_wrappers(made))
    kind = type(own).__name__
    facts = {
        "name": PREFIX + spec,
        "title": f"{spec} (Gymnasium)",
        "horizon": made.spec.max_episode_steps or DEFAULT_HORIZON,
        "action_names": ACTION_NAMES.get(kind, ()),
    }
    stepped = facts | {
        "prototype": made if is_wrapped else own,
        "observation_names": OBSERVATION_NAMES.get(kind, ()),
        "uses_shared": is_wrapped or not is_built_in(own),
    }
    if not stepped["uses_shared"]:  # all of it is Gymnasium's own
        stepped |= {"own_edition": 1, "own_cuts": {}}
    if changes_actions(layers_of(made)):
        stepped["action_names"] = ()
    # What earlier releases had in place of the above.
    former = facts | {"uses_shared": not is_built_in(own), "compares_layers": False}
    if is_wrapped:  # the spaces of `made` will get generators, which would shift the seeds
        former["prototype"] = _make(spec)
    if isinstance(getattr(own, "P", None), dict):
        return _by_table_or_steps(spec, made, facts, stepped, former)
    sampled = _derived(Registered, stepped)
    if sampled.own_edition > 1:
        sampled.own_readings = (first_edition(sampled, sampled, **former),)
    return sampled


def _by_table_or_steps(spec: str, made: Any, facts: Facts, stepped: Facts, former: Facts) -> Any:
    """The table is used where it is right. The other readings are for stored work."""
    own, is_wrapped, kwargs = made.unwrapped, bool(added_wrappers(made)), made.spec.kwargs
    is_lake = type(own).__name__ == "FrozenLakeEnv"
    draws_map = is_lake and kwargs.get("map_name", "") is kwargs.get("desc") is None
    limited = facts | {"horizon": min([facts["horizon"], *step_limits(made)])}
    plain = _derived(Registered, stepped)
    # `inner` leaves the wrappers out, and `outer` has their rewards and their limit on steps.
    inner, outer = _table_class(own, facts), _table_class(own, limited, plain)
    starts, is_same = inner.starts, (outer.table, outer.horizon) == (inner.table, inner.horizon)
    outer.own_edition = 1 if is_same else 2  # random games might not tell the two apart
    outer.doubts = tuple(
        Message("custom.unknown_wrapper", name=name) for name in unknown_wrappers(made)[:1]
    )

    # Earlier releases made only the first comparison. What they sampled is still sampled alike.
    verdict: Verdict = "agrees" if draws_map else compare(plain, inner)
    was_sampled = verdict == "differs"
    if is_wrapped and verdict in TABLE_HOLDS:
        by_state = compare(plain, outer, by_inner_state=True)
        if by_state != "states_unknown":
            verdict = by_state
        elif outer.table != inner.table or (verdict != "agrees" and unknown_wrappers(made)):
            verdict = "undecided"

    if draws_map:
        inner = _random_maps(inner, lambda seed: _table_class(_make(spec, seed).unwrapped, facts))
        outer = _random_maps(outer, lambda seed: _outer_table(_make(spec, seed), limited, plain))
        stepped = stepped | {"make_with": lambda _, seed: _make(spec, seed)}
    if not (is_same and verdict in (*TABLE_HOLDS, "undecided")):
        inner.own_misreadings = staticmethod(lambda: [WRONG_TABLE])
    stepped = stepped | {
        "starts": starts,
        "compares_layers": is_wrapped and not was_sampled,
        "why_sampled": UNCOMPARED_TABLE if verdict == "undecided" else UNLIKE_TABLE,
    }
    # The list of starts holds unless a wrapper may have a say in them.
    has_starts = is_built_in(own) and (not is_wrapped or (was_sampled and len(starts) == 1))
    sampled = _derived(ListedStarts if has_starts else Registered, stepped)
    before = _derived(ListedStarts if is_built_in(own) else Registered, stepped)
    others = inner, outer, sampled, first_edition(before, sampled, **former)
    return _derived(outer if verdict in TABLE_HOLDS else sampled, {"own_readings": others})


def _derived(base: type, attributes: Facts) -> Any:
    return type("Environment", (base,), attributes)


def _table_class(env: Any, facts: Facts, wrapped: Any = None) -> Any:
    """`env` is unwrapped. With `wrapped`, its `Registered` class, the wrappers' rewards count."""
    table = tables.transitions_of(env)
    if wrapped and added_wrappers(wrapped.prototype):
        table = tables.with_wrappers_rewards(table, wrapped().reset(0).env)
    attributes = {
        "table": table,
        "starts": tables.starts_of(env),
        "draw": drawing_of(env) or tables.map_of(env) or partial(_rendered_at, env),
        "value_range": tables.range_of(table, facts["horizon"]),
    }
    return _derived(tables.Table, facts | attributes)


def _outer_table(made: Any, facts: Facts, sampled: type) -> Any:
    return _table_class(made.unwrapped, facts, _derived(sampled, {"prototype": made}))


def _random_maps(example: Any, table_class: Callable[[int], Any]) -> Any:
    names = "name", "title", "horizon", "value_range", "doubts"
    attributes = {name: getattr(example, name) for name in names}
    attributes["own_edition"] = edition_of(example)
    attributes["table_of"] = lru_cache(64)(lambda seed: table_class(seed)())
    return _derived(tables.RandomMaps, attributes)


def _rendered_at(env: Any, state: int) -> str:
    twin = copied(env, descriptions_of(env))
    twin.s = state
    return (is_built_in(env) and rendered(twin)) or str(state)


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
        message = Message("custom.needs_gymnasium")
        raise LabError("missing_extra", message, "game") from None
    return gymnasium


def _make(spec: str, map_seed: int | None = None) -> Any:
    gymnasium = _library()
    from gymnasium.envs.toy_text.frozen_lake import generate_random_map

    name, bracket, rest = spec.partition("(")
    try:
        call: Any = ast.parse(f"f({rest}" if bracket else "f()", mode="eval").body
        if call.args:
            raise ValueError(Message("custom.name_each_argument"))
        arguments = {each.arg: ast.literal_eval(each.value) for each in call.keywords}
        arguments.pop("render_mode", None)  # a search would open a window at every step
        if map_seed is not None:
            arguments["desc"] = generate_random_map(seed=map_seed)
        with warnings.catch_warnings(action="ignore"):
            return gymnasium.make(name, **arguments)
    except Exception as error:
        message = Message("custom.gymnasium_failed", name=shown(spec), error=error)
        raise LabError("bad_game", message, "game") from None

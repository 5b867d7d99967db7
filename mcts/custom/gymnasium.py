"""Gymnasium's environments that publish their transition table, as a user's own class."""

import ast
import warnings
from collections import Counter
from typing import Any, ClassVar

import numpy as np

from mcts.custom.outcomes import Outcome, Pending
from mcts.errors import LabError
from mcts.validation import shown

PREFIX = "gymnasium:"
DEFAULT_HORIZON = 200  # for an environment that sets no limit of its own
ACTION_NAMES = {
    "FrozenLakeEnv": ("left", "down", "right", "up"),
    "CliffWalkingEnv": ("up", "right", "down", "left"),
    "TaxiEnv": ("south", "north", "east", "west", "pick up", "drop off"),
}


class Environment:
    """A state is the environment's own number, or its complement once the episode has ended."""

    players = 1
    table: ClassVar[dict[int, dict[int, list[tuple[float, int, float]]]]]
    starts: ClassVar[dict[int, float]]
    names: ClassVar[tuple[str, ...]]
    rows: ClassVar[list[str]]  # the map, if each state is one of its cells

    def start(self) -> Any:
        if len(self.starts) == 1:
            return next(iter(self.starts))
        drawn = enumerate(self.starts.items())
        return Pending(None, {at: Outcome(chance, state, [0.0]) for at, (state, chance) in drawn})

    def legal_actions(self, state: int) -> list[int]:
        return list(self.table[state])

    def outcomes(self, state: int, action: int) -> list[tuple[float, int, float]]:
        return self.table[state][action]

    def to_play(self, state: int) -> int:
        return 0

    def returns(self, state: int) -> list[float] | None:
        return [0] if state < 0 else None

    def label(self, state: int, action: int) -> str:
        return self.names[action] if action < len(self.names) else str(action)

    def outcome_label(self, state: int) -> str:
        return str(max(state, ~state))

    def picture(self, state: int | None) -> Any:
        if state is None or not self.rows:
            return "" if state is None else self.outcome_label(state)
        cells = [[mark.strip("F") for mark in row] for row in self.rows]
        row, column = divmod(max(state, ~state), len(self.rows[0]))
        cells[row][column] = "\N{BLACK CIRCLE}"
        return cells


def game_class(spec: str) -> type:
    """`spec` is a name, perhaps with arguments, as in `FrozenLake-v1(is_slippery=False)`."""
    environment = _make(spec)
    own = environment.unwrapped
    if not isinstance(getattr(own, "P", None), dict):
        message = (
            f"{spec} does not publish its transition table as P, as FrozenLake-v1 does, so the "
            "probabilities of its outcomes are not known."
        )
        raise LabError("bad_game", message, "game")
    table = {
        int(state): {int(action): _merged(found) for action, found in actions.items()}
        for state, actions in own.P.items()
    }
    chances = getattr(own, "initial_state_distrib", None)
    starts = (
        {int(environment.reset(seed=0)[0]): 1.0} if chances is None else dict(enumerate(chances))
    )
    horizon = environment.spec.max_episode_steps or DEFAULT_HORIZON
    rows = ["".join(row.astype(str)) for row in np.asarray(getattr(own, "desc", []))]
    attributes = {
        "name": PREFIX + spec,
        "title": f"{spec} (Gymnasium)",
        "table": table,
        "starts": {state: float(chance) for state, chance in starts.items() if chance},
        "names": ACTION_NAMES.get(type(own).__name__, ()),
        "rows": rows if len("".join(rows)) == len(table) else [],
        "horizon": horizon,
        "value_range": _value_range(table, horizon),
    }
    return type("Environment", (Environment,), attributes)


def _make(spec: str) -> Any:
    try:
        import gymnasium
    except ImportError:
        message = 'Gymnasium\'s environments need the gymnasium extra: pip install ".[gymnasium]"'
        raise LabError("missing_extra", message, "game") from None
    name, bracket, rest = spec.partition("(")
    try:
        call: Any = ast.parse(f"f({rest}" if bracket else "f()", mode="eval").body
        if call.args:
            raise ValueError("give each argument as NAME=VALUE")
        with warnings.catch_warnings(action="ignore"):
            return gymnasium.make(name, **{k.arg: ast.literal_eval(k.value) for k in call.keywords})
    except Exception as error:
        message = f"Gymnasium cannot make {shown(spec)}: {error}"
        raise LabError("bad_game", message, "game") from None


def _merged(transitions: Any) -> list[tuple[float, int, float]]:
    chances: Any = Counter()
    for chance, state, reward, has_ended in transitions:
        chances[~int(state) if has_ended else int(state), float(reward)] += float(chance)
    return [(chance, state, reward) for (state, reward), chance in chances.items()]


def _value_range(table: dict[int, Any], horizon: int) -> tuple[float, float]:
    """No episode does worse or better than the extreme reward at every step, and at its end."""
    every = [each for actions in table.values() for found in actions.values() for each in found]
    going_on = [0, *(reward for _, state, reward in every if state >= 0)]
    last = [0, *(reward for _, _, reward in every)]
    low, high = ((horizon - 1) * pick(going_on) + pick(last) for pick in (min, max))
    return low, max(high, low + 1)

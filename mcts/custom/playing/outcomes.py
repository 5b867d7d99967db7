"""Reading what a class's `outcomes` gives, and the numbers that it declares."""

import math
import numbers
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from mcts.custom.faults import RuleError
from mcts.validation import by_player
from mcts_messages import Message

MAX_OUTCOMES = 8192
MAX_DRAWS = 4  # in a row
SUM_SLACK = 1e-6
LARGEST_VALUE = 1e12


class Outcome(NamedTuple):
    probability: float
    state: Any
    rewards: Sequence[float]


class Pending(NamedTuple):
    """The state between an action and its outcome. Outcomes keep their places in the list."""

    before: Any
    outcomes: dict[int, Outcome]


class Scale(NamedTuple):
    """A class's `value_range`, `discount` and `horizon`."""

    low: float
    high: float
    discount: float
    horizon: int | None

    def holds(self, value: float) -> bool:
        """False for a NaN too."""
        slack = 1e-9 * (self.high - self.low)
        return self.low - slack <= value <= self.high + slack


def read_scale(game: Any, given: Any, has_rewards: bool) -> Scale:
    """With `given` as its range."""
    bounds = list(given) if isinstance(given, Iterable) else []
    if len(bounds) != 2 or not all(map(_is_number, bounds)) or bounds[0] >= bounds[1]:
        message = Message("custom.bad_range", given=repr(given))
        raise RuleError("attribute", message)
    discount, horizon = getattr(game, "discount", 1), getattr(game, "horizon", None)
    if not _is_number(discount) or not 0 <= discount <= 1:
        raise RuleError("attribute", Message("custom.bad_discount", given=repr(discount)))
    if horizon is not None and not (
        isinstance(horizon, numbers.Integral) and 1 <= int(horizon) <= 10**6
    ):
        raise RuleError(
            "attribute",
            Message("custom.not_from_one", name="horizon", value=repr(horizon), most=10**6),
        )
    low, high = map(float, bounds)
    if has_rewards or discount != 1 or horizon:  # near the end, nothing may be left to win
        low, high = min(low, 0), max(high, 0)
    return Scale(low, high, float(discount), None if horizon is None else int(horizon))


def read_outcomes(given: Any, players: int, scale: Scale) -> dict[int, Outcome]:
    """Those that can happen."""
    is_list = isinstance(given, Iterable) and not isinstance(given, Mapping | str)
    entries = list(given) if is_list else []
    if not 0 < len(entries) <= MAX_OUTCOMES or not all(
        isinstance(each, tuple | list) and len(each) == 3 and _is_number(each[0])
        for each in entries
    ):
        raise RuleError(
            "outcomes",
            Message("custom.bad_outcomes", given=f"{(entries or given)!r:.200}", most=MAX_OUTCOMES),
        )
    total = math.fsum(each[0] for each in entries)
    if abs(total - 1) > SUM_SLACK or min(each[0] for each in entries) < 0:
        listed = ", ".join(f"{float(each[0]):g}" for each in entries[:12])
        raise RuleError(
            "probabilities",
            Message("custom.bad_probabilities", listed=listed, total=f"{total:.8g}"),
        )
    return {
        place: Outcome(float(probability) / total, state, read_rewards(reward, players, scale))
        for place, (probability, state, reward) in enumerate(entries)
        if probability
    }


def read_rewards(given: Any, players: int, scale: Scale, method: str = "outcomes") -> list[float]:
    if players == 1 and type(given) is float and abs(given) <= scale.high - scale.low:
        return [given]
    if type(given) in (int, float) and (players == 1 or given == 0):
        rewards: list[Any] | None = [given] * players
    else:
        rewards = by_player(given, players)
    if rewards is None or not all(map(_is_number, rewards)):
        raise RuleError(
            "reward",
            Message("custom.bad_reward", method=method, given=repr(given), players=players),
        )
    if max(map(abs, rewards)) > (scale.high - scale.low) * (1 + 1e-9):
        raise out_of_range(Message("custom.gave_reward", method=method, given=repr(given)), scale)
    return list(map(float, rewards))


def out_of_range(what: str, scale: Scale) -> RuleError:
    return RuleError(
        "range",
        Message("custom.out_of_range", what=what, low=f"{scale.low:g}", high=f"{scale.high:g}"),
    )


def _is_number(value: Any) -> bool:
    is_real = type(value) in (int, float) or isinstance(value, numbers.Real)
    return is_real and not isinstance(value, bool) and abs(value) <= LARGEST_VALUE

"""Calling a user's game class, and checking what it answers."""

import numbers
import random
from bisect import bisect_right
from collections.abc import Callable, Hashable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from games.chance import MOVE_DRAWS, OUTCOME_DRAWS
from games.protocol import CHANCE, GAME_OVER
from mcts.custom.content import Opaque, whole_content
from mcts.custom.faults import MOVERS, RuleError
from mcts.custom.methods import needed_arguments
from mcts.custom.playing.draws import Draw, Numbered, Undrawn
from mcts.custom.playing.outcomes import (
    LARGEST_VALUE,
    MAX_OUTCOMES,
    Pending,
    out_of_range,
    read_outcomes,
    read_rewards,
    read_scale,
)
from mcts.validation import brief, by_player, listed, printable, without_colours
from mcts_messages import Message

MAX_PLAYERS = 64
MAX_LEGAL = 4096
ACTION_LIMIT = 8192
DEFAULT_MAX_MOVES = 5000
MAX_PICTURE = 4000
LONGEST_OUTCOME = 16  # an outcome is named after its state, if that is short


class Position(NamedTuple):
    """`actions` maps MCTS Lab's numbers to the game's own actions, and is empty at the end.

    Where chance is to move they are outcomes, and `chances` has their probabilities if they are
    listed.
    """

    state: Any
    to_play: int
    returns: Sequence[float]
    actions: dict[int, Hashable]
    chances: Sequence[float] = ()

    @property
    def is_chance(self) -> bool:
        return self.to_play == CHANCE

    def random_number(self, drawn: float) -> int:
        """Of an action, or of an outcome by its probability, for a number from 0 up to 1."""
        if type(self.actions) is Numbered:
            return int(drawn * self.actions.count)
        if not self.chances:
            return list(self.actions)[int(drawn * len(self.actions))]
        place = bisect_right(list(accumulate(self.chances)), drawn)
        return list(self.actions)[min(place, len(self.chances) - 1)]


class Calls:
    """An instance of a user's class, whose values may be of any size. `UserRules` adds their range.

    Our adapters may have more methods than a user's class, each named `own_`. `own_chances` and
    `own_rewards` read an opaque state. `own_key` compares such states, and never recurs. `own_copy`
    gives a state that `own_next_state` or `own_sample` may change in place.
    """

    def __init__(self, kind: type) -> None:
        self.kind, self.game = kind, kind()
        game = self.game
        self.players = getattr(game, "players", 2)
        self.mover = next(name for name in MOVERS if callable(getattr(game, name, None)))
        self.samples_outcomes = self.mover == "sample"
        self.samples_moves = not callable(getattr(game, "legal_actions", None))
        self._draws_start = bool(needed_arguments(game.start))
        self._own_chances = getattr(game, "own_chances", None)
        self._own_rewards = getattr(game, "own_rewards", None)
        self.own_copy: Callable[[Any], Any] = getattr(game, "own_copy", lambda state: state)
        self.advance = getattr(game, f"own_{self.mover}", getattr(game, self.mover))
        own_key = getattr(game, "own_key", None)
        self.has_own_keys = own_key is not None
        # Equal only for equal positions; None where there is no telling.
        self.key_of: Callable[[Any], Hashable] = own_key or whole_content
        self._pays = self.mover != "next_state" or bool(self._own_rewards)
        self.has_chance = self.mover != "next_state" or bool(self._own_chances) or self._draws_start
        self.max_moves = getattr(game, "max_moves", DEFAULT_MAX_MOVES)
        for name, limit in (("players", MAX_PLAYERS), ("max_moves", 10**6)):
            value = getattr(self, name)
            if type(value) is not int or not 1 <= value <= limit:
                raise RuleError(
                    "attribute",
                    Message("custom.not_from_one", name=name, value=repr(value), most=limit),
                )
        self.scale = self.bounds = read_scale(game, (-LARGEST_VALUE, LARGEST_VALUE), self._pays)
        self.max_moves = self.scale.horizon or self.max_moves
        self.nothing = [0.0] * self.players

    def start(self) -> Any:
        if not self._draws_start:
            return self.game.start()
        state = self.game.start(rng := Draw())
        return Undrawn(None, (), is_start=True) if rng.is_used else state

    def position(self, state: Any) -> Position:
        if type(state) is Pending:
            chances: Sequence[float] = [each.probability for each in state.outcomes.values()]
            return Position(state, CHANCE, (), {each: each for each in state.outcomes}, chances)
        if type(state) is Undrawn:
            return Position(state, CHANCE, (), Numbered(OUTCOME_DRAWS, int))
        if self._own_chances and (found := self._own_chances(state)):
            outcomes, chances = zip(*found, strict=True)
            numbered: Sequence[int] = (
                outcomes if max(outcomes) < ACTION_LIMIT else range(len(outcomes))
            )
            if len(outcomes) > MAX_OUTCOMES:
                raise RuleError("outcomes", Message("custom.too_many_outcomes", most=MAX_OUTCOMES))
            return Position(state, CHANCE, (), dict(zip(numbered, outcomes, strict=True)), chances)
        returns = self.game.returns(state)
        if returns is not None:
            return Position(state, GAME_OVER, self.checked_returns(returns), {})
        player = self.game.to_play(state)
        if (
            not (type(player) is int or isinstance(player, numbers.Integral))
            or not 0 <= int(player) < self.players
        ):
            raise RuleError(
                "to_play", Message("custom.bad_player", given=repr(player), last=self.players - 1)
            )
        if self.samples_moves:
            draws = Numbered(
                MOVE_DRAWS, lambda number: self.game.sample_action(state, Draw(number))
            )
            return Position(state, int(player), (), draws)
        numbered, actions = self.legal(state)
        if len(set(actions)) < len(actions):
            raise RuleError("twice", Message("custom.action_twice"))
        return Position(state, int(player), (), dict(zip(numbered, actions, strict=True)))

    def step(self, state: Any, action: Any, in_place: bool = False) -> tuple[Any, Sequence[float]]:
        """The state after an action or an outcome, and the rewards, which come with the last."""
        if type(state) is Pending:
            return state.outcomes[action][1:]
        if type(state) is Undrawn:
            if state.is_start:
                return self.game.start(Draw(action), *state.action), self.nothing
            return self.sample(state.before, state.action, Draw(action))
        if self.samples_outcomes:
            result = self.sample(state, action, rng := Draw())
            return (Undrawn(state, action), self.nothing) if rng.is_used else result
        if self.mover == "next_state":
            state = (self.advance if in_place else self.game.next_state)(state, action)
            return state, self._own_rewards(state) if self._own_rewards else self.nothing
        outcomes = read_outcomes(self.game.outcomes(state, action), self.players, self.bounds)
        if len(outcomes) == 1:
            return outcomes.popitem()[1][1:]
        return Pending(state, outcomes), self.nothing

    def sample(
        self, state: Any, action: Any, rng: Draw, in_place: bool = False
    ) -> tuple[Any, Sequence[float]]:
        given = (self.advance if in_place else self.game.sample)(state, action, rng)
        if not isinstance(given, tuple | list) or len(given) != 2:
            raise RuleError("sample", Message("custom.bad_sample", given=f"{given!r:.200}"))
        method = "step" if isinstance(given[0], Opaque) else "sample"
        return given[0], read_rewards(given[1], self.players, self.bounds, method)

    def after(self, position: Position, number: int) -> Position:
        return self.position(self.step(position.state, position.actions[number])[0])

    def legal(self, state: Any) -> tuple[Sequence[int], list[Any]]:
        """A live position's actions with their numbers, in an order that every run repeats."""
        actions = list(self.game.legal_actions(state))
        if not actions:
            raise RuleError("stuck", Message("custom.stuck"))
        if len(actions) > MAX_LEGAL:
            raise RuleError(
                "too_many", Message("custom.too_many_actions", count=len(actions), most=MAX_LEGAL)
            )
        if set(map(type, actions)) == {int}:
            actions.sort()
            if actions[0] >= 0 and actions[-1] < ACTION_LIMIT:
                return actions, actions
        else:
            actions.sort(key=stable_text)
        return range(len(actions)), actions

    def own_picker(self, rng: random.Random) -> Callable[[Position, float], int]:
        """For a `RandomGame` in which the class's `rollout_action` chooses the moves."""
        return lambda position, drawn: (
            position.random_number(drawn) if position.is_chance else self.own_number(position, rng)
        )

    def own_number(self, position: Position, rng: random.Random) -> int:
        """Of the action that the class's `rollout_action` takes."""
        action = self.game.rollout_action(position.state, rng)
        for number, legal in position.actions.items():
            if legal == action:
                return number
        legal = listed(self.names(position))
        fault = Message("custom.illegal_rollout_action", given=f"{action!r:.200}", legal=legal)
        raise RuleError("policy", fault, method="rollout_action")

    def estimate(self, position: Position) -> list[float]:
        """Each player's value by the class's `heuristic`."""
        given = self.game.heuristic(position.state)
        try:
            if isinstance(given, numbers.Real) and not self.bounds.holds(float(given)):
                gave = Message("custom.gave", method="heuristic", given=repr(given))
                raise self._out_of_range(gave)
            return self.for_each_player(given, position, "heuristic")
        except RuleError as error:
            raise RuleError("heuristic", error.args[0], method="heuristic") from None

    def for_each_player(self, given: Any, position: Position, method: str) -> list[float]:
        """A method's value, which in a game for two may be just that of the player to move."""
        if isinstance(given, numbers.Real) and self.players == 2:
            other = self.scale.low + self.scale.high - float(given)
            given = [other, given] if position.to_play else [given, other]
        return self.checked_returns(given, method)

    def checked_returns(self, given: Any, what: str = "returns") -> list[float]:
        values = by_player(given, self.players)
        if values is None or not all(isinstance(value, numbers.Real) for value in values):
            raise RuleError(
                "returns",
                Message("custom.bad_returns", method=what, given=repr(given), players=self.players),
            )
        if not all(map(self.bounds.holds, values)):
            raise self._out_of_range(Message("custom.gave", method=what, given=repr(given)))
        return [float(value) for value in values]

    def checked_total(self, returns: Sequence[float]) -> Sequence[float]:
        """The discounted sums from some position to the end."""
        if not all(map(self.bounds.holds, returns)):
            sums = ", ".join(f"{each:g}" for each in returns)
            raise self._out_of_range(Message("custom.added_up", sums=sums))
        return returns

    def _out_of_range(self, what: str) -> RuleError:
        if library := getattr(self.kind, "library", None):  # whose class no user can edit
            return RuleError(
                "range",
                Message("custom.beyond_library_range", what=what, library=library),
            )
        return out_of_range(what, self.bounds)

    def names(self, position: Position) -> list[str]:
        """The legal actions themselves, as text."""
        return list(map(stable_text, position.actions.values()))

    def label(self, state: Any, action: Any) -> str:
        if type(state) is Undrawn:
            following = self.step(state, action)[0]
            name = printable(str(getattr(self.game, "outcome_label", brief)(following)))
            is_fit = hasattr(self.game, "outcome_label") or 0 < len(name) <= LONGEST_OUTCOME
            return name if is_fit and " at 0x" not in name else f"#{action}"
        if type(state) is Pending:
            name_of = getattr(self.game, "outcome_label", None)
            if name_of:
                return printable(str(name_of(state.outcomes[action].state)))
            name = printable(stable_text(state.outcomes[action].state))
            alike = sum(stable_text(each.state) == name for each in state.outcomes.values())
            return name if alike == 1 and 0 < len(name) <= LONGEST_OUTCOME else f"#{action + 1}"
        if hasattr(self.game, "label"):
            return printable(without_colours(str(self.game.label(state, action))))
        if self.samples_moves and isinstance(action, float | tuple | list | np.ndarray):
            return printable(brief(action, 4))
        return printable(stable_text(action) or type(action).__name__)

    def picture(self, state: Any) -> str:
        """Text as it is; a grid with a tab after each cell and a line per row."""
        if type(state) is Undrawn and state.is_start:
            return ""
        state = state.before if type(state) in (Pending, Undrawn) else state
        drawn = self.game.picture(state) if hasattr(self.game, "picture") else ""
        if isinstance(drawn, str):
            return printable(without_colours(drawn).expandtabs(4))[:MAX_PICTURE]
        cells = (
            [" ".join(without_colours(str("" if cell is None else cell)).split()) for cell in row]
            for row in drawn
        )
        return printable("\n".join("".join(f"{cell}\t" for cell in row) for row in cells))[
            :MAX_PICTURE
        ]

    def endless(self) -> RuleError:
        return RuleError(
            "endless",
            Message("custom.endless", moves=self.max_moves),
        )


def stable_text(action: Any) -> str:
    """The same in every run: no address, and no order that depends on hashing."""
    if isinstance(action, frozenset):
        return "{" + ", ".join(sorted(map(stable_text, action))) + "}"
    if isinstance(action, tuple):
        return "(" + ", ".join(map(stable_text, action)) + ")"
    text = str(action)
    return "" if " object at 0x" in text else text

"""Playing a user's game at random to find what would derail a search."""

import random
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from mcts.custom.content import content_of, is_unchanged, without_objects
from mcts.custom.faults import RuleError, failure
from mcts.custom.user_rules import Position, UserRules, random_place
from mcts.errors import LabError
from mcts.rationing.allowance import current

GAMES = 200
QUICK_SECONDS = 2
# A call that draws a random number is repeated this often, to see whether the draw matters.
REPEATS = 30

_verdicts = WeakKeyDictionary[type, list[str]]()


class SilentError(RuleError):
    """Worse than the others: a search would go on with wrong positions and never notice."""


class Report(NamedTuple):
    """`silent` holds those of the `problems` that a search would not notice."""

    games: int
    problems: list[str]
    silent: list[str]


def require_sound(source: type) -> None:
    """The first part of `check_game`, once per class. A search meets any other fault."""
    if source not in _verdicts:
        _verdicts[source] = check_game(source, QUICK_SECONDS).silent
    if _verdicts[source]:
        raise LabError("bad_game", "\n\n".join(_verdicts[source]), "game")


def check_game(source: type, seconds: float = 20) -> Report:
    """Report each kind of problem once, with the shortest line of moves found to it."""
    found: dict[object, tuple[int, str, bool]] = {}
    deadline, played = time.monotonic() + seconds, 0
    while played < GAMES and (played == 0 or time.monotonic() < deadline):
        trial = _Trial(random.Random(played), deadline)
        try:
            trial.play(source)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            trial.faults.append((error, trial.labels))
        for fault, labels in trial.faults:
            kind = fault.kind if isinstance(fault, RuleError) else type(fault)
            entry = (
                len(labels),
                failure(fault, source, labels).message,
                isinstance(fault, SilentError),
            )
            found[kind] = min(entry, found.get(kind, entry))
        played += 1
    entries = sorted(found.values())
    return Report(
        played, [text for _, text, _ in entries], [text for _, text, silent in entries if silent]
    )


class _Trial:
    """One random game. A second instance of the class plays it alongside, and must agree."""

    def __init__(self, chance: random.Random, deadline: float) -> None:
        self.chance, self.labels, self._deadline = chance, list[str](), deadline
        self.faults: list[tuple[BaseException, list[str]]] = []
        self._repeats_left = 3

    def play(self, source: type) -> None:
        rules, twin = UserRules(source), UserRules(source)
        position = self._repeatable(rules, _varying_start, rules.game.start)
        beside = twin.position(twin.game.start())
        if _visible(rules, position) != _visible(twin, beside):
            raise _varying_start()
        self._check_start(rules, position)
        moves, paid = 0, list[Sequence[float]]()
        while position.actions and (position.chances or moves != rules.scale.horizon):
            if self.labels and time.monotonic() > self._deadline:
                return
            if moves == rules.max_moves and not position.chances:
                raise rules.endless()
            number = list(position.actions)[random_place(position, self.chance.random())]
            state, action = position.state, position.actions[number]
            moves += not position.chances
            self.labels.append(_untouched("label", rules.label, state, action))
            arguments = rules.mover, lambda *move: rules.step(*move)[0], state, action
            position = self._repeatable(rules, _random_move, _untouched, *arguments)
            twins, rewards = twin.step(beside.state, beside.actions[number])
            beside = twin.position(twins)
            if _visible(rules, position) != _visible(twin, beside):
                raise _random_move()
            if rules.has_rewards and not position.chances:
                if rewards != rules.step(state, action)[1]:
                    raise _random_move()
                paid.append(rewards)
        total = position.returns or rules.nothing
        for rewards in reversed(paid):
            pairs = zip(rewards, total, strict=True)
            total = rules.checked_total([r + rules.scale.discount * g for r, g in pairs])

    def _check_start(self, rules: UserRules, position: Position) -> None:
        if not position.actions:
            has_moves = bool(list(rules.game.legal_actions(position.state)))
            raise (SilentError if has_moves else RuleError)(
                "over",
                f"it ends before the first move, since returns gave {list(position.returns)}; "
                "give None while the game goes on",
            )
        if not position.chances and isinstance(player := rules.game.to_play(position.state), bool):
            # False is read as player 0, which is right if that side begins.
            fault = (SilentError if player else RuleError)(
                "bool",
                f"to_play gave the bool {player}; give the player's number, which is 0 for the "
                "one whose result comes first in returns",
            )
            self.faults.append((fault, []))

    def _repeatable(
        self,
        rules: UserRules,
        fault: Callable[[], RuleError],
        make: Callable[..., Any],
        *given: Any,
    ) -> Position:
        """The position of the state that a call makes, which must be the same every time."""
        current().check()
        before = _generators()
        position: Position = _untouched(
            "returns, to_play or legal_actions", rules.position, make(*given)
        )
        has_drawn = _generators() != before and self._repeats_left > 0
        self._repeats_left -= has_drawn
        _untouched("picture", rules.picture, position.state)
        seen = _visible(rules, position)
        for _ in range(REPEATS if has_drawn else 1):
            if _visible(rules, rules.position(make(*given))) != seen:
                raise fault()
        return position


def _generators() -> object:
    """Changes when a number is drawn from Python's or NumPy's shared generator."""
    own: Any = np.random.get_state()
    return random.getstate()[1][-1], own[2], own[1][0]


def _varying_start() -> RuleError:
    return SilentError(
        "start",
        "start varies from one call to the next; begin from one position, chosen outside the class",
    )


def _random_move() -> RuleError:
    return SilentError(
        "random",
        "the same move gave two different positions or results. Keep all that changes in the "
        "state, and use no randomness: for dice, write outcomes(state, action), which "
        "gives a list of outcomes, each (probability, next_state, reward)",
    )


def _visible(rules: UserRules, position: Position) -> object:
    state = position.state
    plain = without_objects(content_of(state))
    return position.to_play, position.returns, rules.names(position), rules.picture(state), plain


def _untouched(name: str, method: Callable[..., Any], state: Any, *arguments: Any) -> Any:
    before = content_of(state)
    result = method(state, *arguments)
    if not is_unchanged(before, content_of(state)):
        raise SilentError(
            "mutation", f"{name} mutated the state that it was given; change a copy instead"
        )
    return result

"""One of the check's random games, in which every call is repeated and watched."""

import random
from collections.abc import Callable
from functools import partial
from typing import Any

from mcts.custom.content import content_of, is_unchanged, without_objects
from mcts.custom.faults import RuleError, SilentError
from mcts.custom.generators import generators_in, shared_marks
from mcts.custom.patience import Clock
from mcts.custom.playing.calls import Position
from mcts.custom.playing.draws import Undrawn
from mcts.custom.playing.random_game import RandomGame
from mcts.custom.playing.user_rules import UserRules
from mcts.rationing.allowance import current
from mcts_messages import Message

# A call that draws a random number is repeated this often, to see whether the draw matters.
REPEATS = 30
HOLDS_GENERATOR = Message("custom.holds_generator")
_AS_FINDING = Message("custom.generator_found")


class _TimeIsUp(BaseException):
    """Ends a game between two calls."""


class _Timed:
    """An instance of the user's class, whose methods are not called once the time is up."""

    def __init__(self, game: object, clock: Clock) -> None:
        self._game, self._clock = game, clock

    def __getattr__(self, name: str) -> Any:
        if self._clock.is_up():
            raise _TimeIsUp
        return getattr(self._game, name)


class CheckedGame:
    """One random game. A second instance of the class plays it alongside, and must agree."""

    def __init__(self, chance: random.Random, clock: Clock) -> None:
        self.chance, self.labels, self._clock = chance, list[str](), clock
        self.faults: list[tuple[BaseException, list[str]]] = []
        self._repeats_left = 3

    def play(self, source: type) -> None:
        """Until the game ends, fails or runs out of time. What it finds is then in `faults`."""
        try:
            self._play(source)
        except _TimeIsUp:
            pass
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            self.faults.append((error, self.labels))

    def _play(self, source: type) -> None:
        rules, twin = UserRules(source), UserRules(source)
        rules.game, twin.game = _Timed(rules.game, self._clock), _Timed(twin.game, self._clock)
        position = self._repeatable(rules, _varying_start, rules.start)
        beside = twin.position(twin.start())
        if _visible(rules, position) != _visible(twin, beside):
            raise _varying_start()
        self._check_start(rules, position)
        random_move = partial(_random_move, rules)
        game = RandomGame(rules, position, self.chance.random)
        for number in game:
            if game.is_too_long:
                raise rules.endless()
            state, action = position.state, position.actions[number]
            self.labels.append(untouched("label", rules.label, state, action))
            arguments = rules.mover, lambda *move: rules.step(*move)[0], state, action
            position = self._repeatable(rules, random_move, untouched, *arguments)
            twins, rewards = twin.step(beside.state, beside.actions[number])
            beside = twin.position(twins)
            if _visible(rules, position) != _visible(twin, beside):
                raise random_move()
            if rules.has_rewards and not position.is_chance and rewards != game.step(number)[1]:
                raise random_move()
            game.reach(position, rewards)
            self._clock.moves += 1
        for total in game.returns_backwards() if rules.has_rewards else ():
            rules.checked_total(total)

    def _check_start(self, rules: UserRules, position: Position) -> None:
        if not position.actions:
            has_moves = rules.samples_moves or bool(list(rules.game.legal_actions(position.state)))
            raise (SilentError if has_moves else RuleError)(
                "over", Message("custom.over_at_start", given=str(list(position.returns)))
            )
        if not position.is_chance and isinstance(
            player := rules.game.to_play(position.state), bool
        ):
            # False is read as player 0, which is right if that side begins.
            fault = (SilentError if player else RuleError)(
                "bool", Message("custom.bool_player", given=str(player))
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
        before = shared_marks()
        position: Position = untouched(Message("custom.readers"), rules.position, make(*given))
        has_drawn = shared_marks() != before and self._repeats_left > 0
        self._repeats_left -= has_drawn
        untouched("picture", rules.picture, position.state)
        if (
            not self.faults
            and type(position.state) is not Undrawn
            and any(map(bool, generators_in(position.state)))
        ):
            self.faults.append((RuleError("generator", _AS_FINDING), list(self.labels)))
        seen = _visible(rules, position)
        for _ in range(REPEATS if has_drawn else 1):
            _require_same(rules, seen, _visible(rules, rules.position(position.state)))
            if _visible(rules, rules.position(make(*given))) != seen:
                raise fault()
        return position


def _varying_start() -> RuleError:
    return SilentError("start", Message("custom.varying_start"))


def _random_move(rules: UserRules) -> RuleError:
    key = "custom.draw_in_sample" if rules.samples_outcomes else "custom.use_no_randomness"
    return SilentError(
        "random", Message("custom.random_move", advice=Message(key)), method=rules.mover
    )


def _require_same(rules: UserRules, seen: tuple[object, ...], again: tuple[object, ...]) -> None:
    """Of one state, so that any difference is the fault of the method that read it."""
    moves = "sample_action" if rules.samples_moves else "legal_actions"
    advice = {
        "sample_action": Message("custom.draw_from_rng"),
        "legal_actions": Message("custom.write_sample_action"),
    }
    for method, one, other in zip(
        ("to_play", "returns", moves, "picture"), seen, again, strict=False
    ):
        if one != other:
            hint = advice.get(method, Message("custom.chance_belongs"))
            raise SilentError(
                "random", Message("custom.two_answers", method=method, advice=hint), method=method
            )


def _visible(rules: UserRules, position: Position) -> tuple[object, ...]:
    state = position.state
    plain = without_objects(content_of(state))
    return position.to_play, position.returns, rules.names(position), rules.picture(state), plain


def untouched(name: str, method: Callable[..., Any], state: Any, *arguments: Any) -> Any:
    before = content_of(state)
    result = method(state, *arguments)
    if not is_unchanged(before, content_of(state)):
        raise SilentError("mutation", Message("custom.mutated", method=name), method=name)
    return result

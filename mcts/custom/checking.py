"""Playing a user's game at random to find what would derail a search."""

import copy
import pickle
import random
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from mcts.custom.user_rules import Position, RuleError, UserRules, failure


class MutationError(RuleError):
    """Worse than the others: a search would go on with wrong positions and never notice."""


class Report(NamedTuple):
    games: int
    problems: list[str]
    mutates: bool


def check_game(source: type, games: int = 200, seconds: float = 20) -> Report:
    """Report each kind of problem once, with the shortest line of moves found to it."""
    found: dict[str, tuple[int, str]] = {}
    deadline, played, mutates = time.monotonic() + seconds, 0, False
    while played < games and (played == 0 or time.monotonic() < deadline):
        labels: list[str] = []
        try:
            _play_once(UserRules(source), random.Random(played), labels)
        except Exception as error:
            mutates |= isinstance(error, MutationError)
            kind = str(error)[:25] if isinstance(error, RuleError) else type(error).__name__
            entry = len(labels), failure(error, source, labels).message
            found[kind] = min(entry, found.get(kind, entry))
        played += 1
    return Report(played, [message for _, message in sorted(found.values())], mutates)


def _play_once(rules: UserRules, chance: random.Random, labels: list[str]) -> None:
    game = rules.game
    position = _untouched("returns, to_play or legal_actions", rules.position, game.start())
    while position.actions:
        if len(labels) == rules.max_moves:
            raise rules.endless()
        state, action = position.state, chance.choice(list(position.actions.values()))
        _untouched("picture", rules.picture, state)
        labels.append(_untouched("label", rules.label, state, action))
        following = _untouched("next_state", game.next_state, state, action)
        position = _untouched("returns, to_play or legal_actions", rules.position, following)
        if _visible(rules, position) != _visible(
            rules, rules.position(game.next_state(state, action))
        ):
            raise RuleError(
                "next_state gave two different positions for the same move; keep all that changes "
                "in the state, and use no randomness"
            )


def _visible(rules: UserRules, position: Position) -> object:
    content = position.state if type(position.state) in (int, str, bytes) else None
    return (
        position.to_play,
        position.returns,
        list(position.actions),
        rules.picture(position.state),
        content,
    )


def _untouched(name: str, method: Callable[..., Any], state: Any, *arguments: Any) -> Any:
    before = _fingerprint(state)
    result = method(state, *arguments)
    if _fingerprint(state) != before:
        raise MutationError(f"{name} mutated the state that it was given; change a copy instead")
    return result


def _fingerprint(state: Any) -> object:
    """The state's content, also where `==` compares by identity or gives an array."""
    try:
        return pickle.dumps(state)  # only compared, never loaded
    except Exception:
        return repr(copy.copy(getattr(state, "__dict__", state)))

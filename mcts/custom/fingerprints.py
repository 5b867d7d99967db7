"""Telling whether a game's class is still the one that stored work was made with."""

import ast
import hashlib
import random
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.user_rules import UserRules

# Stored work holds these digests, so the games and what is noted of them must never change.
GAMES, MOST_MOVES = 40, 2000

_known = WeakKeyDictionary[type, "Fingerprint"]()


class Fingerprint(NamedTuple):
    """`rules` is of some random games. `source` is of its file's code, if that can be read."""

    rules: str
    source: str | None


def fingerprint_of(source: type) -> Fingerprint:
    if source not in _known:
        _known[source] = Fingerprint(_digest(repr(_random_games(source))), _code_digest(source))
    return _known[source]


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _random_games(source: type) -> list[object]:
    """Who moves, which actions are legal, and how it ends. Labels and pictures are no rules."""
    seen: list[object] = []
    for seed in range(GAMES):
        chance = random.Random(seed).random
        try:
            rules = UserRules(source)
            position = rules.position(rules.game.start())
            while position.actions and len(seen) < MOST_MOVES:
                seen.append((position.to_play, list(position.actions), rules.names(position)))
                actions = list(position.actions.values())
                action = actions[int(chance() * len(actions))]
                position = rules.position(rules.game.next_state(position.state, action))
            seen.append([round(value * 1e6) for value in position.returns])
        except KeyboardInterrupt:
            raise
        except BaseException:  # a search reports it, with its line
            seen.append("failed")
    return seen


def _code_digest(source: type) -> str | None:
    """Comments and layout do not count."""
    code = getattr(getattr(source, "next_state", None), "__code__", None)
    try:
        return code and _digest(ast.unparse(ast.parse(Path(code.co_filename).read_bytes())))
    except (OSError, SyntaxError, ValueError):
        return None

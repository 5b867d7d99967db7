"""Telling whether a game's class is still the one that stored work was made with."""

import ast
import hashlib
import random
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from weakref import WeakKeyDictionary

from mcts.custom.faults import Hung, code_of
from mcts.custom.patience import Clock, cuts_of
from mcts.custom.playing.calls import Position
from mcts.custom.playing.random_game import RandomGame
from mcts.custom.playing.user_rules import UserRules
from mcts.rationing.allowance import current

# Stored work holds these digests, so the games and what is noted of them must never change.
GAMES, STAGES = 40, (4, 32, 256, 2000)
MOST_SECONDS = 2
OF_SYNTAX = "syntax "  # starts a digest of the newer kind

_known = WeakKeyDictionary[type, "Fingerprint"]()
_code = WeakKeyDictionary[type, tuple[str | None, str | None]]()  # by the user's own class


class Fingerprint(NamedTuple):
    """`source` is a digest of its file's code, if that can be read. Older work holds
    `printed_source` instead, which is None where it depends on Python's version.

    `rules` has a digest of some random games after each of the `STAGES`, in moves, that a slow
    game had time for. Before those come marks such as `edition=2 survey=40 `, which say how the
    class was read: by which edition of its adapter, and where its measurements were cut.
    """

    rules: str
    source: str | None
    printed_source: str | None

    def was_edited(self, stored: str | None) -> bool:
        now = self.source if (stored or "").startswith(OF_SYNTAX) else self.printed_source
        return bool(stored and now and stored != now)

    def has_rules(self, stored: str | None) -> bool:
        shorter, longer = sorted([self.rules, stored or ""], key=len)
        return bool(shorter) and longer.startswith(shorter)


def fingerprint_of(source: type) -> Fingerprint:
    if source not in _known:
        code, digests = code_fingerprint(source), _rules_digest(source)
        _known[source] = code._replace(rules=digests and _marks(source) + digests)
    return _known[source]


def code_fingerprint(source: type) -> Fingerprint:
    """Without `rules`, so that the class is not called."""
    # Another reading may be needed only later, when the file is no longer what was loaded.
    if (own := getattr(source, "wrapped", source)) not in _code:
        _code[own] = _code_digests(source)
    return Fingerprint("", *_code[own])


def edition_of(source: type) -> int:
    return getattr(source, "own_edition", 1)


def read_marks(rules: str) -> tuple[int, dict[str, int]]:
    """The edition and the cuts that a fingerprint's `rules` begin with."""
    marks = {name: int(number) for name, number in re.findall(r"(\w+)=(\d{1,9}) ", rules[:200])}
    return marks.pop("edition", 1), marks


def _marks(source: type) -> str:
    edition = {"edition": edition_of(source)} if edition_of(source) > 1 else {}
    return "".join(f"{name}={number} " for name, number in (edition | cuts_of(source)).items())


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:16]


def _rules_digest(source: type) -> str:
    games, seen, digests = _random_games(source), list[object](), ""
    clock = None
    for count in STAGES:
        for fact in islice(games, count - len(seen)):
            clock = clock or Clock(MOST_SECONDS)  # the first fact waits for the measurements
            if fact is Hung or (digests and clock.is_up()):
                return digests
            current().check()
            seen.append(fact)
        digests += _digest(repr(seen))
    return digests


def _random_games(source: type) -> Iterator[object]:
    for seed in range(GAMES):
        game = _random_game(source, seed)
        while fact := _next_fact(game):
            yield fact


def _next_fact(game: Iterator[object]) -> object:
    try:
        return next(game, None)
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # a search reports it, with its line
        return Hung if isinstance(error, Hung) else "failed"


def _random_game(source: type, seed: int) -> Iterator[object]:
    """Who moves, which actions are legal, and how it ends. Labels and pictures are no rules."""
    rules = UserRules(source)
    start = rules.position(rules.start())
    game = RandomGame(rules, start, random.Random(seed).random, pick=_any_listed)
    for number in game:
        position = game.position
        yield position.to_play, list(position.actions), rules.names(position)
        state, rewards = game.step(number)
        if not rules.is_plain:
            yield rules.scale, [f"{each:.7g}" for each in (*position.chances, *rewards)]
        game.reach(rules.position(state), rewards)
    yield [round(value * 1e6) for value in game.position.returns]


def _any_listed(position: Position, drawn: float) -> int:
    """Whatever its probability, so that a change to a rare outcome shows too."""
    return list(position.actions)[int(drawn * len(position.actions))]


def _code_digests(source: type) -> tuple[str | None, str | None]:
    """Comments and layout do not count. Nor do our own adapters, which no user has edited."""
    code = code_of(source)
    if not code or Path(code.co_filename).is_relative_to(Path(__file__).parent):
        return None, None
    try:
        tree = ast.parse(Path(code.co_filename).read_bytes())
    except (OSError, SyntaxError, ValueError):
        return None, None
    # From one Python to the next, `unparse` writes f-strings in other ways.
    has_f_strings = any(isinstance(node, ast.JoinedStr) for node in ast.walk(tree))
    printed = None if has_f_strings else _digest(ast.unparse(tree))
    return OF_SYNTAX + _digest(ascii(_syntax(tree))), printed


def _syntax(node: object) -> object:
    """The same under every Python: a later one adds fields, but leaves them empty."""
    if isinstance(node, list):
        return list(map(_syntax, node))
    if not isinstance(node, ast.AST):
        return node
    if isinstance(node, ast.JoinedStr):  # which in some versions has empty pieces
        parts = (part for part in node.values if getattr(part, "value", None) != "")
        return "f-string", list(map(_syntax, parts))
    fields = ((name, each) for name, each in ast.iter_fields(node) if each not in (None, []))
    return type(node).__name__, sorted(
        (name, _syntax(each)) for name, each in fields if name != "kind"
    )

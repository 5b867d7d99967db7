"""The changes that make up a workspace, as the database and saved files hold them.

A workspace is its `Begin` followed by every other change in order. Stored work depends on these
models: docs/reference/storage.md describes them, and a field may be added only with a default.
"""

import secrets
import zlib
from collections.abc import Sequence
from typing import Annotated, Any, Literal, NamedTuple

from pydantic import Field, model_validator

from games.protocol import Strict
from mcts.custom.costly.game import CostlyStart
from mcts.custom.costly.ledger import Answered
from mcts.rationing.memory import claim
from mcts.search.settings import Settings
from mcts.search.sources.given import Told
from mcts.traces.forecast import require_room
from mcts.validation import Count, Seed
from mcts_messages import Keyed, keys_of, recalled


def _optional(default: Any) -> Any:
    """Left out while it is empty, so that earlier releases still open what does not need it."""
    return Field(default=default, exclude_if=lambda value: not value)


def _earlier_ply() -> Any:
    """Names an earlier position of the game. Left out, a change is about the latest."""
    return Field(default=None, exclude_if=lambda value: value is None)


class _Warned(Strict):
    """`messages` has the warnings' keys, so that the page can translate them after a reload."""

    warnings: list[str] = _optional([])
    messages: dict[str, Keyed] = _optional({})

    @model_validator(mode="before")
    @classmethod
    def _keep_keys(cls, given: Any) -> Any:
        warnings = given.get("warnings") if isinstance(given, dict) else None
        keys = keys_of(warnings) if isinstance(warnings, list) else None
        return given | {"messages": keys} if keys else given

    def keyed_warnings(self) -> list[str]:
        return recalled(self.warnings, self.messages)


class Begin(_Warned):
    """`rules` and `source` are a Python game's `Fingerprint`."""

    kind: Literal["begin"] = "begin"
    game: str
    params: dict[str, Any]
    moves: list[int]
    search: Settings
    seed: Seed
    outcomes: list[int] = _optional([])
    setup: str | None = _optional(None)
    rules: str | None = _optional(None)
    source: str | None = _optional(None)
    costly: CostlyStart | None = _optional(None)


class Searched(Strict):
    """The search reached `iterations`. The other fields describe a `StoredRun`."""

    kind: Literal["searched"] = "searched"
    iterations: Count
    count: Count
    nodes: Count
    halves: bool
    check: int
    model: str | None = None
    estimates: bool = _optional(False)
    told: list[Told] = _optional([])
    ply: Count | None = _earlier_ply()


class Moved(Strict):
    kind: Literal["moved"] = "moved"
    action: int
    outcomes: list[int] = _optional([])


class Undone(Strict):
    kind: Literal["undone"] = "undone"


class Restarted(_Warned):
    """`told` is all that a given tree's search keeps of what was chosen by hand.

    With `unsearched`, the positions that have no visits yet take the settings and the seed too.
    """

    kind: Literal["restarted"] = "restarted"
    search: Settings
    seed: Seed
    told: list[Told] = _optional([])
    ply: Count | None = _earlier_ply()
    unsearched: bool = _optional(False)


class Reverted(Strict):
    """The workspace is again what it was at an earlier `revision`. A saved file has none."""

    kind: Literal["reverted"] = "reverted"
    revision: Count


class Traced(Strict):
    """In place of `Begin`: the data is a trace file, compressed with zlib.

    A later one replaces the file, or `goes_on` from its end.
    """

    kind: Literal["traced"] = "traced"
    goes_on: bool = _optional(False)


Command = Annotated[
    Begin | Traced | Searched | Moved | Undone | Restarted | Reverted | Answered,
    Field(discriminator="kind"),
]


class Change(NamedTuple):
    command: Command
    data: bytes = b""


class Envelope(Strict):
    """For reading a command of any kind."""

    command: Command


def still_in_force(commands: Sequence[Command]) -> list[int]:
    """The places of those that leave a mark: nothing that was undone or restarted since.

    Commands among which one is `Reverted` must be a workspace's own from the first on.
    A costly class's answers are never taken back, and come as early as they can.
    """
    kept: list[int] = []
    for place in _not_reverted(commands):
        if isinstance(command := commands[place], Answered):
            continue
        if isinstance(command, Traced) and not command.goes_on:
            kept.clear()
        if isinstance(command, Undone) or (isinstance(command, Restarted) and command.ply is None):
            while kept and _is_about_the_latest(commands[kept[-1]]):
                kept.pop()
        if isinstance(command, Undone) and kept and isinstance(commands[kept[-1]], Moved):
            kept.pop()
        else:
            kept.append(place)
    answers = [place for place, each in enumerate(commands) if isinstance(each, Answered)]
    first = int(bool(commands) and isinstance(commands[0], Begin))
    return [*kept[:first], *answers, *kept[first:]]


def _not_reverted(commands: Sequence[Command]) -> list[int]:
    places, place = [], len(commands) - 1
    while place >= 0:
        if isinstance(command := commands[place], Reverted):
            place = min(command.revision, place - 1)
        else:
            places.append(place)
            place -= 1
    return places[::-1]


def _is_about_the_latest(command: Command) -> bool:
    """Whether it changes the latest position's search, and no other."""
    if isinstance(command, Restarted) and command.unsearched:
        return False
    return isinstance(command, Searched | Restarted) and command.ply is None


def trace_change(raw: bytes, goes_on: bool = False) -> Change:
    require_room(raw, copies=2)  # before the seconds that packing takes
    claim(len(raw))  # for the packed copy, and the database's of that
    return Change(Traced(goes_on=goes_on), zlib.compress(raw, 1))


def random_seed() -> int:
    return secrets.randbelow(1_000_000)

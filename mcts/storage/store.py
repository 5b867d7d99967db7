"""What keeps workspaces: a head for each, and an append-only list of its changes."""

from collections.abc import Generator, Sequence
from typing import NamedTuple, Protocol

from mcts.errors import LabError
from mcts.formats.changes import Change, Command, Envelope
from mcts.validation import parse, read_json
from mcts_messages import Message


class Head(NamedTuple):
    id: str
    view_id: str
    revision: int
    cursor: str | None


class Stretch(NamedTuple):
    """Consecutive changes, of which those that are still `in_force` are read on demand."""

    length: int
    in_force: Generator[Change, None, None]


class Overtaken(Exception):  # noqa: N818
    """Another server changed or deleted the workspace first."""


class Store(Protocol):
    """A server's database, or a browser's. A `key` is a workspace's id."""

    def head(self, key: str, *, view: bool = False) -> Head | None:
        """With `view`, the key is a view id."""

    def changes_from(self, key: str, revision: int) -> Stretch:
        """The change that made this revision, and all later ones."""

    def create(self, key: str, view_id: str, content: Sequence[Change]) -> None: ...

    def append(self, key: str, before: int, change: Change) -> None:
        """Add the change that follows revision `before`, or raise `Overtaken`."""

    def set_cursor(self, key: str, cursor: str) -> None: ...

    def delete(self, key: str, revision: int) -> bool:
        """False if the workspace is not at that revision."""

    def delete_unchanged_since(self, moment: float) -> None: ...


def no_such_workspace() -> LabError:
    return LabError("not_found", Message("server.no_workspace"))


def read_command(text: str) -> Command:
    """A store keeps each command as its JSON."""
    return parse(Envelope, {"command": read_json(text.encode(), "A change")}).command

"""What keeps workspaces: a head for each, and an append-only list of its changes."""

from collections.abc import Callable, Generator, Sequence
from contextlib import AbstractContextManager
from typing import NamedTuple, Protocol

from mcts.errors import LabError
from mcts.formats.changes import Change, Command, Envelope, still_in_force
from mcts.validation import parse, read_json
from mcts_messages import Message


class Head(NamedTuple):
    id: str
    view_id: str
    revision: int
    cursor: str | None


class Stretch(NamedTuple):
    """Consecutive changes. `read` fetches the data of one, by its place among them."""

    commands: list[Command]
    read: Callable[[int], AbstractContextManager[bytes]]

    def in_force(self) -> Generator[Change, None, None]:
        for place in still_in_force(self.commands):
            with self.read(place) as data:
                yield Change(self.commands[place], data)


class Overtaken(Exception):  # noqa: N818
    """Another server changed or deleted the workspace first."""


class Store(Protocol):
    """A server's database, or a browser's. A `key` is a workspace's id."""

    def head(self, key: str, *, view: bool = False) -> Head | None:
        """With `view`, the key is a view id."""

    def changes_from(self, key: str, revision: int) -> Stretch:
        """The change that made this revision, and all later ones."""

    def create(self, key: str, view_id: str, content: Sequence[Change]) -> None: ...

    def append(self, key: str, before: int, added: Sequence[Change]) -> None:
        """Add all the changes that follow revision `before`, or none and raise `Overtaken`."""

    def set_cursor(self, key: str, cursor: str, open_question: str | None) -> None:
        """Opening a question drops the answers to any other."""

    def answer(self, key: str, question: str, device: str, answer: str) -> bool:
        """In place of that device's earlier one. False if the question is not open."""

    def tally(self, key: str, question: str) -> dict[str, int]:
        """How many devices gave each answer."""

    def delete(self, key: str, revision: int) -> bool:
        """False if the workspace is not at that revision."""

    def delete_unchanged_since(self, moment: float) -> None: ...


def no_such_workspace() -> LabError:
    return LabError("not_found", Message("server.no_workspace"))


def read_command(text: str) -> Command:
    """A store keeps each command as its JSON."""
    return parse(Envelope, {"command": read_json(text.encode(), "A change")}).command

"""The browser's database, as one request sees it.

IndexedDB answers only later, and a request cannot wait. So the page lends each request the heads of
the workspaces that its address names, and stores what the request wrote before it shows the reply.
A request that turns out to need a workspace's changes is abandoned, and sent again with them.
static/src/site/messages.ts has the same shapes.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from mcts.formats.changes import Change
from mcts.rationing.memory import borrowed
from mcts.storage.store import Head, Stretch, read_command

UNBORN = -1  # the revision before a workspace's first


class Unlent(BaseException):
    """The changes of workspace `id` from revision `first` are needed. No handler may catch this."""

    def __init__(self, id: str, first: int) -> None:
        self.id, self.first = id, first


class LentStore:
    """A `Store`. A change's data travels beside the JSON, which gives its place as `part`."""

    def __init__(self) -> None:
        self.take_back()

    def lend(
        self,
        heads: list[dict[str, Any]],
        changes: dict[str, list[dict[str, Any]]],
        read_part: Callable[[int], bytes],
    ) -> None:
        self._heads = {head["id"]: Head(**head) for head in heads}
        self._changes, self._read_part = changes, read_part

    def take_back(self) -> None:
        self.lend([], {}, lambda _: b"")
        self.writes: list[dict[str, Any]] = []
        self.parts: list[bytes] = []

    def head(self, key: str, *, view: bool = False) -> Head | None:
        if view:
            return next((head for head in self._heads.values() if head.view_id == key), None)
        return self._heads.get(key)

    def changes_from(self, key: str, revision: int) -> Stretch:
        lent = self._changes.get(key)
        if lent is None or (lent and lent[0]["revision"] > revision):
            raise Unlent(key, revision)
        rows = [row for row in lent if row["revision"] >= revision]

        @contextmanager
        def read(place: int) -> Iterator[bytes]:
            with borrowed(rows[place]["size"]):
                yield self._read_part(rows[place]["part"])

        return Stretch([read_command(row["command"]) for row in rows], read)

    def create(self, key: str, view_id: str, content: Sequence[Change]) -> None:
        self._write(UNBORN, Head(key, view_id, len(content) - 1, None), content)

    def append(self, key: str, before: int, added: Sequence[Change]) -> None:
        """Whether another tab got there first shows only when the page stores it."""
        self._write(before, self._heads[key]._replace(revision=before + len(added)), added)

    def set_cursor(self, key: str, cursor: str, open_question: str | None) -> None:
        head = self._heads[key]
        self._write(head.revision, head._replace(cursor=cursor), [])

    def answer(self, key: str, question: str, device: str, answer: str) -> bool:
        """No other device can reach a browser's store, so it never has an open question."""
        return False

    def tally(self, key: str, question: str) -> dict[str, int]:
        return {}

    def delete(self, key: str, revision: int) -> bool:
        del self._heads[key]
        self.writes.append({"id": key, "before": revision, "head": None, "changes": []})
        return True

    def delete_unchanged_since(self, moment: float) -> None:
        """A browser keeps its work until that is deleted."""

    def _write(self, before: int, head: Head, changes: Sequence[Change]) -> None:
        rows = []
        for revision, change in enumerate(changes, before + 1):
            command = change.command.model_dump_json()
            rows.append({"revision": revision, "command": command, "part": len(self.parts)})
            self.parts.append(change.data)
        self._heads[head.id] = head
        self.writes.append(
            {"id": head.id, "before": before, "head": head._asdict(), "changes": rows}
        )

"""Workspaces in the database: a row each, and an append-only list of their changes."""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, NamedTuple

import sqlalchemy as sa

from mcts.errors import LabError
from mcts.validation import parse, read_json
from mcts.workspace.changes import Change, Envelope
from mcts.workspace.database import cause, changes, connect, workspaces

ROW_BYTES = 150  # about what keys and indexes add to each change
USAGE_SECONDS = 30  # how long other servers' writes may go uncounted

_HEAD = sa.select(workspaces.c.id, workspaces.c.view_id, workspaces.c.revision, workspaces.c.cursor)
_BY_ID = _HEAD.where(workspaces.c.id == sa.bindparam("key"))
_BY_VIEW_ID = _HEAD.where(workspaces.c.view_id == sa.bindparam("key"))
_ADD_CHANGES = changes.insert()
_ADVANCE = (
    workspaces.update()
    .where(workspaces.c.id == sa.bindparam("key"), workspaces.c.revision == sa.bindparam("before"))
    .values(
        revision=workspaces.c.revision + 1,
        bytes=workspaces.c.bytes + sa.bindparam("size"),
        changed_at=sa.bindparam("now"),
    )
)


class Head(NamedTuple):
    id: str
    view_id: str
    revision: int
    cursor: str | None


class Overtaken(Exception):  # noqa: N818
    """Another server changed or deleted the workspace first."""


class Store:
    """Each method is one transaction, committed before it returns."""

    def __init__(self, address: str | None, max_bytes: int) -> None:
        self._engine, self._max_bytes = connect(address), max_bytes
        # SQLite takes one writer at a time, and makes the others poll; a lock is quicker.
        self._writer: AbstractContextManager[object] = (
            threading.Lock() if self._engine.name == "sqlite" else nullcontext()
        )
        self._used, self._counted_at = 0, -float("inf")

    def close(self) -> None:
        self._engine.dispose()

    def head(self, key: str, *, view: bool = False) -> Head | None:
        with self._transaction() as connection:
            row = connection.execute(_BY_VIEW_ID if view else _BY_ID, {"key": key}).first()
        return row and Head(*row)

    def changes_from(self, key: str, revision: int) -> list[Change]:
        query = (
            sa.select(changes.c.command, changes.c.data)
            .where(changes.c.workspace_id == key, changes.c.revision >= revision)
            .order_by(changes.c.revision)
        )
        with self._transaction() as connection:
            rows = connection.execute(query).all()
        commands = (read_json(command.encode(), "A stored change") for command, _ in rows)
        return [
            Change(parse(Envelope, {"command": command}).command, data)
            for command, (_, data) in zip(commands, rows, strict=True)
        ]

    def create(self, key: str, view_id: str, content: Sequence[Change]) -> None:
        rows = [_row(key, revision, change) for revision, change in enumerate(content)]
        with self._growing(rows) as (connection, size):
            head = {"id": key, "view_id": view_id, "revision": len(rows) - 1}
            connection.execute(
                workspaces.insert(), {**head, "bytes": size, "changed_at": time.time()}
            )
            connection.execute(_ADD_CHANGES, rows)

    def append(self, key: str, before: int, change: Change) -> None:
        """Add the change that follows revision `before`, or raise `Overtaken`."""
        row = _row(key, before + 1, change)
        with self._growing([row]) as (connection, size):
            values = {"key": key, "before": before, "size": size, "now": time.time()}
            if connection.execute(_ADVANCE, values).rowcount == 0:
                raise Overtaken
            connection.execute(_ADD_CHANGES, row)

    def set_cursor(self, key: str, cursor: str) -> None:
        with self._writer, self._transaction() as connection:
            connection.execute(
                workspaces.update().where(workspaces.c.id == key).values(cursor=cursor)
            )

    def delete(self, key: str, revision: int) -> None:
        if not self._delete(workspaces.c.id == key, workspaces.c.revision == revision):
            raise Overtaken

    def delete_unchanged_since(self, moment: float) -> None:
        self._delete(workspaces.c.changed_at < moment)

    def _delete(self, *conditions: sa.ColumnElement[bool]) -> int:
        # The update locks the rows, so that no append slips in between the two deletes.
        lock = workspaces.update().where(*conditions).values(bytes=0).returning(workspaces.c.id)
        with self._writer, self._transaction() as connection:
            keys = connection.scalars(lock).all()
            for key in keys:
                connection.execute(changes.delete().where(changes.c.workspace_id == key))
                connection.execute(workspaces.delete().where(workspaces.c.id == key))
        self._counted_at = -float("inf")
        return len(keys)

    @contextmanager
    def _growing(self, rows: list[dict[str, Any]]) -> Iterator[tuple[sa.Connection, int]]:
        size = sum(len(row["command"]) + len(row["data"]) + ROW_BYTES for row in rows)
        with self._writer, self._transaction() as connection:
            if time.monotonic() > self._counted_at + USAGE_SECONDS:
                self._used = int(connection.scalar(sa.select(sa.func.sum(workspaces.c.bytes))) or 0)
                self._counted_at = time.monotonic()
            if self._used + size > self._max_bytes:
                message = (
                    f"This server's storage limit of {self._max_bytes / 1e6:,.10g} MB is reached. "
                    "Nothing was changed. Delete workspaces, or raise --max-storage-mb."
                )
                raise LabError("storage_full", message)
            yield connection, size
            self._used += size

    @contextmanager
    def _transaction(self) -> Iterator[sa.Connection]:
        try:
            with self._engine.begin() as connection:
                yield connection
        except sa.exc.SQLAlchemyError as error:
            message = f"The database failed ({cause(error)}). Earlier work is safe; try again."
            raise LabError("storage_failed", message) from None


def _row(key: str, revision: int, change: Change) -> dict[str, Any]:
    command = change.command.model_dump_json()
    return {"workspace_id": key, "revision": revision, "command": command, "data": change.data}

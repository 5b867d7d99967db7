"""Workspaces in the database: a row each, and an append-only list of their changes."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any, NamedTuple

import sqlalchemy as sa
from sqlalchemy import bindparam

from mcts.errors import LabError
from mcts.formats.changes import Change, Envelope
from mcts.storage.database import cause, changes, connect, workspaces
from mcts.validation import parse, read_json

ROW_BYTES = 150  # about what keys and indexes add to each change
USAGE_SECONDS = 30  # how long other servers' writes may go uncounted

# Runs one of `_STATEMENTS` by name, and gives the driver's cursor.
Execute = Callable[..., Any]

_HEAD = sa.select(workspaces.c.id, workspaces.c.view_id, workspaces.c.revision, workspaces.c.cursor)
_THIS = workspaces.c.id == bindparam("key")
_AS_READ = _THIS & (workspaces.c.revision == bindparam("before"))
_ITS_CHANGES = changes.c.workspace_id == bindparam("key")
# Before a delete, an update locks the rows, so that no append slips in between.
_LOCK = workspaces.update().values(bytes=workspaces.c.bytes).returning(workspaces.c.id)
_STATEMENTS: dict[str, sa.ClauseElement] = {
    "by_id": _HEAD.where(_THIS),
    "by_view_id": _HEAD.where(workspaces.c.view_id == bindparam("key")),
    "changes": sa.select(changes.c.command, changes.c.data)
    .where(_ITS_CHANGES, changes.c.revision >= bindparam("first"))
    .order_by(changes.c.revision),
    "usage": sa.select(sa.func.sum(workspaces.c.bytes)),
    "add_workspace": workspaces.insert(),
    "add_change": changes.insert(),
    "advance": workspaces.update()
    .where(_AS_READ)
    .values(
        revision=bindparam("after"),
        bytes=workspaces.c.bytes + bindparam("size"),
        changed_at=bindparam("now"),
    ),
    "set_cursor": workspaces.update().where(_THIS).values(cursor=bindparam("moment")),
    "lock_one": _LOCK.where(_AS_READ),
    "lock_old": _LOCK.where(workspaces.c.changed_at < bindparam("moment")),
    "delete_changes": changes.delete().where(_ITS_CHANGES),
    "delete_workspace": workspaces.delete().where(_THIS),
}


class Head(NamedTuple):
    id: str
    view_id: str
    revision: int
    cursor: str | None


class Overtaken(Exception):  # noqa: N818
    """Another server changed or deleted the workspace first."""


class Store:
    """Each method is one transaction, committed before it returns.

    SQLAlchemy writes the SQL once and pools the connections. Statements then go straight to the
    driver: every request makes one, and `Connection.execute` costs more than the query does.
    """

    def __init__(self, address: str | None, max_bytes: int) -> None:
        self._engine, self._max_bytes = connect(address), max_bytes
        self._sql = {name: str(each.compile(self._engine)) for name, each in _STATEMENTS.items()}
        self._failures = sa.exc.SQLAlchemyError, self._engine.dialect.loaded_dbapi.Error
        # SQLite takes one writer at a time, and makes the others poll; a lock is quicker.
        self._writer: AbstractContextManager[object] = (
            threading.Lock() if self._engine.name == "sqlite" else nullcontext()
        )
        self._used, self._counted_at = 0, -float("inf")

    def close(self) -> None:
        self._engine.dispose()

    def head(self, key: str, *, view: bool = False) -> Head | None:
        with self._transaction() as run:
            rows = run("by_view_id" if view else "by_id", key=key).fetchall()
        return Head(*rows[0]) if rows else None

    def changes_from(self, key: str, revision: int) -> list[Change]:
        with self._transaction() as run:
            rows = run("changes", key=key, first=revision).fetchall()
        return [
            Change(parse(Envelope, {"command": read_json(text.encode(), "A change")}).command, data)
            for text, data in rows
        ]

    def create(self, key: str, view_id: str, content: Sequence[Change]) -> None:
        rows = [_row(key, revision, change) for revision, change in enumerate(content)]
        with self._growing(rows) as (run, size):
            head = Head(key, view_id, len(rows) - 1, None)
            run("add_workspace", **head._asdict(), bytes=size, changed_at=time.time())
            for row in rows:
                run("add_change", **row)

    def append(self, key: str, before: int, change: Change) -> None:
        """Add the change that follows revision `before`, or raise `Overtaken`."""
        row = _row(key, before + 1, change)
        with self._growing([row]) as (run, size):
            advanced = run(
                "advance", key=key, before=before, after=before + 1, size=size, now=time.time()
            )
            if advanced.rowcount == 0:
                raise Overtaken
            run("add_change", **row)

    def set_cursor(self, key: str, cursor: str) -> None:
        with self._writer, self._transaction() as run:
            run("set_cursor", key=key, moment=cursor)

    def delete(self, key: str, revision: int) -> bool:
        """False if the workspace is not at that revision."""
        return self._delete("lock_one", key=key, before=revision) > 0

    def delete_unchanged_since(self, moment: float) -> None:
        self._delete("lock_old", moment=moment)

    def _delete(self, lock: str, **values: object) -> int:
        with self._writer, self._transaction() as run:
            rows = run(lock, **values).fetchall()
            for (key,) in rows:
                run("delete_changes", key=key)
                run("delete_workspace", key=key)
        self._counted_at = -float("inf")
        return len(rows)

    @contextmanager
    def _growing(self, rows: list[dict[str, Any]]) -> Iterator[tuple[Execute, int]]:
        size = sum(len(row["command"]) + len(row["data"]) + ROW_BYTES for row in rows)
        with self._writer, self._transaction() as run:
            if time.monotonic() > self._counted_at + USAGE_SECONDS:
                self._used = int(run("usage").fetchall()[0][0] or 0)
                self._counted_at = time.monotonic()
            if self._used + size > self._max_bytes:
                message = (
                    f"This server's storage limit of {self._max_bytes / 1e6:,.10g} MB is reached. "
                    "Nothing was changed. Delete workspaces, or raise --max-storage-mb."
                )
                raise LabError("storage_full", message)
            yield run, size
            self._used += size

    @contextmanager
    def _transaction(self) -> Iterator[Execute]:
        def run(name: str, **values: object) -> Any:
            cursor.execute(self._sql[name], values)
            return cursor

        try:
            connection = self._engine.raw_connection()
            try:
                cursor = connection.cursor()
                yield run
                connection.commit()
            finally:
                connection.close()  # back to the pool, which rolls back what was not committed
        except self._failures as error:
            message = f"The database failed ({cause(error)}). Earlier work is safe; try again."
            raise LabError("storage_failed", message) from None


def _row(key: str, revision: int, change: Change) -> dict[str, Any]:
    command = change.command.model_dump_json()
    return {"workspace_id": key, "revision": revision, "command": command, "data": change.data}

"""Workspaces in the database: a row each, and an append-only list of their changes."""

import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import sqlalchemy as sa
from sqlalchemy import bindparam

from mcts.errors import LabError
from mcts.formats.changes import Change
from mcts.rationing.memory import borrowed
from mcts.storage.connections import Held, Pooled, Purpose, Result
from mcts.storage.database import answers, cause, changes, connect, workspaces
from mcts.storage.store import Head, Overtaken, Stretch, no_such_workspace, read_command
from mcts_messages import Message

ROW_BYTES = 150  # about what keys and indexes add to each change
MOST_ANSWERS = 5000  # to one question, which anyone with the link may answer
USAGE_SECONDS = 30  # how long other servers' writes may go uncounted

_HEAD = sa.select(workspaces.c.id, workspaces.c.view_id, workspaces.c.revision, workspaces.c.cursor)
_THIS = workspaces.c.id == bindparam("key")
_AS_READ = _THIS & (workspaces.c.revision == bindparam("before"))
_ITS_CHANGES = changes.c.workspace_id == bindparam("key")
_ITS_ANSWERS = answers.c.workspace_id == bindparam("key")
_ASKED = bindparam("asked", type_=sa.String)
_SIZE = sa.func.length(changes.c.data)
_IS_SHORT = sa.literal_column("1000") > _SIZE  # longer data is read only when it is needed
# Before a delete, an update locks the rows, so that no append slips in between.
_LOCK = workspaces.update().values(bytes=workspaces.c.bytes).returning(workspaces.c.id)
_STATEMENTS: dict[str, sa.ClauseElement] = {
    "by_id": _HEAD.where(_THIS),
    "by_view_id": _HEAD.where(workspaces.c.view_id == bindparam("key")),
    "changes": sa.select(changes.c.command, _SIZE, sa.case((_IS_SHORT, changes.c.data)))
    .where(_ITS_CHANGES, changes.c.revision >= bindparam("first"))
    .order_by(changes.c.revision),
    "data": sa.select(changes.c.data).where(_ITS_CHANGES, changes.c.revision == bindparam("at")),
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
    "set_cursor": workspaces.update()
    .where(_THIS)
    .values(cursor=bindparam("moment"), open_question=_ASKED, changed_at=bindparam("now")),
    "lock_if_asking": _LOCK.where(_THIS, workspaces.c.open_question == _ASKED),
    "add_answer": answers.insert(),
    "count_answers": sa.select(sa.func.count()).select_from(answers).where(_ITS_ANSWERS),
    "tally": sa.select(answers.c.answer, sa.func.count())
    .where(_ITS_ANSWERS, answers.c.question == _ASKED)
    .group_by(answers.c.answer),
    "delete_answer": answers.delete().where(_ITS_ANSWERS, answers.c.device == bindparam("giver")),
    "delete_other_answers": answers.delete().where(_ITS_ANSWERS, answers.c.question != _ASKED),
    "delete_answers": answers.delete().where(_ITS_ANSWERS),
    "lock_one": _LOCK.where(_AS_READ),
    "lock_old": _LOCK.where(workspaces.c.changed_at < bindparam("moment")),
    "delete_changes": changes.delete().where(_ITS_CHANGES),
    "delete_workspace": workspaces.delete().where(_THIS),
}


class SqlStore:
    """A `Store`. Each method is one transaction, committed before it returns.

    SQLAlchemy writes the SQL once and opens the connections. Statements then go straight to the
    driver: every request makes one, and `Connection.execute` costs more than the query does.
    """

    def __init__(self, address: str | None, max_bytes: int) -> None:
        engine, self._max_bytes = connect(address), max_bytes
        self._sql = {name: str(each.compile(engine)) for name, each in _STATEMENTS.items()}
        self._failures = sa.exc.SQLAlchemyError, engine.dialect.loaded_dbapi.Error
        self._connections = Held(engine) if engine.name == "sqlite" else Pooled(engine)
        self._used, self._counted_at = 0, -float("inf")

    def close(self) -> None:
        self._connections.close()

    def head(self, key: str, *, view: bool = False) -> Head | None:
        rows = self._rows("glance", "by_view_id" if view else "by_id", key=key)
        return Head(*rows[0]) if rows else None

    def changes_from(self, key: str, revision: int) -> Stretch:
        rows = self._rows("read", "changes", key=key, first=revision)

        @contextmanager
        def read(place: int) -> Iterator[bytes]:
            _, size, data = rows[place]
            with borrowed(2 * size):  # the driver has a copy too
                if data is None:
                    found = self._rows("read", "data", key=key, at=revision + place)
                    if not found:
                        raise no_such_workspace()
                    data = found[0][0]
                yield data

        return Stretch([read_command(text) for text, _, _ in rows], read)

    def create(self, key: str, view_id: str, content: Sequence[Change]) -> None:
        rows = [_row(key, revision, change) for revision, change in enumerate(content)]

        def add_head(cursor: Any, size: int) -> None:
            head = Head(key, view_id, len(rows) - 1, None)
            own = {"bytes": size, "changed_at": time.time(), "open_question": None}
            self._run(cursor, "add_workspace", **head._asdict(), **own)

        self._grow(add_head, rows)

    def append(self, key: str, before: int, added: Sequence[Change]) -> None:
        def advance(cursor: Any, size: int) -> None:
            values = {"key": key, "before": before, "after": before + len(added), "size": size}
            if self._run(cursor, "advance", **values, now=time.time()).rowcount == 0:
                raise Overtaken

        self._grow(advance, [_row(key, *each) for each in enumerate(added, before + 1)])

    def set_cursor(self, key: str, cursor: str, open_question: str | None) -> None:
        def write(own: Any) -> None:
            values = {"key": key, "asked": open_question}
            self._run(own, "set_cursor", **values, moment=cursor, now=time.time())
            if open_question:
                self._run(own, "delete_other_answers", **values)

        self._transact("write", write)

    def answer(self, key: str, question: str, device: str, answer: str) -> bool:
        def write(cursor: Any) -> bool:
            # Holding the workspace's row keeps the question from closing before this is stored.
            if not self._run(cursor, "lock_if_asking", key=key, asked=question).fetchall():
                return False
            self._run(cursor, "delete_answer", key=key, giver=device)
            if self._run(cursor, "count_answers", key=key).fetchall()[0][0] >= MOST_ANSWERS:
                raise LabError("rate_limited", Message("teaching.room_full"))
            row = {"workspace_id": key, "device": device, "question": question, "answer": answer}
            self._run(cursor, "add_answer", **row)
            return True

        return self._transact("write", write)

    def tally(self, key: str, question: str) -> dict[str, int]:
        return dict(self._rows("read", "tally", key=key, asked=question))

    def delete(self, key: str, revision: int) -> bool:
        return self._delete("lock_one", key=key, before=revision) > 0

    def delete_unchanged_since(self, moment: float) -> None:
        self._delete("lock_old", moment=moment)

    def _delete(self, lock: str, **values: object) -> int:
        def delete(cursor: Any) -> int:
            rows = self._run(cursor, lock, **values).fetchall()
            for (key,) in rows:
                self._run(cursor, "delete_answers", key=key)
                self._run(cursor, "delete_changes", key=key)
                self._run(cursor, "delete_workspace", key=key)
            return len(rows)

        count, self._counted_at = self._transact("write", delete), -float("inf")
        return count

    def _grow(self, write_head: Callable[[Any, int], None], rows: list[dict[str, Any]]) -> None:
        """Add changes within the storage limit. `write_head` takes a cursor and their size."""
        size = sum(len(row["command"]) + len(row["data"]) + ROW_BYTES for row in rows)

        def grow(cursor: Any) -> None:
            if time.monotonic() > self._counted_at + USAGE_SECONDS:
                self._used = int(self._run(cursor, "usage").fetchall()[0][0] or 0)
                self._counted_at = time.monotonic()
            if self._used + size > self._max_bytes:
                message = Message("server.storage_full", megabytes=f"{self._max_bytes / 1e6:,.10g}")
                raise LabError("storage_full", message)
            write_head(cursor, size)
            for row in rows:
                cursor.execute(self._sql["add_change"], row)
            self._used += size

        self._transact("write", grow)

    def _rows(self, purpose: Purpose, name: str, **values: object) -> Any:
        return self._transact(purpose, lambda cursor: self._run(cursor, name, **values).fetchall())

    def _run(self, cursor: Any, name: str, /, **values: object) -> Any:
        cursor.execute(self._sql[name], values)
        return cursor

    def _transact(self, purpose: Purpose, work: Callable[[Any], Result]) -> Result:
        try:
            return self._connections.transact(purpose, work)
        except self._failures as error:
            message = Message("server.database_failed", cause=cause(error))
            raise LabError("storage_failed", message) from None


def _row(key: str, revision: int, change: Change) -> dict[str, Any]:
    command = change.command.model_dump_json()
    return {"workspace_id": key, "revision": revision, "command": command, "data": change.data}

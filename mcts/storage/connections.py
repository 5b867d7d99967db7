"""Lending the database's connections."""

import os
import threading
from collections.abc import Callable
from typing import Any, Literal, TypeVar

import sqlalchemy as sa

from mcts.errors import LabError
from mcts_messages import Message

Result = TypeVar("Result")
# A glance reads one small row, and should not wait for a long read or for the disk.
Purpose = Literal["write", "read", "glance"]


class Pooled:
    """PostgreSQL's, from SQLAlchemy's pool."""

    def __init__(self, engine: sa.Engine) -> None:
        self._engine = engine

    def transact(self, purpose: Purpose, work: Callable[[Any], Result]) -> Result:
        """Give `work` a cursor, and commit if it returns."""
        connection = self._engine.raw_connection()
        try:
            result = work(connection.cursor())
            connection.commit()
            return result
        finally:
            connection.close()  # back to the pool, which rolls back what was not committed

    def close(self) -> None:
        self._engine.dispose()


class Held:
    """SQLite's: one for each purpose, open from the start.

    So a busy server needs no more open files, and can still read a file that has been deleted.
    SQLite takes one writer at a time and makes the others poll; a lock is quicker.
    """

    def __init__(self, engine: sa.Engine) -> None:
        self._engine, self._borrowed = engine, list[Any]()
        writer = self._open()
        path = writer[1].execute("PRAGMA database_list").fetchall()[0][2]
        # In memory, each connection would get a database of its own.
        reader, glancer = (self._open(), self._open()) if path else (writer, writer)
        self._held = {"write": writer, "read": reader, "glance": glancer}
        self._files = {name: _identity(name) for name in (path, f"{path}-wal") if path}

    def transact(self, purpose: Purpose, work: Callable[[Any], Result]) -> Result:
        # After a write, only the writer's own cache of pages is still valid.
        lock, connection = self._held["write"]
        if not (purpose == "glance" and lock.acquire(blocking=False)):
            lock, connection = self._held[purpose]
            lock.acquire()
        try:
            if purpose == "write":
                self._require_files()
            result = work(connection.cursor())
            connection.commit()
            return result
        except BaseException:
            connection.rollback()
            raise
        finally:
            lock.release()

    def close(self) -> None:
        for connection in self._borrowed:
            connection.close()
        self._engine.dispose()

    def _open(self) -> tuple[threading.Lock, Any]:
        self._borrowed.append(self._engine.raw_connection())
        connection = self._borrowed[-1].driver_connection
        connection.execute("SELECT count(*) FROM sqlite_master").fetchall()  # opens the log too
        return threading.Lock(), connection

    def _require_files(self) -> None:
        """SQLite goes on writing to a file that has lost its name, where no restart finds it."""
        if any(_identity(name) != known for name, known in self._files.items()):
            message = Message("server.database_replaced")
            raise LabError("storage_failed", message)


def _identity(path: str) -> int | None:
    try:
        return os.stat(path).st_ino
    except OSError:
        return None

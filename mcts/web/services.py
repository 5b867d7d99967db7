"""What the routes of one app share, and what they know of the request in hand."""

import threading
import time
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any
from wsgiref.types import WSGIEnvironment

from mcts.errors import LabError
from mcts.lessons.lesson_file import Lesson
from mcts.lessons.rehearsal import LessonStep
from mcts.rationing.budget import MemoryBudget
from mcts.storage.cache import WorkspaceCache
from mcts.web.assistant import Assistant
from mcts.web.options import Options
from mcts.web.serving.pacing import Pacer


class RateLimit:
    """At most `count` uses per client address in each period."""

    def __init__(self, count: int, seconds: float, what: str) -> None:
        self._count, self._seconds, self._what = count, seconds, what
        self._lock = threading.Lock()
        self._used: dict[str | None, int] = {}
        self._period_ends = 0.0

    def take(self) -> None:
        client, now = call().environ.get("REMOTE_ADDR"), time.monotonic()
        with self._lock:
            if now >= self._period_ends:
                self._used, self._period_ends = {}, now + self._seconds
            if self._used.get(client, 0) >= self._count:
                wait = int(self._period_ends - now) + 1
                message = f"One address may {self._what}; try again in {wait} seconds."
                raise LabError("rate_limited", message)
            self._used[client] = self._used.get(client, 0) + 1


@dataclass(frozen=True)
class Services:
    options: Options
    workspaces: WorkspaceCache
    pacer: Pacer
    memory: MemoryBudget
    creations: RateLimit
    assistant: Assistant | None
    questions: RateLimit
    lessons: dict[str, Lesson]
    rehearsed: dict[str, list[LessonStep]]
    is_following: threading.Event = field(default_factory=threading.Event)  # a trace file


@dataclass(slots=True)
class Call:
    """`variables` come from the path. A handler sets `revision` for the reply's ETag."""

    services: Services
    environ: WSGIEnvironment
    variables: dict[str, Any]
    revision: int | None = None


CALL = ContextVar[Call]("call")
call = CALL.get


def services() -> Services:
    return call().services
